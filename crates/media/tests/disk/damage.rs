//! Each kind of damage, with its exact report.

use crate::writer::*;
use crate::{assert_is_sample, file, read, report};

/// The report on the 624K sample after `tamper` has changed its file system.
fn report_after(tamper: impl FnOnce(&mut Floppy)) -> Vec<String> {
    let mut floppy = Floppy::sample(SCP_624K);
    tamper(&mut floppy);
    report(&read(&floppy.raw()))
}

#[test]
fn a_truncated_raw_image_gives_every_byte_it_has() {
    let disk = read(&Floppy::sample(SCP_624K).raw()[..16_384 + 32 * 2048 + 1000]);
    let expected = [
        "the image is truncated: it has 82920 bytes instead of 655360",
        "LAST.BAS: bytes 896-4095: past the end of the image (13 sectors from cylinder 10, side 0, sector 4)",
    ];
    assert_eq!(report(&disk), expected);
    assert_eq!(file(&disk, "LAST.BAS").data, [&sample_data("LAST.BAS")[..1000], &[0; 3096]].concat());
}

#[test]
fn truncated_containers_give_the_files_before_the_cut() {
    let tracks = Floppy::sample(SCP_624K).tracks();
    for image in [&imd(&tracks)[..40_000], &hfe(&tracks[..20], Cells::Mfm)[..100_000]] {
        let disk = read(image);
        assert!(disk.damage[0].starts_with("the image is truncated"));
        assert_eq!(file(&disk, "HELLO.BAS").data, sample_data("HELLO.BAS"));
        assert!(file(&disk, "HELLO.BAS").damage.is_empty() && !file(&disk, "BIG.DAT").damage.is_empty());
    }
}

#[test]
fn faulty_sectors_are_charged_to_their_owners() {
    let mut tracks = Floppy::sample(SCP_624K).tracks();
    tracks[0].sectors[0].state = State::BadCrc;
    tracks[4].sectors[15].state = State::NoData;
    tracks[5].sectors[0].state = State::BadCrc;
    // The data behind the lost header must not be taken for that of the header before.
    tracks[6].sectors[1].state = State::NoData;
    tracks[6].sectors[2].state = State::NoHeader;
    tracks[100].sectors[4].state = State::BadCrc;
    for image in [imd(&tracks), hfe(&tracks, Cells::Mfm)] {
        let disk = read(&image);
        let expected = [
            "system tracks: bad CRC (cylinder 0, side 0, sector 1)",
            "directory slots 120-127: missing (cylinder 2, side 0, sector 16); files may be lost",
            "free space: bad CRC (cylinder 50, side 0, sector 5)",
            "BIG.DAT: bytes 2304-2815: missing (2 sectors from cylinder 3, side 0, sector 2)",
            "FULL.COM: its last extent is full, so it may go on in a lost directory slot",
            "HELLO.BAS: bytes 0-255: bad CRC (cylinder 2, side 1, sector 1)",
        ];
        assert_eq!(report(&disk), expected);
        assert_eq!(file(&disk, "HELLO.BAS").data, sample_data("HELLO.BAS"));
    }
}

#[test]
fn an_entry_from_a_bad_sector_is_used_but_flagged() {
    let mut tracks = Floppy::sample(SCP_624K).tracks();
    tracks[4].sectors[0].state = State::BadCrc;
    let disk = read(&imd(&tracks));
    assert_eq!(file(&disk, "ODD.TXT").damage, ["directory slot 6: bad CRC (cylinder 2, side 0, sector 1)"]);
    assert_eq!(file(&disk, "ODD.TXT").data, sample_data("ODD.TXT"));
}

#[test]
fn a_bad_sector_may_have_renamed_the_end_of_a_file() {
    let mut floppy = Floppy::new(SCP_624K);
    floppy.add("LONG.DAT", &noise(1, 16 * 16_384));
    (8..16).for_each(|slot| floppy.slot(slot)[1] = b'S');
    let mut tracks = floppy.tracks();
    tracks[4].sectors[1].state = State::BadCrc;
    assert!(file(&read(&imd(&tracks)), "LONG.DAT").damage[0].starts_with("its last extent is full"));
}

#[test]
fn a_good_reading_beats_a_bad_one_but_two_good_ones_must_agree() {
    let mut tracks = Floppy::sample(SCP_624K).tracks();
    tracks.push(tracks[5].clone());
    tracks[5].sectors[0].data[0] ^= 1;
    let conflict = "HELLO.BAS: bytes 0-255: two readings that differ (cylinder 2, side 1, sector 1)";
    assert_eq!(report(&read(&imd(&tracks))), [conflict]);

    tracks[5].sectors[0].state = State::BadCrc;
    assert_is_sample(&read(&imd(&tracks)));
}

#[test]
fn imagedisk_reading_resumes_after_a_malformed_track() {
    let tracks = Floppy::sample(SCP_624K).tracks();
    let mut image = imd(&tracks);
    image.remove(imd(&tracks[..7]).len() + 1000);
    let disk = read(&image);
    assert!(disk.damage[0].starts_with("the image is malformed"));
    let damaged: Vec<_> = disk.files.iter().filter(|file| !file.damage.is_empty()).map(|file| &file.name).collect();
    assert_eq!(damaged, ["BIG.DAT"]);
    assert_eq!(file(&disk, "LAST.BAS").data, sample_data("LAST.BAS"));
}

#[test]
fn block_numbers_must_lie_among_the_files() {
    let with_block = |block: u16| report_after(|floppy| floppy.slot(0)[16..18].copy_from_slice(&block.to_le_bytes()));
    assert_eq!(with_block(1), ["HELLO.BAS: bytes 0-255: block 1 belongs to the directory"]);
    assert_eq!(with_block(311), [""; 0]);
    assert_eq!(with_block(312), ["HELLO.BAS: bytes 0-255: block 312 is beyond the end of the disk"]);
}

#[test]
fn a_shared_block_is_reported_on_both_sides() {
    let expected = [
        "BIG.DAT: bytes 0-2047: block 3 is shared with HELLO.BAS",
        "HELLO.BAS: bytes 0-255: block 3 is shared with BIG.DAT",
    ];
    assert_eq!(report_after(|floppy| floppy.slot(0)[16] = 3), expected);
    assert!(report_after(|floppy| floppy.slot(1)[18] = 3)[0].ends_with("block 3 is used more than once"));
}

#[test]
fn missing_extents_are_reported() {
    let without = |slot| report_after(|floppy| floppy.slot(slot)[0] = 0xE5);
    assert_eq!(without(1), ["BIG.DAT: bytes 0-16383: extent 0 missing from the directory"]);
    assert_eq!(without(2), ["BIG.DAT: bytes 16384-32767: extent 1 missing from the directory"]);
}

#[test]
fn garbage_may_hide_the_end_of_a_file() {
    let expected = [
        "directory slot 3: garbage; files may be lost",
        "BIG.DAT: its last extent is full, so it may go on in a lost directory slot",
        "FULL.COM: its last extent is full, so it may go on in a lost directory slot",
    ];
    assert_eq!(report_after(|floppy| floppy.slot(3).copy_from_slice(&noise(7, 32))), expected);
}

#[test]
fn an_entry_with_one_wild_byte_is_saved() {
    for (byte, value, expected) in [
        (0, 0x80, "status 80H is no user number"),
        (12, 0x40, "the extent number is impossible and was taken as 0"),
        (15, 0xFF, "a record count of 255 is impossible"),
        (15, 0x7F, "the record count 127 calls for 8 blocks, not 2"),
    ] {
        let mut floppy = Floppy::sample(SCP_624K);
        floppy.slot(7)[byte] = value;
        let disk = read(&floppy.raw());
        assert_eq!(file(&disk, "LAST.BAS").damage, [format!("directory slot 7: {expected}")]);
        assert!(file(&disk, "LAST.BAS").data.starts_with(&sample_data("LAST.BAS")));
    }
}

#[test]
fn a_repeated_extent_becomes_a_second_file() {
    let mut floppy = Floppy::sample(SCP_624K);
    floppy.add("HELLO.BAS", &[1; 128]);
    let disk = read(&floppy.raw());
    assert_eq!(file(&disk, "HELLO~2.BAS").data, [1; 128]);
    assert_eq!(report(&disk).len(), 2);
}

#[test]
fn a_wiped_directory_is_not_an_empty_disk() {
    let mut floppy = Floppy::sample(SCP_624K);
    floppy.area[..4096].fill(0xE5);
    let expected = "the directory is blank, but 490 records hold data: it is lost, or this is not CP/M";
    assert_eq!(read(&floppy.raw()).doubt.unwrap().to_string(), expected);
}
