//! `RND` and `RANDOMIZE`.
//!
//! Every original multiplies its last number, adds a little, and shuffles the bytes of the result into a new
//! fraction. A negative argument is shuffled in place of that result, and zero repeats the last number.

mod basic80;
mod denary;
mod wide;

use crate::Format;
use basic80::Basic80;
use denary::Denary;
use wide::{Pc100, Sequence, Tdl};

/// The state of a generator. The default is BASIC-80's after `RUN` or `CLEAR`.
#[derive(Clone, Debug)]
pub struct Random(Generator);

#[derive(Clone, Debug)]
enum Generator {
    Basic80(Basic80),
    Pc100(Sequence<Pc100>),
    Tdl(Sequence<Tdl>),
    Denary(Denary),
}

impl Default for Random {
    fn default() -> Self {
        Self(Generator::Basic80(Basic80::default()))
    }
}

impl Random {
    /// The generator of the original that has `format`, as it starts; BASIC-80's for [`Format::Ieee`]. The PC 100
    /// and TDL start theirs only once, and not at `RUN`, `CLEAR` or `NEW`.
    pub fn new(format: Format) -> Self {
        Self(match format {
            Format::Mbf32(_) | Format::Mbf64(_) | Format::Ieee => Generator::Basic80(Basic80::default()),
            Format::Mbf40 => Generator::Pc100(Sequence::after(wide::PC100_FIRST)),
            Format::Mbf48 => Generator::Tdl(Sequence::after(wide::TDL_FIRST)),
            Format::Decimal13 => Generator::Denary(Denary::new(13)),
            Format::Decimal10 => Generator::Denary(Denary::new(10)),
        })
    }

    /// `RND(argument)`, both in the generator's format, which for BASIC-80 is [`Format::Mbf32`]. Zero repeats the
    /// last number, and a negative argument starts a sequence that depends on it alone. Plain `RND` passes 1.
    #[inline(always)]
    pub fn next(&mut self, argument: f64) -> f64 {
        match &mut self.0 {
            Generator::Basic80(generator) => generator.next(argument),
            Generator::Denary(generator) => generator.next(argument),
            Generator::Pc100(sequence) => sequence.next(argument),
            Generator::Tdl(sequence) => sequence.next(argument),
        }
    }

    /// `RANDOMIZE seed`. In BASIC-80 the same seed gives different sequences at different times. TDL's statement
    /// has no argument and reads the processor's refresh counter, for which the low seven bits of `seed` stand.
    /// The PC 100 has no such statement, and ignores this. In the decimal formats the sequence depends on `seed` alone.
    pub fn randomize(&mut self, seed: i16) {
        match &mut self.0 {
            Generator::Basic80(generator) => generator.randomize(seed),
            Generator::Denary(generator) => generator.seed(seed as u64),
            Generator::Pc100(_) => {}
            Generator::Tdl(sequence) => *sequence = Sequence::after(wide::tdl_seed(seed)),
        }
    }
}
