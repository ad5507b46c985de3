//! Looking names up.

use super::Checker;
use super::scope::Meaning;
use crate::elan::checked::{Action, Node, ProcedureId};
use crate::elan::types::Type;
use crate::scan::Spot;
use crate::variable::Variable;
use mundart_dialect::ErrorKind;

/// The standard names that belong to tasks and dataspaces.
const OF_THE_SYSTEM: &str = "TASK DATASPACE BOUND ALIGN INITFLAG ALL SOME all myself father son brother supervisor public niltask task begin \
    end send wait call pingpong break continue fetch save archive release nilspace new old dspages storage";

/// What a name without arguments stands for.
pub(super) enum Found {
    Declared(Meaning),
    Basic(Variable),
}

impl Checker<'_, '_> {
    /// Those that the program has declared, from the inside out.
    pub(super) fn own_meanings(&self, name: &str) -> impl Iterator<Item = &Meaning> {
        let scopes = self.levels.iter().rev().map(|level| &level.scope).chain([&self.lasting.earlier]);
        scopes.flat_map(move |scope| scope.meanings(name))
    }

    pub(super) fn meanings(&self, name: &str) -> impl Iterator<Item = &Meaning> {
        self.own_meanings(name).chain(self.lasting.standard.meanings(name))
    }

    pub(super) fn procedures(&self, name: &str) -> Vec<ProcedureId> {
        self.meanings(name).filter_map(|it| if let Meaning::Procedure(id) = it { Some(*id) } else { None }).collect()
    }

    /// Does it need no arguments?
    pub(super) fn is_bare(&self, meaning: &Meaning) -> bool {
        !matches!(meaning, Meaning::Procedure(id) if !self.program.procedures[*id].signature.parameters.is_empty())
    }

    pub(super) fn basic_variable(&mut self, name: &str, is_common: bool) -> Option<Variable> {
        self.basic.as_mut()?(self.out, name, is_common)
    }

    pub(super) fn find(&mut self, name: &str) -> Option<Found> {
        let is_seen = |it: &&Meaning| !matches!(it, Meaning::Object(id) if self.unseen.contains(id));
        let seen = self.own_meanings(name).filter(is_seen).find(|it| self.is_bare(it)).cloned();
        let seen = seen.map(Found::Declared).or_else(|| self.basic_variable(name, false).map(Found::Basic));
        seen.or_else(|| self.meanings(name).find(|it| self.is_bare(it)).cloned().map(Found::Declared))
    }

    pub(super) fn name(&mut self, name: &str, spot: Spot) -> Node {
        match self.find(name) {
            Some(found) => self.found(found, spot),
            None if self.procedures(name).is_empty() => self.undeclared(name, spot),
            None => self.call_by_name(name, Vec::new(), spot),
        }
    }

    pub(super) fn found(&mut self, found: Found, spot: Spot) -> Node {
        let meaning = match found {
            Found::Basic(variable) => return basic_node(variable, spot),
            Found::Declared(meaning) => meaning,
        };
        match meaning {
            Meaning::Object(id) => {
                let object = &self.program.objects[id];
                let node = Node::new(Action::Object(id), object.ty.clone(), spot);
                match &object.ty {
                    Type::Procedure(signature) if signature.parameters.is_empty() => self.call(node, Vec::new()),
                    _ => Node { is_variable: object.is_variable, ..node },
                }
            }
            Meaning::Denoter(value) => Node::denoter(value, spot),
            Meaning::Procedure(id) => self.call(self.procedure_node(id, spot), Vec::new()),
            Meaning::Refinement(id) => self.apply_refinement(id, spot),
            Meaning::Type(_) | Meaning::Faulty => Node::unknown(spot),
        }
    }

    pub(super) fn procedure_node(&self, id: ProcedureId, spot: Spot) -> Node {
        Node::new(Action::Procedure(id), Type::Procedure(self.program.procedures[id].signature.clone()), spot)
    }

    pub(super) fn undeclared(&mut self, name: &str, spot: Spot) -> Node {
        let cause = match OF_THE_SYSTEM.split_whitespace().any(|other| other == name) {
            true => format!("`{name}` is not declared: mundart has no tasks and no dataspaces"),
            false => format!("`{name}` is not declared"),
        };
        self.fault(spot, ErrorKind::Syntax, cause)
    }
}

pub(super) fn basic_node(variable: Variable, spot: Spot) -> Node {
    let ty = variable.extents.iter().rfold(Type::Plain(variable.ty), |ty, &extent| Type::Row(extent, ty.into()));
    Node { is_variable: true, ..Node::new(Action::Basic(variable), ty, spot) }
}
