//! The control codes of the SCP console, as the escape codes of a modern terminal.
//!
//! Nothing that a program prints reaches the terminal as a control sequence unless it is made here, so a program can
//! move the cursor but cannot set the title or the clipboard.

/// What the bytes so far have begun.
#[derive(Default)]
enum Begun {
    #[default]
    Nothing,
    Escape,
    /// Cursor addressing, in which row and column have this added to them.
    Row(u8),
    Column {
        row: u8,
        bias: u8,
    },
    /// An ANSI sequence, with its parameters. Programs from other CP/M machines use them.
    Ansi(Vec<u8>),
    /// A character in UTF-8.
    Character(Vec<u8>),
}

#[derive(Default)]
pub(super) struct Translator {
    begun: Begun,
    column: usize,
    /// The cursor or the look of the text may not be as the shell left it.
    is_styled: bool,
}

impl Translator {
    pub(super) fn column(&self) -> usize {
        self.column
    }

    pub(super) fn put(&mut self, byte: u8, out: &mut Vec<u8>) {
        match (std::mem::take(&mut self.begun), byte) {
            (Begun::Escape, b'[') => self.begun = Begun::Ansi(Vec::new()),
            (Begun::Escape, b'=' | b'Y') => self.begun = Begun::Row(b' '),
            (Begun::Escape, 0x80..) => self.begun = Begun::Column { row: byte, bias: 0x80 },
            (Begun::Escape, _) => {}
            (Begun::Row(bias), row) => self.begun = Begun::Column { row, bias },
            (Begun::Column { row, bias }, column) => {
                self.column = column.saturating_sub(bias).into();
                out.extend(
                    format!("\x1B[{};{}H", usize::from(row.saturating_sub(bias)) + 1, self.column + 1).as_bytes(),
                );
            }
            (Begun::Ansi(parameters), _) => self.ansi(parameters, byte, out),
            (Begun::Character(mut bytes), 0x80..=0xBF) => {
                bytes.push(byte);
                match std::str::from_utf8(&bytes) {
                    Ok(text) => text.chars().for_each(|c| self.show(c, out)),
                    Err(error) if error.error_len().is_none() => self.begun = Begun::Character(bytes),
                    Err(_) => bytes.into_iter().for_each(|byte| self.show(byte.into(), out)),
                }
            }
            (Begun::Character(bytes), _) => {
                bytes.into_iter().for_each(|byte| self.show(byte.into(), out));
                self.put(byte, out);
            }
            (Begun::Nothing, _) if let Some(letter) = crate::text::letter(byte) => self.show(letter, out),
            (Begun::Nothing, 0x1B) => self.begun = Begun::Escape,
            (Begun::Nothing, 0xC2..=0xF4) => self.begun = Begun::Character(vec![byte]),
            (Begun::Nothing, b' '..=b'~' | 0xA0..) => self.show(byte.into(), out),
            (Begun::Nothing, _) => out.extend(self.control(byte).as_bytes()),
        }
    }

    fn show(&mut self, character: char, out: &mut Vec<u8>) {
        if !character.is_control() {
            self.column += 1;
            out.extend(character.encode_utf8(&mut [0; 4]).as_bytes());
        }
    }

    fn control(&mut self, code: u8) -> &'static str {
        self.is_styled |= (0x82..=0x87).contains(&code);
        self.column = match code {
            0x01 | 0x0C | 0x0D | 0x18 => 0,
            0x08 | 0x7F => self.column.saturating_sub(1),
            0x15 => self.column + 1,
            _ => self.column,
        };
        match code {
            0x01 => "\x1B[H",
            0x07 => "\x07",
            0x08 => "\x08",
            0x0A => "\n",
            0x0C => "\x1B[H\x1B[2J",
            0x0D => "\r",
            0x14 => "\x1B[J",
            0x15 => "\x1B[C",
            0x16 => "\x1B[K",
            0x17 => "\x1B[L",
            0x18 => "\r\x1B[K",
            0x19 => "\x1B[M",
            0x1A => "\x1B[A",
            0x7F => "\x08 \x08",
            0x82 => "\x1B[?25h",
            0x83 => "\x1B[?25l",
            0x84 => "\x1B[0m",
            0x85 => "\x1B[0;7m",
            0x86 => "\x1B[0;1m",
            0x87 => "\x1B[0;1;7m",
            _ => "",
        }
    }

    /// Only the sequences that move the cursor, erase, or set the look of the text are passed on.
    fn ansi(&mut self, mut parameters: Vec<u8>, byte: u8, out: &mut Vec<u8>) {
        match byte {
            b'0'..=b'9' | b';' if parameters.len() < 32 => {
                parameters.push(byte);
                self.begun = Begun::Ansi(parameters);
            }
            b'A'..=b'D' | b'H' | b'f' | b'J' | b'K' | b'm' => {
                self.is_styled |= byte == b'm';
                if matches!(byte, b'H' | b'f') {
                    let column = String::from_utf8_lossy(&parameters).split(';').nth(1).and_then(|it| it.parse().ok());
                    self.column = usize::saturating_sub(column.unwrap_or(1), 1);
                }
                out.extend([b"\x1B[", &parameters[..], &[byte]].concat());
            }
            _ => {}
        }
    }

    /// Leaves the terminal as a shell expects it.
    pub(super) fn restore(&mut self, out: &mut Vec<u8>) {
        if self.is_styled {
            out.extend(b"\x1B[0m\x1B[?25h");
        }
        if self.column != 0 {
            out.extend(b"\r\n");
        }
    }
}
