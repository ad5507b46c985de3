//! Each operation of each format as a function of its own, for engines that choose once and call often.

use crate::arithmetic::Arithmetic;
use crate::basic80::{Double, Single};
use crate::binary::Binary;
use crate::format::{dispatch, per_release};
use crate::{Format, Function, Operator, Outcome, Word};

/// One operation. If that has one operand, the second is ignored. It gives [`DECLINED`] in place of an exception.
pub type Routine = extern "C" fn(Word, Word) -> Word;

/// What a [`Routine`] gives when the caller must ask the [`Format`]. A true result may have these bits too.
pub const DECLINED: Word = Word(u64::MAX);

#[inline(always)]
fn plainly(outcome: Outcome) -> Word {
    outcome.unwrap_or(DECLINED)
}

/// The routine in which `$body` has `$choice` as a constant named `$IT`, and the operands as `$a` and `$b`.
macro_rules! specialise {
    ($choice:expr, $Enum:ident { $($Case:ident)* }, |$A:ident, $IT:ident, $a:pat_param, $b:pat_param| $body:expr) => {
        match $choice {
            $($Enum::$Case => {
                extern "C" fn routine<$A: Arithmetic>($a: Word, $b: Word) -> Word {
                    const $IT: $Enum = $Enum::$Case;
                    plainly($body)
                }
                routine::<$A>
            })*
        }
    };
}

fn of_operator<A: Arithmetic>(operator: Operator) -> Routine {
    specialise!(operator, Operator { Add Subtract Multiply Divide Power }, |A, IT, a, b| A::operate(IT, a, b))
}

fn of_function<A: Arithmetic>(function: Function) -> Routine {
    specialise!(
        function,
        Function {
            Negate Abs Floor Truncate Sqrt Log Exp Sin Cos Tan Atan Cot Asin Acos Log10 Degrees Radians
            Settle SettleLimit SettleInteger
        },
        |A, IT, x, _| A::apply(IT, x)
    )
}

extern "C" fn order<A: Arithmetic>(a: Word, b: Word) -> Word {
    Word::from_int(A::compare(a, b) as i64)
}

extern "C" fn of_integer<A: Arithmetic>(n: Word, _: Word) -> Word {
    plainly(A::from_binary(Binary::from_int(n.int())))
}

extern "C" fn conversion<From: Arithmetic, To: Arithmetic>(x: Word, _: Word) -> Word {
    plainly(To::from_binary(From::to_binary(x)))
}

impl Format {
    /// [`Self::from_int`].
    pub fn integer_routine(self) -> Routine {
        dispatch!(self, A => of_integer::<A>)
    }

    /// [`Self::convert`], between formats that one program can mix.
    pub fn conversion_routine(self, to: Format) -> Option<Routine> {
        match (self, to) {
            (Self::Mbf32(release), Self::Mbf64(_)) => {
                Some(per_release!(release, R => conversion::<Single<R>, Double<R>>))
            }
            (Self::Mbf64(release), Self::Mbf32(_)) => {
                Some(per_release!(release, R => conversion::<Double<R>, Single<R>>))
            }
            _ => None,
        }
    }

    /// [`Self::operate`] for one operator.
    pub fn operator_routine(self, operator: Operator) -> Routine {
        dispatch!(self, A => of_operator::<A>(operator))
    }

    /// [`Self::apply`] for one function.
    pub fn function_routine(self, function: Function) -> Routine {
        dispatch!(self, A => of_function::<A>(function))
    }

    /// [`Self::compare`], with the integers -1, 0 and 1 for results. It never declines.
    pub fn order_routine(self) -> Routine {
        dispatch!(self, A => order::<A>)
    }
}
