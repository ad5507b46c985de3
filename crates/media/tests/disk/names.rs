//! Names that are safe on the host.

use crate::read;
use crate::writer::*;

/// The host names of files written under these users and names, in the same order.
fn host_names(files: &[(u8, &[u8; 11])]) -> Vec<String> {
    let mut floppy = Floppy::new(SCP_624K);
    for (index, &(user, name)) in files.iter().enumerate() {
        floppy.add_exactly(user, name, &[index as u8; 128]);
    }
    let mut disk = read(&floppy.raw());
    disk.files.sort_by_key(|file| file.data[0]);
    assert!(disk.files.iter().map(|file| file.user).eq(files.iter().map(|&(user, _)| user)));
    disk.files.into_iter().map(|file| file.name).collect()
}

#[test]
fn dangerous_names_are_defused() {
    for (name, expected) in [
        (b"..         ", "__"),
        (b"../../X BAS", "______X.BAS"),
        (b"/ETC/X     ", "_ETC_X"),
        (b"C:\\X    . .", "C__X.___"),
        (b"\x1B[2J\x07\x7F\x9B BAS", "_[2J___.BAS"),
        (b"\0\0\0\0\0\0\0\0\0\0\0", "________.___"),
        (b"           ", "_"),
        (b"        BAS", "_.BAS"),
        (b"CON     BAS", "_CON.BAS"),
        (b"lpt1       ", "_lpt1"),
        (b"COMMAND COM", "COMMAND.COM"),
    ] {
        assert_eq!(host_names(&[(0, name)]), [expected]);
    }
}

#[test]
fn the_lowest_user_keeps_a_shared_name() {
    let name = b"GAME    BAS";
    assert_eq!(host_names(&[(31, name), (0, name), (3, name)]), ["GAME~3.BAS", "GAME.BAS", "GAME~2.BAS"]);
}

#[test]
fn a_made_up_name_never_takes_a_real_one() {
    assert_eq!(host_names(&[(0, b"A/B        "), (0, b"A_B        ")]), ["A_B~2", "A_B"]);
    assert_eq!(host_names(&[(0, b"A          "), (0, b"a          "), (1, b"A~2        ")]), ["A", "a~3", "A~2"]);
}
