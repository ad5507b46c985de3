//! What a dialect chooses: a format for each type, and a notation.

use crate::{Format, Release};

/// How a dialect writes numbers.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Notation {
    /// With types, `D` exponents, and hexadecimal and octal integers.
    Basic80(Release),
    /// Decimal only. Every number is a [`Number::Single`].
    Pc100,
    /// Decimal, or hexadecimal after `&`. Every number is a [`Number::Single`].
    Tdl,
}

/// The formats behind a dialect's two floating-point types, and how it writes numbers.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Formats {
    /// The format of `!` values.
    pub single: Format,
    /// The format of `#` values.
    pub double: Format,
    /// The grammar that [`Self::read`] follows.
    pub notation: Notation,
}

impl Formats {
    /// The formats of BASIC-80 5.21.
    pub const MBF: Self = Self::basic80(Release::V521);
    /// The PC 100's format for both types.
    pub const MBF40: Self = Self { single: Format::Mbf40, double: Format::Mbf40, notation: Notation::Pc100 };
    /// TDL's format for both types.
    pub const MBF48: Self = Self { single: Format::Mbf48, double: Format::Mbf48, notation: Notation::Tdl };
    /// EUMEL's format for both types, in the notation of BASIC-80.
    pub const DECIMAL13: Self = Self { single: Format::Decimal13, double: Format::Decimal13, ..Self::MBF };
    /// The RDK extension's format for both types, in the notation of BASIC-80.
    pub const DECIMAL10: Self = Self { single: Format::Decimal10, double: Format::Decimal10, ..Self::MBF };
    /// The host's `f64` for both types, in the notation of BASIC-80.
    pub const IEEE: Self = Self::MBF.ieee();

    /// The formats of one release of BASIC-80.
    pub const fn basic80(release: Release) -> Self {
        Self { single: Format::Mbf32(release), double: Format::Mbf64(release), notation: Notation::Basic80(release) }
    }

    /// The host's `f64` for both types, in the same notation.
    pub const fn ieee(self) -> Self {
        Self { single: Format::Ieee, double: Format::Ieee, ..self }
    }
}
