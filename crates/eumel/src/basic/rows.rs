//! Parting a program into its statements.

use crate::builder::Builder;
use crate::cursor::Cursor;
use crate::scan::{self, Spot, Token};
use mundart_dialect::ErrorKind;
use mundart_syntax::ast::Offset;
use std::ops::Range;

/// A statement.
pub(super) struct Row {
    pub number: i16,
    /// Its first word, or `let` or `rem` if it needs none.
    pub keyword: String,
    /// After that word.
    pub cursor: Cursor,
    pub start: Spot,
    /// The rows of ELAN that follow `CALL`.
    pub more: Range<usize>,
}

pub(super) fn split(out: &mut Builder) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    for (index, line) in out.rows.clone().iter().enumerate() {
        let (text, end) = (line.code(), Spot { row: index, at: line.code().len() as Offset });
        let mut cursor = Cursor::new(scan::basic(text, index, 0), end);
        let indent = |text: &[u8]| text.len() - text.trim_ascii_start().len();
        let is_indented = rows.last().is_some_and(|call| indent(text) >= 5 + indent(out.rows[call.start.row].code()));
        let is_elan = is_indented || !matches!(cursor.ahead(0), Some(Token::Number(_)));
        if let Some(call) = rows.last_mut().filter(|row| row.keyword == "call" && is_elan) {
            call.more.end = index + 1;
        } else if !cursor.is_at_end() {
            let before = cursor.spot();
            let Ok(number) = cursor.whole_number().map_err(|misread| out.report(misread)) else { continue };
            if let Some(last) = rows.last().filter(|last| last.number >= number) {
                out.report(
                    before.fault(ErrorKind::Structure, format!("line {number} comes after line {}", last.number)),
                );
            }
            let (start, keyword) = (cursor.spot(), keyword(&mut cursor));
            rows.push(Row { number, keyword, cursor, start, more: index + 1..index + 1 });
        }
    }
    rows
}

/// The words are not reserved, so what follows decides whether one starts an assignment.
fn keyword(cursor: &mut Cursor) -> String {
    let word = cursor.word(0).to_owned();
    let depths = (1..).map_while(|distance| cursor.ahead(distance).map(|_| cursor.word(distance)));
    let mut after_name = depths.scan(0, |depth, word| {
        *depth += i32::from(word == "(") - i32::from(word == ")");
        Some((*depth > 0 || word == ")", word))
    });
    let assigns = after_name.find(|&(is_inside, _)| !is_inside).is_some_and(|(_, word)| word == "=");
    match word.as_str() {
        _ if cursor.is_at_end() => "rem".into(),
        "fn" => "let".into(),
        _ if assigns && !["if", "rem"].contains(&word.as_str()) => "let".into(),
        _ if word.starts_with("rem") => "rem".into(),
        _ => {
            cursor.take();
            match word.as_str() {
                "go" => cursor.eat_any(&["to", "sub"]).map_or(word, |rest| format!("go{rest}")),
                ":" | "call" => word,
                _ if cursor.eat(":") => format!("{word}:"),
                _ => word,
            }
        }
    }
}
