//! Where a debugger stops. Its front end allows one statement at a time, and asks here after each.

use crate::Session;
use std::collections::BTreeMap;

/// The lines before which a program stops, each with its condition, which may be empty.
pub type Breakpoints = BTreeMap<u16, Vec<u8>>;

/// How far a program is to run.
#[derive(Clone, Copy, Debug)]
pub struct Stride {
    /// It ends at the next line that has no more subroutines open than this.
    depth: Option<usize>,
    /// The line of the last statement.
    line: Option<u16>,
}

impl Stride {
    /// On and on.
    pub const ENDLESS: Self = Self { depth: None, line: None };

    /// To the next line.
    pub fn step(session: &Session) -> Self {
        Self { depth: Some(usize::MAX), line: session.next_line().map(|(line, _)| line) }
    }

    /// The same, over subroutines.
    pub fn over(session: &Session) -> Self {
        Self { depth: Some(session.depth()), ..Self::step(session) }
    }

    /// Has the statement that has just run brought it to its end?
    pub fn has_ended(&mut self, session: &Session) -> bool {
        let Some((line, is_start)) = session.next_line() else { return false };
        let is_new = self.line.replace(line) != Some(line) || is_start;
        is_new && self.depth.is_some_and(|depth| session.depth() <= depth)
    }
}

impl Session {
    /// Does it stand before one of `breakpoints`? It fails if that one's condition cannot be worked out.
    pub fn is_at(&mut self, breakpoints: &Breakpoints) -> Result<bool, String> {
        match self.next_line().filter(|&(_, is_start)| is_start).and_then(|(line, _)| breakpoints.get(&line)) {
            Some(condition) if !condition.is_empty() => self.holds(condition),
            found => Ok(found.is_some()),
        }
    }
}
