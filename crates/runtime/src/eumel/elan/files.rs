//! `FILE`.
//!
//! A file is associated by its name, for input, output or modifying. As on EUMEL, the place in it belongs to the file
//! and not to the variable. BASIC's `file (n)` keeps BASIC's rules instead: it has no direction, and each value is a line.

use super::Answer;
use crate::eumel::files::{Open, is_same};
use crate::{Done, FileName, Machine, Stop};
use mundart_dialect::ErrorKind;
use mundart_numbers::Word;
use mundart_syntax::ast::Elan as E;

/// The length at which `put` and `write` start a new line, until the program sets another.
const USUAL_LIMIT: usize = 77;
const MOST_FILES: usize = 30_000;

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Closed,
    Input,
    Output,
    Modify,
}

#[derive(Clone)]
pub(super) struct Association {
    pub name: FileName,
    direction: Direction,
    /// The index of the current line.
    line: usize,
    /// How much of it has been read. In output, only whether that is 0 counts, which means that the line is finished.
    column: usize,
    limit: usize,
    headline: Vec<u8>,
}

/// The first word of `line` if it has one, and how much of the line that uses up. A word ends at the `separator`, or
/// without one after `most` characters.
pub(super) fn word_of(line: &[u8], separator: &[u8], most: i64) -> (Option<Vec<u8>>, usize) {
    let mut rest = line;
    while let Some(after) = rest.strip_prefix(separator).filter(|_| !separator.is_empty()) {
        rest = after;
    }
    let end =
        (1..rest.len()).find(|&at| at as i64 >= most || !separator.is_empty() && rest[at..].starts_with(separator));
    let used = end.map_or(line.len(), |end| line.len() - rest.len() + end + separator.len());
    ((!rest.is_empty()).then(|| rest[..end.unwrap_or(rest.len())].into()), used.min(line.len()))
}

impl Association {
    pub(super) fn close(&mut self) {
        self.direction = Direction::Closed;
    }

    fn reset(&mut self, direction: i64, file: &Open) {
        let directions = [Direction::Closed, Direction::Input, Direction::Output, Direction::Modify];
        let own = if self.direction == Direction::Closed { Direction::Input } else { self.direction };
        let direction = usize::try_from(direction).ok().and_then(|it| directions.get(it)).map_or(own, |it| *it);
        if (self.direction, direction) != (Direction::Modify, Direction::Modify) {
            let line = if direction == Direction::Output { file.lines.len().saturating_sub(1) } else { 0 };
            (self.direction, self.line, self.column) = (direction, line, 0);
        }
    }

    fn rest<'a>(&self, file: &'a Open) -> &'a [u8] {
        file.lines.get(self.line).and_then(|line| line.get(self.column..)).unwrap_or_default()
    }

    fn is_at_end(&self, file: &Open) -> bool {
        self.direction == Direction::Output || self.line >= file.lines.len()
    }

    fn next_line(&mut self) {
        (self.line, self.column) = (self.line + 1, 0);
    }

    fn get_word(&mut self, file: &Open, separator: &[u8], most: i64) -> Vec<u8> {
        while !self.is_at_end(file) {
            let (word, used) = word_of(self.rest(file), separator, most);
            self.column += used;
            if self.rest(file).is_empty() {
                self.next_line();
            }
            if word.is_some() || separator.is_empty() {
                return word.unwrap_or_default();
            }
        }
        Vec::new()
    }

    /// A `text` that would pass the limit starts a new line.
    fn write(&mut self, file: &mut Open, text: &[u8], after: &[u8]) -> Done {
        let length = |line: &&Vec<u8>| line.len() + text.len() + after.len();
        let begun = file.lines.last().filter(|line| self.column > 0 && (text.is_empty() || length(line) <= self.limit));
        let (line, whole) =
            (file.lines.len() - usize::from(begun.is_some()), [begun.map_or(&[][..], |it| it), text, after].concat());
        file.put(line, whole)?;
        (self.line, self.column) = (line, 1);
        Ok(())
    }

    fn act(&mut self, file: &mut Open, operation: E, text: &[u8], number: i64) -> Done<Option<Answer>> {
        let index = number.max(1) as usize - 1;
        match operation {
            E::Reset => self.reset(number, file),
            E::Put => self.write(file, text, b" ")?,
            E::Write => self.write(file, text, b"")?,
            E::NextLine if self.direction == Direction::Output => {
                self.write(file, b"", b"").map(|()| self.column = 0)?
            }
            E::NextLine => self.next_line(),
            E::ToLine => self.line = index.min(file.lines.len()),
            E::ToColumn => self.column = index,
            E::WriteRecord => file.put(self.line, text.into())?,
            E::InsertRecord => file.insert(self.line)?,
            E::DeleteRecord => file.remove(self.line),
            E::SetLimit => self.limit = if number > 0 { index + 1 } else { self.limit },
            E::SetHeadline => self.headline = text.into(),
            _ => return self.answer(file, operation, text, number),
        }
        Ok(Some(Answer::Nothing))
    }

    fn answer(&mut self, file: &Open, operation: E, separator: &[u8], most: i64) -> Done<Option<Answer>> {
        Ok(Some(match operation {
            E::GetLine => {
                let rest = self.rest(file).into();
                self.next_line();
                Answer::Text(rest)
            }
            E::GetWord => Answer::Text(self.get_word(file, separator, most)),
            E::IsAtEnd => Answer::Truth(self.is_at_end(file)),
            E::Lines => Answer::count(file.lines.len())?,
            E::LineNumber => Answer::count(self.line + 1)?,
            E::Column => Answer::count(self.column + 1)?,
            E::Record => Answer::Text(file.lines.get(self.line).cloned().unwrap_or_default()),
            E::Limit => Answer::count(self.limit)?,
            E::Headline => Answer::Text(self.headline.clone()),
            _ => return Ok(None),
        }))
    }

    /// Why the file cannot do `operation` now, in our words and in EUMEL's.
    fn objection(&self, file: &Open, operation: E) -> Option<(ErrorKind, &'static str, &'static str)> {
        use Direction::*;
        let needed = match operation {
            E::Put | E::Write => Output,
            E::NextLine if self.direction == Output => Output,
            E::NextLine | E::GetLine | E::GetWord => Input,
            E::ToLine | E::WriteRecord | E::InsertRecord | E::DeleteRecord => Modify,
            _ => return None,
        };
        let (refused, ended) = (ErrorKind::BadFileNumber, ErrorKind::InputPastEnd);
        Some(match (self.direction, needed) {
            (Input, Input) if self.is_at_end(file) => (ended, "has been read to its end", "Leseversuch nach Dateiende"),
            (Modify, _) if operation == E::WriteRecord && self.is_at_end(file) => {
                (ended, "has no line there", "'write' nach Dateiende")
            }
            (direction, _) if direction == needed => return None,
            (Closed, _) => (refused, "is closed", "Datei zu!"),
            (Modify, _) => (refused, "is associated for modify", "unzulaessiger Zugriff auf modify-FILE"),
            (_, Modify) => (refused, "is not associated for modify", "Zugriff nur auf modify-FILE zulaessig"),
            (_, Input) => (refused, "is associated for output", "Leseversuch auf output-FILE"),
            (_, _) => (refused, "is associated for input", "Schreibversuch auf input-FILE"),
        })
    }
}

impl Machine {
    pub(super) fn elan_file(&mut self, operation: E, arguments: &[Word]) -> Done<Option<Answer>> {
        let (file, text, number) = match (operation, arguments) {
            (E::Associate, &[direction, name]) => return self.associate(direction.int(), name).map(Some),
            (E::Put | E::Write | E::WriteRecord | E::SetHeadline, &[file, text]) => (file, self.characters(text), 0),
            (E::Reset | E::ToLine | E::ToColumn | E::SetLimit, &[file, number]) => (file, Vec::new(), number.int()),
            (E::GetWord, &[file, separator, most]) => (file, self.characters(separator), most.int()),
            (E::NextLine | E::GetLine | E::IsAtEnd | E::Lines | E::LineNumber | E::Column | E::Record, &[file])
            | (E::InsertRecord | E::DeleteRecord | E::Limit | E::Headline, &[file]) => (file, Vec::new(), 0),
            _ => return Ok(None),
        };
        if file.int() > 0 {
            return basic_file(self.eumel_file(file)?, operation, text, number);
        }
        let index = (-1 - file.int()) as usize;
        let Some(mut association) = self.eumel.elan.files.get(index).cloned() else {
            return Err(self.worded(ErrorKind::BadFileNumber, "the FILE is not associated".into(), "Datei zu!"));
        };
        let file = self.contents(&association.name)?;
        if let Some((kind, cause, message)) = association.objection(file, operation) {
            return Err(self.worded(kind, format!("{} {cause}", association.name.name()), message));
        }
        let answer = association.act(file, operation, &text, number);
        self.eumel.elan.files[index] = association;
        answer
    }

    fn associate(&mut self, direction: i64, name: Word) -> Done<Answer> {
        let (headline, name) = (self.characters(name), self.file_name(name, "")?);
        match self.exists(&name)? {
            true => {}
            false if direction == Direction::Input as i64 => return Err(self.missing(&name)),
            false => self.store_file(&name, b"")?,
        }
        let files = &mut self.eumel.elan.files;
        let index = files.iter().position(|it| is_same(&it.name, &name)).unwrap_or(files.len());
        if index == MOST_FILES {
            return Err(Stop::error(ErrorKind::DiskFull, format!("a program can use {MOST_FILES} files")));
        }
        if index == files.len() {
            files.push(Association {
                name,
                direction: Direction::Closed,
                line: 0,
                column: 0,
                limit: USUAL_LIMIT,
                headline,
            });
        }
        let file = Word::from_int(-1 - index as i64);
        self.elan_file(E::Reset, &[file, Word::from_int(direction)]).map(|_| Answer::Number(file))
    }
}

fn basic_file(file: &mut Open, operation: E, text: Vec<u8>, number: i64) -> Done<Option<Answer>> {
    match operation {
        E::Put | E::Write => file.write(text)?,
        E::Reset if number == Direction::Output as i64 => file.next = file.lines.len(),
        E::Reset => file.next = 0,
        E::ToLine => file.next = (number.max(1) as usize - 1).min(file.lines.len()),
        E::WriteRecord => file.put(file.next, text)?,
        E::InsertRecord => file.insert(file.next)?,
        E::DeleteRecord => file.remove(file.next),
        E::NextLine | E::ToColumn | E::SetLimit | E::SetHeadline => {}
        E::GetLine | E::GetWord => return file.read().map(|line| Some(Answer::Text(line))),
        _ => {
            let (name, headline) = (file.name.clone(), file.name.name().into());
            let mut view = Association {
                name,
                direction: Direction::Modify,
                line: file.next,
                column: 0,
                limit: USUAL_LIMIT,
                headline,
            };
            return view.answer(file, operation, &text, number);
        }
    }
    Ok(Some(Answer::Nothing))
}
