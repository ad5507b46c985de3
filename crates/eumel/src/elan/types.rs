//! ELAN's types, and how their values are laid out.
//!
//! A value is a list of *leaves*, one for each plain value that can be named in it. A leaf inside rows is an array,
//! with a dimension for each of them:
//!
//! ```text
//! ROW 9 STRUCT (TEXT name, ROW 3 INT marks)     name (9), marks (9, 3)
//! ```
//!
//! So a field is a part of the list, and an element is the same list with one more subscript.

use crate::value::Ty;
use std::fmt;
use std::ops::Range;
use std::rc::Rc;

/// Packets are counted from 1. The `CALL`s themselves are packet 0.
pub(super) type PacketId = usize;

#[derive(Clone)]
pub(super) enum Type {
    /// What a statement yields.
    Void,
    Plain(Ty),
    Row(i16, Rc<Type>),
    Struct(Rc<[(String, Type)]>),
    Abstract(Rc<Abstract>),
    Procedure(Rc<Signature>),
    /// That of something whose fault has been reported. It fits anywhere.
    Unknown,
}

/// What `TYPE` declares.
pub(super) struct Abstract {
    pub name: String,
    pub concrete: Type,
    /// The only one that can look inside.
    pub packet: PacketId,
}

#[derive(Clone, PartialEq)]
pub(super) struct Parameter {
    pub ty: Type,
    pub is_variable: bool,
}

#[derive(PartialEq)]
pub(super) struct Signature {
    pub parameters: Vec<Parameter>,
    pub result: Type,
}

/// The form of a leaf.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Shape {
    pub ty: Ty,
    pub extents: Vec<i16>,
}

impl PartialEq for Type {
    fn eq(&self, other: &Type) -> bool {
        match (self, other) {
            (Type::Void, Type::Void) | (Type::Unknown, _) | (_, Type::Unknown) => true,
            (Type::Plain(a), Type::Plain(b)) => a == b,
            (Type::Row(m, a), Type::Row(n, b)) => m == n && a == b,
            (Type::Struct(a), Type::Struct(b)) => Rc::ptr_eq(a, b) || a == b,
            (Type::Abstract(a), Type::Abstract(b)) => Rc::ptr_eq(a, b),
            (Type::Procedure(a), Type::Procedure(b)) => a == b,
            _ => false,
        }
    }
}

impl Type {
    pub(super) const INT: Type = Type::Plain(Ty::Int);
    pub(super) const BOOL: Type = Type::Plain(Ty::Bool);
    pub(super) const PLAIN: [(&str, Ty); 4] =
        [("INT", Ty::Int), ("REAL", Ty::Real), ("TEXT", Ty::Text), ("BOOL", Ty::Bool)];

    pub(super) fn is_unknown(&self) -> bool {
        matches!(self, Type::Unknown)
    }

    pub(super) fn is_void(&self) -> bool {
        matches!(self, Type::Void)
    }

    pub(super) fn shapes(&self) -> Vec<Shape> {
        match self {
            Type::Plain(ty) => vec![Shape { ty: *ty, extents: Vec::new() }],
            Type::Row(extent, element) => {
                let widened = |Shape { ty, extents }| Shape { ty, extents: [vec![*extent], extents].concat() };
                element.shapes().into_iter().map(widened).collect()
            }
            Type::Struct(fields) => fields.iter().flat_map(|(_, ty)| ty.shapes()).collect(),
            Type::Abstract(declared) => declared.concrete.shapes(),
            Type::Void | Type::Procedure(_) | Type::Unknown => Vec::new(),
        }
    }

    /// How many types are written in it, itself included.
    pub(super) fn weight(&self) -> usize {
        1 + match self {
            Type::Row(_, element) => element.weight(),
            Type::Struct(fields) => fields.iter().map(|(_, ty)| ty.weight()).sum(),
            Type::Abstract(declared) => declared.concrete.weight(),
            _ => 0,
        }
    }

    /// The type of a structure's field, and which of its leaves that has.
    pub(super) fn field(&self, name: &str) -> Option<(Type, Range<usize>)> {
        let Type::Struct(fields) = self else { return None };
        let index = fields.iter().position(|(other, _)| other == name)?;
        let (first, ty) = (fields[..index].iter().map(|(_, ty)| ty.shapes().len()).sum(), &fields[index].1);
        Some((ty.clone(), first..first + ty.shapes().len()))
    }

    /// As a message names it.
    pub(super) fn described(&self) -> String {
        match self {
            Type::Void => Ty::Nothing.described().into(),
            Type::Plain(ty) => ty.described().into(),
            _ => format!("`{self}`"),
        }
    }
}

/// `a, b, …`
pub(super) fn listed(items: impl IntoIterator<Item = impl fmt::Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Type::Void => f.write_str("no value"),
            Type::Plain(ty) => f.write_str(Type::PLAIN.iter().find(|it| it.1 == *ty).map_or("?", |it| it.0)),
            Type::Row(extent, element) => write!(f, "ROW {extent} {element}"),
            Type::Struct(fields) => {
                write!(f, "STRUCT ({})", listed(fields.iter().map(|(name, ty)| format!("{ty} {name}"))))
            }
            Type::Abstract(declared) => f.write_str(&declared.name),
            Type::Procedure(signature) => {
                let Signature { parameters, result } = &**signature;
                if result.is_void() { f.write_str("PROC") } else { write!(f, "{result} PROC") }?;
                if parameters.is_empty() { Ok(()) } else { write!(f, " ({})", listed(parameters)) }
            }
            Type::Unknown => f.write_str("?"),
        }
    }
}

impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.ty {
            Type::Procedure(_) => self.ty.fmt(f),
            _ => write!(f, "{} {}", self.ty, if self.is_variable { "VAR" } else { "CONST" }),
        }
    }
}
