//! `DATA`, `READ` and `RESTORE`.
//!
//! An item is read as text when its turn comes, for the type of the variable that it goes to. A `READ` that fails
//! uses up none of its items. What an item came to is remembered for the next time.

use crate::input::Item;
use crate::{Done, Machine, Stop};
use mundart_dialect::{ErrorKind, Quirk};
use mundart_ir::{Fault, Position, Site};
use mundart_numbers::{Word, mbf32};
use mundart_syntax::Script;
use mundart_syntax::ast::{StatementKind, Type};
use std::rc::Rc;

#[derive(Clone, Copy, Default, PartialEq)]
struct Cursor {
    statement: usize,
    offset: usize,
}

/// What an item gave when it was last read.
#[derive(Clone, Copy)]
struct Remembered {
    ty: Type,
    word: Word,
    /// The run that a string is in.
    run: u64,
    next: Cursor,
}

#[derive(Default)]
pub(crate) struct Data {
    /// For each statement that has been reached, by the offset of the item.
    remembered: Vec<Vec<Option<Remembered>>>,
    statements: Vec<(Site, Rc<[u8]>)>,
    /// Where the items of each start in the stored program.
    starts: Vec<usize>,
    /// What guest memory last showed as the next `READ`'s start.
    shown: Option<Cursor>,
    /// Where the next `READ` starts.
    settled: Cursor,
    /// Where the running one has got to.
    reading: Cursor,
    /// The last item was followed by something that is no part of it.
    spoilt: Option<Site>,
}

impl Data {
    pub(crate) fn restore(&mut self, from: Position) {
        self.settled =
            Cursor { statement: self.statements.partition_point(|(site, _)| site.statement < from), offset: 0 };
    }

    /// The place in the stored program after the comma or the end of the statement at which `READ` has stopped.
    pub(crate) fn place(&self) -> usize {
        let end = |index: usize| self.starts[index] + self.statements[index].1.len() + 1;
        match self.settled {
            Cursor { statement, offset: 0 } => statement.checked_sub(1).map_or(0, end),
            Cursor { statement, offset } => self.starts[statement] + offset,
        }
    }

    /// That, unless it has been asked for before.
    pub(crate) fn new_place(&mut self) -> Option<usize> {
        (self.shown.replace(self.settled) != Some(self.settled)).then(|| self.place())
    }

    pub(crate) fn go_to(&mut self, place: usize) {
        let ends = self.starts.iter().zip(&self.statements).map(|(start, (_, text))| start + text.len());
        let statement = ends.take_while(|&end| end < place).count();
        self.settled =
            Cursor { statement, offset: self.starts.get(statement).map_or(0, |&it| place.saturating_sub(it)) };
        self.shown = Some(self.settled);
    }

    #[inline]
    pub(crate) fn start(&mut self) {
        self.reading = self.settled;
    }

    /// It fails if something is left of the item.
    #[inline]
    pub(crate) fn end_item(&mut self, last: bool) -> Option<()> {
        if self.spoilt.is_none() && last {
            self.settled = self.reading;
        }
        self.spoilt.is_none().then_some(())
    }

    /// The error for that.
    pub(crate) fn misfit(&self) -> Box<Stop> {
        let fault = Fault::new(ErrorKind::Syntax, "this item does not suit the variable that READ has for it");
        Stop::Error(fault, self.spoilt).into()
    }

    fn remember(&mut self, at: Cursor, item: Remembered) {
        if self.remembered.len() <= at.statement {
            self.remembered.resize(at.statement + 1, Vec::new());
        }
        let items = &mut self.remembered[at.statement];
        items.resize(items.len().max(at.offset + 1), None);
        items[at.offset] = Some(item);
    }
}

impl Machine {
    /// Takes the `DATA` statements of a new or changed program.
    pub fn load_data(&mut self, script: &Script) {
        let statements = script.statements().filter_map(|(position, statement)| match &statement.kind {
            // The search for `DATA` looks only after colons, so it misses one after `THEN` or `ELSE`.
            StatementKind::Data(text) if !statement.joined => {
                Some((Site { statement: position, at: statement.at }, text.clone()))
            }
            _ => None,
        });
        self.expect_leftovers(script);
        use mundart_dialect::Keyword as K;
        self.packs_numbers = [K::Mki, K::Mks, K::Mkd, K::Cvi, K::Cvs, K::Cvd].into_iter().any(|it| script.mentions(it));
        let statements: Vec<_> = statements.collect();
        let start =
            |(site, _): &(Site, _)| script.stored_offset(site.statement).unwrap_or(0) + usize::from(site.at) + 1;
        self.data = Data { starts: statements.iter().map(start).collect(), statements, ..Data::default() };
    }

    /// The same for a program that has changed itself, in which `READ` goes on where it was.
    pub fn reload_data(&mut self, script: &Script) {
        let place = self.data.place();
        self.load_data(script);
        self.data.go_to(place);
    }

    /// The next item, if it has been read as a `ty` before.
    #[inline(always)]
    pub(crate) fn read_again(&mut self, ty: Type) -> Option<Word> {
        let Cursor { statement, offset } = self.data.reading;
        let item = self.data.remembered.get(statement)?.get(offset)?.as_ref()?;
        if item.ty != ty || ty == Type::Text && item.run != self.texts.runs {
            return None;
        }
        (self.data.reading, self.data.spoilt) = (item.next, None);
        Some(item.word)
    }

    pub(crate) fn read_data(&mut self, ty: Type) -> Done<Word> {
        let at @ Cursor { statement, offset } = self.data.reading;
        let exhausted = || match self.data.statements.is_empty() && self.dialect.has(Quirk::MissingDataIsFaulty) {
            true => Stop::error(ErrorKind::Syntax, "the program has no DATA"),
            false => Stop::error(ErrorKind::OutOfData, "every DATA item has been read"),
        };
        let (site, text) = self.data.statements.get(statement).ok_or_else(exhausted)?.clone();
        // A quotation mark within an item hides a colon from the search for the statement's end, but not from `READ`.
        let is_quoted = text[offset..].trim_ascii_start().starts_with(b"\"");
        let after_item = text[offset..].iter().position(|byte| b",:".contains(byte)).map(|length| offset + length);
        let text = &text[..after_item.filter(|&end| text[end] == b':' && !is_quoted).unwrap_or(text.len())];
        let scanned = self.scan(ty, &text[offset..])?;
        let end = text.len() - scanned.rest.len();
        self.data.spoilt =
            scanned.rest.first().filter(|&&next| next != b',').map(|_| Site { at: site.at + 1 + end as u16, ..site });
        self.data.reading = match scanned.rest {
            [] => Cursor { statement: statement + 1, offset: 0 },
            _ => Cursor { statement, offset: end + 1 },
        };
        // In guest memory the characters of a string stay the program's own.
        if let Item::Text(item) = &scanned.item {
            let start = offset + text[offset..].iter().take_while(|&&byte| mundart_syntax::is_blank(byte)).count();
            let start = self.data.starts[statement] + start + usize::from(text.get(start) == Some(&b'"'));
            if let Some(window) = self.in_text(start, item.len().min(u8::MAX.into())) {
                return Ok(window);
            }
        }
        let word = self.fit(scanned.item, ty)?;
        // An overflow is mentioned each time.
        let is_huge = matches!(ty, Type::Single | Type::Double) && self.format(ty).to_f64(word).abs() >= mbf32::MAX;
        if !scanned.overflowed && !is_huge && self.data.spoilt.is_none() {
            self.data.remember(at, Remembered { ty, word, run: self.texts.runs, next: self.data.reading });
        }
        Ok(word)
    }
}
