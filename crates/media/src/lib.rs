//! Floppy images, archives and cassette recordings. All of them come and go as bytes: nothing here opens a file.

pub mod archive;
pub mod disk;
mod host_name;
mod lzhuf;
pub mod tape;
