//! Floppy images and their file systems.
