//! The list of formats, and the one place that picks between them.
//!
//! To add a format, implement [`Arithmetic`] in a module of its own, then name it in [`Format`] and in
//! `dispatch!`. The methods are inlined, so a caller that knows its format pays nothing for the choice.

use crate::arithmetic::Arithmetic;
use crate::binary::Binary;
use crate::decimal::{Numeral, Precision};
use crate::denary::{Decimal10, Decimal13};
use crate::{Function, Operator, Outcome, Picture, Release, Word, picture, print};
use std::cmp::Ordering;

/// A way to store numbers and calculate with them.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Format {
    /// Microsoft binary format, single precision. The word is the `f64` of the same value.
    Mbf32(Release),
    /// Microsoft binary format, double precision. In the interpreters, `^` and the functions from `SQR` on
    /// are only as precise as a single.
    Mbf64(Release),
    /// The PC 100's five bytes. The word is the `f64` of the same value, which may have a guard byte: see
    /// [`Format::has_guard`].
    Mbf40,
    /// TDL's six bytes. The word is the `f64` of the same value.
    Mbf48,
    /// The host's `f64` and its mathematical functions.
    Ieee,
    /// EUMEL's 13 decimal digits, from 1E-126 to below 1E+127. The word is the nearest `f64`.
    Decimal13,
    /// The 10 decimal digits of the RDK extension, from 1E-5001 to below 1E+4999. `+ - * /` cut off towards zero.
    /// From 1E-307 to below 1E+308 the word is the nearest `f64`. Beyond, it is a tiny or huge `f64` that only has
    /// the right sign and order.
    Decimal10,
}

/// A number as its sign and decimal digits: the value is `±0.d₁d₂… × 10^exponent`.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Digits {
    /// Whether the number is below zero.
    pub negative: bool,
    /// In ASCII, without leading or trailing zeros. Zero has none.
    pub digits: Vec<u8>,
    /// The places before the point; if negative, the zeros after it. It is 0 for zero.
    pub exponent: i32,
}

/// Evaluates `$body` with the constant `$R` for the discriminant of `$release`.
macro_rules! per_release {
    ($release:expr, $R:ident => $body:expr) => {
        $crate::format::per_release!($release, $R => $body, V451 V52 V521 Compiled)
    };
    ($release:expr, $R:ident => $body:expr, $($Case:ident)*) => {
        match $release {
            $($crate::Release::$Case => {
                const $R: usize = $crate::Release::$Case as usize;
                $body
            })*
        }
    };
}
pub(crate) use per_release;

/// Evaluates `$body` with `$A` naming the [`Arithmetic`] of `$format`.
macro_rules! dispatch {
    ($format:expr, $A:ident => $body:expr) => {
        match $format {
            Format::Mbf32(release) => $crate::format::per_release!(release, R => {
                type $A = crate::basic80::Single<R>;
                $body
            }),
            Format::Mbf64(release) => $crate::format::per_release!(release, R => {
                type $A = crate::basic80::Double<R>;
                $body
            }),
            Format::Mbf40 => {
                type $A = crate::mbf40::Mbf40;
                $body
            }
            Format::Mbf48 => {
                type $A = crate::mbf48::Mbf48;
                $body
            }
            Format::Ieee => {
                type $A = crate::ieee::Ieee;
                $body
            }
            Format::Decimal13 => {
                type $A = crate::denary::Decimal13;
                $body
            }
            Format::Decimal10 => {
                type $A = crate::denary::Decimal10;
                $body
            }
        }
    };
}
pub(crate) use dispatch;

impl Format {
    /// Whether results carry more bits than a variable holds. If so, [`Function::Settle`] must be applied to
    /// whatever is stored, and to the left operand of [`Self::operate`] and [`Self::compare`].
    #[inline(always)]
    pub const fn has_guard(self) -> bool {
        matches!(self, Self::Mbf40)
    }

    /// `a operator b`.
    #[inline(always)]
    pub fn operate(self, operator: Operator, a: Word, b: Word) -> Outcome {
        dispatch!(self, A => A::operate(operator, a, b))
    }

    /// `function(x)`.
    #[inline(always)]
    pub fn apply(self, function: Function, x: Word) -> Outcome {
        dispatch!(self, A => A::apply(function, x))
    }

    /// How `a` stands to `b`.
    #[inline(always)]
    pub fn compare(self, a: Word, b: Word) -> Ordering {
        dispatch!(self, A => A::compare(a, b))
    }

    /// The value of `n`, rounded as a product would be if it needs more bits than the format has. The decimal
    /// formats round halves away from zero.
    #[inline]
    pub fn from_int(self, n: i64) -> Word {
        match self {
            Self::Mbf64(_) => crate::mbf64::from_int(n),
            _ if n.unsigned_abs() <= 1 << f32::MANTISSA_DIGITS => Word::from_f64(n as f64),
            _ => crate::regardless(dispatch!(self, A => A::from_binary(Binary::from_int(n)))),
        }
    }

    /// The value of `x`, if that is exactly a whole number of 32 bits.
    #[inline]
    pub fn to_int(self, x: Word) -> Option<i32> {
        match self {
            Self::Mbf64(_) => crate::mbf64::to_int(x),
            _ => Some(x.f64() as i32).filter(|&whole| f64::from(whole) == x.f64()),
        }
    }

    /// The integer that a subscript or a logical operator makes of `x`.
    ///
    /// For BASIC-80, [`Self::Ieee`] and the decimal formats that is `CINT`: halves go away from zero, and `None` is
    /// a fatal `Overflow`. Only [`Release::V451`] takes the floor instead.
    /// The others take the floor, and `None` is an illegal argument. [`Self::Mbf40`] wants a magnitude below 32768.
    /// [`Self::Mbf48`] wants one below 65536, and keeps the low 16 bits.
    #[inline]
    pub fn round_to_int(self, x: Word) -> Option<i16> {
        dispatch!(self, A => A::round_to_int(x))
    }

    /// `CSNG` and `CDBL`: the value of `x`, rounded to the format `to`.
    #[inline]
    pub fn convert(self, x: Word, to: Format) -> Outcome {
        if self == to {
            return Ok(x);
        }
        // Between decimal formats, the way through binary would blur the halves.
        match (self, to) {
            (Self::Decimal13, Self::Decimal10) => return Decimal10::round(Decimal13::unpack(x.f64())),
            (Self::Decimal10, Self::Decimal13) => return Decimal13::round(Decimal10::unpack(x.f64())),
            _ => {}
        }
        let exact = dispatch!(self, A => A::to_binary(x));
        dispatch!(to, A => A::from_binary(exact))
    }

    /// The `f64` nearest to `x`.
    #[inline]
    pub fn to_f64(self, x: Word) -> f64 {
        dispatch!(self, A => A::to_binary(x)).to_f64()
    }

    /// `MKS$` and `MKD$`: the bytes of `x` as the original stores them. The decimal formats give those of the word.
    pub fn to_bytes(self, x: Word) -> Vec<u8> {
        dispatch!(self, A => A::to_bytes(x))
    }

    /// `CVS` and `CVD`. Surplus bytes are ignored, and too few give zero.
    pub fn from_bytes(self, bytes: &[u8]) -> Word {
        dispatch!(self, A => A::from_bytes(bytes))
    }

    /// π, rounded to the format.
    pub fn pi(self) -> Word {
        let pi = Binary { negative: false, exponent: 2, significand: 0xC90F_DAA2_2168_C235 };
        crate::regardless(dispatch!(self, A => A::from_binary(pi)))
    }

    /// The digits that [`Self::print`] shows. In the decimal formats they are the exact value.
    pub fn digits(self, x: Word) -> Digits {
        let number = dispatch!(self, A => A::to_decimal(x, Precision::Full));
        let all = crate::decimal::Digits::of(number.digits);
        let all = all.as_bytes();
        let count = all.iter().rposition(|&digit| digit != b'0').map_or(0, |last| last + 1);
        Digits {
            negative: self.compare(x, Word::ZERO).is_lt(),
            digits: all[..count].to_vec(),
            exponent: if count == 0 { 0 } else { all.len() as i32 + number.exponent },
        }
    }

    /// Appends `x` as `STR$` gives it: with a leading blank or minus, and no trailing blank.
    pub fn print(self, x: Word, out: &mut Vec<u8>) {
        dispatch!(self, A => print::print::<A>(x, out))
    }

    /// Like [`Self::print`], with at most `digits` significant digits, as after TDL's `PRECISION`. Zero asks for
    /// all of them.
    pub fn print_digits(self, x: Word, digits: u8, out: &mut Vec<u8>) {
        dispatch!(self, A => picture::print_digits::<A>(x, digits, out))
    }

    /// Appends `x` as a numeric field of `PRINT USING` shows it.
    pub fn print_picture(self, x: Word, picture: &Picture, out: &mut Vec<u8>) {
        dispatch!(self, A => picture::print::<A>(x, picture, out))
    }

    /// The value of an unsigned numeral.
    pub(crate) fn evaluate(self, numeral: Numeral) -> Outcome {
        dispatch!(self, A => A::from_numeral(numeral))
    }
}
