//! The fixed character sets.

use yore::code_pages::{CP437, CP1252};

const GERMAN: [(u8, char); 8] =
    [(b'@', '§'), (b'[', 'Ä'), (b'\\', 'Ö'), (b']', 'Ü'), (b'{', 'ä'), (b'|', 'ö'), (b'}', 'ü'), (b'~', 'ß')];

/// What the bytes of programs, screen and printer mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Charset {
    /// German 7-bit, with umlauts in place of the brackets.
    Din66003,
    /// The IBM PC's.
    Cp437,
    /// ISO 8859-1.
    Latin1,
    /// Windows's.
    Windows1252,
    /// No translation at all.
    Bytes,
}

impl Charset {
    /// Finds one by any of its names, whatever their case.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name.to_ascii_lowercase().as_str() {
            "din66003" | "din-66003" | "german" => Self::Din66003,
            "cp437" => Self::Cp437,
            "latin1" | "latin-1" => Self::Latin1,
            "windows-1252" | "cp1252" => Self::Windows1252,
            "bytes" => Self::Bytes,
            _ => return None,
        })
    }

    /// What `byte` is, if that is not ASCII.
    pub(crate) fn letter(self, byte: u8) -> Option<char> {
        match self {
            Charset::Din66003 => GERMAN.iter().find(|it| it.0 == byte).map(|it| it.1),
            Charset::Cp437 => CP437.decode(&[byte]).chars().next(),
            Charset::Latin1 => Some(byte.into()),
            Charset::Windows1252 => CP1252.decode(&[byte]).chars().next(),
            Charset::Bytes => None,
        }
        .filter(|letter| !letter.is_ascii() && !letter.is_control())
    }
}
