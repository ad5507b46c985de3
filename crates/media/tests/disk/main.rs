//! Reads images that the tests write themselves. The expectations are our own, from the formats' descriptions.

mod containers;
mod damage;
mod detection;
mod directory;
mod formats;
mod hostile;
mod names;
#[allow(dead_code, reason = "the tests of archives use the rest")]
#[path = "../archive/packer.rs"]
mod packer;
mod writer;
mod writing;

use mundart_media::disk::{self, Disk, DiskFile, Format, NewFile};

/// Reads an image that must be readable.
fn read(image: &[u8]) -> Disk {
    Disk::read(image).expect("the image is readable")
}

/// A new image with these files.
fn filled(format: &Format, files: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let files: Vec<NewFile> = files.iter().map(|(name, data)| NewFile { name, user: 0, data }).collect();
    disk::put(&disk::blank(format), Some(format), &files).expect("the files fit")
}

/// The file of that name.
fn file<'a>(disk: &'a Disk, name: &str) -> &'a DiskFile {
    disk.files.iter().find(|file| file.name == name).unwrap_or_else(|| panic!("{name} is not on the disk"))
}

/// Every line of damage, each file's behind its name.
fn report(disk: &Disk) -> Vec<String> {
    let of_files = disk.files.iter().flat_map(|file| file.damage.iter().map(|line| format!("{}: {line}", file.name)));
    disk.damage.iter().cloned().chain(of_files).collect()
}

/// Checks that a disk holds exactly the files of [`writer::Floppy::sample`], and reports nothing.
#[track_caller]
fn assert_is_sample(disk: &Disk) {
    assert_eq!(report(disk), [""; 0], "{}", disk.description);
    assert_eq!(disk.files.len(), writer::SAMPLE.len(), "{}", disk.description);
    for (name, _) in writer::SAMPLE {
        assert!(file(disk, name).data == writer::sample_data(name), "{name} differs on {}", disk.description);
    }
}
