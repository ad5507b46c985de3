//! No input makes the reader panic, and whatever it reports is printable.

use std::io::Cursor;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::studio::{self, Sound, listing};
use crate::support::rounds;
use crate::{assert_sound, audio, read_file, report};

fn check(file: &[u8]) {
    let lines = match read_file(file) {
        Ok(found) => found.iter().flat_map(|one| [report(one), vec![one.file_name(1)]].concat()).collect(),
        Err(error) => vec![error.to_string()],
    };
    assert!(lines.iter().flat_map(|line| line.bytes()).all(|byte| matches!(byte, b' '..=b'~')), "{lines:?}");
}

#[test]
fn samples_that_are_no_numbers_are_silence() {
    let sound = Sound::of(&studio::basicode(&studio::program(&listing(1))));
    let sample_format = hound::SampleFormat::Float;
    let spec = hound::WavSpec { channels: 1, sample_rate: sound.rate, bits_per_sample: 32, sample_format };
    let mut file = Cursor::new(Vec::new());
    let mut writer = hound::WavWriter::new(&mut file, spec).unwrap();
    for sample in [f32::NAN, f32::INFINITY, f32::MIN].into_iter().chain(sound.samples.iter().map(|&x| x as f32)) {
        writer.write_sample(sample).unwrap();
    }
    writer.finalize().unwrap();
    assert_sound(&read_file(file.get_ref()).unwrap(), &[&listing(1)]);
}

proptest! {
    #![proptest_config(rounds(12))]

    #[test]
    fn garbled_headers(is_flac: bool, changes in vec((0..48usize, any::<u8>()), 1..4), len in 0..2000usize) {
        let sound = Sound::speech(0.1);
        let mut file = if is_flac { audio::flac(&sound).concat() } else { studio::wav(&[&sound]) };
        changes.into_iter().for_each(|(at, byte)| file[at] = byte);
        check(&file[..len]);
    }

    #[test]
    fn markers_in_any_order(sent in vec(prop::sample::select(&[0x81, 0x82, 0x83, 0x84, 0x8D, 0x8A, 0x00, 0xFF][..]), 0..12)) {
        check(&studio::wav(&[&Sound::of(&studio::basicode(&sent))]));
    }

    #[test]
    fn any_aim_block(file in vec(prop::sample::select(&b"\0\r\n\x1A; A\xFF"[..]), 1..80)) {
        check(&studio::wav(&[&Sound::of(&studio::aim(&studio::aim_blocks(&file)))]));
    }

    #[test]
    fn garbled_recordings(
        kind in 0..3,
        changes in vec((any::<Index>(), any::<u8>()), 0..4),
        jolts in vec((any::<Index>(), 0.0..4.0), 0..6),
        end in any::<Index>(),
    ) {
        let mut parts = match kind {
            0 => vec![studio::program(&listing(2))],
            1 => studio::data("1,2\r"),
            _ => studio::aim_saved("A", &listing(4)),
        };
        for (at, byte) in changes {
            let part = at.get_mut(&mut parts);
            *at.get_mut(part) = byte;
        }
        let mut halves = if kind < 2 { studio::basicode(&parts.concat()) } else { studio::aim(&parts) };
        jolts.into_iter().for_each(|(at, factor)| *at.get_mut(&mut halves) *= factor);
        halves.truncate(end.index(2 * halves.len()));
        check(&studio::wav(&[&Sound::of(&halves)]));
    }
}
