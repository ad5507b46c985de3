//! The program's text in guest memory, and reading it back after it has been poked.

use super::Mark;
use crate::{Done, Machine, Stop};
use mundart_dialect::{ErrorKind, Keyword, Map, Memory as Layout, Quirk};
use mundart_numbers::Word;
use mundart_syntax::ast::ExprKind;
use mundart_syntax::{Line, Program, Script, tokens};
use std::ops::Range;

/// The link and the number that a line starts with.
const HEAD: usize = 4;
/// A text that leaves less than this free is not shown, unless the memory has a size.
const LEAST_FREE: usize = 2048;

/// How far the text in memory has been changed.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Rewritten {
    /// Only in remarks and between quotes, which the running code reads from there.
    Quotes,
    /// It starts somewhere else, which matters from the next command on.
    Start,
    /// In its statements.
    Code,
}

#[derive(Default)]
pub(super) struct ProgramText {
    /// Empty if the text is not shown.
    addresses: Range<usize>,
    /// Where each line starts, and then where the last one ends.
    lines: Vec<usize>,
    change: Option<Rewritten>,
}

impl ProgramText {
    pub(super) fn start(&self) -> Option<usize> {
        (!self.addresses.is_empty()).then_some(self.addresses.start)
    }

    fn note(&mut self, change: Rewritten) {
        self.change = Some(self.change.filter(|&earlier| earlier > change).unwrap_or(change));
    }

    pub(super) fn move_start(&mut self) {
        if self.start().is_some() {
            self.note(Rewritten::Start);
        }
    }
}

impl Machine {
    /// Raises if the memory has a size, and `program` does not fit in it.
    pub fn expect_room_for(&mut self, program: &Program) -> Done {
        let Some(map) = self.dialect.memory.map().filter(|_| self.memory.room.is_limited) else { return Ok(()) };
        self.open_memory()?;
        let limit = self.pointer(map.pointers.top).min(map.pointers.stack.map_or(usize::MAX, |at| self.pointer(at)));
        let size = program.lines().map(|(_, line)| HEAD + line.code().len() + 1).sum::<usize>() + 2;
        match self.pointer(map.pointers.text) + size + usize::from(map.stack.margin) <= limit {
            true => Ok(()),
            false => Err(Stop::error(ErrorKind::OutOfMemory, format!("the program's {size} bytes do not fit"))),
        }
    }

    /// Puts a new or changed program in the memory of a machine that is watched, with its variables after it. The
    /// state must be in its plain form.
    pub fn place_program(&mut self, program: &Program, script: &Script) -> Done {
        let Some(map) = self.map() else { return Ok(()) };
        let fits = self.expect_room_for(program);
        self.take_strings_out();
        let start = self.pointer(map.pointers.text);
        let mut image = Vec::new();
        for (number, line) in program.lines() {
            let link = (start + image.len() + HEAD + line.code().len() + 1) as u16;
            image.extend([&link.to_le_bytes(), &number.to_le_bytes(), line.code(), &[0]].concat());
        }
        image.extend([0, 0]);
        let has_room = self.memory.room.is_limited || start + image.len() + LEAST_FREE < map.usual_size.into();
        // A compiled program has no text.
        let is_shown = fits.is_ok() && has_room && !self.dialect.has(Quirk::ForeignCalls);
        let end = start + if is_shown { image.len() } else { 0 };
        self.set_pointer(map.pointers.variables, end);
        self.clear_tables(map);
        self.put_bytes(start, &image[..end - start]);
        self.mark_text(if is_shown { start..end } else { 0..0 }, Some(script));
        self.clear_strings(map);
        fits.and_then(|()| self.adopt_variables())
    }

    /// Takes note of the `script` that has been made of the text as it now stands.
    pub fn follow_program(&mut self, script: &Script) {
        if let (Some(map), Some(_)) = (self.map(), self.memory.text.start()) {
            let start = self.pointer(map.pointers.text);
            self.mark_text(start..(start + script.stored_size() + 2).min(super::SIZE), Some(script));
        }
    }

    pub(super) fn mark_text(&mut self, addresses: Range<usize>, script: Option<&Script>) {
        let old = std::mem::replace(
            &mut self.memory.text,
            ProgramText { addresses: addresses.clone(), ..Default::default() },
        );
        let (marks, lines) = (&mut self.memory.marks, &mut self.memory.text.lines);
        let mut mark = |addresses: Range<usize>, from: &[Mark], to| {
            let marks = marks.get_mut(addresses).unwrap_or_default().iter_mut();
            marks.filter(|mark| from.contains(mark)).for_each(|mark| *mark = to);
        };
        mark(old.addresses, &[Mark::Code, Mark::Quoted], Mark::Plain);
        mark(addresses.clone(), &[Mark::Plain, Mark::Claimed, Mark::Absent], Mark::Code);
        let Some(script) = script.filter(|_| !addresses.is_empty()) else { return };
        for (position, statement) in script.statements() {
            let (Some(line), Some(offset)) = (script.line(position), script.stored_offset(position)) else { continue };
            let code = addresses.start + offset;
            if script.line_span(position).start == position {
                lines.push(code - HEAD);
                let remark =
                    tokens(script.dialect, line.code()).find(|(_, token)| token.keyword() == Some(Keyword::Rem));
                remark.inspect(|(at, _)| mark(code + at.end..code + line.code().len(), &[Mark::Code], Mark::Quoted));
            }
            for expr in statement.expressions() {
                if let ExprKind::Text(text) = &expr.kind {
                    let start = code + usize::from(expr.at) + 1;
                    mark(start..start + text.len(), &[Mark::Code], Mark::Quoted);
                }
            }
        }
        lines.push(addresses.end - 2);
    }

    pub(super) fn change_text(&mut self, address: usize, byte: u8) {
        let old = self.image()[address];
        let is_inert = self.memory.marks[address] == Mark::Quoted && ![old, byte].iter().any(|it| b"\0\"".contains(it));
        if old != byte {
            self.memory.text.note(if is_inert { Rewritten::Quotes } else { Rewritten::Code });
            self.memory.is_outdated |= !is_inert;
        }
    }

    /// The same characters as part of the text, where they start at `offset`.
    pub(crate) fn in_text(&self, offset: usize, length: usize) -> Option<Word> {
        self.map().and(self.memory.text.start()).map(|start| self.window(start + offset, length))
    }

    /// Must the running code be made anew? This is said once.
    pub fn is_outdated(&mut self) -> bool {
        self.memory.is_outdated && !self.is_in_function() && std::mem::take(&mut self.memory.is_outdated)
    }

    /// What `program` has become, if it has been poked since this was last asked, and is still a row of lines.
    pub fn rewritten(&mut self, program: &Program) -> Option<(Program, Rewritten)> {
        let change = self.memory.text.change.take()?;
        let lines = match self.dialect.memory {
            Layout::Tables(map) => self.linked_lines(map),
            Layout::Letters(map) => self.tiny_lines(map),
            Layout::Bare => None,
        };
        let lines = lines.filter(|lines| lines.is_sorted_by(|a, b| a.0 < b.0))?;
        let mut rewritten = Program::new(program.dialect);
        rewritten.protected = program.protected;
        for (number, code) in lines {
            let (old, code) = (program.line(number), &self.image()[code]);
            let mut line =
                old.filter(|old| old.code() == code).map_or_else(|| Line::stored(number, code), |old| Line::clone(old));
            line.origin = old.and_then(|old| old.origin.clone());
            rewritten.insert(number, line);
        }
        Some((rewritten, change))
    }

    /// The number of each line, and where its statements are. A line that has not moved keeps its end, since a running
    /// program does not look at the links.
    fn linked_lines(&mut self, map: &Map) -> Option<Vec<(u16, Range<usize>)>> {
        let (mut at, mut lines) = (self.pointer(map.pointers.text), Vec::new());
        while self.pointer(at as u16) != 0 {
            let known = &self.memory.text.lines;
            let known = known.binary_search(&at).ok().and_then(|index| known.get(index + 1)).copied();
            let ends = [known, Some(self.pointer(at as u16))].into_iter().flatten();
            let next = ends
                .filter(|&next| next > at + HEAD && next < super::SIZE)
                .find(|&next| self.image()[next - 1] == 0)?;
            lines.push((self.pointer(at as u16 + 2) as u16, at + HEAD..next - 1));
            at = next;
        }
        Some(lines)
    }
}
