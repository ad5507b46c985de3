//! What a recording of either format must survive.

use std::f64::consts::TAU;

use crate::studio::{self, Dice, Halves, RATE, Sound, listing};
use crate::{assert_sound, read, read_file};

fn both_formats() -> Halves {
    [studio::basicode(&studio::program(&listing(4))), studio::aim(&studio::aim_saved("WORN", &listing(4)))].concat()
}

#[track_caller]
fn assert_survives(sound: Sound) {
    assert_sound(&read(&sound), &[&listing(4), &listing(4)]);
}

#[test]
fn any_sample_rate() {
    for rate in [6_000, 8_000, 19_200, 48_000] {
        assert_survives(Sound::played(&both_formats(), rate, |_| 1.0));
    }
}

#[test]
fn a_wrong_speed_with_noise() {
    for speed in [0.88, 0.95, 1.05, 1.12] {
        assert_survives(Sound::played(&both_formats(), RATE, |_| speed).noisy(12.0, &mut Dice(1)));
    }
}

#[test]
fn wow_and_flutter() {
    let speed = |time: f64| 1.0 + 0.02 * (TAU * 0.8 * time).sin() + 0.005 * (TAU * 23.0 * time).sin();
    assert_survives(Sound::played(&both_formats(), RATE, speed));
}

#[test]
fn hum_inversion_clipping_and_a_low_level() {
    let sound = || Sound::of(&both_formats());
    assert_survives(sound().map(|time, sample| sample / 4.0 + 0.7 * (TAU * 50.0 * time).sin() + 0.2));
    assert_survives(sound().map(|_, sample| -sample));
    assert_survives(sound().map(|_, sample| 10.0 * sample + 0.5));
    assert_survives(sound().map(|_, sample| sample / 300.0));
}

#[test]
fn lost_treble() {
    assert_survives(Sound::of(&both_formats()).dull(1000.0).dull(1000.0));
}

#[test]
fn a_channel_that_is_dead_loud_or_inverted() {
    let good = Sound::of(&both_formats());
    let hiss = Sound::silence(good.seconds()).noisy(-3.0, &mut Dice(2));
    for other in [Sound::silence(good.seconds()), hiss, good.clone().map(|_, sample| -sample)] {
        assert_sound(&read_file(&studio::wav(&[&other, &good])).unwrap(), &[&listing(4), &listing(4)]);
    }
}

#[test]
fn speech_between_recordings() {
    let part = || Sound::speech(1.5).then(Sound::of(&both_formats()));
    let side = part().then(part()).then(Sound::speech(1.0)).noisy(25.0, &mut Dice(3));
    assert_sound(&read(&side), &[listing(4).as_str(); 4]);
}
