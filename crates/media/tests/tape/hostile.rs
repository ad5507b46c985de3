//! No input makes the reader panic, and whatever it reports is printable.

use std::io::Cursor;

use crate::studio::{self, Sound, listing};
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

#[test]
fn garbled_headers() {
    let sound = Sound::speech(0.1);
    for file in [audio::flac(&sound).concat(), studio::wav(&[&sound])] {
        for (at, byte) in (0..48).flat_map(|at| [(at, 0), (at, 0xFF)]) {
            check(&[&file[..at], &[byte], &file[at + 1..600]].concat());
        }
    }
}

#[test]
fn markers_in_any_order() {
    for sent in [&b"\x82\x83"[..], b"\x81\x83\x83\x83\x83", b"\x83\x82\x84\x8D\x00", b"\x82\x8D\x8A\xFF\x83"] {
        check(&studio::wav(&[&Sound::of(&studio::basicode(sent))]));
    }
    for file in [&b"\0"[..], b"\x1A\r\n", b"\xFF; A\r;\r\r"] {
        check(&studio::wav(&[&Sound::of(&studio::aim(&studio::aim_blocks(file)))]));
    }
}
