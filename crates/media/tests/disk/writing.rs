//! New images, and files put into old ones.

use mundart_media::disk::{self, Format, NewFile, PutError};

use crate::writer::*;
use crate::{file, filled, read, report};

fn put(image: &[u8], name: &str, data: &[u8]) -> Result<Vec<u8>, PutError> {
    disk::put(image, None, &[NewFile { name, user: 0, data }])
}

#[test]
fn files_go_where_cp_m_would_put_them() {
    for (shape, name) in [(IBM_3740, "ibm-3740"), (SCP_624K, "scp-624k"), (CPA_780K, "cpa-780k")] {
        let mut floppy = Floppy::sample(shape);
        let image = put(&floppy.raw(), "new.dat", &noise(9, 20_480)).unwrap();
        floppy.add("NEW.DAT", &noise(9, 20_480));
        assert!(image == floppy.raw(), "{name}");
        assert_eq!(disk::blank(Format::named(name).unwrap()).len(), image.len());
    }
}

#[test]
fn a_new_disk_remembers_its_format() {
    for name in ["scp-780k", "scp780", "cpa-800k", "kaypro-2", "1715", "mds-sd", "altair", "apple-po"] {
        let blank = disk::blank(Format::named(name).unwrap());
        let disk = read(&put(&blank, "A.BAS", b"10 END\r\n").unwrap());
        assert_eq!((disk.format.name(), &*disk.files[0].data, disk.is_damaged()), (name, &b"10 END\r\n"[..], false));
    }
}

#[test]
fn an_empty_disk_from_elsewhere_may_need_its_format_named() {
    assert!(put(&[0xE5; 256_256], "A", b"").is_ok());
    assert_eq!(put(&[0xE5; 819_200], "A", b""), Err(PutError::Unsettled(Some(["scp-780k".into(), "scp-800k".into()]))));
}

#[test]
fn containers_are_changed_in_place() {
    let tracks = Floppy::sample(SCP_624K).tracks();
    let trimmed = Floppy::sample(SCP_624K).raw()[..16_384 + 34 * 2048].to_vec();
    for image in [imd(&tracks), anadisk(&tracks), cpc(&tracks, false), cpc(&tracks, true), trimmed] {
        let format = Format::named("scp-624k");
        let disk =
            read(&disk::put(&image, format, &[NewFile { name: "big.dat", user: 0, data: &noise(7, 50_001) }]).unwrap());
        assert_eq!((disk.files.len(), report(&disk).len()), (SAMPLE.len(), 0));
        assert!(
            file(&disk, "BIG.DAT").data == noise(7, 50_001) && file(&disk, "LAST.BAS").data == sample_data("LAST.BAS")
        );
    }
    assert_eq!(put(&teledisk(&tracks, false), "A", b""), Err(PutError::Container("Teledisk")));
}

#[test]
fn a_disk_can_be_filled_to_the_last_block_and_slot() {
    let format = Format::named("kaypro-2").unwrap();
    let blank = disk::blank(format);
    assert!(put(&blank, "A", &noise(1, 191 * 1024)).is_ok());
    assert_eq!(put(&blank, "A", &noise(1, 191 * 1024 + 1)), Err(PutError::Full));

    let names: Vec<String> = (0..64).map(|number| format!("F{number}")).collect();
    let full = filled(format, &names.iter().map(|name| (&**name, prose(1, 256))).collect::<Vec<_>>());
    assert_eq!(read(&put(&full, "F7", b"again").unwrap()).files.len(), 64);
    assert_eq!(put(&full, "MORE", b""), Err(PutError::DirectoryFull));
}

#[test]
fn bad_names_and_damaged_disks_are_refused() {
    let mut floppy = Floppy::sample(SCP_624K);
    for name in ["hammurabi.bas", "A.BASIC", "A.B.C", ".BAS", "A*.BAS", "Ä.BAS", "A B"] {
        assert_eq!(put(&floppy.raw(), name, b""), Err(PutError::BadName(name.into())));
    }
    let twice = ["a", "A"].map(|name| NewFile { name, user: 0, data: b"" });
    assert_eq!(disk::put(&floppy.raw(), None, &twice), Err(PutError::Repeated("A".into())));
    floppy.slot(3).copy_from_slice(&noise(7, 32));
    assert_eq!(put(&floppy.raw(), "A", b""), Err(PutError::Damaged));
}
