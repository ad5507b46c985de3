//! Times the reading of an audio file, or else of ten minutes of noisy BASICODE and AIM 65 in stereo at 44.1 kHz.
//!
//! ```text
//! cargo run --release -p mundart-media --example tape_speed [AUDIO]
//! ```

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/tape/studio.rs"]
mod studio;

use std::error::Error;
use std::io::Cursor;
use std::time::Instant;

use mundart_media::tape::{self, Time};
use studio::{Dice, Sound};

fn main() -> Result<(), Box<dyn Error>> {
    let audio = match std::env::args_os().nth(1) {
        Some(path) => std::fs::read(path)?,
        None => made_up_tape(),
    };
    let (mut length, mut best, mut sound) = (Time(0.0), f64::INFINITY, 0);
    for _ in 0..3 {
        let start = Instant::now();
        let recordings = tape::read(Cursor::new(&audio), |progress| length = progress.done)?;
        best = best.min(start.elapsed().as_secs_f64());
        sound = recordings.iter().filter(|recording| !recording.is_damaged()).count();
    }
    println!("{sound} sound recordings in {length}, read in {best:.2} s: {:.0} times real time", length.0 / best);
    Ok(())
}

fn made_up_tape() -> Vec<u8> {
    let text = studio::listing(95);
    let pair = [studio::basicode(&studio::program(&text)), studio::aim(&studio::aim_saved("SPEED", &text))].concat();
    let sound = Sound::played(&pair.repeat(10), 44_100, |_| 1.0).noisy(15.0, &mut Dice(1));
    studio::wav(&[&sound, &sound])
}
