//! The formats of other machines, those that the table lacks, and those that the user names.

use mundart_media::disk::{self, Disk, DiskError, Doubt, Format, FormatError, GUESSED, Terminal};

use crate::writer::*;
use crate::{file, filled, read};

fn defined(words: &str) -> Format {
    Format::from_diskdef(words, None).unwrap()
}

/// The image as another program would have made it.
fn unmarked(mut image: Vec<u8>) -> Vec<u8> {
    let mark = memchr::memmem::find(&image, b"MUNDART 1").unwrap();
    image[mark..mark + 31].fill(0xE5);
    image
}

fn texts() -> [(&'static str, Vec<u8>); 3] {
    [("A.BAS", prose(1, 2944)), ("B.TXT", prose(2, 35_840)), ("C.DOC", prose(3, 8192))]
}

#[track_caller]
fn assert_has_texts(disk: &Disk) {
    assert!(texts().iter().all(|(name, data)| file(disk, name).data == *data), "read as {}", disk.format.name());
}

#[test]
fn every_format_is_told_from_its_content() {
    for format in Format::all().iter().filter(|format| format.name() != "altair") {
        let disk = read(&unmarked(filled(format, &texts())));
        assert!(!disk.is_damaged(), "{}: {:?} {:?}", format.name(), disk.doubt, disk.damage);
        assert_has_texts(&disk);
    }
}

/// The entry is that of a real disk's `SSTRK.COM`, whose 32K lie behind one system track and two reserved blocks.
#[test]
fn a_kaypro_entry_maps_two_extents_and_whole_records() {
    let mut image = vec![0xE5; 409_600];
    image[5120..5152].copy_from_slice(&[&b"\0SSTRK   COM\x01\x65\0\x80"[..], &Vec::from_iter(2..18)].concat());
    image[5120 + 4096..][..32_768].copy_from_slice(&prose(1, 32_768));
    let disk = read(&image);
    assert_eq!((&*disk.description, disk.format.terminal()), ("Kaypro 4, raw", Some(Terminal::Adm3a)));
    assert!(file(&disk, "SSTRK.COM").data == prose(1, 32_768) && !disk.is_damaged());
}

#[test]
fn the_altair_s_frames_are_checked() {
    let mut image = filled(Format::named("altair").unwrap(), &texts());
    assert_eq!(image[(6 * 32 + 1) * 137..][..2], [0x86, 17]);
    assert_has_texts(&read(&[&image[..], &[0; 96]].concat()));
    image[(6 * 32 + 1) * 137 + 50] ^= 1;
    assert!(file(&read(&image), "B.TXT").damage[0].ends_with("bad CRC (cylinder 6, side 0, sector 17)"));
}

#[test]
fn one_side_may_follow_the_other() {
    for name in ["scp-780k", "scp780", "scp-800k", "kaypro-4"] {
        let image = unmarked(filled(Format::named(name).unwrap(), &texts()));
        let side = |side| image.chunks(5120).skip(side).step_by(2).flatten().copied();
        let disk = read(&side(0).chain(side(1)).collect::<Vec<u8>>());
        assert!(disk.description.ends_with("raw with one side after the other") && !disk.is_damaged(), "{name}");
        assert_has_texts(&disk);
    }
}

#[test]
fn one_small_file_is_enough_to_show_that_there_is_no_skew() {
    let image = unmarked(filled(Format::named("mds-sd").unwrap(), &[("F.TXT", prose(1, 2005))]));
    assert!(file(&read(&image), "F.TXT").data == prose(1, 2005));
}

#[test]
fn what_the_content_cannot_settle_is_flagged() {
    // The sides of a disk that is full of noise may be in either order.
    let format = Format::named("scp-800k").unwrap();
    let image = unmarked(filled(format, &[("ALL", noise(1, 796 * 1024))]));
    let disk = read(&image);
    assert_eq!(disk.doubt, Some(Doubt::Rival("scp-800k with one side after the other".into())));
    assert_eq!((&disk.files[0].damage[..], disk.files[0].faults().count()), (&[GUESSED.to_owned()][..], 0));
    assert!(!Disk::read_as(&image, Some(format)).unwrap().is_damaged());
}

#[test]
fn a_foreign_disk_is_guessed_at_and_not_called_damaged() {
    for words in [
        "seclen 256 tracks 40 sectrk 17 blocksize 2048 maxdir 64 boottrk 3",
        "seclen 1024 tracks 160 sectrk 5 blocksize 2048 maxdir 128 boottrk 4 skew 3",
        "seclen 512 tracks 80 sectrk 20 blocksize 4096 maxdir 256 boottrk 2",
    ] {
        let image = unmarked(filled(&defined(words), &texts()));
        let disk = read(&image);
        assert_eq!(
            (&*disk.description, &disk.doubt, disk.damage.len()),
            ("unknown format, raw", &Some(Doubt::Unknown), 0)
        );
        assert!(disk.files.iter().all(|file| file.damage == [GUESSED]));
        assert_has_texts(&disk);

        let disk = Disk::read_as(&image, Some(&defined(words))).unwrap();
        assert!(!disk.is_damaged());
        assert_has_texts(&disk);
    }
}

#[test]
fn a_diskdef_applies_to_sectors_with_addresses_too() {
    for (shape, words) in [
        (SCP_780K, "seclen 1024 tracks 160 sectrk 5 boottrk 4"),
        (SCP_780K, "seclen 128 tracks 80 sectrk 80 bootsec 160"),
        (CPA_780K, "seclen 1024 tracks 156 sectrk 5 boottrk 0 offset 15104"),
    ] {
        let format = defined(&format!("{words} blocksize 2048 maxdir 128"));
        for image in [imd(&Floppy::sample(shape).tracks()), Floppy::sample(shape).raw()] {
            crate::assert_is_sample(&Disk::read_as(&image, Some(&format)).unwrap());
        }
    }
    let wrong = Disk::read_as(&Floppy::sample(SCP_780K).raw(), Format::named("Kaypro II"));
    assert_eq!(wrong, Err(DiskError::NotThisFormat("kaypro-2".into())));
}

#[test]
fn a_format_s_own_diskdef_reads_its_images() {
    for format in ["cpa-780k", "kaypro-4", "apple-do"].map(|name| Format::named(name).unwrap()) {
        let text = format.to_diskdef().unwrap();
        assert_has_texts(&Disk::read_as(&filled(format, &texts()), Some(&defined(&text))).unwrap());
    }
}

#[test]
fn diskdefs_are_found_and_checked() {
    let good = "seclen 128 tracks 77 sectrk 26 blocksize 1024 maxdir 64 boottrk 2";
    let file = format!("# Two\ndiskdef a\n nonsense\nend\ndiskdef b ; this\n {good}\n offset 2trk\n OS 2.2\nend\n");
    assert_eq!(disk::blank(&Format::from_diskdef(&file, Some("b")).unwrap()).len(), 79 * 26 * 128);
    assert_eq!(Format::from_diskdef(&file, Some("a")), Err(FormatError::UnknownWord("nonsense".into())));
    assert_eq!(Format::from_diskdef(&file, Some("c")), Err(FormatError::NotFound));
    assert_eq!(Format::from_diskdef(&file, None), Err(FormatError::Several));
    for (change, word) in [
        ("seclen 100", "seclen"),
        ("tracks 99999999", "tracks"),
        ("tracks 160", "blocksize"),
        ("boottrk 77", "maxdir"),
        ("skewtab 0,1,1", "skewtab"),
        ("logicalextents 2", "logicalextents"),
        ("offset 9G", "offset"),
    ] {
        assert_eq!(Format::from_diskdef(&format!("{good} {change}"), None), Err(FormatError::BadValue(word)));
    }
}
