//! Audio files as such: their signatures, their progress, and those with nothing on them.

use std::f64::consts::TAU;
use std::io::Cursor;

use crc::{CRC_8_SMBUS, CRC_16_UMTS, Crc};
use mundart_media::tape::{self, TapeError, Time, is_audio};

use crate::studio::{self, Dice, Sound, listing};
use crate::{assert_sound, read_file, text};

const FLAC_BLOCK: usize = 256;

/// The header and the frames of an uncompressed FLAC file: one channel of 16 bits.
pub fn flac(sound: &Sound) -> Vec<Vec<u8>> {
    let format = u64::from(sound.rate) << 44 | 15 << 36;
    let header = [&b"fLaC\x80\0\0\x22\x01\0\x01\0\0\0\0\0\0\0"[..], &format.to_be_bytes(), &[0; 16]].concat();
    let frame = |(samples, number): (&[f64; FLAC_BLOCK], char)| {
        let mut frame = [b"\xFF\xF8\x80\x08", number.to_string().as_bytes()].concat();
        frame.extend([Crc::<u8>::new(&CRC_8_SMBUS).checksum(&frame), 2]);
        frame.extend(samples.iter().flat_map(|sample| ((sample * 32767.0) as i16).to_be_bytes()));
        frame.extend(Crc::<u16>::new(&CRC_16_UMTS).checksum(&frame).to_be_bytes());
        frame
    };
    [header].into_iter().chain(sound.samples.as_chunks().0.iter().zip('\0'..).map(frame)).collect()
}

#[test]
fn audio_is_told_by_its_signature() {
    let mp3_frame = [&b"\xFF\xFB\x90\x00"[..], &[0; 413]].concat();
    let wav = studio::wav(&[&Sound::silence(0.0)]);
    for start in
        [&wav[..], b"fLaC\0", b"OggS\0", b"ID3\x04", b"\0\0\0\x1CftypM4A ", b"FORM\0\0\0\0AIFF", &mp3_frame.repeat(2)]
    {
        assert!(is_audio(start));
    }
    let tokenised = [&mp3_frame[..], b"more of a program"].concat();
    for start in [&b""[..], b"10 PRINT", b"ID3=1", b"RIFF\0\0\0\0AVI ", &tokenised] {
        assert!(!is_audio(start));
    }
}

#[test]
fn a_broken_flac_frame_is_a_dropout() {
    let mut parts = flac(&Sound::of(&studio::basicode(&studio::program(&listing(8)))));
    assert_sound(&read_file(&parts.concat()).unwrap(), &[&listing(8)]);

    parts[50][100] ^= 1;
    let found = read_file(&parts.concat()).unwrap();
    assert!(found[0].is_damaged());
    assert!(text(&found[0]).ends_with(&listing(8)[125..]));
}

#[test]
fn progress_comes_every_second_and_at_the_end() {
    let mut reports = Vec::new();
    let outcome = tape::read(Cursor::new(studio::wav(&[&Sound::silence(4.0)])), |progress| reports.push(progress));
    assert_eq!(outcome.unwrap_err().to_string(), "no BASICODE or AIM 65 recording found in 0:04.0 of audio");
    assert!((4..=5).contains(&reports.len()) && reports.is_sorted_by(|a, b| a.done <= b.done));
    assert!(reports.iter().all(|progress| progress.total == Some(Time(4.0))));
}

#[test]
fn speech_noise_and_tones_are_no_recordings() {
    let tone = |hertz: f64| Sound::silence(1.0).map(|time, _| 0.5 * (TAU * hertz * time).sin());
    let sound =
        Sound::speech(4.0).then(tone(2400.0)).then(Sound::silence(4.0).noisy(0.0, &mut Dice(1))).then(tone(1200.0));
    assert!(matches!(read_file(&studio::wav(&[&sound])), Err(TapeError::NothingFound(_))));
}

#[test]
fn other_files_and_useless_rates_are_refused() {
    assert_eq!(read_file(b""), Err(TapeError::NotAudio));
    assert_eq!(read_file(listing(50).as_bytes()), Err(TapeError::NotAudio));
    for rate in [4_999, 768_001] {
        assert_eq!(
            read_file(&studio::wav(&[&Sound { rate, ..Sound::silence(0.1) }])),
            Err(TapeError::SampleRate(rate))
        );
    }
}
