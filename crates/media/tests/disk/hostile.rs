//! Whatever the bytes, reading ends, stays small, and gives safe names and honest data.

use std::cell::Cell;
use std::collections::BTreeSet;

use mundart_media::disk::{Disk, DiskFile};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use crate::support::rounds;
use crate::writer::*;
use crate::{read, report};

/// The most data that any image can give: 16 MB of gaps, and 16K for each of 256 slots.
const MAX_DATA: usize = 20 << 20;

/// Reads variants of `image` with bytes changed, removed or inserted below `reach`, and sometimes cut short.
fn mutate(image: &[u8], reach: usize, cases: u32, check: impl Fn(&Disk)) {
    // A third of the edits go to the headers at the start.
    let place = prop_oneof![1 => 0..600usize, 2 => 0..reach.min(image.len())];
    let edits = vec((place, any::<u8>(), 0..20), 1..12);
    let length = proptest::option::weighted(0.25, 0..image.len());
    let outcome = TestRunner::new(rounds(cases)).run(&(edits, length), |(edits, length)| {
        let mut image = image.to_vec();
        for (place, byte, kind) in edits {
            let place = place.min(image.len() - 1);
            match kind {
                0 => _ = image.remove(place),
                1 => image.insert(place, byte),
                2 => image[place..].iter_mut().take(200).for_each(|old| *old = byte),
                _ => image[place] = byte,
            }
        }
        image.truncate(length.unwrap_or(usize::MAX));
        if let Ok(disk) = Disk::read(&image) {
            assert_is_safe(&disk);
            check(&disk);
        }
        Ok(())
    });
    outcome.unwrap();
}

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

#[test]
fn mutated_raw_images_are_safe() {
    mutate(&Floppy::sample(CPA_800K).raw(), 512, 300, |_| {});
    mutate(&Floppy::sample(IBM_3740).raw(), 8000, 300, |_| {});
}

#[test]
fn mutated_imagedisk_images_are_safe() {
    mutate(&imd(&Floppy::sample(CPA_800K).tracks()), 20_000, 300, |_| {});
}

/// HFE alone has a checksum over every byte, so here wrong data must be flagged. But 16 bits miss one garbled
/// sector in 65,536, as they did in the drive.
#[test]
fn mutated_hfe_images_are_safe_and_honest() {
    for (shape, tracks, cells) in
        [(CPA_800K, 4, Cells::Mfm), (IBM_3740, 6, Cells::Fm), (IBM_3740, 4, Cells::MfmWithOpcodes)]
    {
        let missed = Cell::new(0);
        mutate(&hfe(&Floppy::sample(shape).tracks()[..tracks], cells), usize::MAX, 40, |disk| {
            let is_missed = |file: &DiskFile| file.damage.is_empty() && file.data != sample_data(&file.name);
            missed.update(|count| count + u32::from(disk.files.iter().any(is_missed)));
        });
        assert!(missed.get() <= rounds(40).cases.div_ceil(10_000), "{missed:?} images are wrong but not flagged");
    }
}

#[test]
fn an_image_may_end_anywhere() {
    let floppy = Floppy::sample(CPA_800K);
    for image in [floppy.raw(), imd(&floppy.tracks()), hfe(&floppy.tracks()[..2], Cells::Mfm)] {
        for disk in (0..200).chain((200..20_000).step_by(997)).flat_map(|length| Disk::read(&image[..length])) {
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
