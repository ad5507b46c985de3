//! Sound BASICODE recordings.

use mundart_media::tape::Kind;

use crate::studio::{self, Sound, basicode, basicode_with_pauses, listing, program};
use crate::{assert_sound, read, read_one};

#[test]
fn a_program_has_its_kind_and_time() {
    let found = read_one(&Sound::silence(1.0).then(Sound::of(&basicode(&program("1000 END\n")))));
    assert_eq!((found.kind, &found.name, found.start.to_string()), (Kind::BasicodeProgram, &None, "0:01.5".into()));
    assert_eq!(found.file_name(7), "07.bas");
}

#[test]
fn a_checksum_may_look_like_a_marker_or_like_the_trailer() {
    for wanted in [0x83, 0x82, 0xFF, 0x00] {
        let texts = (b' '..0x7F)
            .flat_map(|a| ["\n", "A\n", "a\n", " \n", "  \n", "A \n"].map(|b| format!("1 {}{b}", a as char)));
        let text = texts.into_iter().find(|text| program(text).ends_with(&[wanted])).expect("some text has the sum");
        assert_sound(&read(&Sound::of(&basicode(&program(&text)))), &[&text]);
    }
}

#[test]
fn the_trailer_may_be_cut_off() {
    let sound = Sound::of(&basicode(&program(&listing(2))));
    let end = sound.seconds() - studio::LEADER;
    assert_sound(&read(&sound.cut(end..f64::MAX)), &[&listing(2)]);
}

#[test]
fn a_machine_may_pause_after_every_byte_or_every_line() {
    let sent = program(&listing(4));
    for halves in [1, 2, 3, 4, 9, 30] {
        assert_sound(&read(&Sound::of(&basicode_with_pauses(&sent, |_| halves))), &[&listing(4)]);
    }
    let after_lines = basicode_with_pauses(&sent, |byte| if byte == 0x8D { 50 } else { 0 });
    assert_sound(&read(&Sound::of(&after_lines)), &[&listing(4)]);
}

#[test]
fn a_data_file_that_fills_its_block_has_another_for_the_end() {
    let text = "1234567\n".repeat(128);
    let blocks: Vec<_> = studio::data(&text).iter().map(|block| basicode(block)).collect();
    let found = read(&Sound::of(&blocks.concat()));
    assert_sound(&found, &[&text]);
    assert_eq!((blocks.len(), found[0].kind, found[0].file_name(1)), (2, Kind::BasicodeData, "01.dat".into()));
}

#[test]
fn whatever_follows_the_end_of_a_data_file_is_ignored() {
    let mut payload = b"A\r\x04".to_vec();
    payload.resize(1024, 3);
    assert_sound(&read(&Sound::of(&basicode(&studio::burst(&[1, 0], &payload)))), &["A\n"]);
}
