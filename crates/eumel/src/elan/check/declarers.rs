//! Types as they are written, and the constants in them.

use super::Checker;
use super::scope::Meaning;
use crate::elan::checked::Action;
use crate::elan::tree::{Declarer, Form, Formal, Heading, Unit, Word};
use crate::elan::types::{Parameter, Signature, Type};
use crate::scan::Spot;
use crate::value::{Ty, Value};
use mundart_dialect::ErrorKind;
use mundart_syntax::ast::ExprKind;

/// The most types that one can be made of.
const HEAVIEST: usize = 1000;
const MOST_DIMENSIONS: usize = 8;

impl Checker<'_, '_> {
    pub(super) fn declarer(&mut self, declarer: &Declarer) -> Type {
        match declarer {
            Declarer::Named(name) => self.named_type(name),
            Declarer::Row(bound, element) => match (self.whole_constant(bound), self.declarer(element)) {
                (None, _) | (_, Type::Unknown) => Type::Unknown,
                (Some(..=0), _) => self.fault(bound.spot, ErrorKind::Syntax, "a ROW cannot be empty").ty,
                (Some(extent), element) => self.bounded(Type::Row(extent, element.into()), bound.spot),
            },
            Declarer::Struct(fields, spot) => {
                for (index, (name, _)) in fields.iter().enumerate().take(HEAVIEST) {
                    if fields[..index].iter().any(|(other, _)| other.text == name.text) {
                        self.fault(name.spot, ErrorKind::DuplicateDefinition, "the STRUCT has this field already");
                    }
                }
                let fields =
                    fields.iter().map(|(name, declarer)| (name.text.clone(), self.declarer(declarer))).collect();
                self.bounded(Type::Struct(fields), *spot)
            }
            Declarer::Procedure(heading) => Type::Procedure(self.signature(heading).into()),
            Declarer::Bound(spot) => self.undeclared("BOUND", *spot).ty,
        }
    }

    pub(super) fn bounded(&mut self, ty: Type, spot: Spot) -> Type {
        if ty.weight() > HEAVIEST || ty.shapes().iter().any(|shape| shape.extents.len() > MOST_DIMENSIONS) {
            let cause = format!("a type can be made of {HEAVIEST} others, with ROWs {MOST_DIMENSIONS} deep");
            return self.fault(spot, ErrorKind::OutOfMemory, cause).ty;
        }
        ty
    }

    fn named_type(&mut self, name: &Word) -> Type {
        let declared = self.meanings(&name.text).find_map(|meaning| match meaning {
            Meaning::Type(ty) => Some(ty.clone()),
            Meaning::Faulty => Some(Type::Unknown),
            _ => None,
        });
        let plain = || Type::PLAIN.iter().find(|it| it.0 == name.text).map(|it| Type::Plain(it.1));
        declared.or_else(plain).unwrap_or_else(|| self.undeclared(&name.text, name.spot).ty)
    }

    pub(super) fn parameter(&mut self, formal: &Formal) -> Parameter {
        Parameter { ty: self.declarer(&formal.declarer), is_variable: formal.is_variable }
    }

    pub(super) fn signature(&mut self, heading: &Heading) -> Signature {
        Signature {
            parameters: heading.parameters.iter().map(|formal| self.parameter(formal)).collect(),
            result: heading.result.as_ref().map_or(Type::Void, |result| self.declarer(result)),
        }
    }

    pub(super) fn whole_constant(&mut self, unit: &Unit) -> Option<i16> {
        let value = self.constant(unit)?.exactly(Ty::Int, unit.spot);
        value.map_err(|misread| self.out.report(misread)).ok()?.constant()
    }

    /// A denoter, a name that `LET` has given one, or simple arithmetic on those. `None` has been reported.
    pub(super) fn constant(&mut self, unit: &Unit) -> Option<Value> {
        let value = match &unit.form {
            Form::Number(_) | Form::Text(_) | Form::Truth(_) => match self.literal(&unit.form, unit.spot).action {
                Action::Denoter(value) => Some(value),
                _ => return None,
            },
            Form::Name(name) => match self.meanings(name).find(|it| self.is_bare(it)) {
                Some(Meaning::Denoter(value)) => Some(value.clone()),
                Some(Meaning::Faulty) => return None,
                _ => None,
            },
            Form::Section(units) if units.len() == 1 => Some(self.constant(&units[0])?),
            Form::Monadic(sign, operand) if sign == "+" => self.constant(operand)?.number(unit.spot).ok(),
            Form::Monadic(sign, operand) if sign == "-" => negative(self.constant(operand)?),
            Form::Formula(first, links) => {
                let mut value = self.constant(first)?.constant();
                for (operator, operand) in links {
                    value = value.zip(self.constant(operand)?.constant()).and_then(|(a, b)| fold(a, &operator.text, b));
                }
                value.map(Value::int)
            }
            _ => None,
        };
        if value.is_none() {
            self.fault(
                unit.spot,
                ErrorKind::Syntax,
                "expected a constant: a denoter, or a name that LET has given one",
            );
        }
        value
    }
}

fn negative(value: Value) -> Option<Value> {
    match (value.ty, &value.expr.kind) {
        (Ty::Int, _) => value.constant()?.checked_neg().map(Value::int),
        (Ty::Real, ExprKind::Negate(positive)) => Some(Value::new(positive.kind.clone(), Ty::Real)),
        _ => value.negated(Spot::default()).ok(),
    }
}

fn fold(a: i16, operator: &str, b: i16) -> Option<i16> {
    match operator {
        "+" => a.checked_add(b),
        "-" => a.checked_sub(b),
        "*" => a.checked_mul(b),
        "DIV" => a.checked_div(b),
        _ => None,
    }
}
