//! `PRINT USING`: finding the fields of a format. The digits of a numeric field are the number format's business.
//!
//! ```text
//! !   \  \   &        one character, as many as the field is wide, or the whole string
//! _x                  the character x itself
//! 'LLL 'RRR 'CCC 'EEE  instead of those: a string to the left, right or centre, or to the left and never cut
//! [+] [** | $$ | **$] #,## [.##] [^^^^] [+ | -]
//! ```

use crate::{Done, Machine, Stop};
use mundart_dialect::{ErrorKind, Quirk};
use mundart_numbers::{Picture, SignStyle, Word};
use mundart_syntax::ast::Type;

/// The most digit positions in a numeric field.
const WIDEST_NUMBER: usize = 24;

#[derive(Clone, Copy, Default)]
enum Field {
    #[default]
    WholeText,
    /// Its width, and one of the letters L, R, C and E.
    Text(usize, u8),
    Number(Picture),
}

/// The format of the `PRINT USING` that is running.
#[derive(Default)]
pub(crate) struct Using {
    format: Vec<u8>,
    at: usize,
    field: Field,
    has_apostrophes: bool,
    /// Neither `&` nor `_` means anything.
    is_plain: bool,
}

impl Using {
    /// Copies plain text to `out` up to the next field, and takes that field.
    fn advance(&mut self, out: &mut Vec<u8>) -> Option<Field> {
        loop {
            let rest = &self.format[self.at..];
            if let Some((field, length)) = if self.has_apostrophes { apostrophe_field(rest) } else { text_field(rest) }
                .filter(|(field, _)| !(self.is_plain && matches!(field, Field::WholeText)))
                .or_else(|| number_field(rest))
            {
                self.at += length;
                return Some(field);
            }
            let (byte, length) = match *rest {
                [b'_', quoted, ..] if !self.has_apostrophes && !self.is_plain => (quoted, 2),
                [plain, ..] => (plain, 1),
                [] => return None,
            };
            out.push(byte);
            self.at += length;
        }
    }
}

fn text_field(format: &[u8]) -> Option<(Field, usize)> {
    match format {
        [b'!', ..] => Some((Field::Text(1, b'L'), 1)),
        [b'&', ..] => Some((Field::WholeText, 1)),
        [b'\\', rest @ ..] => {
            let blanks = rest.iter().take_while(|&&byte| byte == b' ').count();
            (rest.get(blanks) == Some(&b'\\')).then_some((Field::Text(blanks + 2, b'L'), blanks + 2))
        }
        _ => None,
    }
}

fn apostrophe_field(format: &[u8]) -> Option<(Field, usize)> {
    let letters = format.strip_prefix(b"'")?;
    let letter = letters.first().copied().filter(|letter| b"LRCE".contains(letter)).unwrap_or(b'L');
    let width = 1 + letters.iter().take_while(|&&byte| byte == letter).count();
    Some((Field::Text(width, letter), width))
}

fn number_field(format: &[u8]) -> Option<(Field, usize)> {
    let mut rest = format;
    let mut take = |mark: &[u8]| rest.strip_prefix(mark).map(|after| rest = after).is_some();
    let mut picture = Picture::default();
    if take(b"+") {
        picture.sign = SignStyle::LeadingPlus;
    }
    picture.stars = take(b"**");
    picture.dollar = take(if picture.stars { b"$" } else { b"$$" });
    let has_whole_part = picture.stars || picture.dollar || take(b"#");
    if has_whole_part {
        let run = &rest[..rest.iter().take_while(|byte| b"#,".contains(byte)).count()];
        picture.commas = run.contains(&b',');
        rest = &rest[run.len()..];
    } else if !rest.starts_with(b".#") {
        return None;
    }
    picture.before = (format.len() - rest.len()) as u8;
    if let [b'.', after @ ..] = rest {
        let decimals = after.iter().take_while(|&&byte| byte == b'#').count();
        (picture.decimals, rest) = (Some(decimals as u8), &after[decimals..]);
    }
    let mut take = |mark: &[u8]| rest.strip_prefix(mark).map(|after| rest = after).is_some();
    picture.exponent = take(b"^^^^");
    match picture.sign {
        SignStyle::Minus if take(b"+") => picture.sign = SignStyle::TrailingPlus,
        SignStyle::Minus if take(b"-") => picture.sign = SignStyle::TrailingMinus,
        _ => {}
    }
    Some((Field::Number(picture), format.len() - rest.len()))
}

impl Machine {
    pub(crate) fn start_using(&mut self, format: Word) -> Done {
        let has_apostrophes = self.dialect.has(Quirk::ApostropheFields);
        let is_plain = self.dialect.has(Quirk::PlainFields);
        self.using = Using { format: self.text(format).to_vec(), has_apostrophes, is_plain, ..Using::default() };
        Ok(())
    }

    pub(crate) fn next_field(&mut self, channel: i64) -> Done {
        let mut plain = Vec::new();
        let is_first = self.using.at == 0;
        let mut field = self.using.advance(&mut plain);
        if field.is_none() && !is_first {
            self.using.at = 0;
            field = self.using.advance(&mut plain);
        }
        self.put(channel, &plain)?;
        self.using.field = field.ok_or_else(|| Stop::illegal("the format has no field"))?;
        Ok(())
    }

    pub(crate) fn print_field(&mut self, channel: i64, ty: Type, value: Word) -> Done {
        let mut text = Vec::new();
        match (self.using.field, ty) {
            (Field::WholeText, Type::Text) => text.extend(self.text(value)),
            (Field::Text(width, letter), Type::Text) => {
                let spare = width.saturating_sub(self.text(value).len());
                let before = match letter {
                    b'R' => spare,
                    b'C' => spare / 2,
                    _ => 0,
                };
                text.resize(before, b' ');
                text.extend(self.text(value));
                text.resize(if letter == b'E' { width.max(text.len()) } else { width }, b' ');
            }
            (Field::Number(picture), Type::Single | Type::Double) => {
                if usize::from(picture.before) + picture.decimals.map_or(0, |it| usize::from(it) + 1) > WIDEST_NUMBER {
                    return Err(Stop::illegal(format!("a numeric field can be {WIDEST_NUMBER} wide")));
                }
                self.format(ty).print_picture(value, &Picture { digits: self.precision, ..picture }, &mut text);
            }
            _ => {
                return Err(Stop::error(ErrorKind::TypeMismatch, "the value is not of the kind that its field prints"));
            }
        }
        self.put(channel, &text)
    }

    pub(crate) fn end_using(&mut self, channel: i64) -> Done {
        let mut plain = Vec::new();
        self.using.advance(&mut plain);
        self.put(channel, &plain)
    }
}
