//! Floppy images, archives and cassette recordings. All of them come and go as bytes: nothing here opens a file.

pub mod archive;
mod compression;
pub mod disk;
mod host_name;
pub mod tape;

pub use host_name::names_a_device;
