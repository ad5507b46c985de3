//! Following a terminal's table, byte by byte.

use super::{Actions, Codes, Escape, Terminal, ansi, find, tables};
use crate::Action;

const ESCAPE: u8 = 0x1B;
/// The most bytes of a control sequence's parameters that count.
const LONGEST_PARAMETERS: usize = 64;

/// What the bytes so far have begun.
#[derive(Clone, Debug, Default)]
enum Begun {
    #[default]
    Nothing,
    Escape,
    Row,
    /// Cursor addressing, in which the column has `bias` added to it.
    Column {
        row: u8,
        bias: u8,
    },
    Choice(Codes<Actions>),
    Skipping(u8),
    Text,
    /// An ANSI control sequence, with its parameters.
    Sequence(Vec<u8>),
    /// A character in UTF-8.
    Character(Vec<u8>),
}

/// Turns what a program prints into [`Action`]s.
#[derive(Clone, Debug)]
pub struct Decoder {
    terminal: &'static Terminal,
    begun: Begun,
}

impl Decoder {
    /// A decoder that is in the middle of nothing.
    pub fn new(terminal: &'static Terminal) -> Self {
        Self { terminal, begun: Begun::Nothing }
    }

    /// The terminal whose codes it follows.
    pub fn terminal(&self) -> &'static Terminal {
        self.terminal
    }

    /// Takes one byte, which stands for `letter` if it is text and that is given. Other bytes above 127 count as UTF-8
    /// where they can, and else as Latin-1.
    pub fn put(&mut self, byte: u8, letter: Option<char>, act: &mut impl FnMut(Action)) {
        self.begun = match (std::mem::take(&mut self.begun), byte) {
            (Begun::Nothing, _) => self.start(byte, letter, act),
            (Begun::Escape, _) => self.escape(byte, act),
            (Begun::Row, _) => Begun::Column { row: byte.saturating_sub(b' '), bias: b' ' },
            (Begun::Column { row, bias }, _) => {
                perform(&[Action::Place(byte.saturating_sub(bias).into(), row.into())], act)
            }
            (Begun::Choice(choices), _) => perform(find(&[choices], byte).unwrap_or_default(), act),
            (Begun::Skipping(count @ 2..), _) => Begun::Skipping(count - 1),
            (Begun::Skipping(_), _) | (Begun::Text, 0x07) => Begun::Nothing,
            (Begun::Text, ESCAPE | b'\r' | b'\n') => self.start(byte, letter, act),
            (Begun::Text, _) => Begun::Text,
            (Begun::Sequence(mut parameters), b' '..=b'?') => {
                parameters.extend((parameters.len() < LONGEST_PARAMETERS).then_some(byte));
                Begun::Sequence(parameters)
            }
            (Begun::Sequence(parameters), b'@'..=b'~') => perform(&ansi::actions(&parameters, byte), act),
            (Begun::Sequence(_), _) => self.start(byte, letter, act),
            (Begun::Character(bytes), 0x80..=0xBF) if letter.is_none() => join([bytes, vec![byte]].concat(), act),
            (Begun::Character(bytes), _) => {
                print(bytes.into_iter().map(char::from), act);
                self.start(byte, letter, act)
            }
        };
    }

    fn start(&self, byte: u8, letter: Option<char>, act: &mut impl FnMut(Action)) -> Begun {
        // A BASICODE program can ask where the cursor is, so no byte may wait for the next.
        let joins = !std::ptr::eq(self.terminal, &tables::BASICODE);
        match (letter, byte) {
            (Some(letter), _) => print([letter], act),
            (None, ESCAPE) => Begun::Escape,
            (None, 0xC2..=0xF4) if joins => Begun::Character(vec![byte]),
            (None, b' '..=b'~' | 0xA0..) => print([byte.into()], act),
            (None, _) => {
                perform(find(&[tables::COMMON], byte).or(find(self.terminal.controls, byte)).unwrap_or_default(), act)
            }
        }
    }

    fn escape(&self, byte: u8, act: &mut impl FnMut(Action)) -> Begun {
        match (find(self.terminal.escapes, byte), byte) {
            (Some(Escape::Does(actions)), _) => perform(actions, act),
            (Some(Escape::Address), _) => Begun::Row,
            (Some(Escape::Chooses(choices)), _) => Begun::Choice(choices),
            (Some(Escape::Skips(count)), _) => Begun::Skipping(count),
            (Some(Escape::Text), _) => Begun::Text,
            (None, b'[') => Begun::Sequence(Vec::new()),
            (None, ESCAPE) => Begun::Escape,
            (None, 0x80..) => Begun::Column { row: byte - 0x80, bias: 0x80 },
            (None, _) => Begun::Nothing,
        }
    }
}

fn perform(actions: &[Action], act: &mut impl FnMut(Action)) -> Begun {
    actions.iter().copied().for_each(act);
    Begun::Nothing
}

fn print(characters: impl IntoIterator<Item = char>, act: &mut impl FnMut(Action)) -> Begun {
    characters.into_iter().filter(|it| !it.is_control()).map(Action::Print).for_each(act);
    Begun::Nothing
}

fn join(bytes: Vec<u8>, act: &mut impl FnMut(Action)) -> Begun {
    match std::str::from_utf8(&bytes) {
        Ok(text) => print(text.chars(), act),
        Err(error) if error.error_len().is_none() => Begun::Character(bytes),
        Err(_) => print(bytes.into_iter().map(char::from), act),
    }
}
