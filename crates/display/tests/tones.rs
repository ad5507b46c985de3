//! Tones as samples and as a file.

use mundart_display::{Tone, Tones};
use std::io::Cursor;
use std::time::Duration;

const TENTH: Duration = Duration::from_millis(100);

fn samples(frequency: f64, volume: f64) -> Vec<f32> {
    Tone { frequency, duration: TENTH, volume }.samples(Tones::RATE).collect()
}

fn peak(samples: &[f32]) -> f32 {
    samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}

#[test]
fn a_tone_has_its_pitch_length_and_volume() {
    let loud = samples(445.0, 1.0);
    assert_eq!(loud.len(), 4410);
    assert_eq!(loud.windows(2).filter(|pair| pair[0] < 0.0 && pair[1] > 0.0).count(), 44);
    assert!((0.4..0.5).contains(&peak(&loud)));
    assert_eq!(peak(&samples(445.0, 0.5)), peak(&loud) / 2.0);
    assert_eq!(samples(445.0, f64::INFINITY), loud);
}

#[test]
fn a_tone_starts_and_ends_gently_even_when_cut_short() {
    let mut endless = Tone { frequency: 1234.0, duration: Duration::MAX, volume: 1.0 }.samples(Tones::RATE);
    let mut cut: Vec<_> = endless.by_ref().take(1000).collect();
    endless.fade_out();
    cut.extend(endless);
    for sound in [samples(1234.0, 1.0), cut] {
        assert!(peak(&sound[..5]) < 0.02 && peak(&sound[sound.len() - 5..]) < 0.02);
    }
}

#[test]
fn impossible_tones_are_silent() {
    for (frequency, volume) in [(f64::NAN, 1.0), (f64::INFINITY, 1.0), (-1.0, 1.0), (3e4, 1.0), (440.0, f64::NAN)] {
        assert_eq!(samples(frequency, volume), [0.0; 4410]);
    }
}

#[test]
fn the_wav_file_holds_tones_and_silences_in_order() {
    let mut tones = Tones::default();
    tones.rest(TENTH);
    tones.rest(TENTH);
    tones.play(440.0, TENTH, 1.0);
    let mut file = Cursor::new(Vec::new());
    tones.write_wav(&mut file).unwrap();

    let reader = hound::WavReader::new(file.get_ref().as_slice()).unwrap();
    assert_eq!((reader.spec().sample_rate, reader.duration()), (44_100, 13_230));
    let read: Vec<i16> = reader.into_samples().map(Result::unwrap).collect();
    assert_eq!(read.iter().position(|&sample| sample != 0), Some(8821));
    assert!(tones.samples().eq(read));
}

#[test]
fn a_recording_is_limited_in_time_and_in_notes() {
    let mut long = Tones::default();
    long.rest(Tones::MAX_DURATION);
    assert!(!long.is_truncated());
    long.play(440.0, Duration::MAX, 1.0);
    assert_eq!((long.duration(), long.is_truncated()), (Tones::MAX_DURATION, true));

    let mut many = Tones::default();
    (0..200_000).for_each(|_| many.play(440.0, Duration::from_nanos(1), 1.0));
    assert!(many.is_truncated());
}
