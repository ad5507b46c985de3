//! Breakpoints, stepping and variables.

use super::Machine;
use crate::Answer;
use mundart_session::{Breakpoints, Stride};
use serde::{Deserialize, Serialize};

#[derive(Default)]
pub struct Debugger {
    pub is_paused: bool,
    /// Where the editor has its marks, and the lines that those were in when they were last looked up.
    places: Vec<u32>,
    breakpoints: Option<Breakpoints>,
    stride: Option<Stride>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Gait {
    /// To the next line.
    Step,
    /// The same, over subroutines.
    Over,
    /// To the next breakpoint.
    On,
}

#[derive(Serialize)]
pub struct Inspection {
    /// Each as an assignment.
    variables: Vec<String>,
    stack: Vec<String>,
    /// The expression's value, or why it has none.
    value: Option<Answer<String>>,
}

impl Debugger {
    /// Must the program be taken one statement at a time?
    pub fn is_watching(&self) -> bool {
        self.stride.is_some() || !self.places.is_empty()
    }

    /// The run is over.
    pub fn rest(&mut self) {
        (self.is_paused, self.stride) = (false, None);
    }

    pub fn forget_breakpoints(&mut self) {
        *self = Self::default();
    }
}

impl Machine {
    /// Stops before the lines at these `places` of the editor's text.
    pub fn set_breakpoints(&mut self, places: Vec<u32>) {
        (self.debugger.places, self.debugger.breakpoints) = (places, None);
        self.count_afresh();
    }

    /// Goes on from a pause. A running program is brought to one, and if none runs, it is started.
    pub fn go(&mut self, gait: Gait) -> Answer {
        let is_under_way = self.session.is_running();
        if !is_under_way {
            self.run()?;
        }
        self.debugger.stride = match gait {
            Gait::Step => Some(Stride::step(&self.session)),
            Gait::Over => Some(Stride::over(&self.session)),
            Gait::On => None,
        };
        match std::mem::take(&mut self.debugger.is_paused) {
            true => self.allow(Some(1)),
            false => self.count_afresh(),
        }
        Ok(())
    }

    pub(super) fn look_for_breakpoint(&mut self) {
        if !self.debugger.is_watching() {
            return;
        }
        if self.debugger.breakpoints.is_none() {
            let document = self.document();
            let lines = self.debugger.places.iter().filter_map(|&it| document.number_at(document.position(it)));
            self.debugger.breakpoints = Some(lines.map(|line| (line, Vec::new())).collect());
        }
        let Debugger { is_paused, breakpoints, stride, .. } = &mut self.debugger;
        *is_paused = stride.as_mut().is_some_and(|stride| stride.has_ended(&self.session))
            || breakpoints.as_ref().is_some_and(|it| self.session.is_at(it).unwrap_or(true));
    }

    /// Where the editor has the line before which the program is paused.
    pub(super) fn paused_place(&mut self) -> Option<u32> {
        let (line, _) = self.session.next_line().filter(|_| self.debugger.is_paused)?;
        let document = self.document();
        document.start_of_line(line).map(|position| document.offset(position))
    }

    /// An `expression` is worked out only while the program stands still, since it may have effects.
    pub fn inspect(&mut self, expression: &str) -> Inspection {
        let is_asked = !expression.trim().is_empty() && (self.debugger.is_paused || !self.session.is_running());
        let value = is_asked.then(|| {
            let expression = self.session.console_mut().alphabet.spell(expression);
            self.session.value_of(&expression).map(|value| self.session.console().alphabet.text(&value))
        });
        let variables = self.session.variables().iter().map(|it| self.session.console().alphabet.text(it)).collect();
        Inspection { variables, stack: self.session.stack(), value }
    }
}
