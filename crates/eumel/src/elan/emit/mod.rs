//! From checked nodes to the statements of the shared syntax tree.
//!
//! Refinements and the standard procedures are written out wherever they are applied. So an error in a standard
//! procedure is blamed on its call, and `i INCR 1` costs what `i = i + 1` does. The program's own procedures are
//! [subroutines](procedures).

mod control;
mod data;
mod errors;
mod external;
mod procedures;

use super::checked::{Action, Node, ObjectId, ProcedureId, Program};
use super::types::Shape;
use crate::builder::Builder;
use crate::scan::Spot;
use crate::value::LONGEST_CHAIN;
use crate::variable::{Target, Variable};
use data::{Leaf, Leaves, places};
use mundart_dialect::ErrorKind;
use std::collections::HashMap;

/// How deeply nodes can be nested, counting those of the refinements and standard procedures that they apply.
const DEEPEST: usize = 400;
/// How many nodes can be written out. Refinements that apply each other twice double that number with each one.
const MOST_NODES: usize = 4 << 20;

/// What lasts from one `CALL` to the next.
#[derive(Default)]
pub(super) struct State {
    objects: HashMap<ObjectId, Leaves>,
    scratches: HashMap<(ProcedureId, usize, Shape), Target>,
    /// For each recursive procedure, the variable that counts its activations.
    depths: HashMap<ProcedureId, Option<Variable>>,
    instances: procedures::Instances,
    /// They are there once the program has said `disable stop`.
    errors: Option<errors::Flags>,
    nodes: usize,
}

pub(super) struct Emitter<'a> {
    out: &'a mut Builder,
    program: &'a Program,
    state: &'a mut State,
    current: procedures::Current,
    exits: Vec<control::OpenExit>,
    /// What the last link of a chain has yielded.
    previous: Leaves,
    /// The nodes are those of a standard procedure, whose places are not in the program.
    is_in_standard: bool,
    /// The statement and all its nodes down to this one start in one row.
    is_in_one_row: bool,
    depth: usize,
}

impl<'a> Emitter<'a> {
    pub(super) fn new(out: &'a mut Builder, program: &'a Program, state: &'a mut State) -> Self {
        let (current, exits, previous) = Default::default();
        Self { out, program, state, current, exits, previous, is_in_standard: false, is_in_one_row: true, depth: 0 }
    }

    /// Emits the `root` of a `CALL`, whose objects start at `first_object`. Inside a BASIC function, each call of that
    /// has its own plain ones.
    pub(super) fn root(&mut self, root: &Node, first_object: ObjectId) {
        for id in (first_object..self.program.objects.len()).filter(|&id| self.program.objects[id].owner.is_none()) {
            let leaves = self.object(id);
            self.out.frame.privates.extend(places(&leaves).map(|target| target.variable.clone()));
        }
        let (spot, privates) = (self.out.spot, self.out.frame.privates.len());
        self.statement(root);
        self.out.frame.privates.truncate(privates);
        self.out.spot = spot;
    }

    /// Its temporaries stay among the frame's privates only if a recursive call comes between their uses.
    fn statement(&mut self, node: &Node) {
        let (privates, calls) = (self.out.frame.privates.len(), self.current.recursive_calls);
        let was_in_one_row = self.is_in_one_row;
        self.blaming(node.spot, |this| {
            this.is_in_one_row = true;
            this.node(node)
        });
        self.is_in_one_row = was_in_one_row;
        if calls == self.current.recursive_calls {
            self.out.frame.privates.truncate(privates);
        }
    }

    fn blaming<T>(&mut self, spot: Spot, emit: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (self.out.spot, self.is_in_one_row);
        if !self.is_in_standard {
            self.is_in_one_row &= spot.row == self.out.spot.row;
            self.out.spot = spot;
        }
        let result = emit(self);
        (self.out.spot, self.is_in_one_row) = outer;
        result
    }

    fn node(&mut self, node: &Node) -> Leaves {
        self.state.nodes += 1;
        let excess = match () {
            _ if self.out.has_faults() => return Vec::new(),
            _ if self.depth == DEEPEST => "this is nested too deeply",
            _ if self.state.nodes > MOST_NODES || self.out.is_full() => "the program is too large",
            _ => {
                self.depth += 1;
                let leaves = self.blaming(node.spot, |this| this.action(node));
                self.depth -= 1;
                return leaves;
            }
        };
        self.out.report(self.out.spot.fault(ErrorKind::OutOfMemory, excess));
        Vec::new()
    }

    fn action(&mut self, Node { action, ty, .. }: &Node) -> Leaves {
        match action {
            Action::Denoter(value) => return vec![Leaf::Value(value.clone())],
            Action::Object(id) => return self.object(*id),
            Action::Basic(variable) => return vec![Leaf::Place(variable.whole())],
            Action::Procedure(id) => return vec![Leaf::Procedure(*id)],
            Action::Element(row, subscript) => return self.element(row, subscript),
            Action::Field(whole, leaves) => return self.node(whole).get(leaves.clone()).unwrap_or_default().into(),
            Action::Row(elements) => return self.row(ty, elements),
            Action::Struct(fields) => return self.structure(ty, fields),
            Action::Call(callee, arguments) => return self.call(callee, arguments),
            Action::Chain(links) => return self.chain(links),
            Action::Previous => return std::mem::take(&mut self.previous),
            Action::Sequence(nodes) => return self.sequence(nodes),
            Action::Choice(branches, otherwise) => return self.choice(ty, branches, otherwise.as_deref()),
            Action::Select(selector, cases, otherwise) => {
                return self.select(ty, selector, cases, otherwise.as_deref());
            }
            Action::Refinement(id) => return self.refinement(*id),
            Action::Assignment(variable, value) => self.assignment(variable, value),
            Action::Repetition(repetition) => self.repetition(repetition),
            Action::Leave(exit, value) => self.leave(*exit, value.as_deref()),
            Action::External(_) => {}
        }
        Vec::new()
    }

    fn sequence(&mut self, nodes: &[Node]) -> Leaves {
        let yielding = nodes.last().filter(|last| !last.ty.is_void());
        nodes[..nodes.len() - usize::from(yielding.is_some())].iter().for_each(|node| self.statement(node));
        yielding.map(|node| self.node(node)).unwrap_or_default()
    }

    fn chain(&mut self, links: &[Node]) -> Leaves {
        for (link, count) in links.iter().zip(1..) {
            let leaves = self.node(link);
            self.previous = if count % LONGEST_CHAIN == 0 { self.pinned(leaves) } else { leaves };
        }
        std::mem::take(&mut self.previous)
    }
}
