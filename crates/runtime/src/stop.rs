//! The reasons why an operation, or an engine, does not go on.

use crate::Wait;
use mundart_dialect::ErrorKind;
use mundart_ir::{BlockId, Fault, OpId, Position, Site};
use std::borrow::Cow;

/// The result of an operation. The box keeps success as cheap as a null pointer.
pub type Done<T = ()> = Result<T, Box<Stop>>;

/// Why an operation did not finish.
#[derive(Clone, Debug, PartialEq)]
pub enum Stop {
    /// A BASIC error, and the place to blame if that is not the operation's own.
    Error(Fault, Option<Site>),
    /// Tuned code met a number that is not a small whole one.
    WrongGuess,
    /// The statement is to start again.
    Again,
    /// `INPUT` has had no answer, which ends the statement or stops the program until `CONT`.
    Unanswered,
    /// `NEXT` has found a loop other than the one that it was lowered for. That one is now on top.
    OtherLoop,
    /// The statement is done, and has written to memory what the running code does not know of.
    Outdated,
    /// Something outside the program stopped it.
    Halt(Halt),
    /// It needs something first, and is then to be carried out again.
    Waiting(Wait),
}

/// A stop that `ON ERROR` cannot trap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// Ctrl-C.
    Break,
    /// Ctrl-T, which only asks for the number of the line.
    Enquiry,
    /// The keyboard's input has ended.
    OutOfKeys,
    /// The interpreter is to end: machine code returned to the system, or the host is closing.
    Quit,
}

impl Stop {
    /// The BASIC error `kind`, which arose because of `cause`.
    #[cold]
    pub fn error(kind: ErrorKind, cause: impl Into<Cow<'static, str>>) -> Box<Stop> {
        Fault::new(kind, cause).into()
    }

    /// Is the operation to be carried out again?
    pub fn is_waiting(&self) -> bool {
        matches!(self, Stop::Waiting(_))
    }

    /// An `Illegal function call`, which arose because of `cause`.
    #[cold]
    pub fn illegal(cause: impl Into<Cow<'static, str>>) -> Box<Stop> {
        Stop::error(ErrorKind::IllegalFunctionCall, cause)
    }
}

impl From<Fault> for Box<Stop> {
    fn from(fault: Fault) -> Self {
        Box::new(Stop::Error(fault, None))
    }
}

impl From<Halt> for Box<Stop> {
    fn from(halt: Halt) -> Self {
        Box::new(Stop::Halt(halt))
    }
}

impl From<Wait> for Box<Stop> {
    fn from(wait: Wait) -> Self {
        Box::new(Stop::Waiting(wait))
    }
}

/// Puts `progress` aside in `place` if `result` says that the operation is to be carried out again.
pub(crate) fn keep_if_waiting<T, P>(result: Done<T>, progress: P, place: &mut Option<P>) -> Done<T> {
    result.inspect_err(|stop| *place = stop.is_waiting().then_some(progress))
}

/// Why an engine handed control back.
#[derive(Debug)]
pub enum Outcome {
    /// The program goes on at this statement.
    Reached(Position),
    /// This block's operations are done, and its jump is an exit.
    Exit(BlockId),
    /// This operation did not finish.
    Stopped(OpId, Box<Stop>),
}
