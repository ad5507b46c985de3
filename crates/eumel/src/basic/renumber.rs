//! Giving the lines new numbers. All else stays as it is written, and so do the rows of ELAN.

use super::rows::{Row, split};
use crate::builder::Builder;
use crate::scan::{Spot, Token};
use mundart_dialect::ErrorKind;
use mundart_syntax::ast::Renumbering;
use mundart_syntax::file::{self, OnReject};
use mundart_syntax::{Fault, Program, Unresolved};

const BEFORE_LINE_NUMBER: [&str; 5] = ["goto", "gosub", "then", "eof", "using"];

/// The line numbers that `row` mentions, with their places.
fn references(row: &Row) -> Vec<(u16, Spot)> {
    let (mut cursor, mut found) = (row.cursor.clone(), Vec::new());
    let (mut words, mut is_listing) = ([String::new(), row.keyword.clone()], false);
    while !cursor.is_at_end() && !["rem", "data", "call"].contains(&row.keyword.as_str()) {
        let is_jump = words[0] == "go" || words[1].starts_with("go") && BEFORE_LINE_NUMBER.contains(&words[1].as_str());
        if let Some(Token::Number(digits)) = cursor.ahead(0)
            && (is_jump || is_listing || BEFORE_LINE_NUMBER.contains(&words[1].as_str()))
        {
            found.extend(digits.parse().ok().map(|number| (number, cursor.spot())));
            is_listing |= is_jump;
        }
        words = [std::mem::take(&mut words[1]), cursor.word(0).into()];
        cursor.take();
    }
    found
}

/// Puts `number` in the place of the digits at the byte `at`. If those have leading zeros, it gets as many digits.
fn rewrite(text: &mut Vec<u8>, at: usize, number: u16) {
    let length = text[at..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let width = if text[at] == b'0' { length } else { 0 };
    text.splice(at..at + length, format!("{number:0width$}").into_bytes());
}

/// Gives the lines new numbers and rewrites the references to them. On an error nothing changes.
pub fn renumber(program: &mut Program, plan: Renumbering) -> Result<Vec<Unresolved>, Fault> {
    let mut builder = Builder::new(program);
    let rows = split(&mut builder);
    if builder.has_faults() {
        return Err(Fault::new(ErrorKind::Structure, "its lines must have numbers that go upwards; check says where"));
    }
    let numbers = program.new_numbers(rows.iter().map(|row| row.number as u16), plan)?;
    if numbers.values().any(|number| !(1..=i16::MAX as u16).contains(number)) {
        return Err(Fault::new(ErrorKind::Overflow, "line numbers go from 1 to 32767"));
    }
    let (mut texts, mut unresolved): (Vec<_>, _) =
        (builder.rows.iter().map(|it| it.code().to_vec()).collect(), Vec::new());
    for row in &rows {
        let (text, line) = (&mut texts[row.start.row], row.number as u16);
        for (target, spot) in references(row).into_iter().rev() {
            match numbers.get(&target) {
                Some(&new) => rewrite(text, spot.at.into(), new),
                None => unresolved.push(Unresolved { target, line }),
            }
        }
        let indent = text.len() - text.trim_ascii_start().len();
        rewrite(text, indent, numbers[&line]);
    }
    let renumbered = file::read(program.dialect, "", &texts.join(&b'\n'), OnReject::Skip);
    if let Some(rejected) = renumbered.rejected.first() {
        return Err(rejected.fault.clone());
    }
    *program = renumbered.program;
    Ok(unresolved)
}
