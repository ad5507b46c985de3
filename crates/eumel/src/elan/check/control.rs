//! Sections, `IF`, `SELECT`, the loops, refinements and `LEAVE`.

use super::Checker;
use super::names::Found;
use super::scope::Meaning;
use crate::elan::checked::{Action, Callee, Exit, Node, RefinementId};
use crate::elan::tree::{Form, Repetition, Unit, Word};
use crate::elan::types::Type;
use crate::scan::Spot;
use mundart_dialect::ErrorKind;
use std::collections::{BTreeSet, HashSet};

/// A refinement is checked once, where it is first applied.
pub(super) enum Progress<'t> {
    /// With the level of the body that it belongs to.
    Waiting(&'t Unit, usize),
    Begun,
    Checked(Uses),
}

/// What a refinement or a procedure needs of the place that applies it.
#[derive(Clone, Default)]
pub(super) struct Uses {
    pub callees: BTreeSet<Callee>,
    /// Its `LEAVE`s that lead out of it.
    leaves: BTreeSet<(Exit, Spot)>,
}

/// A refinement or procedure that is being checked, and that `LEAVE` can therefore name.
pub(super) struct OpenExit {
    name: String,
    exit: Exit,
    /// A refinement takes that of its first `LEAVE` with a value.
    ty: Type,
    pub is_left: bool,
}

impl OpenExit {
    pub(super) fn new(name: &str, exit: Exit, ty: Type) -> Self {
        Self { name: name.into(), exit, ty, is_left: false }
    }
}

impl<'t> Checker<'_, 't> {
    pub(super) fn section(&mut self, units: &'t [Unit], spot: Spot) -> Node {
        let mut nodes = Vec::new();
        for (unit, count) in units.iter().zip(1..) {
            let node = self.statement(unit);
            nodes.push(if count < units.len() { self.exactly(node, &Type::Void) } else { node });
        }
        let (ty, is_variable) = nodes.last().map_or((Type::Void, false), |last| (last.ty.clone(), last.is_variable));
        Node { action: Action::Sequence(nodes), ty, is_variable, spot }
    }

    /// A variable of BASIC hides `page` and `line`, but not where they stand alone.
    fn statement(&mut self, unit: &'t Unit) -> Node {
        let Form::Name(name) = &unit.form else { return self.unit(unit) };
        let acts = |meaning: &&Meaning| matches!(meaning, Meaning::Procedure(id) if self.program.procedures[*id].signature.result.is_void());
        let standard = self.lasting.standard.meanings(name).find(|it| self.is_bare(it)).filter(acts).cloned();
        match (standard, self.find(name)) {
            (Some(standard), Some(Found::Basic(_))) => self.found(Found::Declared(standard), unit.spot),
            _ => self.unit(unit),
        }
    }

    /// What a construct with these branches yields. A branch that yields nothing must not be run to its end if
    /// another yields a value.
    fn common_type<'n>(&mut self, branches: impl Iterator<Item = &'n Node>) -> Type {
        let mut common = Type::Void;
        for branch in branches.filter(|branch| !branch.ty.is_void()) {
            if common.is_void() || common.is_unknown() {
                common = branch.ty.clone();
            } else if branch.ty != common {
                self.mismatch(branch, &common.described());
            }
        }
        common
    }

    pub(super) fn choice(&mut self, branches: &'t [(Unit, Unit)], otherwise: Option<&'t Unit>, spot: Spot) -> Node {
        let branches: Vec<_> = branches
            .iter()
            .map(|(condition, branch)| (self.typed(condition, &Type::BOOL), self.unit(branch)))
            .collect();
        let otherwise = otherwise.map(|unit| Box::new(self.unit(unit)));
        let ty = self.common_type(branches.iter().map(|it| &it.1).chain(otherwise.as_deref()));
        Node::new(Action::Choice(branches, otherwise), ty, spot)
    }

    pub(super) fn select(
        &mut self,
        selector: &'t Unit,
        cases: &'t [(Vec<Unit>, Unit)],
        otherwise: Option<&'t Unit>,
        spot: Spot,
    ) -> Node {
        let selector = self.typed(selector, &Type::INT);
        let case = |(values, branch): &'t (Vec<Unit>, Unit)| {
            (values.iter().filter_map(|value| self.whole_constant(value)).collect(), self.unit(branch))
        };
        let cases: Vec<(Vec<_>, _)> = cases.iter().map(case).collect();
        let otherwise = otherwise.map(|unit| Box::new(self.unit(unit)));
        let ty = self.common_type(cases.iter().map(|it| &it.1).chain(otherwise.as_deref()));
        Node::new(Action::Select(selector.into(), cases, otherwise), ty, spot)
    }

    pub(super) fn repetition(&mut self, repetition: &'t Repetition<Unit>, spot: Spot) -> Node {
        let Repetition { counter, limit, is_down, before, body, after } = repetition;
        let repetition = Repetition {
            counter: counter.as_ref().map(|(counter, first)| {
                let counter = self.typed(counter, &Type::INT);
                (self.changeable(counter), self.typed(first, &Type::INT))
            }),
            limit: limit.as_ref().map(|limit| self.typed(limit, &Type::INT)),
            is_down: *is_down,
            before: before.as_ref().map(|condition| self.typed(condition, &Type::BOOL)),
            body: self.typed(body, &Type::Void),
            after: after.as_ref().map(|condition| self.typed(condition, &Type::BOOL)),
        };
        Node::new(Action::Repetition(repetition.into()), Type::Void, spot)
    }

    fn stray_leave(&mut self, name: &str, spot: Spot) -> Node {
        self.fault(spot, ErrorKind::Structure, format!("this is not inside a refinement or procedure {name}"))
    }

    pub(super) fn leave(&mut self, name: &Word, value: Option<&'t Unit>) -> Node {
        let value = value.map(|value| self.unit(value));
        let Some(open) = self.exits.iter_mut().rfind(|open| open.name == name.text) else {
            return self.stray_leave(&name.text, name.spot);
        };
        if let (Some(value), Exit::Refinement(_), Type::Void) = (&value, open.exit, &open.ty) {
            open.ty = value.ty.clone();
        }
        open.is_left = true;
        let (exit, ty) = (open.exit, open.ty.clone());
        let value = value.map(|value| self.exactly(value, &ty).into());
        self.uses.leaves.insert((exit, name.spot));
        Node::new(Action::Leave(exit, value), Type::Void, name.spot)
    }

    pub(super) fn apply_refinement(&mut self, id: RefinementId, spot: Spot) -> Node {
        self.check_refinement(id);
        let Some(Progress::Checked(uses)) = self.refinements.get(&id) else {
            return self.fault(spot, ErrorKind::Structure, "a refinement cannot apply itself; make it a PROC");
        };
        let Uses { callees, leaves } = uses.clone();
        self.uses.callees.extend(callees);
        for (exit, spot) in leaves {
            let name = match exit {
                _ if self.exits.iter().any(|open| open.exit == exit) => {
                    self.uses.leaves.insert((exit, spot));
                    continue;
                }
                Exit::Refinement(id) => self.program.refinements[id].name.clone(),
                Exit::Procedure(id) => self.program.procedures[id].name.clone(),
            };
            self.stray_leave(&name, spot);
        }
        let refinement = &self.program.refinements[id];
        let is_variable = refinement.body.is_variable && !refinement.is_left;
        Node { action: Action::Refinement(id), ty: refinement.ty.clone(), is_variable, spot }
    }

    /// Nothing says which refinements it is applied in, so it may leave any.
    pub(super) fn check_stray_refinement(&mut self, id: RefinementId) {
        if let Some(&Progress::Waiting(_, level)) = self.refinements.get(&id) {
            let count = self.exits.len();
            let names: HashSet<_> = self.levels[level].body.refinements.iter().map(|(name, _)| &name.text).collect();
            self.exits.extend(names.into_iter().map(|name| OpenExit::new(name, Exit::Refinement(id), Type::Unknown)));
            self.check_refinement(id);
            self.exits.truncate(count);
        }
    }

    /// A packet's refinement can be applied in a procedure, but does not see that procedure's names.
    fn check_refinement(&mut self, id: RefinementId) {
        let Some(&Progress::Waiting(unit, level)) = self.refinements.get(&id) else { return };
        self.refinements.insert(id, Progress::Begun);
        let (inner, outer_uses) = (self.levels.split_off(level + 1), std::mem::take(&mut self.uses));
        self.exits.push(OpenExit::new(&self.program.refinements[id].name, Exit::Refinement(id), Type::Void));
        let body = self.unit(unit);
        let (ty, is_left) = self.exits.pop().map_or((Type::Void, false), |open| (open.ty, open.is_left));
        let body = if ty.is_void() || body.ty.is_void() { body } else { self.exactly(body, &ty) };
        let refinement = &mut self.program.refinements[id];
        refinement.ty = if ty.is_void() { body.ty.clone() } else { ty };
        (refinement.body, refinement.is_left) = (body, is_left);
        self.levels.extend(inner);
        let mut uses = std::mem::replace(&mut self.uses, outer_uses);
        uses.leaves.retain(|&(exit, _)| exit != Exit::Refinement(id));
        self.refinements.insert(id, Progress::Checked(uses));
    }
}
