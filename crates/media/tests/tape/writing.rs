//! What is written, and what is refused.

use std::io::Cursor;

use mundart_media::tape::{self, Kind, Recording};

use crate::studio::{self, Dice, Sound, listing};
use crate::{assert_sound, read, read_file};

fn written(kind: Kind, name: &str, text: &str) -> Sound {
    let file = tape::write(&[Recording::new(kind, Some(name), text)]).unwrap();
    let reader = hound::WavReader::new(Cursor::new(file)).unwrap();
    let rate = reader.spec().sample_rate;
    Sound { rate, samples: reader.into_samples::<i16>().map(|sample| f64::from(sample.unwrap()) / 32767.0).collect() }
}

fn refusal(kind: Kind, name: &str, text: &[u8]) -> String {
    tape::write(&[Recording::new(kind, Some(name), text)]).unwrap_err().to_string()
}

#[test]
fn every_kind_comes_back_from_one_tape() {
    let file = tape::write(&[
        Recording::new(Kind::Aim65, Some("A"), "10 PRINT\r\n\r\n20 END"),
        Recording::new(Kind::BasicodeProgram, None, "1000 A=1\r\n1010 END"),
        Recording::new(Kind::BasicodeData, None, "\x02\x03\n\nno line end"),
        Recording::new(Kind::Aim65, None, ""),
    ]);
    let texts = ["10 PRINT\n\n20 END\n", "1000 A=1\n1010 END\n", "\x02\x03\n\nno line end", ""];
    assert_sound(&read_file(&file.unwrap()).unwrap(), &texts);
}

#[test]
fn the_half_waves_of_a_program_are_those_of_the_description() {
    let sound = written(Kind::BasicodeProgram, "", &listing(1));
    let are_long = |sound: &Sound| {
        let halves = sound.samples.chunk_by(|a, b| (*a < 0.0) == (*b < 0.0));
        let long: Vec<bool> = halves.map(|half| (7..=11).contains(&half.len())).skip_while(|long| !long).collect();
        long[..=long.iter().rposition(|&long| long).unwrap()].to_vec()
    };
    let described = Sound::played(&studio::basicode(&studio::program(&listing(1))), sound.rate, |_| 1.0);
    assert_eq!(are_long(&sound), are_long(&described));
}

#[test]
fn a_saved_file_loads_again_after_noise_and_a_speed_error() {
    let saved = written(Kind::Aim65, "PNAME", &listing(4)).map(|_, sample| sample * 0.3 / 0.7);
    for percent in [95, 105] {
        let played = Sound { rate: saved.rate * percent / 100, ..saved.clone() };
        assert_sound(&read(&played.noisy(9.0, &mut Dice(1))), &[&listing(4)]);
    }
}

#[test]
fn what_a_format_cannot_carry_is_refused() {
    assert_eq!(
        refusal(Kind::BasicodeProgram, "", "1\r\n2 Ä".as_bytes()),
        "line 2 holds the byte C3H, but the BASICODE program format carries only ASCII"
    );
    for (kind, marker) in [(Kind::BasicodeProgram, 3), (Kind::BasicodeData, 4), (Kind::Aim65, 0x1A), (Kind::Aim65, 0)] {
        assert!(refusal(kind, "", &[marker]).ends_with("reserves it as a marker"));
    }
    for name in ["SIXSIX", "A B", "Ä"] {
        assert!(refusal(Kind::Aim65, name, b"").starts_with("an AIM 65 file name"));
    }
    let too_long = vec![b'A'; 256 * 1024];
    assert_eq!(refusal(Kind::BasicodeData, "", &too_long), "the BASICODE data file format holds at most 262143 bytes");
}
