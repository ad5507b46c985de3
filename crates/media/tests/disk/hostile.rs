//! Whatever the bytes, reading ends, stays small, and gives safe names and honest data.

use std::collections::BTreeSet;

use mundart_media::disk::Disk;

use crate::writer::*;
use crate::{read, report};

/// The most data that these images can give: 16 MB of gaps, and 16K for each of 256 slots.
const MAX_DATA: usize = 20 << 20;

fn assert_is_safe(disk: &Disk) {
    let mut seen = BTreeSet::new();
    for name in disk.files.iter().map(|file| &file.name) {
        assert!(name.bytes().all(|byte| byte.is_ascii_graphic() && !br#"/\:*?"<>|"#.contains(&byte)), "{name:?}");
        assert!(name.split('.').count() <= 2 && name.split('.').all(|part| !part.is_empty()), "{name:?}");
        assert!(seen.insert(name.to_ascii_uppercase()), "{name} occurs twice");
    }
    assert!(report(disk).concat().bytes().all(|byte| (b' '..=b'~').contains(&byte)));
    assert!(disk.files.iter().map(|file| file.data.len()).sum::<usize>() <= MAX_DATA);
}

/// HFE has a checksum over every byte, so wrong data must be flagged.
#[test]
fn a_garbled_hfe_image_gives_no_wrong_file_unflagged() {
    for (shape, tracks, cells) in [(CPA_800K, 4, Cells::Mfm), (IBM_3740, 6, Cells::Fm)] {
        let image = hfe(&Floppy::sample(shape).tracks()[..tracks], cells);
        for start in (1024..image.len()).step_by(image.len() / 7) {
            let mut image = image.clone();
            image[start..].iter_mut().step_by(4001).take(3).for_each(|byte| *byte ^= 0x5A);
            for file in Disk::read(&image).into_iter().flat_map(|disk| disk.files) {
                assert!(!file.damage.is_empty() || file.data == sample_data(&file.name), "{} at {start}", file.name);
            }
        }
    }
}

#[test]
fn texts_are_no_disks() {
    let table: Vec<u8> =
        (0..3000).flat_map(|n| format!("\tentry {n:05}\n\t\tx = {}\n", n * 7919).into_bytes()).collect();
    assert!((0..32).all(|skipped| Disk::read(&table[skipped..]).is_err()));
}

#[test]
fn an_image_may_end_anywhere() {
    let floppy = Floppy::sample(CPA_800K);
    let tracks = &floppy.tracks()[..6];
    let dumps = [anadisk(tracks), copyqm(tracks), cpc(tracks, true), teledisk(tracks, true)];
    for image in [floppy.raw(), imd(tracks), hfe(&tracks[..2], Cells::Mfm)].into_iter().chain(dumps) {
        for disk in (0..40).chain((40..20_000).step_by(1997)).flat_map(|length| Disk::read(&image[..length])) {
            assert_is_safe(&disk);
            assert!(disk.is_damaged());
        }
    }
}

#[test]
fn far_extents_cannot_exhaust_memory() {
    let mut floppy = Floppy::new(CPA_800K);
    for slot in 0..192 {
        floppy.add(&format!("F{slot}"), &[1; 128]);
        floppy.slot(slot)[12..15].copy_from_slice(&[31, 0, 15]);
    }
    let disk = read(&floppy.raw());
    assert_is_safe(&disk);
    assert!(disk.files.iter().all(|file| file.data.ends_with(&[1; 128]) && !file.damage.is_empty()));
}

#[test]
fn endless_tracks_are_cut_short() {
    let mut tracks = Floppy::sample(IBM_3740).tracks();
    tracks.resize(1000, tracks[76].clone());
    assert_eq!(read(&imd(&tracks)).damage, ["the image has more than 512 tracks; the rest are ignored"]);
}
