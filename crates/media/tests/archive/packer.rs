//! Packs archives.

use std::io::{Cursor, Write};

use crc::{CRC_16_XMODEM, Crc};
use zip::CompressionMethod::{Deflated, Stored};
use zip::write::SimpleFileOptions;

/// A ZIP archive. Only members with contents are deflated.
pub fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for &(name, data) in files {
        let method = if data.is_empty() { Stored } else { Deflated };
        zip.start_file(name, SimpleFileOptions::default().compression_method(method)).unwrap();
        zip.write_all(data).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// A gzip file.
pub fn gzip(name: Option<&str>, data: &[u8]) -> Vec<u8> {
    let header = name.into_iter().fold(flate2::GzBuilder::new(), flate2::GzBuilder::filename);
    let mut encoder = header.write(Vec::new(), flate2::Compression::default());
    encoder.write_all(data).unwrap();
    encoder.finish().unwrap()
}

/// A library of up to three files.
pub fn library(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut bytes = [&b"\0           \0\0\x01\0"[..], &[0; 16], &[0xFF; 96]].concat();
    for (index, &(name, data)) in files.iter().enumerate() {
        let (stem, kind) = name.split_once('.').unwrap();
        let mut records = data.to_vec();
        records.resize(data.len().next_multiple_of(128), 0x1A);
        let crc = Crc::<u16>::new(&CRC_16_XMODEM).checksum(&records);
        let numbers = [(bytes.len() / 128) as u16, (records.len() / 128) as u16, crc, 0, 0, 0, 0];
        let mut entry = format!("\0{stem:8}{kind:3}").into_bytes();
        entry.extend(numbers.iter().flat_map(|number| number.to_le_bytes()));
        entry.extend([(records.len() - data.len()) as u8, 0, 0, 0, 0, 0]);
        bytes[32 * (index + 1)..][..32].copy_from_slice(&entry);
        bytes.extend(records);
    }
    bytes
}

/// A squeezed file of ASCII, with no runs. Its tree is a comb: symbol *n* is *n* ones and a zero.
pub fn squeeze(name: &str, data: &[u8]) -> Vec<u8> {
    let sum = data.iter().fold(0_u16, |sum, &byte| sum.wrapping_add(byte.into()));
    let mut bytes = [&[0x76, 0xFF], &sum.to_le_bytes()[..], name.as_bytes(), &[0, 128, 0]].concat();
    let branches = (0..128_i16).flat_map(|node| [!node, if node < 127 { node + 1 } else { !256 }]);
    bytes.extend(branches.flat_map(i16::to_le_bytes));
    let paths = data.iter().flat_map(|&byte| (0..=byte).map(move |step| step < byte));
    let bits: Vec<bool> = paths.chain([true; 128]).collect();
    bytes.extend(bits.chunks(8).map(|bits| bits.iter().rfold(0, |byte, &bit| byte << 1 | u8::from(bit))));
    bytes
}
