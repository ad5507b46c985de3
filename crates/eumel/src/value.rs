//! Expressions with their types, and the operators that both languages have.

use crate::cursor::{Misread, Read};
use crate::scan::Spot;
use mundart_dialect::{Dialect, ErrorKind, Keyword};
use mundart_numbers::{Number, Operator, ReadAs};
use mundart_syntax::ast::{Binary, Eumel, Expr, ExprKind, Offset, Primitive, Relation, Type};

/// ELAN's plain types. BASIC's single is `Int`, and its double is `Real`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Ty {
    Int,
    Real,
    Text,
    Bool,
    /// No value at all.
    Nothing,
}

impl Ty {
    pub(crate) fn held(self) -> Type {
        match self {
            Ty::Real => Type::Single,
            Ty::Text => Type::Text,
            _ => Type::Integer,
        }
    }

    pub(crate) fn is_number(self) -> bool {
        matches!(self, Ty::Int | Ty::Real)
    }

    /// The letter that the runtime knows it by.
    pub(crate) fn letter(self) -> u8 {
        match self {
            Ty::Real => b'D',
            Ty::Text => b'T',
            _ => b'S',
        }
    }

    pub(crate) fn described(self) -> &'static str {
        match self {
            Ty::Int => "a whole number",
            Ty::Real => "a decimal number",
            Ty::Text => "a string",
            Ty::Bool => "a truth value",
            Ty::Nothing => "a statement",
        }
    }
}

#[derive(Clone)]
pub(crate) struct Value {
    pub expr: Expr,
    pub ty: Ty,
}

pub(crate) const RELATIONS: [&str; 6] = ["=", "<>", "<", "<=", ">", ">="];

/// After this many operators a row of them starts afresh, so that no tree gets deep.
pub(crate) const LONGEST_CHAIN: usize = 8;

/// The comparison that `sign` spells.
pub(crate) fn relation(sign: &str) -> Option<Relation> {
    let relations =
        [Relation::EQUAL, Relation::UNEQUAL, Relation::LESS, Relation::AT_MOST, Relation::GREATER, Relation::AT_LEAST];
    RELATIONS.iter().position(|&it| it == sign).map(|index| relations[index])
}

impl Value {
    /// An error in it is blamed on its statement, unless it is given a place of its own.
    pub(crate) fn new(kind: ExprKind, ty: Ty) -> Self {
        Self { expr: Expr { kind, at: Expr::UNPLACED }, ty }
    }

    pub(crate) fn at(mut self, at: Offset) -> Self {
        self.expr.at = at;
        self
    }

    pub(crate) fn retyped(self, ty: Ty) -> Self {
        Self { ty, ..self }
    }

    pub(crate) fn int(value: i16) -> Self {
        Self::new(ExprKind::Number(Number::Integer(value)), Ty::Int)
    }

    pub(crate) fn truth(holds: bool) -> Self {
        Self::int(-i16::from(holds)).retyped(Ty::Bool)
    }

    pub(crate) fn text(text: impl AsRef<[u8]>) -> Self {
        Self::new(ExprKind::Text(text.as_ref().into()), Ty::Text)
    }

    /// Digits alone are a single if they fit.
    pub(crate) fn numeral(dialect: &Dialect, digits: &str, spot: Spot) -> Read<Value> {
        digits.parse().map(Value::int).or_else(|_| {
            let reading = dialect.formats.read(format!("{digits} ").as_bytes(), ReadAs::Double);
            let word = match reading.value {
                _ if reading.overflows > 0 => return Err(spot.fault(ErrorKind::Overflow, "the number is too large")),
                Number::Integer(value) => dialect.formats.single.from_int(value.into()),
                Number::Single(word) | Number::Double(word) => word,
            };
            Ok(Value::new(ExprKind::Number(Number::Single(word)), Ty::Real))
        })
    }

    pub(crate) fn nothing() -> Self {
        Self::int(0).retyped(Ty::Nothing)
    }

    pub(crate) fn primitive(primitive: Primitive, ty: Ty, arguments: impl IntoIterator<Item = Value>) -> Self {
        Self::new(ExprKind::Primitive(primitive, arguments.into_iter().map(|it| it.held().expr).collect()), ty)
    }

    /// A primitive takes its arguments as they come, and lowering may work out a whole number as a real one.
    fn held(self) -> Self {
        match (&self.expr.kind, self.ty) {
            (ExprKind::Number(_), _) => self,
            (_, Ty::Int) => Self::function(Keyword::Cint, Ty::Int, [self]),
            (_, Ty::Real) => Self::function(Keyword::Csng, Ty::Real, [self]),
            _ => self,
        }
    }

    pub(crate) fn of(operation: Eumel, ty: Ty, arguments: impl IntoIterator<Item = Value>) -> Self {
        Self::primitive(Primitive::Eumel(operation, ty.held()), ty, arguments)
    }

    /// A function that the other dialects have too.
    pub(crate) fn function(keyword: Keyword, ty: Ty, arguments: impl IntoIterator<Item = Value>) -> Self {
        Self::new(ExprKind::Function(keyword, arguments.into_iter().map(|it| it.expr).collect()), ty)
    }

    pub(crate) fn binary(self, operator: Binary, other: Value, ty: Ty) -> Self {
        Self::new(ExprKind::Binary(operator, self.expr.into(), other.expr.into()), ty)
    }

    /// For two values that are known to have one type.
    pub(crate) fn with(self, operator: Operator, other: Value) -> Self {
        let ty = self.ty;
        self.binary(Binary::Arithmetic(operator), other, ty)
    }

    pub(crate) fn compared(self, relation: Relation, other: Value) -> Self {
        self.binary(Binary::Compare(relation), other, Ty::Bool)
    }

    pub(crate) fn constant(&self) -> Option<i16> {
        if let ExprKind::Number(Number::Integer(value)) = self.expr.kind { Some(value) } else { None }
    }

    pub(crate) fn mismatch(&self, wanted: &str, spot: Spot) -> Misread {
        spot.fault(ErrorKind::TypeMismatch, format!("{wanted} is needed here, not {}", self.ty.described()))
    }

    pub(crate) fn exactly(self, ty: Ty, spot: Spot) -> Read<Self> {
        if self.ty == ty { Ok(self) } else { Err(self.mismatch(ty.described(), spot)) }
    }

    pub(crate) fn number(self, spot: Spot) -> Read<Self> {
        if self.ty.is_number() { Ok(self) } else { Err(self.mismatch("a number", spot)) }
    }

    pub(crate) fn real(self) -> Self {
        if self.ty == Ty::Real { self } else { Self::function(Keyword::Csng, Ty::Real, [self]) }
    }

    pub(crate) fn rounded(self) -> Self {
        if self.ty == Ty::Int { self } else { Self::function(Keyword::Cint, Ty::Int, [self]) }
    }

    pub(crate) fn truncated(self) -> Self {
        if self.ty == Ty::Int { self } else { Self::function(Keyword::Fix, Ty::Real, [self]).rounded() }
    }

    /// As BASIC assigns it: a single drops the decimals.
    pub(crate) fn converted(self, ty: Ty, spot: Spot) -> Read<Self> {
        match ty {
            Ty::Int => self.number(spot).map(Self::truncated),
            Ty::Real => self.number(spot).map(Self::real),
            _ => self.exactly(ty, spot),
        }
    }

    /// A whole number's digits.
    pub(crate) fn digits(self) -> Self {
        Self::of(Eumel::Exact, Ty::Text, [self.real()])
    }

    pub(crate) fn negated(self, spot: Spot) -> Read<Self> {
        let Value { expr, ty } = self.clone().number(spot)?;
        Ok(self.constant().map_or(Self::new(ExprKind::Negate(expr.into()), ty), |value| Self::int(-value)))
    }

    pub(crate) fn not(self, spot: Spot) -> Read<Self> {
        Ok(Self::new(ExprKind::Not(self.exactly(Ty::Bool, spot)?.expr.into()), Ty::Bool))
    }

    /// `self sign other`. A single that meets a double becomes one, and `/` and `^` always give a double.
    pub(crate) fn operate(self, sign: &str, other: Value, spot: Spot) -> Read<Self> {
        let relation = relation(sign).map(Binary::Compare);
        let (operator, operands) = match (sign.to_ascii_uppercase().as_str(), relation) {
            (_, Some(relation)) if self.ty == Ty::Text => (relation, Some(Ty::Text)),
            (_, Some(relation)) => (relation, None),
            ("AND", _) => (Binary::And, Some(Ty::Bool)),
            ("OR", _) => (Binary::Or, Some(Ty::Bool)),
            ("+", _) => (Binary::Arithmetic(Operator::Add), Some(self.ty).filter(|&ty| ty == Ty::Text)),
            ("-", _) => (Binary::Arithmetic(Operator::Subtract), None),
            ("*", _) => (Binary::Arithmetic(Operator::Multiply), None),
            ("/", _) => (Binary::Arithmetic(Operator::Divide), Some(Ty::Real)),
            _ => (Binary::Arithmetic(Operator::Power), Some(Ty::Real)),
        };
        let folded = self.constant().zip(other.constant()).and_then(|(a, b)| match sign {
            "+" => Some(a.checked_add(b)),
            "-" => Some(a.checked_sub(b)),
            "*" => Some(a.checked_mul(b)),
            _ => None,
        });
        let folded = folded.map(|value| value.filter(|&value| value != i16::MIN));
        let is_whole = self.ty == Ty::Int && other.ty == Ty::Int && folded != Some(None);
        let ty = operands.unwrap_or(if is_whole { Ty::Int } else { Ty::Real });
        let (a, b) = (self.converted(ty, spot)?, other.converted(ty, spot)?);
        let result = a.binary(operator, b, if relation.is_some() { Ty::Bool } else { ty });
        Ok(folded.flatten().map_or(result.at(spot.at), Self::int))
    }
}
