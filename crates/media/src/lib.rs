//! Floppy images and cassette recordings.

pub mod disk;
mod host_name;
pub mod tape;
