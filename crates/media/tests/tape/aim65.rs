//! AIM 65 recordings, sound and damaged.

use mundart_media::tape::{Kind, host_name};

use crate::studio::{Sound, aim, aim_blocks, aim_saved, listing};
use crate::{assert_sound, read, read_one, report, text};

#[test]
fn files_have_their_names() {
    let found = read(&Sound::of(&aim(&[aim_saved("PNAME", &listing(5)), aim_saved("", "10 END\n")].concat())));
    assert_sound(&found, &[&listing(5), "10 END\n"]);
    assert_eq!((found[0].kind, found[0].name.as_deref(), &found[1].name), (Kind::Aim65, Some("PNAME"), &None));
    assert_eq!(found[0].file_name(1), "01-PNAME.bas");
}

#[test]
fn names_are_safe_on_the_host() {
    for (name, safe) in [("../A", "___A"), ("CON", "_CON"), ("A\x1B*", "A__")] {
        assert_eq!(read_one(&Sound::of(&aim(&aim_saved(name, "1\n")))).name.as_deref(), Some(safe));
        assert_eq!(host_name(name.as_bytes()), safe);
    }
}

#[test]
fn the_editors_text_ends_with_an_empty_line() {
    for len in [10, 71, 150] {
        let line = "X".repeat(len);
        assert_sound(&read(&Sound::of(&aim(&aim_blocks(format!("EDIT  {line}\r\r").as_bytes())))), &[&(line + "\n")]);
    }
}

#[test]
fn a_memory_dump_is_flagged() {
    let found = read_one(&Sound::of(&aim(&aim_blocks(b"DUMP \r;\x01\x02\x00\xEA\x00\xED\r"))));
    assert_eq!(report(&found), ["at 0:00.3: a memory dump, not text"]);
}

#[test]
fn a_bad_checksum_names_its_block() {
    let mut blocks = aim_saved("BAD", &listing(8));
    blocks[1][40] ^= 1;
    let found = read_one(&Sound::of(&aim(&blocks)));
    assert_eq!(report(&found), ["block 1 at 0:01.5: bad checksum"]);
    assert_eq!((found.text.len(), found.file_name(1)), (listing(8).len(), "01-BAD.damaged.bas".into()));
}

#[test]
fn a_lost_block_is_reported_wherever_it_was() {
    let expected = ["block 0 at 0:00.3: missing", "block 1 at 0:01.2: missing", "at 0:02.3: the end is missing"];
    for (lost, expected) in expected.into_iter().enumerate() {
        let mut blocks = aim_saved("LOST", &listing(8));
        blocks.remove(lost);
        assert_eq!(report(&read_one(&Sound::of(&aim(&blocks)))), [expected]);
    }
}

#[test]
fn reading_goes_on_after_a_silent_block() {
    let found = read_one(&Sound::of(&aim(&aim_saved("GAP", &listing(8)))).dropout(1.475..2.2));
    assert!(found.is_damaged());
    assert!(text(&found).ends_with(&listing(8)[175..]));
}
