//! Variables and arrays.
//!
//! One that can lack a value has a twin, whose name ends in [`TWIN`], and which is 1 where it has one.

use crate::value::{Ty, Value};
use mundart_syntax::ast::{Expr, ExprKind, Name, Place, StatementKind as S, TWIN};
use std::rc::Rc;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Variable {
    /// A private one has a blank and a number after what the source calls it.
    pub name: Rc<str>,
    pub ty: Ty,
    /// The highest subscripts.
    pub extents: Rc<[i16]>,
    pub has_twin: bool,
    pub is_common: bool,
}

/// A variable, or an element whose subscripts have been worked out and checked.
#[derive(Clone)]
pub(crate) struct Target {
    pub variable: Variable,
    pub subscripts: Vec<Value>,
}

impl Variable {
    pub(crate) fn twin(&self) -> Variable {
        Variable { name: format!("{}{TWIN}", self.name).into(), ty: Ty::Int, has_twin: false, ..self.clone() }
    }

    pub(crate) fn spelling(&self) -> &str {
        self.name.split(' ').next().unwrap_or_default()
    }

    pub(crate) fn whole(&self) -> Target {
        Target { variable: self.clone(), subscripts: Vec::new() }
    }

    /// Its value, whether it has one or not.
    pub(crate) fn value(&self) -> Value {
        self.whole().value()
    }
}

impl Target {
    pub(crate) fn place(&self) -> Place {
        let name = Name { text: self.variable.name.clone(), suffix: Some(self.variable.ty.held()) };
        Place { name, subscripts: self.subscripts.iter().map(|it| it.expr.clone()).collect(), at: Expr::UNPLACED }
    }

    pub(crate) fn twin(&self) -> Option<Target> {
        self.variable.has_twin.then(|| Target { variable: self.variable.twin(), ..self.clone() })
    }

    pub(crate) fn value(&self) -> Value {
        Value::new(ExprKind::Place(self.place()), self.variable.ty)
    }

    pub(crate) fn assignment(&self, value: Value) -> S {
        S::Let(self.place(), value.expr)
    }
}
