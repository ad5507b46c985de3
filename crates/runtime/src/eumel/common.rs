//! The `COMMON` area, which outlives a program as the file [`FILE`].
//!
//! After its first line, each line is one value: the letter `S`, `D` or `T` for its type, and if it has been set, a
//! blank and the value. In a string, `\`, CR and LF are written `\\`, `\r` and `\n`.

use super::files::lines;
use crate::{Done, FileName, Machine, Stop};
use mundart_dialect::ErrorKind;
use mundart_ir::Variable;
use mundart_numbers::Word;
use mundart_syntax::ast::{TWIN, Type};

const FILE: &str = "COMMON.DAT";
const HEADER: &[u8] = b"MUNDART COMMON 1";
const ESCAPES: [(u8, u8); 3] = [(b'\\', b'\\'), (b'\r', b'r'), (b'\n', b'n')];

#[derive(Default)]
pub(super) struct Area {
    /// The file's lines, once it has been read.
    lines: Vec<Vec<u8>>,
    taken: usize,
    shared: Vec<(String, u8)>,
}

impl Area {
    pub(super) fn share(&mut self, name: &[u8], letter: u8) {
        self.shared.push((String::from_utf8_lossy(name).into(), letter));
    }
}

fn escape(text: &[u8]) -> Vec<u8> {
    let escaped = |&byte: &u8| ESCAPES.iter().find(|it| it.0 == byte).map_or(vec![byte], |it| vec![b'\\', it.1]);
    text.iter().flat_map(escaped).collect()
}

fn unescape(text: &[u8]) -> Vec<u8> {
    let mut bytes = text.iter().copied();
    let next = || match bytes.next()? {
        b'\\' => bytes.next().map(|letter| ESCAPES.iter().find(|it| it.1 == letter).map_or(letter, |it| it.0)),
        byte => Some(byte),
    };
    std::iter::from_fn(next).collect()
}

impl Machine {
    pub(super) fn next_shared(&mut self, letter: u8) -> Done<bool> {
        let mismatch = |cause| {
            let way_out = "if another program has left it, delete it or start anew with --new-common";
            Stop::error(ErrorKind::TypeMismatch, format!("{FILE} {cause}; {way_out}"))
        };
        if self.eumel.common.lines.is_empty() {
            let is_ignored = std::mem::take(&mut self.eumel.ignores_common);
            let contents = if is_ignored { Vec::new() } else { self.read_if_there(&FileName::long(FILE.as_bytes())?)? };
            let lines = lines(if contents.is_empty() { HEADER } else { &contents });
            self.eumel.common.lines =
                Some(lines).filter(|it| it[0] == HEADER).ok_or_else(|| mismatch("is no COMMON area"))?;
        }
        let area = &mut self.eumel.common;
        area.taken += 1;
        match area.lines.get(area.taken).map(Vec::as_slice) {
            Some([other, ..]) if *other != letter => {
                return Err(mismatch("has another type in this place"));
            }
            Some([_, b' ', value @ ..]) => self.eumel.answers = [unescape(value)].into(),
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// The value of a variable, or those of an array row by row.
    fn values_of(&self, name: &str, ty: Type) -> Vec<Word> {
        let variable = Variable { name: name.into(), ty };
        match self.symbols.arrays().find(|(other, _)| **other == variable) {
            Some((_, array)) => self.arrays.by_rows(array, self.symbols.declared(array).unwrap_or_default()),
            None => vec![self.symbols.find_variable(&variable).map_or(Word::ZERO, |slot| self.word(slot))],
        }
    }

    /// What lies past this program's part of the area stays.
    pub(super) fn save_common(&mut self) -> Done {
        let Area { lines: old, shared, .. } = std::mem::take(&mut self.eumel.common);
        let mut lines = vec![HEADER.to_vec()];
        for (name, letter) in &shared {
            let ty = [(b'S', Type::Integer), (b'D', Type::Single)]
                .iter()
                .find(|it| it.0 == *letter)
                .map_or(Type::Text, |it| it.1);
            for (value, is_set) in
                self.values_of(name, ty).into_iter().zip(self.values_of(&format!("{name}{TWIN}"), Type::Integer))
            {
                let text = match ty {
                    Type::Text => escape(self.text(value)),
                    Type::Integer => value.int().to_string().into(),
                    _ => self.decimal(value).exact(),
                };
                lines.push(if is_set == Word::ZERO { vec![*letter] } else { [&[*letter, b' '], &text[..]].concat() });
            }
        }
        lines.extend(old.into_iter().skip(lines.len()));
        if shared.is_empty() {
            return Ok(());
        }
        self.store_file(&FileName::long(FILE.as_bytes())?, &[lines.join(&b'\n'), vec![b'\n']].concat())
    }
}
