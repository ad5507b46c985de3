//! Rows, structures and abstract types: their parts, their constructors, and assignment.

use super::names::basic_node;
use super::{Checker, yielding};
use crate::elan::checked::{Action, Node};
use crate::elan::tree::{Declarer, Form, Unit, Word};
use crate::elan::types::Type;
use crate::scan::Spot;
use mundart_dialect::ErrorKind;

impl<'t> Checker<'_, 't> {
    /// The type without the abstractions that this packet can see through.
    pub(super) fn opened(&self, ty: &Type) -> Type {
        match ty {
            Type::Abstract(declared) if declared.packet == self.packet() => self.opened(&declared.concrete),
            _ => ty.clone(),
        }
    }

    /// The fault of looking into `whole`, which is not `wanted`.
    fn closed(&mut self, whole: &Node, wanted: &str) -> Node {
        match self.opened(&whole.ty) {
            ty @ Type::Abstract(_) => self.hidden(&ty, whole.spot),
            Type::Unknown => Node::unknown(whole.spot),
            _ => self.mismatch(whole, wanted),
        }
    }

    fn hidden(&mut self, ty: &Type, spot: Spot) -> Node {
        self.fault(spot, ErrorKind::TypeMismatch, format!("only the packet that declares {ty} can look inside it"))
    }

    pub(super) fn subscripted(&mut self, row: &'t Unit, subscripts: &'t [Unit]) -> Node {
        let (row, subscripts) = (self.unit(row), subscripts.iter().map(|unit| self.unit(unit)).collect());
        self.elements(row, subscripts)
    }

    /// `row (i, j)` is `row (i) (j)`.
    pub(super) fn elements(&mut self, row: Node, subscripts: Vec<Node>) -> Node {
        subscripts.into_iter().fold(row, |row, subscript| {
            let Type::Row(_, element) = self.opened(&row.ty) else { return self.closed(&row, "a ROW") };
            let (is_variable, spot, subscript) = (row.is_variable, row.spot, self.exactly(subscript, &Type::INT));
            Node { action: Action::Element(row.into(), subscript.into()), ty: (*element).clone(), is_variable, spot }
        })
    }

    pub(super) fn field(&mut self, whole: &'t Unit, name: &Word) -> Node {
        if matches!(&whole.form, Form::Name(common) if common == "common" && self.own_meanings(common).next().is_none())
        {
            return match self.basic_variable(&name.text, true) {
                Some(variable) => basic_node(variable, whole.spot),
                None => self.fault(name.spot, ErrorKind::Syntax, format!("COMMON has no variable `{}`", name.text)),
            };
        }
        let whole = self.unit(whole);
        let (structure, is_variable, spot) = (self.opened(&whole.ty), whole.is_variable, whole.spot);
        match (structure.field(&name.text), structure) {
            (Some((ty, leaves)), _) => Node { action: Action::Field(whole.into(), leaves), ty, is_variable, spot },
            (None, Type::Struct(_)) => {
                self.fault(name.spot, ErrorKind::TypeMismatch, format!("{} has no field `{}`", whole.ty, name.text))
            }
            (None, _) => self.closed(&whole, "a STRUCT"),
        }
    }

    pub(super) fn concrete(&mut self, unit: &'t Unit) -> Node {
        let node = self.unit(unit);
        match &node.ty {
            Type::Abstract(declared) if declared.packet == self.packet() => {
                Node { ty: declared.concrete.clone(), ..node }
            }
            Type::Abstract(_) => self.hidden(&node.ty, node.spot),
            _ => self.mismatch(&node, "a value of a TYPE"),
        }
    }

    /// Where nothing gives `[a, b]` a type, it is a row.
    pub(super) fn constructor(&mut self, declarer: Option<&Declarer>, parts: &'t [Unit], spot: Spot) -> Node {
        if let Some(declarer) = declarer {
            let ty = self.declarer(declarer);
            return self.construct(ty, parts, spot);
        }
        let first = self.unit(&parts[0]);
        let (element, Ok(extent)) = (first.ty.clone(), parts.len().try_into()) else {
            return self.fault(spot, ErrorKind::OutOfMemory, "a ROW can have 32767 elements");
        };
        if element.shapes().is_empty() {
            return self.mismatch(&first, "a value");
        }
        let nodes = [first].into_iter().chain(parts[1..].iter().map(|part| self.typed(part, &element))).collect();
        Node::new(Action::Row(nodes), self.bounded(Type::Row(extent, element.into()), spot), spot)
    }

    pub(super) fn construct(&mut self, ty: Type, parts: &'t [Unit], spot: Spot) -> Node {
        let concrete = match &ty {
            Type::Abstract(declared) if declared.packet == self.packet() => declared.concrete.clone(),
            Type::Abstract(_) => return self.hidden(&ty, spot),
            _ => ty.clone(),
        };
        let wanted = match &concrete {
            Type::Row(extent, element) => vec![(**element).clone(); *extent as usize],
            Type::Struct(fields) => fields.iter().map(|(_, ty)| ty.clone()).collect(),
            Type::Unknown => vec![Type::Unknown; parts.len()],
            _ => vec![concrete.clone()],
        };
        let mut types = wanted.iter().chain(std::iter::repeat(&Type::Unknown));
        let nodes: Vec<_> = parts.iter().zip(&mut types).map(|(part, ty)| self.wanting(part, ty)).collect();
        if matches!(&nodes[..], [whole] if whole.ty == concrete) {
            return Node::new(Action::Struct(nodes), ty, spot);
        }
        if nodes.len() != wanted.len() {
            let cause = format!("{ty} has {} parts, not {}", wanted.len(), nodes.len());
            return Node { ty, ..self.fault(spot, ErrorKind::TypeMismatch, cause) };
        }
        let nodes = nodes.into_iter().zip(&wanted).map(|(node, ty)| self.exactly(node, ty)).collect();
        Node::new(if matches!(concrete, Type::Row(..)) { Action::Row(nodes) } else { Action::Struct(nodes) }, ty, spot)
    }

    pub(super) fn changeable(&mut self, node: Node) -> Node {
        if node.is_variable {
            return node;
        }
        let cause = match self.program.root(&node) {
            Some(object) => format!("{} is a CONST, and cannot be changed", self.program.objects[object].name),
            None => "this is no variable, and cannot be changed".into(),
        };
        self.fault(yielding(&node).spot, ErrorKind::TypeMismatch, cause)
    }

    /// An `OP :=` for these types, or else a copy.
    pub(super) fn assignment(&mut self, variable: Node, value: Node, spot: Spot) -> Node {
        let operands = [variable, value];
        if let Some(id) = self.choose(":=", &operands).filter(|_| !operands.iter().any(|it| it.ty.is_unknown())) {
            return self.call(self.procedure_node(id, spot), operands.into());
        }
        let [variable, value] = operands;
        let variable = self.changeable(variable);
        let value = self.exactly(value, &variable.ty);
        Node::new(Action::Assignment(variable.into(), value.into()), Type::Void, spot)
    }
}
