//! Sound images in every container.

use mundart_media::disk::{Disk, DiskError};

use crate::writer::*;
use crate::{assert_is_sample, read};

#[test]
fn imagedisk_holds_every_format() {
    for shape in [IBM_3740, SCP_624K, SCP_780K, CPA_780K, SCPX_780K, CPA_800K] {
        assert_is_sample(&read(&imd(&Floppy::sample(shape).tracks())));
    }
}

#[test]
fn imagedisk_may_be_padded_by_a_file_transfer() {
    assert_is_sample(&read(&[imd(&Floppy::sample(IBM_3740).tracks()), vec![0x1A; 100]].concat()));
}

#[test]
fn hfe_holds_mfm() {
    let disk = read(&hfe(&Floppy::sample(CPA_780K).tracks(), Cells::Mfm));
    assert_eq!(disk.description, "SCP 780K, HFE");
    assert_is_sample(&disk);
}

#[test]
fn hfe_holds_fm_at_either_rate() {
    for cells in [Cells::Fm, Cells::FmDoubled] {
        assert_is_sample(&read(&hfe(&Floppy::sample(IBM_3740).tracks(), cells)));
    }
}

#[test]
fn a_sector_may_straddle_the_index_hole() {
    assert_is_sample(&read(&hfe(&Floppy::sample(IBM_3740).tracks(), Cells::MfmAcrossIndex)));
}

#[test]
fn version_3_opcodes_are_not_cells() {
    assert_is_sample(&read(&hfe(&Floppy::sample(IBM_3740).tracks(), Cells::MfmWithOpcodes)));
}

#[test]
fn interleave_and_deleted_data_marks_make_no_difference() {
    let mut tracks = Floppy::sample(IBM_3740).tracks();
    for track in &mut tracks {
        track.sectors.reverse();
        track.sectors[3].state = State::DeletedMark;
    }
    assert_is_sample(&read(&imd(&tracks)));
    assert_is_sample(&read(&hfe(&tracks, Cells::Fm)));
}

#[test]
fn other_files_are_refused() {
    let text = b"10 PRINT \"HELLO\"\r\n".repeat(1000);
    // The section table at the end of a program can pass for one entry without a name.
    let program = [&noise(3, 16_384)[..], &[0; 12], &[3], &[0; 59]].concat();
    for bytes in [vec![], text, program, vec![0; 256_256], noise(1, 256_256), noise(2, 819_200), vec![0xE5; 2_000_000]]
    {
        assert_eq!(Disk::read(&bytes), Err(DiskError::NotAnImage));
    }
    assert_eq!(Disk::read(b"HXCPICFE"), Err(DiskError::NoSectors("HFE")));
    assert_eq!(Disk::read(b"IMD 1.18"), Err(DiskError::NoSectors("ImageDisk")));
    assert_eq!(Disk::read(b"EXTENDED CPC DSK File"), Err(DiskError::UnsupportedContainer("CPC DSK")));
}

#[test]
fn another_geometry_is_refused() {
    let tracks = Floppy::sample(Shape::new(&[], (9, 512))).tracks();
    assert_eq!(Disk::read(&imd(&tracks)), Err(DiskError::NoDirectory("ImageDisk")));
}
