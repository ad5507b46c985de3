//! The limits that the manual states, each from both sides.

use std::io::Cursor;

use mundart_media::tape::{self, Kind, Recording, TapeError};

use crate::studio::{self, Sound, listing};
use crate::{assert_sound, read_file};

#[test]
fn eight_channels_are_read() {
    let (sound, silence) = (Sound::of(&studio::basicode(&studio::program(&listing(1)))), Sound::silence(8.0));
    let on_channel = |number: usize| read_file(&studio::wav(&[vec![&silence; number - 1], vec![&sound]].concat()));
    assert_sound(&on_channel(8).unwrap(), &[&listing(1)]);
    assert!(matches!(on_channel(9), Err(TapeError::NothingFound(_))));
}

#[test]
#[ignore = "takes minutes without optimisation"]
fn six_hours_are_read() {
    let silence = |seconds: u32| {
        let sample_format = hound::SampleFormat::Int;
        let spec = hound::WavSpec { channels: 1, sample_rate: 8000, bits_per_sample: 8, sample_format };
        let mut file = Cursor::new(Vec::new());
        let mut writer = hound::WavWriter::new(&mut file, spec).unwrap();
        (0..seconds * 8000).for_each(|_| writer.write_sample(0_i8).unwrap());
        writer.finalize().unwrap();
        read_file(file.get_ref())
    };
    assert!(matches!(silence(6 * 3600 - 1), Err(TapeError::NothingFound(_))));
    assert!(matches!(silence(6 * 3600 + 1), Err(TapeError::AudioTooLong)));
}

#[test]
#[ignore = "takes minutes without optimisation"]
fn ninety_minutes_are_written() {
    let tape = |count| tape::write(&vec![Recording::new(Kind::BasicodeProgram, None, listing(100)); count]);
    let one = hound::WavReader::new(Cursor::new(tape(1).unwrap())).unwrap();
    let most = (90 * 60 * one.spec().sample_rate / one.duration()) as usize;
    assert!(tape(most).is_ok());
    assert!(matches!(tape(most + 1), Err(TapeError::TapeFull)));
}
