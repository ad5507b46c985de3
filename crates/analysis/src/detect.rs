//! Telling a program's dialect from its content.
//!
//! The usual dialect is taken unless the program gives evidence against it: lines that it cannot read or run. Each other
//! dialect is weighed in the same way, and also by the keywords of the program that it would take for names. One slip is
//! no evidence, so a fault counts for nothing if it stands alone and is either out of reach or mended by one stroke.

use crate::faults::{certain_faults, is_misreading, script_of};
use crate::{is_line, reach, words};
use mundart_dialect::{BASICODE, DIALECTS, Dialect, ErrorKind, Keyword, Quirk, Routine, Spelling};
use mundart_syntax::file::{self, Form, Loaded, OnReject};
use mundart_syntax::{Diagnostic, Line, Program};

/// How many faults of structure, such as a `NEXT` with no `FOR` of its own, weigh as much as bad syntax.
const SYNTAX_WEIGHT: usize = 4;
/// In a shorter program, one line is too large a part to be a slip.
const FEWEST_LINES: usize = 3;
/// What is most often left out, or mistyped.
const STROKES: [&str; 8] = ["THEN ", "", ":", ";", ",", ")", "(", "\""];

/// The dialect that suits a program file best, and why, unless that is obvious.
pub fn best_dialect(bytes: &[u8]) -> (&'static Dialect, Option<String>) {
    if let Some(dialect) = declared(bytes) {
        return (dialect, None);
    } else if starts_like_basicode(bytes) {
        return (&BASICODE, None);
    }
    let usual = Reading::new(DIALECTS[0], bytes);
    if usual.loaded.form != Form::Text {
        return (file::dialect_of_tokens(bytes), None);
    }
    let (mut best, mut least) = (DIALECTS[0], usual.weight());
    if least == 0 || usual.has_only_a_slip() {
        return (best, None);
    }
    let mut others: Vec<_> = DIALECTS[1..].iter().filter(|dialect| dialect.has_own_grammar()).collect();
    if usual.only_faulty_line().is_some() {
        others.sort_by_key(|dialect| dialect.rules.processor != best.rules.processor);
    }
    for &dialect in others {
        let weight = Reading::new(dialect, bytes).weight()
            + usual.lost_keywords(dialect)
            + usize::from(is_too_wide(dialect, bytes));
        if weight < least {
            (best, least) = (dialect, weight);
        }
        if least == 0 {
            break;
        }
    }
    (best, (best.name != DIALECTS[0].name).then(|| usual.objection()))
}

/// The dialect that a remark in the first line asks for, as in `10 REM MUNDART -D TDL`.
fn declared(bytes: &[u8]) -> Option<&'static Dialect> {
    let first = bytes.trim_ascii_start().split(|byte| b"\r\n".contains(byte)).next()?;
    let first = String::from_utf8_lossy(first).to_lowercase();
    match first.split_whitespace().collect::<Vec<_>>()[..] {
        [_, "rem", .., "mundart", "-d", name] => Dialect::named(name).filter(|it| !it.has(Quirk::Translated)),
        [_, "rem", .., "mundart", "--extensions"] => Some(&mundart_dialect::RDK_EXTENDED),
        _ => None,
    }
}

/// Does line 1000 go to line 20, which is either missing or reached as the standard says?
fn starts_like_basicode(bytes: &[u8]) -> bool {
    let Loaded { program, form, .. } = file::read(&BASICODE, "", bytes, OnReject::Skip);
    let Some(line) = program.line(Routine::FIRST_LINE).filter(|_| form == Form::Text) else { return false };
    let text = String::from_utf8_lossy(&line.text(&BASICODE)).replace(' ', "");
    let starts = text.split(':').any(|statement| ["GOTO20", "GOSUB20"].contains(&statement));
    starts && (program.line(Routine::START).is_none() || text.starts_with("A=") && program.line(Routine::END).is_some())
}

/// Could one of the lines not have got into a machine that had only its keyboard for that?
fn is_too_wide(dialect: &Dialect, bytes: &[u8]) -> bool {
    dialect.has(Quirk::AsksAtStart)
        && file::rows(bytes).iter().any(|(_, row)| row.trim_ascii().len() > dialect.limits.typed_line)
}

/// What one dialect makes of a file.
struct Reading {
    loaded: Loaded,
    faults: Vec<Diagnostic>,
}

impl Reading {
    fn new(dialect: &'static Dialect, bytes: &[u8]) -> Self {
        let loaded = file::read(dialect, "", bytes, OnReject::Skip);
        let faults = if loaded.form == Form::Text { certain_faults(&loaded.program) } else { Vec::new() };
        Self { loaded, faults }
    }

    fn program(&self) -> &Program {
        &self.loaded.program
    }

    fn weight(&self) -> usize {
        let weight = |it: &Diagnostic| if is_misreading(it) { SYNTAX_WEIGHT } else { 1 };
        SYNTAX_WEIGHT * self.loaded.rejected.len() + self.faults.iter().map(weight).sum::<usize>()
    }

    /// A missing line is missing in every dialect.
    fn telling_faults(&self) -> impl Iterator<Item = &Diagnostic> {
        self.faults.iter().filter(|it| it.fault.kind != ErrorKind::UndefinedLine)
    }

    /// The one line with faults among many without, and the place of its first.
    fn only_faulty_line(&self) -> Option<(&Line, u16)> {
        let mut places = self.telling_faults().filter_map(|it| it.place.as_ref());
        let (line, at) = places.next()?;
        let is_alone = places.all(|(other, _)| other.number == line.number) && self.loaded.rejected.is_empty();
        (is_alone && self.program().lines().count() >= FEWEST_LINES).then_some((line, *at))
    }

    fn has_only_a_slip(&self) -> bool {
        let Some((line, at)) = self.only_faulty_line() else { return false };
        let (script, dialect) = (script_of(self.program()), self.program().dialect);
        let is_reached = reach::reached(&script);
        let is_in_reach =
            script.statements().any(|(it, _)| script.line_number(it) == line.number && is_reached[it.index()]);
        let (text, column) = line.locate(dialect, at);
        let is_mended_by = |stroke: &str| {
            let with = |rest: usize| [&text[..column], stroke.as_bytes(), &text[rest.min(text.len())..]].concat();
            let replaces = text.get(column).is_some_and(u8::is_ascii_punctuation);
            is_line(Some(dialect), &with(column)) || replaces && is_line(Some(dialect), &with(column + 1))
        };
        !is_in_reach || self.telling_faults().any(is_misreading) && STROKES.into_iter().any(is_mended_by)
    }

    /// The weight of the sound lines that have a keyword which `other` would read as something else.
    fn lost_keywords(&self, other: &Dialect) -> usize {
        let is_known = |it: &Spelling| {
            !it.text.starts_with(char::is_alphabetic)
                || it.keyword == Keyword::Go
                || other.keywords.is_empty()
                || other.keywords.iter().any(|own| {
                    own.keyword == it.keyword || own.text.trim_end_matches('(') == it.text.trim_end_matches('(')
                })
        };
        let faulty: Vec<_> = self.faults.iter().filter_map(|it| it.place.as_ref()?.0.number).collect();
        let sound = self.program().lines().filter(|(number, _)| faulty.binary_search(number).is_err());
        let dialect = self.program().dialect;
        SYNTAX_WEIGHT * sound.filter(|(_, line)| words::spellings(dialect, line).any(|(_, it)| !is_known(it))).count()
    }

    /// Why this dialect was not taken.
    fn objection(&self) -> String {
        let name = self.program().dialect.name;
        let mut lines: Vec<_> =
            self.telling_faults().filter_map(|it| Some((it.place.as_ref()?.0.number?, &it.fault.cause))).collect();
        lines.dedup_by_key(|it| it.0);
        match lines[..] {
            [] => format!("{name} cannot read all of its rows"),
            [(line, cause)] => format!("{name} fails in line {line}: {cause}"),
            [(line, _), _] => format!("{name} fails in line {line} and one more"),
            [(line, _), ..] => format!("{name} fails in line {line} and {} more", lines.len() - 1),
        }
    }
}
