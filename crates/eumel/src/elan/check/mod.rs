//! From a [`Body`] to checked [`Node`]s.
//!
//! A fault is reported and the checking goes on, with a node of [`Type::Unknown`] in its place. That fits anywhere, so
//! one fault brings no others.

mod calls;
mod control;
mod data;
mod declarations;
mod declarers;
mod names;
mod scope;

pub(super) use scope::Lasting;

use super::checked::{Action, Node, ObjectId, ProcedureId, Program, RefinementId};
use super::tree::{Body, Form, Unit};
use super::types::{PacketId, Type};
use crate::builder::Builder;
use crate::cursor::Misread;
use crate::scan::Spot;
use crate::value::Value;
use crate::variable::Variable;
use control::{OpenExit, Progress, Uses};
use mundart_dialect::ErrorKind;
use scope::Scope;
use std::collections::{HashMap, HashSet};

/// How deeply units can be nested, counting those of the refinements that they apply.
const DEEPEST: usize = 300;

/// Finds the variable that ELAN calls (name), if the BASIC program has it, and (if so asked) has it in `COMMON`.
pub(crate) type BasicNames<'a> = &'a mut dyn FnMut(&mut Builder, &str, bool) -> Option<Variable>;

/// A body that is being checked.
struct Level<'t> {
    body: &'t Body,
    scope: Scope,
    /// What is still to be done for each of its declarations.
    tasks: Vec<declarations::Task>,
    packet: PacketId,
    procedure: Option<ProcedureId>,
}

struct Checker<'a, 't> {
    out: &'a mut Builder,
    program: &'a mut Program,
    lasting: &'a mut Lasting,
    /// The standard packets have none.
    basic: Option<BasicNames<'a>>,
    levels: Vec<Level<'t>>,
    /// The objects whose declarations have not been passed yet. They hide no other meaning of their names.
    unseen: HashSet<ObjectId>,
    refinements: HashMap<RefinementId, Progress<'t>>,
    exits: Vec<OpenExit>,
    uses: Uses,
    depth: usize,
}

/// Checks a `CALL`, or without `basic` the standard packets, and gives what is to be run at its place.
pub(super) fn check<'a>(
    body: &Body,
    out: &'a mut Builder,
    program: &'a mut Program,
    lasting: &'a mut Lasting,
    basic: Option<BasicNames<'a>>,
) -> Node {
    let (levels, unseen, refinements, exits, uses) = Default::default();
    let mut checker = Checker { out, program, lasting, basic, levels, unseen, refinements, exits, uses, depth: 0 };
    let (root, scope) = checker.body(body, Scope::default(), 0, None);
    checker.lasting.earlier.adopt(scope, |_| true);
    checker.exactly(root, &Type::Void)
}

impl<'t> Checker<'_, 't> {
    fn fault(&mut self, spot: Spot, kind: ErrorKind, cause: impl Into<String>) -> Node {
        self.refuse(spot.fault(kind, cause.into()))
    }

    fn refuse(&mut self, misread: Misread) -> Node {
        let spot = misread.1;
        self.out.report(misread);
        Node::unknown(spot)
    }

    fn mismatch(&mut self, node: &Node, wanted: &str) -> Node {
        if node.ty.is_unknown() {
            return Node::unknown(node.spot);
        }
        let cause = format!("{wanted} is needed here, not {}", node.ty.described());
        self.fault(yielding(node).spot, ErrorKind::TypeMismatch, cause)
    }

    fn exactly(&mut self, node: Node, ty: &Type) -> Node {
        if node.ty == *ty { node } else { self.mismatch(&node, &ty.described()) }
    }

    fn typed(&mut self, unit: &'t Unit, ty: &Type) -> Node {
        let node = self.wanting(unit, ty);
        self.exactly(node, ty)
    }

    /// `[a, b]` takes its type from its place.
    fn wanting(&mut self, unit: &'t Unit, ty: &Type) -> Node {
        match &unit.form {
            Form::Constructor(None, parts) if !ty.shapes().is_empty() => self.construct(ty.clone(), parts, unit.spot),
            _ => self.unit(unit),
        }
    }

    fn unit(&mut self, unit: &'t Unit) -> Node {
        self.nested(unit.spot, |this| this.form(&unit.form, unit.spot))
    }

    fn nested(&mut self, spot: Spot, inner: impl FnOnce(&mut Self) -> Node) -> Node {
        if self.depth == DEEPEST {
            return self.fault(spot, ErrorKind::OutOfMemory, "this is nested too deeply");
        }
        self.depth += 1;
        let node = inner(self);
        self.depth -= 1;
        node
    }

    fn form(&mut self, form: &'t Form, spot: Spot) -> Node {
        match form {
            Form::Number(_) | Form::Text(_) | Form::Truth(_) => self.literal(form, spot),
            Form::Name(name) => self.name(name, spot),
            Form::Applied(head, arguments) => self.applied(head, arguments),
            Form::Element(row, subscript) => self.subscripted(row, std::slice::from_ref(subscript)),
            Form::Field(whole, name) => self.field(whole, name),
            Form::Concrete(unit) => self.concrete(unit),
            Form::Constructor(declarer, parts) => self.constructor(declarer.as_ref(), parts, spot),
            Form::Procedure(heading, name) => self.procedure_argument(heading, name),
            Form::Monadic(operator, operand) => self.monadic(operator, operand, spot),
            Form::Formula(first, links) => self.formula(first, links),
            Form::Section(units) => self.section(units, spot),
            Form::Choice(branches, otherwise) => self.choice(branches, otherwise.as_deref(), spot),
            Form::Select(selector, cases, otherwise) => self.select(selector, cases, otherwise.as_deref(), spot),
            Form::Repetition(repetition) => self.repetition(repetition, spot),
            Form::Leave(name, value) => self.leave(name, value.as_deref()),
            Form::Declaration(index) => self.pass_declaration(*index),
            Form::External(name) => self.external(name, spot),
            Form::Faulty => Node::unknown(spot),
        }
    }

    fn literal(&mut self, form: &Form, spot: Spot) -> Node {
        let value = match form {
            Form::Number(digits) => Value::numeral(self.out.dialect, digits, spot),
            Form::Text(text) => Ok(Value::text(text)),
            _ => Ok(Value::truth(matches!(form, Form::Truth(true)))),
        };
        value.map_or_else(|misread| self.refuse(misread), |value| Node::denoter(value, spot))
    }

    fn external(&mut self, name: &str, spot: Spot) -> Node {
        match self.procedure().filter(|_| self.basic.is_none()) {
            Some(id) => {
                Node::new(Action::External(name.into()), self.program.procedures[id].signature.result.clone(), spot)
            }
            None => self.fault(spot, ErrorKind::Syntax, "EXTERNAL is only for the system's own packets"),
        }
    }

    fn packet(&self) -> PacketId {
        self.levels.last().map_or(0, |level| level.packet)
    }

    fn procedure(&self) -> Option<ProcedureId> {
        self.levels.last()?.procedure
    }
}

/// The unit of a section that gives it its value.
fn yielding(node: &Node) -> &Node {
    match &node.action {
        Action::Sequence(nodes) => nodes.last().map_or(node, yielding),
        _ => node,
    }
}
