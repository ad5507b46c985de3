//! BASICODE's standard subroutines. [`mundart_dialect::Routine`] says which variables each takes and gives.

mod files;
mod fixed_point;
mod screen;

use crate::{Done, Machine, Stop, Text};
use mundart_dialect::ErrorKind;
use mundart_display::{Picture, Point, Tone};
use mundart_ir::{Print, Slot};
use mundart_numbers::{Exception, Format, Function, Outcome, Word};
use mundart_syntax::ast::Type;
use std::collections::VecDeque;
use std::time::Duration;

/// The code that a host gives for F1. F2 to F10 follow it.
pub const FIRST_FUNCTION_KEY: u8 = 0x80;
const LAST_FUNCTION_KEY: u8 = FIRST_FUNCTION_KEY + 9;
/// What `SV` holds at the start of a program that runs under BASICODE-3C.
const VERSION_MARK: i64 = 35;
const FREE_MEMORY: i64 = 32767;
const BEEP: Tone = Tone { frequency: 880.0, duration: Duration::from_millis(150), volume: 0.5 };
/// The longest tone or wait, in tenths of a second.
const LONGEST: f64 = 36_000.0;

#[derive(Default)]
pub(crate) struct Routines {
    /// What the last subroutine has given and the program has yet to take. At most one is a string, and it is
    /// taken before anything can move it.
    pub results: VecDeque<Word>,
    /// Where the next line starts.
    pen: Point,
    files: [Option<files::Open>; 8],
}

/// The code of the key that bears `character`, whichever shift state gives it.
fn key_code(character: u8) -> i64 {
    match character {
        b'`'..=b'~' => (character - 32).into(),
        FIRST_FUNCTION_KEY..=LAST_FUNCTION_KEY => -i64::from(character - FIRST_FUNCTION_KEY + 1),
        _ => character.into(),
    }
}

/// Where the cosine is too small for `format`, a home computer with more digits still had a large number to go on with.
pub(crate) fn tangent(format: Format, angle: Word) -> Outcome {
    match format.apply(Function::Tan, angle) {
        Err(Exception::DivisionByZero(_)) => Format::Ieee.convert(Word::from_f64(format.to_f64(angle).tan()), format),
        outcome => outcome,
    }
}

fn tenths(word: Word) -> Duration {
    Duration::try_from_secs_f64(word.f64().clamp(0.0, LONGEST) / 10.0).unwrap_or_default()
}

impl Machine {
    pub(crate) fn routine(&mut self, line: u16, slots: &[Slot]) -> Done {
        let arguments: Vec<Word> = slots.iter().map(|&slot| self.word(slot)).collect();
        self.routines.results.clear();
        match (line, &arguments[..]) {
            (20, []) => {
                let (columns, rows) = self.console.size();
                self.console.is_guarded = false;
                self.give([
                    columns as i64 - 1,
                    rows as i64 - 1,
                    Picture::WIDTH.into(),
                    Picture::HEIGHT.into(),
                    VERSION_MARK,
                ]);
            }
            (200, []) => self.console.poll_key().map(|key| self.give_key(key))?,
            (210, []) => self.console.key().map(|key| self.give_key(Some(key)))?,
            (250, []) => self.console.sound(BEEP)?,
            (260, []) => {
                let fraction = (self.chance.u64(..) >> 40) as f64 / f64::from(1 << 24);
                self.routines.results.push_back(Word::from_f64(fraction));
            }
            (270, []) => self.give([FREE_MEMORY]),
            (280, [guarded]) => self.console.is_guarded = guarded.f64() == 1.0,
            (300, &[number]) => {
                let mut text = Vec::new();
                self.spell(Type::Single, number, &mut text);
                self.give_text(text.trim_ascii())?;
            }
            (310, &[number, width, decimals]) => {
                self.give_text(&fixed_point::spell(number.f64(), width.f64() as u8, decimals.f64() as u8))?;
            }
            (330, &[text]) => self.give_text(&self.text(text).to_ascii_uppercase())?,
            (350, &[text]) => self.put(Print::PRINTER, &self.characters(text))?,
            (360, []) => self.print(Print::NewLine, Print::PRINTER, None)?,
            (400, &[pitch, duration, volume]) => self.console.sound(Tone {
                frequency: 440.0 * ((pitch.f64() - 69.0) / 12.0).exp2(),
                duration: tenths(duration),
                volume: (volume.f64() / 15.0).clamp(0.0, 1.0),
            })?,
            (450, &[duration]) => {
                let (key, left) = self.console.wait_for_key(tenths(duration))?;
                self.give_key(key);
                self.give([left.as_millis() as i64 / 100]);
            }
            (500..600, [channel, text @ ..]) => self.data_file(line, channel.f64(), text.first().copied())?,
            _ => self.screen_routine(line, &arguments)?,
        }
        Ok(())
    }

    fn give<const N: usize>(&mut self, numbers: [i64; N]) {
        self.routines.results.extend(numbers.map(|number| Word::from_f64(number as f64)));
    }

    fn give_text(&mut self, text: &[u8]) -> Done {
        self.new_text(text).map(|word| self.routines.results.push_back(word))
    }

    fn give_key(&mut self, key: Option<u8>) {
        self.routines.results.push_back(key.map_or(Word::ZERO, |key| Text::character(key).word()));
        self.give([key.map_or(0, key_code)]);
    }
}

fn unknown(line: u16) -> Box<Stop> {
    Stop::error(ErrorKind::Internal, format!("the runtime has no subroutine {line} of this form"))
}
