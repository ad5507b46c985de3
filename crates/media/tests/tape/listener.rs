//! Live audio.

use mundart_media::tape::{Listener, TapeError};

use crate::assert_sound;
use crate::studio::{self, Sound, listing};

#[test]
fn each_recording_comes_as_soon_as_it_is_complete() {
    let program = Sound::of(&studio::basicode(&studio::program(&listing(2))));
    let file = Sound::of(&studio::aim(&studio::aim_saved("A", &listing(4))));
    let mut listener = Listener::default();
    for (sound, text) in [(program, listing(2)), (file, listing(4))] {
        let (mut found, mut was_receiving) = (Vec::new(), false);
        let sound = sound.then(Sound::silence(3.1));
        for piece in sound.samples.chunks(128) {
            let piece: Vec<f32> = piece.iter().map(|&sample| sample as f32).collect();
            found.extend(listener.hear(&piece, sound.rate).unwrap());
            was_receiving |= listener.is_receiving();
        }
        assert_sound(&found, &[&text]);
        assert!(was_receiving && !listener.is_receiving());
    }
    assert_eq!(listener.finish(), []);
}

#[test]
fn stopping_early_gives_what_was_heard() {
    let sound = Sound::of(&studio::basicode(&studio::program(&listing(8))));
    let half: Vec<f32> = sound.samples[..sound.samples.len() / 2].iter().map(|&sample| sample as f32).collect();
    let mut listener = Listener::default();
    assert_eq!(listener.hear(&half, sound.rate), Ok(Vec::new()));
    assert_eq!(listener.hear(&half, 0), Err(TapeError::SampleRate(0)));
    let found = listener.finish();
    assert!(found[0].is_damaged() && found[0].text.starts_with(listing(2).as_bytes()));
}
