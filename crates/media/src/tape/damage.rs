//! Says what is wrong with a recording, where in its text, and when on the tape.

use std::fmt;

/// A place on the tape, or a length of it, in seconds. It prints as minutes and seconds: `12:03.5`.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Time(pub f64);

/// One reason to distrust a recording. It prints as a line of ASCII: `block 3 at 0:12.4: bad checksum`.
#[derive(Clone, Debug, PartialEq)]
pub struct Damage {
    /// The part of the recording.
    pub place: Place,
    /// Where to listen.
    pub time: Time,
    /// What is wrong there.
    pub cause: Cause,
}

/// A part of a recording.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// No part in particular.
    Whole,
    /// Lines of the text, counted from 1.
    Lines {
        /// The first of them.
        first: usize,
        /// The last of them.
        last: usize,
        /// The BASIC line number that the first one starts with, if that is beyond doubt.
        label: Option<u32>,
    },
    /// Blocks, counted from 0 as on the tape.
    Blocks {
        /// The first of them.
        first: usize,
        /// The last of them.
        last: usize,
    },
}

/// What can be wrong with a recording.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// The bytes do not add up to the checksum.
    BadChecksum,
    /// The tones were too weak or too disturbed to be sure of the bytes.
    Unclear,
    /// The bytes fall out of step, as at a splice: some may be lost.
    OutOfStep,
    /// A block has more or fewer bytes than it must.
    WrongLength,
    /// Blocks were not found.
    Missing,
    /// The beginning was not found.
    NoStart,
    /// The end was not found.
    NoEnd,
    /// Two channels hold different recordings at the same time. Only one is kept.
    ChannelsDiffer,
    /// The file is a memory dump by the AIM 65's monitor.
    NotText,
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tenths = (self.0 * 10.0).round() as u64;
        f.pad(&format!("{}:{:02}.{}", tenths / 600, tenths / 10 % 60, tenths % 10))
    }
}

impl fmt::Display for Damage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let span = |noun, first, last| match first == last {
            true => format!("{noun} {first}"),
            false => format!("{noun}s {first}-{last}"),
        };
        match self.place {
            Place::Whole => {}
            Place::Blocks { first, last } => write!(f, "{} ", span("block", first, last))?,
            Place::Lines { first, last, label } => {
                write!(f, "{} ", span("line", first, last))?;
                if let Some(label) = label {
                    write!(f, "(BASIC line {label}{}) ", if first == last { "" } else { " on" })?;
                }
            }
        }
        write!(f, "at {}: {}", self.time, self.cause)
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::BadChecksum => "bad checksum",
            Self::Unclear => "unclear signal",
            Self::OutOfStep => "bytes out of step; some may be lost",
            Self::WrongLength => "wrong length",
            Self::Missing => "missing",
            Self::NoStart => "the start is missing",
            Self::NoEnd => "the end is missing",
            Self::ChannelsDiffer => "another channel holds a different recording; read them apart",
            Self::NotText => "a memory dump, not text",
        })
    }
}
