//! Every kind of audio file is read to its end, whatever its header says.
//!
//! The files in `samples` are a second of mundart's own recording of [`SAMPLE`], encoded by LAME and FFmpeg.

use crate::audio::flac;
use crate::studio::{self, Sound, listing};
use crate::{assert_sound, read_file};

const SAMPLE: &str = "1000 A=100:GOTO 20:REM HELLO\n";
const MONO_MP3: &[u8] = include_bytes!("samples/mono-22050.mp3");
const STEREO_MP3: &[u8] = include_bytes!("samples/stereo-32000.mp3");

fn sound() -> Sound {
    Sound::of(&studio::basicode(&studio::program(SAMPLE)))
}

/// An AIFF file whose lengths were never filled in, as FFmpeg writes it to a pipe.
fn aiff(sound: &Sound) -> Vec<u8> {
    let rate = [&b"\x40\x0C"[..], &(u64::from(sound.rate) << 50).to_be_bytes()].concat();
    let head = [&b"FORM\0\0\0\0AIFFCOMM\0\0\0\x12\0\x01\0\0\0\0\0\x10"[..], &rate, b"SSND", &[0; 12]].concat();
    head.into_iter().chain(sound.samples.iter().flat_map(|sample| ((sample * 32767.0) as i16).to_be_bytes())).collect()
}

#[test]
fn m4a_aiff_flac_and_ogg_are_read() {
    for file in [
        &include_bytes!("samples/aac.m4a")[..],
        include_bytes!("samples/alac.m4a"),
        include_bytes!("samples/lpc.flac"),
        include_bytes!("samples/vorbis.ogg"),
        &aiff(&sound()),
    ] {
        assert_sound(&read_file(file).unwrap(), &[SAMPLE]);
    }
}

#[test]
fn joined_files_are_all_read() {
    for file in [MONO_MP3.to_vec(), studio::wav(&[&sound()]), flac(&sound()).concat(), aiff(&sound())] {
        assert_sound(&read_file(&file.repeat(3)).unwrap(), &[SAMPLE; 3]);
    }
}

#[test]
fn the_rate_and_the_channels_may_change() {
    let found = read_file(&[MONO_MP3, STEREO_MP3, MONO_MP3, STEREO_MP3].concat()).unwrap();
    assert_sound(&found, &[SAMPLE; 4]);
    assert!(found.windows(2).all(|pair| (1.0..1.2).contains(&(pair[1].start.0 - pair[0].start.0))), "{found:?}");

    let faster = Sound::played(&studio::basicode(&studio::program(&listing(1))), 16_000, |_| 1.0);
    let silence = Sound { rate: faster.rate, samples: vec![0.0; faster.samples.len()] };
    let joined = [studio::wav(&[&sound()]), studio::wav(&[&silence, &faster])].concat();
    assert_sound(&read_file(&joined).unwrap(), &[SAMPLE, &listing(1)]);
}

#[test]
fn the_lengths_of_a_wav_file_may_be_anything() {
    for length in [0, 36, 5000, i32::MAX as u32, u32::MAX] {
        let mut wav = studio::wav(&[&sound()]);
        for field in [4, 40] {
            wav[field..field + 4].copy_from_slice(&length.to_le_bytes());
        }
        assert_sound(&read_file(&wav).unwrap(), &[SAMPLE]);
    }
}

#[test]
fn rf64_is_read() {
    let wav = studio::wav(&[&sound()]);
    let head = [&b"RF64\xFF\xFF\xFF\xFFWAVEds64\x1C\0\0\0"[..], &[0; 28], &wav[12..40], &[0xFF; 4]].concat();
    assert_sound(&read_file(&[&head, &wav[44..]].concat()).unwrap(), &[SAMPLE]);
}
