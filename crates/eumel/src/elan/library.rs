//! ELAN's everyday procedures. Blanks in a name do not count, so `put line` is `putline`.

use super::Elan;
use crate::basic::{PI, elementary};
use crate::cursor::Read;
use crate::scan::Spot;
use crate::value::Ty::{Bool, File, Int, Real, Text};
use crate::value::{Ty, Value};
use crate::variable::Target;
use mundart_dialect::{ErrorKind, Keyword as K};
use mundart_numbers::Operator::{Add, Multiply, Subtract};
use mundart_syntax::ast::{Eumel as E, Primitive, PrintItem, Relation, StatementKind as S};

const WITHOUT_ARGUMENTS: &str = "pi e maxint minint maxreal random line page incharety";
const WITH_ARGUMENTS: &str = "abs sign min max int real floor frac round sqrt sin cos tan arctan exp ln log10 random \
    initializerandom text length code subtext pos compress put out putline write line pause errorstop file eof lines reset";
/// They change their first argument, or the one after a file.
const CHANGING: &str = "get getline inchar change changeall replace";

fn is_among(names: &str, name: &str) -> bool {
    names.split_whitespace().any(|other| other == name)
}

/// A variable of BASIC hides `e`, `line` and their kind.
pub(super) fn is_known(name: &str, has_arguments: bool) -> bool {
    match has_arguments {
        true => is_among(WITH_ARGUMENTS, name) || is_among(CHANGING, name),
        false => is_among(WITHOUT_ARGUMENTS, name),
    }
}

fn spelt(value: Value) -> Value {
    match value.ty {
        Int => value.digits(),
        Real => Value::of(E::ElanReal, Text, [value]),
        _ => value,
    }
}

fn misfit(name: &str, spot: Spot) -> crate::cursor::Misread {
    spot.fault(ErrorKind::TypeMismatch, format!("no form of {name} that mundart has takes these arguments"))
}

impl Elan<'_> {
    pub(super) fn library(&mut self, name: &str, spot: Spot) -> Read<Value> {
        let (mut values, mut target) = (Vec::new(), None);
        if self.cursor.eat("(") {
            loop {
                if is_among(CHANGING, name) && target.is_none() && self.cursor.word(0) != "file" {
                    target = Some(self.changeable()?);
                } else {
                    values.push(self.formula().map(|value| self.out.pin(value))?);
                }
                if !self.cursor.eat(",") {
                    break;
                }
            }
            self.expect(")")?;
        }
        match target {
            Some(target) => self.change(name, &target, values, spot).map(|()| Value::nothing()),
            None => self.standard(name, values, spot),
        }
    }

    /// The `values` can be used more than once.
    pub(super) fn standard(&mut self, name: &str, values: Vec<Value>, spot: Spot) -> Read<Value> {
        let types: Vec<Ty> = values.iter().map(|value| value.ty).collect();
        let [a, b, c] = [0, 1, 2].map(|index| values.get(index).cloned().unwrap_or_else(Value::nothing));
        let basic_name =
            [("sqrt", "sqr"), ("ln", "log"), ("log10", "lgt"), ("arctan", "atn")].iter().find(|it| it.0 == name);
        let (one, all) = (Value::int(1), Value::int(i16::MAX));
        Ok(match (name, &types[..]) {
            (_, [Real]) if let Some(function) = elementary(basic_name.map_or(name, |it| it.1)) => {
                Value::primitive(Primitive::Apply(function), Real, [a])
            }
            ("pi", []) => self.out.numeral(PI, spot)?,
            ("e", []) => self.out.numeral("2.718281828459", spot)?,
            ("maxreal", []) => self.out.numeral("9.999999999999e126", spot)?,
            ("maxint", []) => all,
            ("minint", []) => all.negated(spot)?,
            ("abs", &[ty @ (Int | Real)]) => Value::function(K::Abs, ty, [a]),
            ("sign", [Int | Real]) => Value::function(K::Sgn, Int, [a]),
            ("min" | "max", [Int, Int] | [Real, Real]) => {
                let (result, relation) =
                    (self.out.temporary(a), if name == "min" { Relation::LESS } else { Relation::GREATER });
                self.out.only_if(b.clone().compared(relation, result.value()), result.whole().assignment(b));
                result.value()
            }
            ("int", [Real]) => a.truncated(),
            ("real", [Int]) => a.real(),
            ("int", [Text]) => Value::of(E::LeadingNumber, Real, [a]).truncated(),
            ("real", [Text]) => Value::of(E::LeadingNumber, Real, [a]),
            ("floor", [Real]) => Value::function(K::Fix, Real, [a]),
            ("frac", [Real]) => a.clone().with(Subtract, Value::function(K::Fix, Real, [a])),
            ("round", [Real, Int]) => Value::of(E::Round, Real, [a, b]),
            ("random", []) => Value::function(K::Rnd, Real, []),
            ("random", [Int, Int]) => {
                let count = b.real().with(Subtract, a.clone()).with(Add, one);
                Value::function(K::Int, Real, [Value::function(K::Rnd, Real, []).with(Multiply, count)])
                    .with(Add, a)
                    .rounded()
            }
            ("text", [Int | Real]) => spelt(a),
            ("text", [Int, Int]) => Value::of(E::Fit, Text, [a.digits(), b.negated(spot)?]),
            ("text", [Text, Int]) => Value::of(E::Fit, Text, [a, b]),
            ("text", [Real, Int, Int]) => Value::of(E::ElanFixed, Text, [a, b, c]),
            ("length", [Text]) => Value::function(K::Len, Int, [a]),
            ("code", [Text]) => Value::function(K::Asc, Int, [a]),
            ("code", [Int]) => Value::function(K::Chr, Text, [a]),
            ("subtext", [Text, Int]) => Value::of(E::Subtext, Text, [a, b, all]),
            ("subtext", [Text, Int, Int]) => Value::of(E::Subtext, Text, [a, b, c]),
            ("pos", [Text, Text]) => Value::of(E::Scan, Int, [a, b, one.clone(), one]),
            ("pos", [Text, Text, Int]) => Value::of(E::Scan, Int, [a, b, one, c]),
            ("compress", [Text]) => Value::of(E::Compress, Text, [a]),
            ("incharety", []) => Value::function(K::Inkey, Text, []),
            ("file", [Int]) => a.retyped(File),
            ("lines", [File]) => Value::of(E::Lines, Real, [a]).rounded(),
            ("eof", [File]) => Value::of(E::Where, Real, [a.clone()])
                .compared(Relation::GREATER, Value::of(E::Lines, Real, [a]))
                .retyped(Bool),
            _ => self.action(name, &types, [a, b]).map(|()| Value::nothing()).ok_or_else(|| misfit(name, spot))?,
        })
    }

    fn action(&mut self, name: &str, types: &[Ty], [a, b]: [Value; 2]) -> Option<()> {
        match (name, types) {
            ("put", [Int | Real | Text]) => self.out.show(PrintItem::Value(spelt(a).with(Add, Value::text(" ")).expr)),
            ("out" | "write", [Text]) => self.out.show(PrintItem::Value(a.expr)),
            ("putline", [Text]) => {
                [PrintItem::Value(a.expr), PrintItem::NewLine].into_iter().for_each(|it| self.out.show(it))
            }
            ("line", []) => self.out.show(PrintItem::NewLine),
            ("line", [Int]) => self.out.count(a, &mut |out, _| out.show(PrintItem::NewLine)),
            ("page", []) => self.out.run(E::Erase, []),
            ("pause", [Int]) => self.out.run(E::Delay, [a]),
            ("errorstop", [Text]) => self.out.run(E::Fail, [a]),
            ("initializerandom", [Int]) => self.out.emit(S::Simple(K::Randomize, vec![a.expr])),
            ("putline" | "put", [File, Text]) => self.out.run(E::Write, [a, b]),
            ("put", [File, Int | Real]) => self.out.run(E::Write, [a, b.digits()]),
            ("reset", [File]) => self.out.run(E::Seek, [a, Value::int(1).real()]),
            _ => return None,
        }
        Some(())
    }

    fn change(&mut self, name: &str, target: &Target, values: Vec<Value>, spot: Spot) -> Read {
        let types: Vec<Ty> = [target.variable.ty].into_iter().chain(values.iter().map(|value| value.ty)).collect();
        let [a, b] = [0, 1].map(|index| values.get(index).cloned().unwrap_or_else(Value::nothing));
        let (answer, one) = (Value::of(E::Answer, Text, []), Value::int(1));
        let text = match (name, &types[..]) {
            _ if target.subscripts.len() < target.variable.extents.len() => self.element(target, spot)?,
            ("get", [Int | Real | Text]) => Value::of(E::AskWord, Text, []),
            ("get", [Int | Real | Text, File]) | ("getline", [Text, File]) => Value::of(E::Read, Text, [a]),
            ("inchar", [Text]) => Value::of(E::Key, Text, []),
            ("getline", [Text]) => {
                self.out.run(E::AskLine, [Value::text(""), Value::truth(false)]);
                answer
            }
            ("change" | "changeall", [Text, Text, Text]) => Value::of(
                E::Replace,
                Text,
                [self.out.fetch(target), a, b, Value::int(if name == "change" { 1 } else { -1 }), one],
            ),
            ("replace", [Text, Int, Text]) => {
                self.out.fetch(target);
                self.out.emit(S::Overwrite { place: target.place(), start: a.expr, count: None, value: b.expr });
                target.value()
            }
            _ => return Err(misfit(name, spot)),
        };
        self.out.effects += 1;
        self.out.assign_text(target, text);
        Ok(())
    }
}
