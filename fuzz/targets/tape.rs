//! Whatever is heard, the report is printable.
//!
//! Changing the bytes of an audio file tries its decoder, but hardly ever changes what a receiver hears. So an input
//! that is no audio is recorded first:
//!
//! ```text
//! format │ four pairs of a place and a jolt to the length of its half-wave │ the bytes to send
//! ```

#![no_main]

use std::io::Cursor;

use mundart_fuzz::studio::{self, Sound};
use mundart_fuzz::{assert_printable, assert_safe_names};
use mundart_media::tape;

libfuzzer_sys::fuzz_target!(init: allow_decoders_to_panic(), |bytes: &[u8]| {
    let Some(file) = (if tape::is_audio(bytes) { Some(bytes.to_vec()) } else { record(bytes) }) else { return };
    match tape::read(Cursor::new(file), |_| {}) {
        Err(error) => assert_printable(&error.to_string()),
        Ok(found) => {
            assert_safe_names(found.iter().zip(1..).map(|(it, number)| it.file_name(number)).collect::<Vec<_>>().iter());
            let damage = found.iter().flat_map(|it| &it.damage).map(ToString::to_string);
            damage.chain(found.iter().filter_map(tape::Recording::title)).for_each(|line| assert_printable(&line));
        }
    }
});

fn record(bytes: &[u8]) -> Option<Vec<u8>> {
    let ([format, jolts @ ..], sent) = bytes.split_first_chunk::<9>().filter(|(_, sent)| sent.len() <= 1100)?;
    let mut halves = match format % 2 {
        0 => studio::basicode(sent),
        _ => studio::aim(&studio::aim_blocks(&sent[..sent.len().min(170)])),
    };
    for &[place, jolt] in jolts.as_chunks().0.iter().filter(|[_, jolt]| *jolt != 0) {
        let index = halves.len() * usize::from(place) / 256;
        *halves.get_mut(index)? *= f64::from(jolt) / 16.0;
    }
    Some(studio::wav(&[&Sound::of(&halves)]))
}

/// The reader turns a decoder's panic into an error, but the fuzzer would stop before it could.
fn allow_decoders_to_panic() {
    let stop = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !panic.location().is_some_and(|place| place.file().contains("symphonia")) {
            stop(panic);
        }
    }));
}
