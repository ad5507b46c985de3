//! Wears out short recordings at random, and counts how they come back. Exits with 1 if wrong text goes unflagged.
//!
//! ```text
//! cargo run --release -p mundart-media --example tape_trials [TRIALS [WEAR]]
//! ```

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/tape/studio.rs"]
mod studio;

use std::f64::consts::TAU;
use std::io::Cursor;
use std::process::ExitCode;

use mundart_media::tape;
use studio::{Dice, Sound};

const RATE: u32 = 22_050;

type Wear = fn(Sound, &mut Dice) -> Sound;

const WEARS: [(&str, Wear); 9] = [
    ("Noise at 9 dB", |sound, dice| sound.noisy(9.0, dice)),
    ("Noise at 6 dB", |sound, dice| sound.noisy(6.0, dice)),
    ("Noise at 3 dB", |sound, dice| sound.noisy(3.0, dice)),
    ("Noise at 1 dB", |sound, dice| sound.noisy(1.0, dice)),
    ("Noise at -1 dB", |sound, dice| sound.noisy(-1.0, dice)),
    ("Treble loss", |sound, dice| sound.dull(1000.0).dull(1000.0).noisy(30.0, dice)),
    ("Three dropouts", |sound, dice| (0..3).fold(sound, |sound, _| dropout(sound, dice)).noisy(20.0, dice)),
    ("Three clicks", |sound, dice| (0..3).fold(sound, |sound, _| click(sound, dice)).noisy(20.0, dice)),
    ("A splice", |sound, dice| splice(sound, dice).noisy(20.0, dice)),
];

fn main() -> ExitCode {
    let trials = std::env::args().nth(1).map_or(100, |trials| trials.parse().expect("a number of trials"));
    let wanted = std::env::args().nth(2).unwrap_or_default();
    let text = studio::listing(20);
    let formats = [studio::basicode(&studio::program(&text)), studio::aim(&studio::aim_saved("TRIAL", &text))];
    let mut all_flagged = true;
    println!("| Wear | BASICODE: read | flagged | wrong | AIM 65: read | flagged | wrong |");
    for (name, wear) in WEARS.into_iter().filter(|(name, _)| name.contains(&wanted)) {
        print!("| {name} |");
        for halves in &formats {
            let (mut read, mut flagged, mut wrong) = (0, 0, 0);
            for mut dice in (0..trials).map(Dice) {
                let speed = 0.95 + 0.1 * dice.roll();
                let sound = Sound::played(halves, RATE, |time| speed + 0.01 * (TAU * time).sin());
                let found = tape::read(Cursor::new(studio::wav(&[&wear(sound, &mut dice)])), |_| {});
                match found.as_deref().unwrap_or_default() {
                    [only] if !only.is_damaged() && only.text == text.as_bytes() => read += 1,
                    all if all.iter().all(|one| one.is_damaged() || one.text == text.as_bytes()) => flagged += 1,
                    _ => wrong += 1,
                }
            }
            print!(" {read} | {flagged} | {wrong} |");
            all_flagged &= wrong == 0;
        }
        println!();
    }
    ExitCode::from(u8::from(!all_flagged))
}

fn dropout(sound: Sound, dice: &mut Dice) -> Sound {
    let start = sound.seconds() * dice.roll();
    sound.dropout(start..start + 0.003 * dice.roll())
}

fn click(sound: Sound, dice: &mut Dice) -> Sound {
    let (start, hertz) = (sound.seconds() * dice.roll(), 800.0 + 2000.0 * dice.roll());
    sound.map(|time, sample| match time - start {
        age @ 0.0..0.01 => sample + (TAU * hertz * age).sin() * (-age / 0.0007).exp(),
        _ => sample,
    })
}

fn splice(sound: Sound, dice: &mut Dice) -> Sound {
    let start = sound.seconds() * dice.roll();
    sound.cut(start..start + 0.1 * dice.roll())
}
