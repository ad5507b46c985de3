//! Telling the layout of a raw image.

use crate::writer::*;
use crate::{assert_is_sample, file, read, report};

const LAYOUTS: [(Shape, &str); 10] = [
    (IBM_3740, "IBM 3740"),
    (SCP_624K, "SCP 624K"),
    (Shape::new(&[(16, 256); 2], (16, 256)), "SCP 624K with 2 system tracks"),
    (Shape::new(&[], (16, 256)), "SCP 640K"),
    (Shape::new(&[(16, 128), (16, 256), (16, 256), (16, 256)], (16, 256)), "SCP 624K"),
    (SCP_780K, "SCP 780K"),
    (Shape::new(&[(5, 1024); 2], (5, 1024)), "SCP 780K with 2 system tracks"),
    (CPA_780K, "SCP 780K"),
    (SCPX_780K, "SCP 780K"),
    (CPA_800K, "SCP 800K"),
];

#[test]
fn every_layout_is_told_apart() {
    let unheard_of = (Shape::new(&[(26, 128); 4], (5, 1024)), "SCP 780K");
    for (shape, name) in LAYOUTS.into_iter().chain([unheard_of]) {
        let disk = read(&Floppy::sample(shape).raw());
        assert_eq!(disk.description, format!("{name}, raw"));
        assert_is_sample(&disk);
    }
}

#[test]
fn an_empty_disk_has_no_files_and_no_damage() {
    for (shape, _) in LAYOUTS {
        let floppy = Floppy::new(shape);
        for disk in [read(&floppy.raw()), read(&imd(&floppy.tracks()))] {
            assert!(disk.files.is_empty() && !disk.is_damaged(), "{shape:?}: {disk:?}");
        }
    }
}

#[test]
fn a_truncated_image_keeps_its_layout() {
    for (shape, _) in LAYOUTS {
        let disk = read(&Floppy::sample(shape).raw()[..200_000]);
        assert_eq!(report(&disk).len(), 1, "{shape:?}");
        assert!(disk.damage[0].starts_with("the image is truncated"));
        assert!(file(&disk, "BIG.DAT").data == sample_data("BIG.DAT"), "{shape:?}");
    }
}

#[test]
fn an_image_may_stop_after_its_last_block_or_have_spare_bytes() {
    let image = Floppy::sample(SCP_624K).raw();
    assert_is_sample(&read(&image[..16_384 + 34 * 2048]));
    for (before, after) in [(0, 2 * 8192), (0, 128), (0, 1001), (256, 0)] {
        assert_is_sample(&read(&[&vec![0; before][..], &image, &vec![0; after]].concat()));
    }
}

#[test]
fn a_ruined_start_does_not_shift_the_directory() {
    let mut floppy = Floppy::new(CPA_780K);
    (0..40).for_each(|n| floppy.add(&format!("F{n}"), &prose(n, 3072)));
    floppy.area[..512].fill(0x53);

    let disk = read(&floppy.raw());
    assert_eq!(report(&disk), ["directory slots 0-15: garbage; files may be lost"]);
    assert_eq!(file(&disk, "F20").data, prose(20, 3072));

    // With neither the size nor the contents to go by, nothing says where the directory began.
    floppy.area[4096..].copy_from_slice(&noise(1, 776 * 1024));
    assert!(read(&floppy.raw()[..300_000]).files.iter().all(|file| file.damage[0].contains("guessed")));
}

#[test]
fn a_file_control_block_in_a_program_does_not_change_the_skew() {
    let mut program = noise(1, 1024);
    program[256..288].copy_from_slice(&[&b"\x01STARTUP COM"[..], &[0; 20]].concat());
    let mut floppy = Floppy::new(IBM_3740);
    floppy.add("A.COM", &program);
    assert_eq!(file(&read(&floppy.raw()), "A.COM").data, program);
}

#[test]
fn an_eight_inch_image_may_be_in_logical_order() {
    let mut floppy = Floppy::new(IBM_3740);
    (0..20).for_each(|n| floppy.add(&format!("F{n}"), &noise(n, 2048)));
    let disk = read(&[vec![0; 2 * 26 * 128], floppy.area].concat());
    assert_eq!(disk.description, "IBM 3740 without skew, raw");
    assert_eq!(file(&disk, "F7").data, noise(7, 2048));
}

#[test]
fn a_data_disk_has_128_or_192_slots() {
    for (shape, slots) in [(Shape::new(&[], (5, 1024)), 128), (CPA_800K, 192)] {
        let mut floppy = Floppy::new(shape);
        (0..slots).for_each(|n| floppy.add(&format!("F{n}"), &noise(n, 2048)));
        let disk = read(&floppy.raw());
        assert_eq!((disk.files.len(), disk.is_damaged()), (slots as usize, false));
    }
}
