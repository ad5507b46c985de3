//! Bodies and what they declare.
//!
//! All names of a body are entered before any of its units is checked, so a procedure can be called above its
//! declaration. Types, denoters and packets come first, since the others need them.

use super::control::{OpenExit, Progress};
use super::scope::{Meaning, Scope};
use super::{Checker, Level, yielding};
use crate::elan::checked::{Action, Exit, Node, Object, ObjectId, Procedure, ProcedureId, Refinement};
use crate::elan::tree::{Body, Declaration, Declared, Word};
use crate::elan::types::{Abstract, PacketId, Parameter, Type};
use mundart_dialect::ErrorKind;

/// What is to be done at the place of a declaration.
#[derive(Default)]
pub(super) enum Task {
    #[default]
    Nothing,
    Initialise(ObjectId),
    CheckBody(ProcedureId),
    /// A packet's own statements.
    Run(Node),
}

impl<'t> Checker<'_, 't> {
    /// Gives what the body yields, and the `scope` with its names added.
    pub(super) fn body(
        &mut self,
        body: &'t Body,
        scope: Scope,
        packet: PacketId,
        procedure: Option<ProcedureId>,
    ) -> (Node, Scope) {
        let (index, tasks) = (self.levels.len(), body.declarations.iter().map(|_| Task::Nothing).collect());
        self.levels.push(Level { body, scope, tasks, packet, procedure });
        let (late, early): (Vec<_>, Vec<_>) = (body.declarations.iter().enumerate())
            .partition(|(_, it)| matches!(it.declared, Declared::Data(..) | Declared::Procedure(..)));
        for (number, declaration) in early.into_iter().chain(late) {
            self.levels[index].tasks[number] = self.enter(declaration);
        }
        let first = self.program.refinements.len();
        for (name, unit) in &body.refinements {
            let id = self.program.refinements.len();
            let refinement = Refinement {
                ty: Type::Unknown,
                name: name.text.clone(),
                body: Node::unknown(name.spot),
                is_left: false,
            };
            self.program.refinements.push(refinement);
            self.refinements.insert(id, Progress::Waiting(unit, index));
            self.bind(name, Meaning::Refinement(id));
        }

        let root = self.unit(&body.root);
        for number in 0..body.declarations.len() {
            if matches!(self.levels[index].tasks[number], Task::CheckBody(_)) {
                self.pass_declaration(number);
            }
        }
        // A refinement that is never applied is no part of the program, unless a fault has hidden its application.
        if self.out.has_faults() {
            (first..first + body.refinements.len()).for_each(|id| self.check_stray_refinement(id));
        }
        (root, self.levels.pop().map(|level| level.scope).unwrap_or_default())
    }

    fn bind(&mut self, name: &Word, meaning: Meaning) {
        let Some(mut level) = self.levels.pop() else { return };
        self.bind_in(&mut level.scope, name, meaning);
        self.levels.push(level);
    }

    fn bind_in(&mut self, scope: &mut Scope, name: &Word, meaning: Meaning) {
        let types = |id: ProcedureId| self.program.procedures[id].signature.parameters.iter().map(|it| &it.ty);
        let clashes = |other: &Meaning| match (&meaning, other) {
            (Meaning::Faulty, _) | (_, Meaning::Faulty) => false,
            (&Meaning::Procedure(a), &Meaning::Procedure(b)) => {
                types(a).eq(types(b)) && !types(a).chain(types(b)).any(Type::is_unknown)
            }
            _ => self.is_bare(&meaning) && self.is_bare(other),
        };
        if scope.meanings(&name.text).any(clashes) {
            self.fault(name.spot, ErrorKind::DuplicateDefinition, format!("`{}` has been declared already", name.text));
        }
        scope.add(&name.text, meaning);
    }

    fn enter(&mut self, Declaration { name, declared }: &'t Declaration) -> Task {
        let (meaning, task) = match declared {
            Declared::Faulty => (Meaning::Faulty, Task::Nothing),
            Declared::Denoter(unit) => (self.constant(unit).map_or(Meaning::Faulty, Meaning::Denoter), Task::Nothing),
            Declared::Synonym(declarer) => (Meaning::Type(self.declarer(declarer)), Task::Nothing),
            Declared::Type(declarer) => {
                let declared =
                    Abstract { name: name.text.clone(), concrete: self.declarer(declarer), packet: self.packet() };
                (Meaning::Type(self.bounded(Type::Abstract(declared.into()), name.spot)), Task::Nothing)
            }
            Declared::Packet(exports, body) => return Task::Run(self.packet_body(name, exports, body)),
            Declared::Data(formal, value) => {
                let parameter = self.parameter(formal);
                let starts_empty = value.is_none() && matches!(parameter.ty, Type::Plain(_)) && self.basic.is_some();
                let id = self.object(name, parameter, starts_empty, self.procedure());
                self.procedure().into_iter().for_each(|owner| self.program.procedures[owner].locals.push(id));
                self.unseen.insert(id);
                (Meaning::Object(id), Task::Initialise(id))
            }
            Declared::Procedure(heading, ..) => {
                self.expect_outermost(name, "a PROC or OP");
                let procedure = Procedure {
                    name: name.text.clone(),
                    spot: name.spot,
                    signature: self.signature(heading).into(),
                    is_standard: self.basic.is_none(),
                    parameters: Vec::new(),
                    locals: Vec::new(),
                    body: Node::unknown(name.spot),
                    callees: Default::default(),
                    is_left: false,
                };
                let id = self.program.procedures.len();
                self.program.procedures.push(procedure);
                (Meaning::Procedure(id), Task::CheckBody(id))
            }
        };
        self.bind(name, meaning);
        task
    }

    fn expect_outermost(&mut self, name: &Word, what: &str) {
        if self.procedure().is_some() {
            self.fault(name.spot, ErrorKind::Structure, format!("{what} cannot be declared inside a procedure"));
        }
    }

    fn object(
        &mut self,
        name: &Word,
        parameter: Parameter,
        starts_empty: bool,
        owner: Option<ProcedureId>,
    ) -> ObjectId {
        let Parameter { ty, is_variable } = parameter;
        self.program.objects.push(Object {
            name: name.text.clone(),
            ty,
            is_variable,
            starts_empty,
            is_lent: false,
            owner,
        });
        self.program.objects.len() - 1
    }

    /// Gives what is to be run at the place of the current body's declaration with this `index`.
    pub(super) fn pass_declaration(&mut self, index: usize) -> Node {
        let last = self.levels.len() - 1;
        let level = &mut self.levels[last];
        let (Declaration { name, declared }, task) =
            (&level.body.declarations[index], std::mem::take(&mut level.tasks[index]));
        match (task, declared) {
            (Task::Run(node), _) => return node,
            (Task::CheckBody(id), Declared::Procedure(_, names, body)) => self.procedure_body(id, names, body),
            (Task::Initialise(id), Declared::Data(_, value)) => {
                let ty = self.program.objects[id].ty.clone();
                let value = value.as_ref().map(|value| self.wanting(value, &ty));
                self.unseen.remove(&id);
                if let Some(value) = value {
                    let object = Node { is_variable: true, ..Node::new(Action::Object(id), ty, name.spot) };
                    return self.assignment(object, value, name.spot);
                }
            }
            _ => {}
        }
        Node::nothing(name.spot)
    }

    fn procedure_body(&mut self, id: ProcedureId, names: &[Word], body: &'t Body) {
        let (signature, mut scope) = (self.program.procedures[id].signature.clone(), Scope::default());
        for (name, parameter) in names.iter().zip(&signature.parameters) {
            let object = self.object(name, parameter.clone(), false, Some(id));
            self.program.procedures[id].parameters.push(object);
            self.bind_in(&mut scope, name, Meaning::Object(object));
        }
        let exit = OpenExit::new(&self.program.procedures[id].name, Exit::Procedure(id), signature.result.clone());
        let outer = (std::mem::replace(&mut self.exits, vec![exit]), std::mem::take(&mut self.uses));
        let (root, _) = self.body(body, scope, self.packet(), Some(id));
        let is_left = self.exits.iter().any(|exit| exit.is_left);
        let yields_elsewhere = root.ty.is_void() && (is_left || self.is_errorstop(yielding(&root)));
        let root = if yields_elsewhere { root } else { self.exactly(root, &signature.result) };
        let procedure = &mut self.program.procedures[id];
        (procedure.body, procedure.is_left, procedure.callees) =
            (root, is_left, std::mem::take(&mut self.uses.callees));
        (self.exits, self.uses) = outer;
    }

    fn is_errorstop(&self, node: &Node) -> bool {
        let Action::Call(callee, _) = &node.action else { return false };
        matches!(callee.action, Action::Procedure(id) if self.program.procedures[id].name == "errorstop")
    }

    fn packet_body(&mut self, name: &Word, exports: &[Word], body: &'t Body) -> Node {
        self.expect_outermost(name, "a PACKET");
        self.lasting.packets += 1;
        let outer = std::mem::take(&mut self.exits);
        let (root, mut scope) = self.body(body, Scope::default(), self.lasting.packets, None);
        self.exits = outer;
        for export in exports {
            if scope.meanings(&export.text).all(|it| matches!(it, Meaning::Refinement(_))) {
                self.fault(export.spot, ErrorKind::Syntax, format!("the packet does not declare `{}`", export.text));
                scope.add(&export.text, Meaning::Faulty);
            }
        }
        let outside = if self.basic.is_some() { &mut self.lasting.earlier } else { &mut self.lasting.standard };
        outside.adopt(scope, |name| exports.iter().any(|it| it.text == name));
        self.exactly(root, &Type::Void)
    }
}
