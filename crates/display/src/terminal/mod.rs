//! Terminals: which bytes ask for which [`Action`]s.
//!
//! A [`Terminal`] is a table, and a [`Decoder`] follows it. Whatever the table lacks is swallowed whole, so nothing
//! that a program prints can do more than an action can.

mod ansi;
mod decoder;
mod tables;

pub use decoder::Decoder;
pub use tables::TERMINALS;

use crate::Action;

type Codes<T> = &'static [(u8, T)];
type Actions = &'static [Action];

/// The codes of one kind of terminal. Each kind also understands ANSI's control sequences.
#[derive(Debug)]
pub struct Terminal {
    /// Its names, the usual one first.
    pub names: &'static [&'static str],
    /// What it was called.
    pub title: &'static str,
    /// What its keys for left, right, up and down send.
    pub cursor_keys: [&'static [u8]; 4],
    /// Its single codes, besides those of every terminal. The earlier tables go first.
    controls: &'static [Codes<Actions>],
    /// What can follow Escape.
    escapes: &'static [Codes<Escape>],
}

/// What the byte after Escape starts.
#[derive(Clone, Copy, Debug)]
enum Escape {
    /// Nothing more.
    Does(Actions),
    /// A row and a column, each with a blank's code added.
    Address,
    /// One more byte, which chooses.
    Chooses(Codes<Actions>),
    /// So many more bytes, which ask for something that is not done.
    Skips(u8),
    /// A text that is not shown, up to a bell, a line end or the next Escape.
    Text,
}

impl Terminal {
    /// Finds one by any of its names, whatever their case.
    pub fn named(name: &str) -> Option<&'static Terminal> {
        TERMINALS.into_iter().find(|terminal| terminal.names.iter().any(|it| it.eq_ignore_ascii_case(name)))
    }

    /// The console of Robotron's computers.
    pub fn scp() -> &'static Terminal {
        &tables::SCP
    }

    /// The screen of a home computer under BASICODE.
    pub fn basicode() -> &'static Terminal {
        &tables::BASICODE
    }

    /// Its usual name.
    pub fn name(&self) -> &'static str {
        self.names[0]
    }
}

fn find<T: Copy>(tables: &[Codes<T>], code: u8) -> Option<T> {
    tables.iter().copied().flatten().find(|(other, _)| *other == code).map(|&(_, meaning)| meaning)
}
