//! Calls and operators, and choosing among the procedures of one name.

use super::Checker;
use super::names::Found;
use super::scope::Meaning;
use crate::elan::checked::{Action, Callee, Node, ProcedureId};
use crate::elan::tree::{Form, Heading, Unit, Word};
use crate::elan::types::{Parameter, Signature, Type, listed};
use crate::scan::Spot;
use crate::value::Value;
use mundart_dialect::ErrorKind;
use std::rc::Rc;

fn fits(parameters: &[Parameter], arguments: &[Node]) -> bool {
    parameters.iter().map(|it| &it.ty).eq(arguments.iter().map(|it| &it.ty))
}

impl<'t> Checker<'_, 't> {
    fn signature_of(&self, id: ProcedureId) -> Rc<Signature> {
        self.program.procedures[id].signature.clone()
    }

    pub(super) fn choose(&self, name: &str, arguments: &[Node]) -> Option<ProcedureId> {
        self.procedures(name).into_iter().find(|&id| fits(&self.signature_of(id).parameters, arguments))
    }

    /// `head (arguments)`
    pub(super) fn applied(&mut self, head: &'t Unit, arguments: &'t [Unit]) -> Node {
        let Form::Name(name) = &head.form else { return self.subscripted(head, arguments) };
        let (found, procedures) = (self.find(name), self.procedures(name));
        let ty = match &found {
            Some(Found::Declared(Meaning::Object(id))) => self.opened(&self.program.objects[*id].ty),
            _ => Type::Void,
        };
        let signatures: Vec<_> = match &ty {
            Type::Procedure(signature) => vec![signature.clone()],
            _ => procedures.iter().map(|&id| self.signature_of(id)).collect(),
        };
        let arguments = self.arguments(arguments, signatures);
        let chosen = self.choose(name, &arguments).map(|id| &self.program.procedures[id]);
        let is_row = match &found {
            Some(Found::Basic(array)) if !array.extents.is_empty() => {
                chosen.is_none_or(|it| it.is_standard && arguments.len() == 1 && arguments[0].ty == Type::INT)
            }
            Some(Found::Declared(Meaning::Refinement(_))) => chosen.is_none(),
            Some(Found::Declared(Meaning::Procedure(id))) if chosen.is_none() => {
                matches!(self.opened(&self.signature_of(*id).result), Type::Row(..))
            }
            _ => matches!(ty, Type::Row(..) | Type::Unknown) || procedures.is_empty(),
        };
        match found {
            Some(Found::Declared(Meaning::Object(id))) if matches!(ty, Type::Procedure(_)) => {
                self.call(Node::new(Action::Object(id), ty, head.spot), arguments)
            }
            Some(found) if is_row => {
                let row = self.found(found, head.spot);
                self.elements(row, arguments)
            }
            _ => self.call_by_name(name, arguments, head.spot),
        }
    }

    /// Where one of the `signatures` wants a procedure, its mere name will do, and `[a, b]` takes the wanted type.
    fn arguments(&mut self, units: &'t [Unit], mut signatures: Vec<Rc<Signature>>) -> Vec<Node> {
        signatures.retain(|signature| signature.parameters.len() == units.len());
        let argument = |(index, unit): (usize, &'t Unit)| {
            let name = match &unit.form {
                Form::Name(name) => Some(name),
                Form::Procedure(heading, name) if heading.parameters.is_empty() => Some(&name.text),
                _ => None,
            };
            let mut wanted = signatures.iter().map(|signature| &signature.parameters[index].ty);
            let procedure = name.and_then(|name| wanted.find_map(|ty| self.procedure_of_type(name, ty, unit.spot)));
            procedure.unwrap_or_else(|| match &signatures[..] {
                [only] => self.wanting(unit, &only.parameters[index].ty),
                _ => self.unit(unit),
            })
        };
        units.iter().enumerate().map(argument).collect()
    }

    fn procedure_of_type(&mut self, name: &str, ty: &Type, spot: Spot) -> Option<Node> {
        let Type::Procedure(signature) = ty else { return None };
        let node = self.meanings(name).find_map(|meaning| match *meaning {
            Meaning::Procedure(id) if self.signature_of(id) == *signature => Some(self.procedure_node(id, spot)),
            Meaning::Object(id) if self.program.objects[id].ty == *ty => {
                Some(Node::new(Action::Object(id), ty.clone(), spot))
            }
            Meaning::Faulty => Some(Node::unknown(spot)),
            _ => None,
        })?;
        if let Action::Procedure(id) = node.action {
            self.program.passed.insert(id);
        }
        Some(node)
    }

    pub(super) fn procedure_argument(&mut self, heading: &Heading, name: &Word) -> Node {
        let ty = Type::Procedure(self.signature(heading).into());
        self.procedure_of_type(&name.text, &ty, name.spot).unwrap_or_else(|| {
            self.fault(name.spot, ErrorKind::TypeMismatch, format!("no {ty} is called `{}`", name.text))
        })
    }

    pub(super) fn call_by_name(&mut self, name: &str, arguments: Vec<Node>, spot: Spot) -> Node {
        let is_doubtful = arguments.iter().any(|it| it.ty.is_unknown());
        let procedures = self.procedures(name);
        match (self.choose(name, &arguments), &procedures[..]) {
            (Some(id), _) if !is_doubtful => self.call(self.procedure_node(id, spot), arguments),
            _ if self.meanings(name).any(|it| matches!(it, Meaning::Faulty)) => Node::unknown(spot),
            (_, []) => self.undeclared(name, spot),
            (_, &[only]) if name != "/" && self.signature_of(only).parameters.len() == arguments.len() => {
                self.call(self.procedure_node(only, spot), arguments)
            }
            _ if is_doubtful => Node::unknown(spot),
            _ => self.fault(spot, ErrorKind::TypeMismatch, self.misfit(name, &procedures, &arguments)),
        }
    }

    fn misfit(&self, name: &str, procedures: &[ProcedureId], arguments: &[Node]) -> String {
        let given = listed(arguments.iter().map(|it| &it.ty));
        match (name, procedures) {
            ("/", _) if given == "INT, INT" => "INTs are divided with DIV".into(),
            _ if arguments.is_empty() => format!("`{name}` needs arguments"),
            (_, &[only]) => format!("`{name}` takes ({}), not ({given})", listed(&self.signature_of(only).parameters)),
            _ => format!("no form of `{name}` takes ({given})"),
        }
    }

    pub(super) fn call(&mut self, callee: Node, arguments: Vec<Node>) -> Node {
        let (Type::Procedure(signature), spot) = (callee.ty.clone(), callee.spot) else {
            return Node::unknown(callee.spot);
        };
        if signature.parameters.len() != arguments.len() {
            return self.fault(spot, ErrorKind::TypeMismatch, format!("this is a {}", callee.ty));
        }
        let called = if let Action::Procedure(id) = callee.action { Callee::Declared(id) } else { Callee::Parameter };
        let is_own = !matches!(called, Callee::Declared(id) if self.program.procedures[id].is_standard);
        self.uses.callees.extend(is_own.then_some(called));
        let argument = |(argument, parameter): (Node, &Parameter)| {
            let argument = self.exactly(argument, &parameter.ty);
            // The manual hands BASIC's files to procedures as `file (n)`, which is no variable.
            if !parameter.is_variable || !argument.is_variable && parameter.ty.to_string() == "FILE" {
                return argument;
            }
            self.program.root(&argument).into_iter().for_each(|object| self.program.objects[object].is_lent |= is_own);
            self.changeable(argument)
        };
        let arguments = arguments.into_iter().zip(&signature.parameters).map(argument).collect();
        Node::new(Action::Call(callee.into(), arguments), signature.result.clone(), spot)
    }

    pub(super) fn monadic(&mut self, operator: &str, operand: &'t Unit, spot: Spot) -> Node {
        let operand = self.unit(operand);
        self.call_by_name(operator, vec![operand], spot)
    }

    pub(super) fn formula(&mut self, first: &'t Unit, links: &'t [(Word, Unit)]) -> Node {
        let (mut left, mut chain) = (self.unit(first), Vec::new());
        for (operator, right) in links {
            let link = self.dyadic(left, operator, right);
            left = Node {
                action: Action::Previous,
                ty: link.ty.clone(),
                is_variable: link.ty.is_unknown(),
                spot: first.spot,
            };
            chain.push(link);
        }
        Node { action: Action::Chain(chain), ..left }
    }

    fn dyadic(&mut self, left: Node, operator: &Word, right: &'t Unit) -> Node {
        match operator.text.as_str() {
            ":=" => {
                let value = self.wanting(right, &left.ty);
                self.assignment(left, value, operator.spot)
            }
            word @ ("CAND" | "COR") => {
                let (left, right) = (self.exactly(left, &Type::BOOL), self.typed(right, &Type::BOOL));
                let decided = Node::denoter(Value::truth(word == "COR"), operator.spot);
                let (yes, no) = if word == "CAND" { (right, decided) } else { (decided, right) };
                Node::new(Action::Choice(vec![(left, yes)], Some(no.into())), Type::BOOL, operator.spot)
            }
            name => {
                let right = self.unit(right);
                self.call_by_name(name, vec![left, right], operator.spot)
            }
        }
    }
}
