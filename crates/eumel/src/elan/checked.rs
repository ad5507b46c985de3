//! ELAN after checking: every name is resolved, every overloading decided, and every node has its type.

use super::tree::Repetition;
use super::types::{Signature, Type};
use crate::scan::Spot;
use crate::value::Value;
use crate::variable::Variable;
use std::collections::BTreeSet;
use std::ops::Range;
use std::rc::Rc;

pub(super) type ObjectId = usize;
pub(super) type ProcedureId = usize;
pub(super) type RefinementId = usize;

/// All that the standard packets and the `CALL`s so far have declared.
#[derive(Default)]
pub(super) struct Program {
    pub objects: Vec<Object>,
    pub procedures: Vec<Procedure>,
    pub refinements: Vec<Refinement>,
    /// The procedures that are given as arguments somewhere.
    pub passed: BTreeSet<ProcedureId>,
}

/// A variable, a constant or a parameter.
pub(super) struct Object {
    pub name: String,
    pub ty: Type,
    pub is_variable: bool,
    /// It is a plain variable that starts with no value.
    pub starts_empty: bool,
    /// It is given to a `VAR` parameter of one of the program's own procedures.
    pub is_lent: bool,
    /// The procedure that it is local to.
    pub owner: Option<ProcedureId>,
}

pub(super) struct Procedure {
    pub name: String,
    pub spot: Spot,
    pub signature: Rc<Signature>,
    pub is_standard: bool,
    pub parameters: Vec<ObjectId>,
    pub locals: Vec<ObjectId>,
    pub body: Node,
    pub callees: BTreeSet<Callee>,
    /// A `LEAVE` names it.
    pub is_left: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Callee {
    Declared(ProcedureId),
    /// Any that is given as an argument.
    Parameter,
}

pub(super) struct Refinement {
    pub ty: Type,
    pub name: String,
    pub body: Node,
    /// A `LEAVE` names it.
    pub is_left: bool,
}

/// What `LEAVE` can name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Exit {
    Procedure(ProcedureId),
    Refinement(RefinementId),
}

pub(super) struct Node {
    pub action: Action,
    pub ty: Type,
    /// What it yields can be changed.
    pub is_variable: bool,
    pub spot: Spot,
}

pub(super) enum Action {
    Denoter(Value),
    Object(ObjectId),
    /// A variable or a whole array of the BASIC program.
    Basic(Variable),
    Procedure(ProcedureId),
    /// Of (row, subscript).
    Element(Box<Node>, Box<Node>),
    /// These leaves of a structure.
    Field(Box<Node>, Range<usize>),
    Row(Vec<Node>),
    Struct(Vec<Node>),
    /// Of (procedure, arguments).
    Call(Box<Node>, Vec<Node>),
    /// Copies to (variable, value).
    Assignment(Box<Node>, Box<Node>),
    /// Each link but the first has [`Action::Previous`] as the first thing that it works out. So a long formula is no
    /// deep tree.
    Chain(Vec<Node>),
    Previous,
    Sequence(Vec<Node>),
    Choice(Vec<(Node, Node)>, Option<Box<Node>>),
    Select(Box<Node>, Vec<(Vec<i16>, Node)>, Option<Box<Node>>),
    Repetition(Box<Repetition<Node>>),
    Refinement(RefinementId),
    Leave(Exit, Option<Box<Node>>),
    /// The whole body of a standard procedure that is not written in ELAN.
    External(String),
}

impl Node {
    pub(super) fn new(action: Action, ty: Type, spot: Spot) -> Self {
        Self { action, ty, is_variable: false, spot }
    }

    pub(super) fn nothing(spot: Spot) -> Self {
        Self::new(Action::Sequence(Vec::new()), Type::Void, spot)
    }

    /// Stands in for something whose fault has been reported.
    pub(super) fn unknown(spot: Spot) -> Self {
        Self { ty: Type::Unknown, is_variable: true, ..Self::nothing(spot) }
    }

    pub(super) fn denoter(value: Value, spot: Spot) -> Self {
        let ty = Type::Plain(value.ty);
        Self::new(Action::Denoter(value), ty, spot)
    }
}

impl Program {
    /// The object that `node` yields, or yields a part of.
    pub(super) fn root<'a>(&'a self, mut node: &'a Node) -> Option<ObjectId> {
        loop {
            node = match &node.action {
                Action::Object(object) => return Some(*object),
                Action::Element(whole, _) | Action::Field(whole, _) => whole,
                Action::Sequence(nodes) => nodes.last()?,
                Action::Refinement(refinement) => &self.refinements[*refinement].body,
                _ => return None,
            }
        }
    }

    /// Can `procedure` be called while it runs?
    pub(super) fn is_recursive(&self, procedure: ProcedureId) -> bool {
        let mut seen = BTreeSet::new();
        let mut waiting: Vec<_> = self.procedures[procedure].callees.iter().copied().collect();
        while let Some(callee) = waiting.pop() {
            match callee {
                _ if !seen.insert(callee) => {}
                Callee::Declared(other) if other == procedure => return true,
                Callee::Declared(other) => waiting.extend(&self.procedures[other].callees),
                Callee::Parameter => waiting.extend(self.passed.iter().copied().map(Callee::Declared)),
            }
        }
        false
    }
}
