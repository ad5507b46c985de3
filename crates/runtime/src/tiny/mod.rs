//! The operations of RDK Tiny BASIC. Its strings are bytes in guest memory, after the program's text.

mod picture;

use crate::{Done, Machine, Purpose, Stop};
use mundart_dialect::ErrorKind;
use mundart_ir::{Entered, Print, Variable};
use mundart_numbers::Word;
use mundart_syntax::Program;
use mundart_syntax::ast::{Tiny as T, Type};
use mundart_syntax::tiny::{SIZE, TOP, USUAL_WIDTH};

/// The original has room for 600 bytes until `END` gives it more.
const LEAST_ROOM: u16 = 602;

pub(crate) struct State {
    /// What `END` has been given.
    end: Option<u16>,
    /// Where the program's text is.
    text: std::ops::Range<u16>,
    /// `LEN`
    length: usize,
    pen: mundart_display::Pen,
    /// The column after the last number on the console, and whether the original could have printed it.
    last_number: Option<(u8, bool)>,
}

impl Default for State {
    fn default() -> Self {
        Self { end: None, text: 0..0, length: 0, pen: picture::PLAIN, last_number: None }
    }
}

fn sorry(cause: &'static str) -> Box<Stop> {
    Stop::error(ErrorKind::OutOfMemory, cause)
}

impl Machine {
    /// Puts `program` in guest memory, and sets `TOP` and `SIZE` by it. The state must be in its plain form.
    pub fn place_text(&mut self, program: &Program) -> Done {
        let array;
        (self.tiny.text, array) = self.place_tiny_text(program, self.tiny.end)?;
        for (name, value) in [(TOP, self.tiny.text.end + 1), (SIZE, array.saturating_sub(self.tiny.text.end))] {
            let slot = self.symbols.variable(&Variable { name: name.into(), ty: Type::Integer });
            self.grow_frame()?;
            self.set(slot, Word::from_int(value.min(i16::MAX as u16).into()));
        }
        Ok(())
    }

    pub(crate) fn tiny(&mut self, operation: T, arguments: &[Word]) -> Done<Word> {
        let first = arguments.first().map_or(0, |word| word.int() as u16);
        Ok(Word::from_int(match (operation, arguments) {
            (T::Column, &[number, width, ref channel @ ..]) => {
                return self.column(number, width.int() as u8, channel.iter().any(|it| it.int() != Print::CONSOLE));
            }
            (T::Channel, _) if self.files.is_open(first) => first.into(),
            (T::Channel, _) => Print::CONSOLE,
            (T::Width, _) if self.files.is_open(first) => USUAL_WIDTH.into(),
            (T::Width, _) => first.into(),
            (T::Random, [most]) if most.int() <= 0 => return Err(Stop::illegal("RND needs a number above 0")),
            (T::Random, _) => (self.chance.u64(..) % u64::from(first)) as i64 + 1,
            (T::Peek, _) => self.peek(first)?.into(),
            (T::In, _) => self.host.ports.read(first as u8).into(),
            (T::Key, _) => (self.console.key()? & 0x7F).into(),
            (T::KeyStatus, _) => {
                if self.console.has_key()? {
                    0
                } else {
                    0xFF
                }
            }
            (T::Length, _) => self.tiny.length as i64,
            _ => self.tiny_statement(operation, first, arguments).map(|()| 0)?,
        }))
    }

    fn tiny_statement(&mut self, operation: T, first: u16, arguments: &[Word]) -> Done {
        match (operation, arguments) {
            (T::ShowCharacter, _) => self.show_character(first as u8),
            (T::ShowBlanks, _) => self.console.show(&vec![b' '; first.into()]),
            (T::ShowByte, _) => self.console.show(format!("{:02X}", first as u8).as_bytes()),
            (T::ShowWord, _) => self.console.show(format!("{first:04X}").as_bytes()),
            (T::ShowString, _) => self.show_string(first)?,
            (T::ReadString, _) if first < self.tiny.text.end => {
                return Err(sorry("the address is not above the program"));
            }
            (T::ReadString, _) => {
                let line = self.console.read_line(b"", Purpose::Answer, Entered::NewLine)?;
                self.tiny.length = line.len();
                (first..=u16::MAX)
                    .zip(line.into_iter().chain([0]))
                    .try_for_each(|(address, byte)| self.poke(address, byte))?;
            }
            (T::Poke, [_, value]) => self.poke(first, value.int() as u8)?,
            (T::Out, [_, value]) => self.host.ports.write(first as u8, value.int() as u8),
            (T::Call, _) => self.tiny_call(first)?,
            (T::SetEnd, _) if (self.tiny.text.start + LEAST_ROOM..0x8000).contains(&first) => {
                self.tiny.end = Some(first)
            }
            (T::SetEnd, _) => return Err(sorry("the memory must end between the program and 32767")),
            (T::ForElement, &[_, limit, step, body]) => {
                self.push_element_loop(first, limit, step, body.int() as u32)?
            }
            (T::NextElement, _) => self.find_element_loop(first)?,
            _ => self.draw(operation, &arguments.iter().map(|word| word.int() as i32).collect::<Vec<_>>())?,
        }
        Ok(())
    }

    /// The blanks before a number are counted in one signed byte.
    /// Whole numbers that fill their columns run together, as the original's do. In a file they must not, nor must a
    /// decimal number and its neighbour.
    fn column(&mut self, number: Word, width: u8, is_for_file: bool) -> Done<Word> {
        let mut digits = Vec::new();
        self.spell(Type::Single, number, &mut digits);
        let digits = digits.trim_ascii();
        let blanks = Some(width.wrapping_sub(digits.len() as u8)).filter(|&blanks| blanks <= 128).unwrap_or(0);
        if is_for_file {
            return self.new_text(&[&vec![b' '; blanks.into()], digits, b" "].concat());
        }
        let (column, is_whole) = (self.console.carriage.column, String::from_utf8_lossy(digits).parse::<i16>().is_ok());
        let must_part = |(end, was_whole)| end == column && !(is_whole && was_whole);
        let text =
            [&vec![b' '; blanks.max(self.tiny.last_number.is_some_and(must_part).into()).into()], digits].concat();
        self.tiny.last_number = Some((column.wrapping_add(text.len() as u8), is_whole));
        self.new_text(&text)
    }

    fn show_character(&mut self, code: u8) {
        if code == b'\r' { self.console.new_line() } else { self.console.show(&[code]) }
    }

    /// It ends before a 0, or after a Return.
    fn show_string(&mut self, start: u16) -> Done {
        for address in start..=u16::MAX {
            let code = self.peek(address)?;
            if code != 0 {
                self.show_character(code);
            }
            if matches!(code, 0 | b'\r') {
                break;
            }
        }
        Ok(())
    }
}
