//! Typing a line on a terminal, with cursor keys and a history.
//!
//! It writes after whatever the program has put on the line, and shares the keyboard with `INKEY$` and Ctrl-C,
//! which a general line-editing library does not. The original's own control keys are left to the runtime: the text
//! so far is typed again there, followed by the key.

use super::keyboard::{BACKSPACE, Key, Keyboard, PATIENCE, control};
use super::screen::Screen;
use crossterm::event::KeyCode;
use mundart_dialect::{Dialect, KeyAction};
use mundart_runtime::{Halt, Purpose};

/// The most characters in a line.
const LONGEST: usize = 255;

/// Earlier lines. Commands and answers are kept apart.
#[derive(Default)]
pub(super) struct History([Vec<Vec<char>>; 2]);

impl History {
    pub(super) fn of(&mut self, purpose: Purpose) -> &mut Vec<Vec<char>> {
        &mut self.0[usize::from(purpose == Purpose::Answer)]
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

    fn bytes(&self) -> Vec<u8> {
        self.text.iter().copied().flat_map(crate::text::code_of).collect()
    }
}

/// The next line, or `None` if the runtime is to read it.
pub(super) fn read(
    dialect: &Dialect,
    keyboard: &mut Keyboard,
    screen: &mut Screen,
    history: &mut Vec<Vec<char>>,
) -> Option<Result<Vec<u8>, Halt>> {
    let (mut line, mut draft, mut recalled) = (Line::default(), Vec::new(), history.len());
    let (start, mut partial) = (screen.column(), Vec::new());
    loop {
        let shown = line.clone();
        screen.flush();
        let Some(key) = keyboard.key_within(PATIENCE).transpose() else { continue };
        match key.or_else(|halt| if halt == Halt::Break { Ok(Key::Byte(control(b'C'))) } else { Err(halt) }) {
            Err(halt) => return Some(Err(halt)),
            Ok(Key::Byte(b'\r')) => {
                redraw(screen, start, &shown, &Line::at_end(line.text.clone()));
                screen.write(b"\r\n");
                if !line.text.is_empty() && history.last() != Some(&line.text) {
                    history.push(line.text.clone());
                }
                return Some(Ok(line.bytes()));
            }
            Ok(Key::Byte(key)) if key == control(b'D') && line.text.is_empty() => {
                screen.write(b"\r\n");
                return Some(Err(Halt::OutOfKeys));
            }
            Ok(Key::Byte(key)) if key == control(b'C') && dialect.action(key).is_none() => {
                screen.write(b"\r\n");
                return Some(Err(Halt::Break));
            }
            Ok(Key::Byte(key))
                if dialect.action(key) != Some(KeyAction::Erase)
                    && (dialect.action(key).is_some() || b"\x07\t".contains(&key)) =>
            {
                redraw(screen, start, &shown, &Line::default());
                keyboard.push_back(&[String::from_iter(&line.text).as_bytes(), &[key]].concat());
                return None;
            }
            Ok(Key::Byte(byte @ b' '..)) => {
                partial.push(byte);
                if let Some(typed) = std::str::from_utf8(&partial).ok().and_then(|text| text.chars().next()) {
                    partial.clear();
                    line.text.splice(line.cursor..line.cursor, (line.text.len() < LONGEST).then_some(typed));
                    line.cursor += line.text.len() - shown.text.len();
                }
            }
            Ok(Key::Byte(BACKSPACE) | Key::Special(KeyCode::Backspace)) if line.cursor > 0 => {
                line.cursor -= 1;
                line.text.remove(line.cursor);
            }
            Ok(Key::Special(KeyCode::Delete)) if line.cursor < line.text.len() => _ = line.text.remove(line.cursor),
            Ok(Key::Special(KeyCode::Left)) => line.cursor = line.cursor.saturating_sub(1),
            Ok(Key::Special(KeyCode::Right)) => line.cursor = line.text.len().min(line.cursor + 1),
            Ok(Key::Special(KeyCode::Home)) => line.cursor = 0,
            Ok(Key::Special(KeyCode::End)) => line.cursor = line.text.len(),
            Ok(Key::Special(code @ (KeyCode::Up | KeyCode::Down))) => {
                if recalled == history.len() {
                    draft = line.text;
                }
                recalled =
                    if code == KeyCode::Up { recalled.saturating_sub(1) } else { history.len().min(recalled + 1) };
                line = Line::at_end(history.get(recalled).unwrap_or(&draft).clone());
            }
            Ok(_) => {}
        }
        redraw(screen, start, &shown, &line);
    }
}

/// Changes the picture of `old`, which begins in column `start` and may fill several rows, into that of `new`.
fn redraw(screen: &mut Screen, start: usize, old: &Line, new: &Line) {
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
        return screen.write_raw(&travel(old.cursor, new.cursor));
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
    screen.write_raw(&(picture + &travel(end, new.cursor)));
}
