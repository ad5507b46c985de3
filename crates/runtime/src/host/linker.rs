//! The routines and programs that a compiled program has been linked with.

use super::Absent;
use crate::FileName;
use std::io;

/// What the linker has left for a compiled program.
pub trait Linker {
    /// Calls a routine that was linked with the program.
    fn call(&mut self, _call: &mut Foreign) -> io::Result<()> {
        Err(io::Error::other("no such routine has been linked"))
    }

    /// Changes over to the routines of the linked program `name`, and gives its stored text.
    fn chain(&mut self, _name: &FileName) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::NotFound.into())
    }
}

impl Linker for Absent {}

/// A call of one of the host's routines, which may change the values.
#[derive(Debug)]
pub struct Foreign<'a> {
    /// Its name, in capitals.
    pub name: &'a str,
    /// The variables and arrays that the arguments are in.
    pub values: Vec<Values>,
    /// For each argument, which of those it is in, and its index there.
    pub arguments: Vec<(usize, usize)>,
}

/// A variable or an array in the host's own types.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the names are the types")]
pub enum Values {
    Integers(Vec<i16>),
    Singles(Vec<f32>),
    Doubles(Vec<f64>),
    Texts(Vec<Vec<u8>>),
}
