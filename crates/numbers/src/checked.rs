//! Results of the originals that stop at an overflow, and the range that all of Microsoft's formats have.

use crate::binary::power_of_two;
use crate::mbf32::{BIAS, MIN_POSITIVE, TOP_EXPONENT};
use crate::{Exception, Word};

/// The result of a step that can fail.
pub(crate) type Checked = Result<f64, Exception>;

/// Nothing stands in for the result.
pub(crate) const OVERFLOW: Exception = Exception::Overflow(Word::ZERO);
pub(crate) const DIVISION_BY_ZERO: Exception = Exception::DivisionByZero(Word::ZERO);
/// The least magnitude that overflows.
pub(crate) const LIMIT: f64 = power_of_two(TOP_EXPONENT - BIAS);

#[inline(always)]
pub(crate) fn below_limit(x: f64) -> Checked {
    if x.abs() < LIMIT { Ok(x) } else { Err(OVERFLOW) }
}

/// `x`, or zero if it is too small for the range. Zero itself wraps round in the test, so the branch is all but
/// never taken and the next step need not wait for it.
#[inline(always)]
pub(crate) fn flush(x: f64) -> f64 {
    if x.abs().to_bits().wrapping_sub(1) < MIN_POSITIVE.to_bits() - 1 {
        std::hint::cold_path();
        return 0.0;
    }
    x
}
