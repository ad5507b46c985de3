//! The names of the standard functions.

use crate::value::Ty;
use mundart_numbers::Function as F;

pub(super) const PI: &str = "3.141592653590";

/// The functions from a double to a double.
pub(super) fn elementary(name: &str) -> Option<F> {
    Some(match name {
        "sin" => F::Sin,
        "cos" => F::Cos,
        "tan" => F::Tan,
        "cot" => F::Cot,
        "asn" => F::Asin,
        "acs" => F::Acos,
        "atn" => F::Atan,
        "rad" => F::Radians,
        "deg" | "dec" => F::Degrees,
        "exp" => F::Exp,
        "log" => F::Log,
        "lgt" => F::Log10,
        "sqr" => F::Sqrt,
        _ => return None,
    })
}

/// Those of a standard function. One of type `Nothing` takes any number as it is.
pub(super) fn parameters(name: &str) -> Option<&'static [Ty]> {
    Some(match name {
        "pi" | "rnd" => &[],
        "abs" | "ent" | "int" | "sgn" => &[Ty::Nothing],
        "len" | "length" => &[Ty::Text],
        "chr$" => &[Ty::Int],
        "scn" => &[Ty::Text, Ty::Text, Ty::Int, Ty::Int],
        "ext$" => &[Ty::Text, Ty::Int, Ty::Int],
        "rep$" => &[Ty::Text, Ty::Text, Ty::Text, Ty::Int, Ty::Int],
        _ => elementary(name).map(|_| &[Ty::Real])?,
    })
}
