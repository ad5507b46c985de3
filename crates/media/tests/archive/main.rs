//! Unpacks archives that the tests pack themselves. The expectations are our own, from the formats' descriptions.
//!
//! The files in `samples` hold [`listing`], crunched in each of the four ways. mlbr, a separate unpacker, accepts them.

mod packer;

use mundart_media::archive::{self, Archive, ArchiveError, MOST_BYTES, MOST_MEMBERS};
use packer::{gzip, library, squeeze, zip};

const CRUNCHED: [(&[u8], u32); 4] = [
    (include_bytes!("samples/crunch-1.bzs"), 600),
    (include_bytes!("samples/crunch-2.bzs"), 600),
    (include_bytes!("samples/lzh-1.bys"), 40),
    (include_bytes!("samples/lzh-2.bys"), 40),
];

/// A program with runs in it. At 600 lines it fills a cruncher's dictionary.
fn listing(lines: u32) -> Vec<u8> {
    let mut state = 1_u32;
    let line = |number: u32| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        format!("{} PRINT \"{}\";{}\r\n", number * 10, "*".repeat(number as usize % 9), state >> 12).into_bytes()
    };
    (1..=lines).flat_map(line).collect()
}

/// [`listing`] as `LIST.BAS` in every kind of archive.
fn every_kind() -> Vec<(Vec<u8>, Vec<u8>)> {
    let text = listing(40);
    let files = [("LIST.BAS", &text[..])];
    let packed = [zip(&files), gzip(Some("LIST.BAS"), &text), library(&files), squeeze("LIST.BAS", &text)];
    let crunched = CRUNCHED.map(|(bytes, lines)| (bytes.to_vec(), listing(lines)));
    packed.into_iter().map(|bytes| (bytes, text.clone())).chain(crunched).collect()
}

#[track_caller]
fn open(bytes: &[u8]) -> Archive {
    archive::open("old/GAME.BAS.gz", bytes).expect("it is an archive").expect("it can be read")
}

fn names(archive: &Archive) -> Vec<&str> {
    archive.members.iter().map(|member| &*member.name).collect()
}

#[test]
fn every_kind_is_unpacked_even_when_padded_to_whole_records() {
    for (bytes, text) in every_kind() {
        for archive in [open(&bytes), open(&[&bytes[..], &[0x1A; 100]].concat())] {
            assert_eq!(names(&archive), ["LIST.BAS"]);
            assert!(archive.members[0].data == text && !archive.is_damaged(), "{}", archive.description);
        }
    }
}

#[test]
fn other_files_are_no_archives() {
    for bytes in [&b""[..], b"10 PRINT", b"PK=1", b"v", &[0; 200], &[0xE5; 200], b"\xFF\x76\xFF"] {
        assert_eq!(archive::open("A.ZIP", bytes), None);
    }
}

#[test]
fn a_changed_or_cut_archive_never_passes_for_sound() {
    for (mut bytes, text) in every_kind() {
        let middle = bytes.len() * 2 / 3;
        let cut = open(&bytes[..middle]);
        assert!(cut.is_damaged() && text.starts_with(&cut.members[0].data), "{}", cut.description);
        for length in 0..60 {
            assert!(archive::open("", &bytes[..length]).and_then(Result::ok).is_none_or(|found| found.is_damaged()));
        }
        bytes[middle] ^= 0x10;
        assert!(!open(&bytes).members[0].damage.is_empty(), "{}", cut.description);
    }
}

#[test]
fn a_zip_without_its_end_gives_the_members_before_the_cut() {
    let bytes = zip(&[("A", b"first"), ("B", &listing(100))]);
    let archive = open(&bytes[..bytes.len() / 2]);
    assert_eq!(archive.damage, ["the list of files at its end is lost, so some may be missing"]);
    assert_eq!((&*archive.members[0].data, archive.members[0].damage.len()), (&b"first"[..], 0));
    assert_eq!(archive.members[1].damage, ["the data is cut short or fails its checksum"]);
}

#[test]
fn a_member_that_cannot_be_unpacked_says_why() {
    for (field, value, why) in
        [(8, 1, "it needs a password"), (10, 12, "it is packed with bzip2, which is not supported")]
    {
        let mut bytes = zip(&[("A", b"text")]);
        let listed = bytes.windows(4).position(|signature| signature == b"PK\x01\x02").unwrap();
        (bytes[field - 2], bytes[listed + field]) = (value, value);
        assert_eq!(open(&bytes).members[0].damage, [why]);
    }
}

#[test]
fn an_imploded_member_with_too_long_a_code_table_is_damaged() {
    let mut bytes = zip(&[("A", &listing(3))]);
    let listed = bytes.windows(4).position(|signature| signature == b"PK\x01\x02").unwrap();
    (bytes[8], bytes[listed + 10], bytes[31]) = (6, 6, 0xFF);
    assert!(open(&bytes).is_damaged());
}

#[test]
fn names_stay_inside_the_folder_and_apart() {
    let long = format!("{}.bas", "x".repeat(300));
    let cases = [
        ("../../etc/passwd", "etc/passwd"),
        ("/root.bas", "root.bas"),
        (r"C:\DOS\con.bas", "C_/DOS/_con.bas"),
        ("Spiele 1.2/Würfel.bas", "Spiele 1.2/Würfel.bas"),
        ("\x1B[2J\u{202E}. ", "_[2J_"),
        (".profile", "profile"),
        ("..", "_"),
        ("A.BAS", "A.BAS"),
        ("a.bas", "a~3.bas"),
        ("A~2.BAS", "A~2.BAS"),
        (&long, &long[244..]),
    ];
    let files = cases.iter().map(|&(name, _)| name).chain(["empty/", "__MACOSX/._A.BAS"]);
    let archive = open(&zip(&files.map(|name| (name, &b""[..])).collect::<Vec<_>>()));
    assert_eq!(names(&archive), cases.map(|(_, safe)| safe));
    assert_eq!((archive.members[2].folder(), archive.members[2].file_name()), ("C_/DOS/", "_con.bas"));
    assert_eq!(names(&open(&squeeze("../CP/M.DOC", b""))), ["_CP_M.DOC"]);
}

#[test]
fn a_gzip_file_may_lack_a_name_and_have_several_parts() {
    let archive = open(&[gzip(None, b"10 A"), gzip(None, b"=1")].concat());
    assert_eq!((names(&archive), &*archive.members[0].data), (vec!["GAME.BAS"], &b"10 A=1"[..]));
}

#[test]
fn the_limit_holds_for_every_kind_to_the_byte() {
    for (bytes, text) in every_kind() {
        assert!(archive::open_within("", &bytes, text.len()).unwrap().is_ok());
        assert_eq!(archive::open_within("", &bytes, text.len() - 1), Some(Err(ArchiveError::TooLarge)));
    }
    let two = zip(&[("A", &[0; 600]), ("B", &[0; 600])]);
    assert_eq!(archive::open_within("", &two, 1000), Some(Err(ArchiveError::TooLarge)));
}

#[test]
fn bombs_are_refused() {
    let endless = gzip(None, &[0; 1 << 20]).repeat(100 * (MOST_BYTES >> 20));
    assert_eq!(archive::open("", &endless), Some(Err(ArchiveError::TooLarge)));

    let names: Vec<String> = (0..=MOST_MEMBERS).map(|number| number.to_string()).collect();
    let files: Vec<(&str, &[u8])> = names.iter().map(|name| (&**name, &b""[..])).collect();
    assert_eq!(archive::open("", &zip(&files)), Some(Err(ArchiveError::TooManyMembers)));
}
