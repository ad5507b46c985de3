//! Damaged BASICODE recordings. Each byte of [`listing`] takes one [`FRAME`], and each line 25 of them.

use mundart_media::tape::{Cause, Kind};

use crate::studio::{self, Dice, FRAME, LEADER, Sound, basicode, listing, program};
use crate::{assert_sound, read, read_file, read_one, report, text};

const BIT: f64 = FRAME / 11.0;

fn sound() -> Sound {
    Sound::of(&basicode(&program(&listing(12))))
}

/// When a byte of the text begins. Lines count from 1.
fn time_of(line: usize, column: usize) -> f64 {
    LEADER + (1 + 25 * (line - 1) + column) as f64 * FRAME
}

/// Makes a bit of a byte sound faintly like its opposite.
fn tip(sound: Sound, line: usize, column: usize, bit: usize) -> Sound {
    let mut sent = program(&listing(12));
    sent[1 + 25 * (line - 1) + column] ^= 1 << bit;
    let mut opposite = Sound::of(&basicode(&sent)).samples.into_iter();
    let start = time_of(line, column) + (1 + bit) as f64 * BIT;
    sound.map(|time, sample| match opposite.next() {
        Some(opposite) if (start..start + BIT).contains(&time) => 0.3 * opposite,
        _ => sample,
    })
}

#[test]
fn a_bad_checksum_keeps_the_text() {
    let mut sent = program(&listing(3));
    *sent.last_mut().unwrap() ^= 0x80;
    let found = read_one(&Sound::of(&basicode(&sent)));
    assert_eq!((report(&found), text(&found)), (vec!["at 0:00.5: bad checksum".into()], listing(3)));
    assert_eq!(found.file_name(1), "01.damaged.bas");
}

#[test]
fn a_weak_bit_points_to_its_line() {
    let found = read_one(&tip(sound(), 5, 14, 0));
    assert_eq!(report(&found), ["at 0:00.5: bad checksum", "line 5 (BASIC line 1040) at 0:01.6: unclear signal"]);
}

#[test]
fn two_errors_that_fool_the_checksum_are_flagged() {
    let found = read_one(&tip(tip(sound(), 2, 14, 1), 9, 14, 1));
    assert_ne!(text(&found), listing(12));
    let expected = ["line 2 (BASIC line 1010) at 0:00.9", "line 9 (BASIC line 1080) at 0:02.5"];
    assert_eq!(report(&found), expected.map(|place| format!("{place}: unclear signal")));
}

#[test]
fn a_splice_that_fools_the_checksum_is_flagged() {
    // The first line has six zeros in a row, and two of them go. One stop bit too many is left.
    let found = read_one(&sound().cut(time_of(1, 19)..time_of(1, 20) + 10.0 * BIT));
    assert_eq!(report(&found), ["line 1 (BASIC line 1000) at 0:00.7: bytes out of step; some may be lost"]);
}

#[test]
fn reading_goes_on_after_a_dropout() {
    let found = read_one(&sound().dropout(time_of(4, 10)..time_of(7, 10)).noisy(20.0, &mut Dice(1)));
    assert_eq!(report(&found)[0], "at 0:00.5: bad checksum");
    assert!(report(&found)[1].contains("(BASIC line 1030"), "{:?}", report(&found));
    assert!(text(&found).starts_with(&listing(3)) && text(&found).ends_with(&listing(12)[175..]));
    assert!(found.text.is_ascii());
}

#[test]
fn a_lost_start_or_end_keeps_the_rest() {
    let tail = read_one(&sound().cut(0.0..time_of(3, 5)));
    assert_eq!((tail.kind, tail.damage[0].cause), (Kind::BasicodeProgram, Cause::NoStart));
    assert!(text(&tail).ends_with(&listing(12)[100..]));

    let head = read_one(&sound().cut(time_of(11, 0)..f64::MAX));
    assert_eq!((report(&head), text(&head)), (vec!["at 0:02.8: the end is missing".into()], listing(10)));
}

#[test]
fn a_forged_end_marker_does_not_shorten_the_text() {
    let sent = [program(&listing(2)), program(&listing(2))[1..].to_vec()].concat();
    assert!(read_one(&Sound::of(&basicode(&sent))).is_damaged());
}

#[test]
fn a_click_in_the_leader_does_no_harm() {
    let click = Sound::of(&basicode(&[0xFF])).cut(LEADER + 0.05..f64::MAX);
    assert_sound(&read(&click.then(sound().cut(0.0..LEADER - 0.05))), &[&listing(12)]);
}

#[test]
fn a_data_file_reports_its_blocks() {
    let mut blocks = studio::data(&"1234567\n".repeat(400));
    blocks[0][100] ^= 1;
    let found = read_one(&Sound::of(&[basicode(&blocks[0]), basicode(&blocks[2])].concat()));
    let expected = ["block 0 at 0:00.5: bad checksum", "block 1 at 0:09.9: missing", "at 0:20.3: the end is missing"];
    assert_eq!(report(&found), expected);
}

#[test]
fn the_better_channel_wins() {
    let worse = sound().dropout(time_of(4, 0)..time_of(5, 0));
    for channels in [[&worse, &sound()], [&sound(), &worse]] {
        assert_sound(&read_file(&studio::wav(&channels)).unwrap(), &[&listing(12)]);
    }
}

#[test]
fn channels_that_disagree_are_flagged() {
    let other = Sound::of(&basicode(&program("1000 END\n")));
    let found = read_file(&studio::wav(&[&sound(), &other])).unwrap();
    assert_eq!(found[0].damage[0].cause, Cause::ChannelsDiffer);
}
