//! What a sound directory can hold.

use crate::writer::*;
use crate::{assert_is_sample, file, read};

#[test]
fn attribute_bits_are_not_part_of_the_name() {
    let mut floppy = Floppy::sample(SCP_624K);
    floppy.slot(2)[1..12].iter_mut().for_each(|byte| *byte |= 0x80);
    assert_is_sample(&read(&floppy.raw()));
}

#[test]
fn extents_may_stand_in_any_order() {
    let mut floppy = Floppy::sample(IBM_3740);
    floppy.area[32..128].rotate_left(32);
    assert_is_sample(&read(&floppy.raw()));
}

#[test]
fn deleted_entries_labels_passwords_and_time_stamps_are_no_files() {
    let mut floppy = Floppy::sample(SCP_624K);
    floppy.area.copy_within(..32, 8 * 32);
    floppy.slot(8)[0] = 0xE5;
    floppy.slot(9)[..13].copy_from_slice(b"\x20MY DISK    \x01");
    floppy.slot(10)[..13].copy_from_slice(b"\x10HELLO   BAS\x80");
    floppy.slot(11)[0] = 0x21;
    assert_is_sample(&read(&floppy.raw()));
}

#[test]
fn a_file_may_fill_the_disk() {
    for (shape, size) in [(IBM_3740, 241 * 1024), (SCP_624K, 620 * 1024), (CPA_780K, 776 * 1024)] {
        let mut floppy = Floppy::new(shape);
        floppy.add("ALL", &noise(1, size));
        let disk = read(&floppy.raw());
        assert!(file(&disk, "ALL").data == noise(1, size) && !disk.is_damaged());
    }
}

#[test]
fn a_sparse_file_has_zeros_where_nothing_was_written() {
    let mut floppy = Floppy::sample(SCP_624K);
    floppy.slot(1)[18..20].fill(0);
    floppy.slot(2).fill(0xE5);
    let mut expected = sample_data("BIG.DAT");
    expected[2048..4096].fill(0);
    expected[16_384..32_768].fill(0);

    let disk = read(&floppy.raw());
    assert!(file(&disk, "BIG.DAT").data == expected && !disk.is_damaged());
}
