//! What every format provides.

use crate::binary::Binary;
use crate::decimal::{Decimal, Numeral, Precision, Style};
use crate::{Function, Operator, Outcome, Word};
use std::cmp::Ordering;

/// What a number format provides. The methods of [`Format`](crate::Format) with the same names state the contracts.
pub(crate) trait Arithmetic {
    /// How the format's numbers are printed.
    const STYLE: Style;

    fn operate(operator: Operator, a: Word, b: Word) -> Outcome;
    fn apply(function: Function, x: Word) -> Outcome;
    fn compare(a: Word, b: Word) -> Ordering;
    fn round_to_int(x: Word) -> Option<i16>;
    fn to_bytes(x: Word) -> Vec<u8>;
    fn from_bytes(bytes: &[u8]) -> Word;

    /// The exact value.
    fn to_binary(x: Word) -> Binary;
    /// The value rounded to this format.
    fn from_binary(x: Binary) -> Outcome;
    /// The digits that the original finds for the magnitude of `x`.
    fn to_decimal(x: Word, precision: Precision) -> Decimal;
    /// The value that the original finds for these digits.
    fn from_numeral(numeral: Numeral) -> Outcome;
}
