//! The commands that show and change the program's lines.

use crate::Session;
use crate::control::missing_line;
use crate::prompt::Mode;
use mundart_dialect::{Keyword, Quirk};
use mundart_runtime::{Done, Stop};
use mundart_syntax::ast::{LineRange, LineRef};
use mundart_syntax::{Line, Renumbering};
use std::ops::RangeInclusive;

impl Session {
    pub(crate) fn expect_unprotected(&self) -> Done {
        match self.program.protected {
            true => {
                Err(Stop::illegal("the program is protected; `mundart list` and `mundart convert` can open its file"))
            }
            false => Ok(()),
        }
    }

    fn number(&self, line: LineRef) -> u16 {
        match line {
            LineRef::Number(number) => number,
            LineRef::Current => self.current_line,
        }
    }

    fn numbers(&self, range: LineRange) -> RangeInclusive<u16> {
        range.first.map_or(0, |line| self.number(line))..=range.last.map_or(u16::MAX, |line| self.number(line))
    }

    fn numbered(&self, Renumbering { first, from, step }: Renumbering<LineRef>) -> Renumbering {
        Renumbering { first: self.number(first), from: from.map(|line| self.number(line)), step }
    }

    /// Takes a numbered line into the program, or deletes that line if it is empty.
    pub(crate) fn enter_line(&mut self, number: u16, line: Line) -> Done {
        self.expect_unprotected()?;
        self.current_line = number;
        if line.is_empty() && self.program.line(number).is_none() && self.has(Quirk::DeletesOnlyExistingLines) {
            return Err(missing_line(number));
        }
        if self.machine.is_memory_limited() && !line.is_empty() {
            let mut longer = self.program.clone();
            longer.enter(line.clone());
            self.machine.expect_room_for(&longer)?;
        }
        self.program.enter(line);
        self.is_unsaved = true;
        self.program_changed(true)
    }

    pub(crate) fn list(&mut self, keyword: Keyword, range: LineRange) -> Done {
        self.expect_unprotected()?;
        let (numbers, on_paper, is_indented) =
            (self.numbers(range), keyword == Keyword::Llist, self.has(Quirk::IndentedListing));
        let (before, after): (&[u8], &[u8]) = if is_indented { (b"\n ", b"") } else { (b"", b"\n") };
        if self.has(Quirk::SpacedListing) {
            self.machine.list(b"\n", on_paper)?;
        }
        for (number, line) in self.program.range(*numbers.start()..=u16::MAX) {
            if number > *numbers.end() {
                // The line end that comes before each line is out by the time that the original sees the number.
                return self.machine.list(&before[..is_indented.into()], on_paper);
            }
            self.current_line = number;
            self.machine.list(&[before, &line.listing(self.program.dialect), after].concat(), on_paper)?;
        }
        Ok(())
    }

    pub(crate) fn copy(&mut self, plan: Renumbering<LineRef>, range: LineRange) -> Done {
        self.program.copy(self.numbers(range), self.numbered(plan))?;
        self.program_changed(true)
    }

    /// The lines of `range`, whose last number must be that of a line.
    pub(crate) fn deletable(&self, range: LineRange) -> Done<RangeInclusive<u16>> {
        let numbers = self.numbers(range);
        if numbers.is_empty() || self.program.line(*numbers.end()).is_none() {
            return Err(Stop::illegal("the range must end with the number of a line"));
        }
        Ok(numbers)
    }

    pub(crate) fn delete(&mut self, range: LineRange) -> Done {
        self.program.delete(self.deletable(range)?);
        self.program_changed(true)
    }

    pub(crate) fn start_editing(&mut self, line: LineRef) -> Done {
        let number = self.number(line);
        let is_strict = self.has(Quirk::DeletesOnlyExistingLines);
        self.program
            .line(number)
            .ok_or_else(|| if is_strict { missing_line(number) } else { Stop::illegal("there is no such line") })?;
        self.expect_unprotected()?;
        self.mode = Mode::Edit(number);
        Ok(())
    }

    pub(crate) fn start_auto(&mut self, first: LineRef, step: Option<u16>) -> Done {
        if step == Some(0) {
            return Err(Stop::illegal("the step cannot be 0"));
        }
        self.auto_step = step.unwrap_or(self.auto_step);
        self.mode = Mode::Auto(self.number(first));
        Ok(())
    }

    pub(crate) fn renumber(&mut self, plan: Renumbering<LineRef>) -> Done {
        for missing in self.program.renumber(self.numbered(plan))? {
            self.mention(
                &format!("{}{}", self.program.dialect.texts.undefined_line, missing.target),
                Some(missing.line),
            );
            self.machine.console.new_line();
        }
        self.program_changed(false)
    }
}
