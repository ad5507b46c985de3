//! Floppy images and their file systems.

pub mod disk;
