//! Slowing a program to the speed of its day.

use mundart_dialect::{Dialect, Quirk};
use std::time::Duration;

/// What a home computer took for one turn of an empty loop.
const PERIOD_STATEMENT: Duration = Duration::from_millis(1);
/// How far a slowed program may run ahead of its time, or catch up after falling behind.
const SLACK: Duration = Duration::from_millis(10);

/// The timetable of a slowed program. Its times count from any moment that the front end likes.
#[derive(Clone, Copy, Debug)]
pub struct Pace {
    statement: Duration,
    due: Duration,
}

impl Pace {
    /// For `factor` times the speed of a home computer.
    pub fn new(factor: f64) -> Self {
        Self { statement: PERIOD_STATEMENT.div_f64(factor), due: Duration::ZERO }
    }

    /// Do the programs of `dialect` time themselves, so that a person wants them slowed?
    pub fn suits(dialect: &Dialect) -> bool {
        dialect.has(Quirk::StandardRoutines)
    }

    /// How many statements may run at a stretch.
    pub fn slice(&self) -> u64 {
        SLACK.div_duration_f64(self.statement).max(1.0) as u64
    }

    /// Counts `statements` that have run by `now`, and gives the time at which the next one is due.
    pub fn spend(&mut self, statements: u64, now: Duration) -> Duration {
        self.due = self.due.max(now.saturating_sub(SLACK)) + self.statement.mul_f64(statements as f64);
        self.due
    }
}
