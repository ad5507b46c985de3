//! Sound images in every container.

use mundart_media::disk::{Disk, DiskError};

use crate::packer::{gzip, zip};
use crate::writer::*;
use crate::{assert_is_sample, file, read};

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
    assert_eq!(Disk::read(b"EXTENDED CPC DSK File"), Err(DiskError::NoSectors("CPC DSK")));
    assert_eq!(Disk::read(b"<CPM_Disk>"), Err(DiskError::UnsupportedContainer("YAZE")));
}

#[test]
fn sectors_without_a_directory_are_refused() {
    let mut floppy = Floppy::new(SCP_624K);
    floppy.area = noise(1, floppy.area.len());
    assert_eq!(Disk::read(&imd(&floppy.tracks())), Err(DiskError::NoDirectory("ImageDisk")));
}

fn dumps(tracks: &[Track]) -> [(Vec<u8>, &'static str); 6] {
    [
        (anadisk(tracks), "AnaDisk"),
        (copyqm(tracks), "CopyQM"),
        (cpc(tracks, false), "CPC DSK"),
        (cpc(tracks, true), "CPC DSK"),
        (teledisk(tracks, false), "Teledisk"),
        (teledisk(tracks, true), "Teledisk"),
    ]
}

#[test]
fn dumps_are_read() {
    for (image, container) in dumps(&Floppy::sample(SCP_780K).tracks()) {
        let disk = read(&image);
        assert_eq!(disk.description, format!("SCP 780K, {container}"));
        assert_is_sample(&disk);
    }
}

#[test]
fn a_dump_that_is_cut_or_has_slipped_gives_no_wrong_file_unflagged() {
    for (image, container) in dumps(&Floppy::sample(SCP_624K).tracks()) {
        for changed in [image[..50_000].to_vec(), [&image[..50_000], &image[50_001..]].concat()] {
            let disk = read(&changed);
            assert!(!file(&disk, "BIG.DAT").damage.is_empty(), "{container}");
            assert!(
                disk.files.iter().all(|it| !it.damage.is_empty() || it.data == sample_data(&it.name)),
                "{container}"
            );
        }
    }
}

#[test]
fn dumps_pass_on_the_controller_s_verdict() {
    let mut tracks = Floppy::sample(SCP_624K).tracks();
    for (state, fault) in [(State::BadCrc, "bad CRC"), (State::NoData, "missing")] {
        tracks[5].sectors[0].state = state;
        for image in [cpc(&tracks, true), teledisk(&tracks, false)] {
            let expected = format!("bytes 0-255: {fault} (cylinder 2, side 1, sector 1)");
            assert_eq!(file(&read(&image), "HELLO.BAS").damage, [expected]);
        }
    }
}

#[test]
fn sectors_may_be_numbered_from_anywhere() {
    for first in [[0, 16], [0xC1, 0xC1]] {
        let mut tracks = Floppy::sample(SCP_624K).tracks();
        for Track { side, sectors, .. } in &mut tracks {
            sectors.iter_mut().for_each(|sector| sector.number = sector.number - 1 + first[usize::from(*side)]);
        }
        assert_is_sample(&read(&imd(&tracks)));
    }
}

#[test]
fn an_image_may_lie_in_an_archive() {
    let image = anadisk(&Floppy::sample(IBM_3740).tracks());
    let disk = read(&gzip(None, &image));
    assert_eq!(disk.description, "IBM 3740, AnaDisk in a gzip file");
    assert_is_sample(&disk);
    assert_is_sample(&read(&zip(&[("README", b"Hello"), ("A.GZ", &gzip(None, &image))])));
    assert_eq!(
        Disk::read(&zip(&[("A", &image), ("B", &image)])),
        Err(DiskError::Several(vec!["A".into(), "B".into()]))
    );

    let mut packed = gzip(None, &image);
    *packed.iter_mut().nth_back(5).unwrap() ^= 1;
    assert!(read(&packed).files.iter().all(|file| file.faults().count() == 1));
}
