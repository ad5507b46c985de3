//! Keeping the program in guest memory, and following it when it changes itself there.

use crate::Session;
use mundart_analysis::script_of;
use mundart_dialect::{Dialect, Keyword as K};
use mundart_ir::Position;
use mundart_runtime::{Done, Rewritten};
use mundart_syntax::{Line, Script, tokens};

/// The words with which a program can see guest memory.
const WINDOWS: [K; 8] = [K::Peek, K::Poke, K::Varptr, K::Usr, K::UsrOnly, K::Call, K::CallWithValues, K::WaitMemory];

/// How far the script has been dealt with.
#[derive(Default)]
pub(crate) struct Placement {
    /// It is known whether it has to be watched.
    is_judged: bool,
    /// A direct command has asked for that.
    is_wanted: bool,
    /// It is in guest memory.
    is_placed: bool,
}

impl Placement {
    pub(crate) fn note_direct(&mut self, line: &Line, dialect: &'static Dialect) {
        if dialect.memory.map().is_some() {
            self.is_wanted |=
                tokens(dialect, line.code()).any(|(_, it)| it.keyword().is_some_and(|it| WINDOWS.contains(&it)));
        }
    }
}

/// The statement of `new` that stands where the one at `position` stood in `old`, or else the next. The lines of a
/// program that is poked keep their places, but not their statements.
fn moved(old: &Script, new: &Script, position: Position) -> Position {
    if position >= old.program_end() {
        return Position(position.0 - old.program_end().0 + new.program_end().0);
    }
    let place = |script: &Script, position: Position| {
        let is_first = script.line_span(position).start == position;
        (script.stored_offset(position), script.statement(position).filter(|_| !is_first).map(|statement| statement.at))
    };
    let mut positions = (0..new.program_end().0).map(Position);
    positions.find(|&it| place(new, it) >= place(old, position)).unwrap_or(new.program_end())
}

impl Session {
    /// Brings guest memory, the script and the environment into agreement. Gives the new place of the statement at
    /// `position`, which is about to start.
    pub(crate) fn follow_memory(&mut self, mut position: Position) -> Done<Position> {
        if self.machine.is_outdated()
            && let Some((program, change)) = self.machine.rewritten(&self.program)
        {
            self.program = program;
            match change {
                Rewritten::Code => position = self.parse_again(position),
                other => self.is_edited |= other == Rewritten::Start,
            }
        }
        self.watch_memory().map(|()| position)
    }

    /// Has the machine watch a program that can see guest memory. Once it does, it does so for all that follow.
    pub(crate) fn watch_memory(&mut self) -> Done {
        let is_new = !std::mem::replace(&mut self.placement.is_judged, true);
        let is_wanted = std::mem::take(&mut self.placement.is_wanted)
            || is_new && (self.machine.is_memory_limited() || WINDOWS.iter().any(|&it| self.script.mentions(it)));
        if !self.placement.is_placed && (is_wanted || self.environment.memory.is_some()) {
            self.engines.settle(&mut self.machine);
            self.machine.watch()?;
            let placed = self.machine.place_program(&self.program, &self.script);
            (self.placement.is_placed, self.environment.memory) = (placed.is_ok(), self.machine.watched());
            placed?;
        }
        // A function's caller could not go on in code that holds other values.
        if self.environment.memory != self.machine.watched() && !self.machine.is_in_function() {
            self.environment.memory = self.machine.watched();
        }
        Ok(())
    }

    /// Makes the program what has been poked into it, for a command that shows, saves or starts it.
    pub(crate) fn take_back_program(&mut self) {
        if let Some((program, change)) = self.machine.rewritten(&self.program) {
            self.program = program;
            self.is_edited |= change > Rewritten::Quotes;
        }
    }

    /// Parses a program that has changed itself, and lets it go on with its loops and subroutines.
    fn parse_again(&mut self, position: Position) -> Position {
        self.engines.settle(&mut self.machine);
        self.engines.forget_code();
        let mut new = script_of(&self.program);
        if self.script.end() > self.script.direct_start()
            && let Some(direct) = self.script.line(self.script.direct_start())
        {
            new.set_direct(Line::clone(direct));
        }
        let old = std::mem::replace(&mut self.script, new);
        let moved = |position| moved(&old, &self.script, position);
        self.machine.move_places(moved);
        self.environment.redefined.iter_mut().for_each(|(_, position)| *position = moved(*position));
        self.continuation = self.continuation.map(moved);
        self.machine.reload_data(&self.script);
        self.machine.follow_program(&self.script);
        moved(position)
    }
}
