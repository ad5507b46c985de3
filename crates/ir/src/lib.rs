//! The typed intermediate form that both engines run.
//!
//! A [`Unit`] is a graph of [`Block`]s of [`Op`]s on numbered [`Slot`]s. Every statement starts a block, so
//! execution can begin at any of them.
//!
//! * [`lower`] makes a unit from a script. Declarations such as `DEFINT` take effect when they run, so a unit
//!   is valid for one [`Environment`] only; a statement that would change it leaves the engine.
//! * [`tune`] makes a faster unit from that, in which numbers that look like small whole numbers are machine
//!   integers. It checks that guess as it runs, and can fall back to the plain unit in mid-statement.

mod access;
mod environment;
mod lower;
mod op;
mod service;
mod show;
mod symbols;
mod tune;
mod unit;

pub use access::{Access, Watch};
pub use environment::Environment;
pub use lower::{Names, lower, packed};
pub use mundart_syntax::ast::Relation;
pub use mundart_syntax::{Fault, Position};
pub use op::{
    Direction, Exit, IntegerOp, Jump, LoopKey, NOT_AN_INTEGER, Op, SMALL, floor_integer, floor_quotient, small_integer,
};
pub use service::{Builtin, Entered, Frame, Input, Print, Service};
pub use symbols::{ArrayId, Kind, Slot, Symbols, Type, Variable, View};
pub use tune::{Holder, Refusals, Restore, Tuned, tune};
pub use unit::{Block, BlockId, Count, OpId, Site, Unit};
