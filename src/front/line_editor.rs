//! Typing a line on a terminal, with cursor keys and a history.
//!
//! It writes after whatever the program has put on the line, and shares the keyboard with `INKEY$` and Ctrl-C,
//! which a general line-editing library does not. The original's own control keys are left to the runtime: the text
//! so far is typed again there, followed by the key.

use super::keys::{BACKSPACE, Key, RUB_OUT, control};
use super::output::Output;
use super::waiting::PATIENCE;
use super::{Front, signals};
use mundart_dialect::KeyAction;
use mundart_intake::Warning;
use mundart_runtime::{Console, Halt, Purpose};

/// The most characters in a line.
const LONGEST: usize = 255;

/// Earlier lines. Commands and answers are kept apart.
#[derive(Default)]
pub(super) struct History([Vec<Vec<char>>; 2]);

impl History {
    fn of(&mut self, purpose: Purpose) -> &mut Vec<Vec<char>> {
        &mut self.0[usize::from(purpose != Purpose::Command)]
    }
}

#[derive(Clone, Default, PartialEq)]
struct Line {
    text: Vec<char>,
    cursor: usize,
}

impl Line {
    fn at_end(text: Vec<char>) -> Self {
        Self { cursor: text.len(), text }
    }

    /// Obeys a key that moves the cursor or erases.
    fn edit(&mut self, key: Key) {
        match key {
            Key::Byte(BACKSPACE | RUB_OUT) if self.cursor > 0 => {
                self.cursor -= 1;
                self.text.remove(self.cursor);
            }
            Key::Delete if self.cursor < self.text.len() => _ = self.text.remove(self.cursor),
            Key::Left => self.cursor = self.cursor.saturating_sub(1),
            Key::Right => self.cursor = self.text.len().min(self.cursor + 1),
            Key::Home => self.cursor = 0,
            Key::End => self.cursor = self.text.len(),
            _ => {}
        }
    }
}

/// How the typing of a line has ended.
enum Outcome {
    Entered,
    /// With a key that the runtime knows.
    HandedOver(u8),
    Halted(Halt),
}

impl Front {
    pub(super) fn edit_line(&mut self, console: &mut Console, purpose: Purpose) {
        self.open_keyboard();
        let (start, mut shown) = (self.output.column(), Line::default());
        let (line, outcome) = self.type_line(console, purpose, &mut shown);
        let bytes = console.alphabet.spell(&String::from_iter(&line.text));
        if let Outcome::HandedOver(key) = outcome {
            redraw(&mut self.output, start, &shown, &Line::default());
            return console.type_keys(&[&bytes[..], &[key]].concat());
        }
        redraw(&mut self.output, start, &shown, &Line::at_end(line.text.clone()));
        self.output.new_line();
        self.output.flush();
        let history = self.history.of(purpose);
        match outcome {
            Outcome::Halted(halt) => return console.enter_line(Err(halt)),
            _ if line.text.is_empty() || history.last() == Some(&line.text) => {}
            _ => history.push(line.text),
        }
        console.enter_line(Ok(bytes));
    }

    /// The picture of the line, which is `shown`, is brought up to date only when no more keys are waiting.
    fn type_line(&mut self, console: &mut Console, purpose: Purpose, shown: &mut Line) -> (Line, Outcome) {
        let (mut line, mut draft, mut recalled) = (Line::default(), Vec::new(), self.history.of(purpose).len());
        let (start, mut is_cut) = (self.output.column(), false);
        let outcome = loop {
            (self.keyboard.is_muted, self.keyboard.is_enquiring) = (false, false);
            let key = match signals::check()
                .inspect_err(|_| self.keyboard.discard_typed())
                .map(|()| self.keyboard.next_key())
            {
                Ok(Some(key)) => key,
                Err(Halt::Break) if self.dialect.action(control(b'C')).is_some() => Key::Byte(control(b'C')),
                Err(halt) => break Outcome::Halted(halt),
                Ok(None) if self.keyboard.is_exhausted() => break Outcome::Halted(Halt::OutOfKeys),
                Ok(None) => {
                    redraw(&mut self.output, start, &std::mem::replace(shown, line.clone()), &line);
                    self.output.flush();
                    self.listen(console, PATIENCE);
                    continue;
                }
            };
            match key {
                Key::Byte(b'\r') => break Outcome::Entered,
                Key::Byte(key) if key == control(b'D') && line.text.is_empty() => {
                    break Outcome::Halted(Halt::OutOfKeys);
                }
                Key::Byte(RUB_OUT) => line.edit(key),
                Key::Byte(key)
                    if self.dialect.action(key).map_or(b"\x07\t".contains(&key), |it| it != KeyAction::Erase) =>
                {
                    break Outcome::HandedOver(key);
                }
                Key::Byte(byte @ b' '..) => {
                    let character = self.keyboard.rest_of_character(byte).unwrap_or(byte.into());
                    is_cut |= line.text.len() == LONGEST;
                    if line.text.len() < LONGEST && !character.is_control() {
                        line.text.insert(line.cursor, character);
                        line.cursor += 1;
                    }
                }
                Key::Up | Key::Down => {
                    let history = self.history.of(purpose);
                    if recalled == history.len() {
                        draft = line.text;
                    }
                    recalled =
                        if key == Key::Up { recalled.saturating_sub(1) } else { history.len().min(recalled + 1) };
                    line = Line::at_end(history.get(recalled).unwrap_or(&draft).clone());
                }
                _ => line.edit(key),
            }
        };
        let cut = || Warning::new(format!("a typed line can have {LONGEST} characters, so this one has lost its end"));
        console.alphabet.warnings.extend(is_cut.then(cut));
        (line, outcome)
    }
}

/// Changes the picture of `old`, which begins in column `start` and may fill several rows, into that of `new`.
fn redraw(output: &mut Output, start: usize, old: &Line, new: &Line) {
    if old == new {
        return;
    }
    let width =
        crossterm::terminal::size().ok().filter(|&(columns, _)| columns > 0).map_or(80, |(columns, _)| columns.into());
    let start = start % width;
    let travel = |from: usize, to: usize| {
        let (from, to) = (start + from, start + to);
        let rows = match (from / width, to / width) {
            _ if from == to => return String::new(),
            (from, to) if from > to => format!("\x1B[{}A", from - to),
            (from, to) if from < to => format!("\x1B[{}B", to - from),
            _ => String::new(),
        };
        format!("{rows}\x1B[{}G", to % width + 1)
    };
    if old.text == new.text {
        return output.write_raw(&travel(old.cursor, new.cursor));
    }
    let same = old.text.iter().zip(&new.text).take_while(|(a, b)| a == b).count();
    let mut picture = travel(old.cursor, same);
    picture.extend(&new.text[same..]);
    // A terminal keeps its cursor on a full row until the next character comes.
    if new.text.len() > same && (start + new.text.len()).is_multiple_of(width) {
        picture.push_str("\r\n");
    }
    picture.extend(std::iter::repeat_n(' ', old.text.len().saturating_sub(new.text.len())));
    let end = old.text.len().max(new.text.len());
    if end > new.text.len() && (start + end).is_multiple_of(width) {
        picture.push_str("\r\n");
    }
    output.write_raw(&(picture + &travel(end, new.cursor)));
}
