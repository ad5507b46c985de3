//! The standard procedures whose body is `EXTERNAL name`.
//!
//! The name is that of an [operation of the runtime](Elan), or of something that the shared tree has already. Where
//! such a procedure yields nothing and its first parameter is a `VAR`, that is given the operation's result.

use super::Emitter;
use super::data::{Leaf, Leaves};
use crate::elan::checked::Procedure;
use crate::value::{Ty, Value, relation};
use mundart_dialect::{ErrorKind, Keyword as K};
use mundart_numbers::{Function as F, Operator};
use mundart_syntax::ast::{Binary, Elan, Eumel, ExprKind, Primitive, StatementKind as S};

fn operator(sign: &str) -> Option<Binary> {
    Some(match sign {
        "+" | "INCR" | "CAT" => Binary::Arithmetic(Operator::Add),
        "-" | "DECR" => Binary::Arithmetic(Operator::Subtract),
        "*" => Binary::Arithmetic(Operator::Multiply),
        "/" => Binary::Arithmetic(Operator::Divide),
        "**" => Binary::Arithmetic(Operator::Power),
        "DIV" => Binary::IntegerDivide,
        "AND" => Binary::And,
        "OR" => Binary::Or,
        "XOR" => Binary::Xor,
        _ => Binary::Compare(relation(sign)?),
    })
}

fn elementary(name: &str) -> Option<F> {
    Some(match name {
        "sqrt" => F::Sqrt,
        "exp" => F::Exp,
        "ln" => F::Log,
        "log10" => F::Log10,
        "sin" => F::Sin,
        "cos" => F::Cos,
        "tan" => F::Tan,
        "arcsin" => F::Asin,
        "arccos" => F::Acos,
        "arctan" => F::Atan,
        "radians" => F::Radians,
        "degrees" => F::Degrees,
        _ => return None,
    })
}

/// The functions of the other dialects.
fn function(name: &str) -> Option<K> {
    Some(match name {
        "abs" => K::Abs,
        "sgn" => K::Sgn,
        "int" => K::Int,
        "fix" => K::Fix,
        "cint" => K::Cint,
        "csng" => K::Csng,
        "length" => K::Len,
        "asc" => K::Asc,
        "chr" => K::Chr,
        "mid" => K::Mid,
        "rnd" => K::Rnd,
        "inkey" => K::Inkey,
        _ => return None,
    })
}

fn operation(name: &str) -> Option<Eumel> {
    Some(match name {
        "exact" => Eumel::Exact,
        "scan" => Eumel::Scan,
        "replace" => Eumel::Replace,
        "repeat" => Eumel::Repeat,
        "askline" => Eumel::AskLine,
        "answer" => Eumel::Answer,
        "delay" => Eumel::Delay,
        "erase" => Eumel::Erase,
        _ => Eumel::Elan(Elan::named(name)?),
    })
}

/// Lowering works out some whole numbers as real ones, and would not notice their overflow.
fn whole(value: Value) -> Value {
    if value.ty == Ty::Int { Value::function(K::Cint, Ty::Int, [value]) } else { value }
}

impl Emitter<'_> {
    pub(super) fn external(&mut self, name: &str, procedure: &Procedure, arguments: Leaves) -> Leaves {
        let signature = &procedure.signature;
        let result = signature.result.shapes().first().map(|shape| shape.ty);
        let changed = match arguments.first() {
            Some(Leaf::Place(target)) if name == "length" => return vec![Leaf::Value(self.out.length(target))],
            Some(Leaf::Place(target)) => Some(target),
            _ => None,
        };
        let values: Vec<_> = arguments.iter().map(|leaf| self.plain(Some(leaf))).collect();
        let ty = result.or(changed.map(|target| target.variable.ty)).unwrap_or(Ty::Nothing);
        let mut value = self.operate(name, &procedure.name, values, ty);
        if self.is_in_one_row && value.constant().is_none() {
            value = value.at(self.out.spot.at);
        }
        if result.is_some() {
            return vec![Leaf::Value(value)];
        }
        changed.into_iter().for_each(|target| self.out.store(target, value.clone()));
        self.out.effects += 1;
        Vec::new()
    }

    fn operate(&mut self, name: &str, sign: &str, values: Vec<Value>, ty: Ty) -> Value {
        match (name, &values[..]) {
            ("operator", [a, b]) if let Some(operator) = operator(sign) => {
                let value = a.clone().binary(operator, b.clone(), ty);
                return if operator == Binary::IntegerDivide { whole(value) } else { value };
            }
            ("operator", [a])
                if let Some(negative) = a.constant().filter(|_| sign == "-").and_then(i16::checked_neg) =>
            {
                return Value::int(negative);
            }
            ("operator", [a]) if sign == "-" => return whole(Value::new(ExprKind::Negate(a.expr.clone().into()), ty)),
            ("operator", [a]) => return Value::new(ExprKind::Not(a.expr.clone().into()), ty),
            ("same", [a]) => return a.clone().retyped(ty),
            (_, [a]) if let Some(function) = elementary(name) => {
                return Value::primitive(Primitive::Apply(function), ty, [a.clone()]);
            }
            _ if let Some(keyword) = function(name) => {
                let value = Value::function(keyword, ty, values);
                return match keyword {
                    K::Abs => whole(value),
                    K::Rnd | K::Inkey => self.out.pin(value),
                    _ => value,
                };
            }
            ("randomize", [seed]) => self.out.emit(S::Simple(K::Randomize, vec![seed.expr.clone()])),
            ("disablestop", []) => self.disable_stop(),
            ("enablestop", []) => self.enable_stop(),
            ("clearerror", []) => self.clear_error(),
            ("iserror", []) => {
                return self.state.errors.as_ref().map_or(Value::truth(false), |it| it.has_failed.value());
            }
            // The cursor must be followed from the program's first output on.
            ("trackcursor", []) => {
                self.out.declarations.push(S::Do(Value::of(Eumel::Elan(Elan::TrackCursor), Ty::Int, []).expr))
            }
            _ => match operation(name) {
                Some(operation) if ty == Ty::Nothing => self.out.run(operation, values),
                Some(operation) => return self.out.pin(Value::of(operation, ty, values)),
                None => {
                    self.out.report(self.out.spot.fault(ErrorKind::Internal, format!("there is no EXTERNAL {name}")))
                }
            },
        }
        Value::nothing()
    }
}
