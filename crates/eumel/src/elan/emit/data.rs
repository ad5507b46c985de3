//! Values and variables, as lists of [leaves](crate::elan::types).

use super::Emitter;
use crate::access::Pending;
use crate::elan::checked::{Node, ObjectId, ProcedureId};
use crate::elan::types::{Shape, Type};
use crate::value::Value;
use crate::variable::Target;
use mundart_dialect::ErrorKind;
use mundart_syntax::ast::Elan;

/// The words that all activations of a procedure can have in one stacked leaf.
const STACKED_WORDS: usize = 1 << 20;
const FEWEST_ACTIVATIONS: usize = 16;

#[derive(Clone)]
pub(super) enum Leaf {
    Value(Value),
    /// A variable, an element, or a part of an array that still lacks subscripts.
    Place(Target),
    Procedure(ProcedureId),
}

/// What a node yields. A statement yields no leaves.
pub(super) type Leaves = Vec<Leaf>;

/// A leaf that has been worked out, while what follows it in its list still is.
enum Waiting {
    Value(Pending),
    Other(Leaf),
}

impl Leaf {
    pub(super) fn is_row(&self) -> bool {
        matches!(self, Leaf::Place(it) if it.subscripts.len() < it.variable.extents.len())
    }
}

pub(super) fn places(leaves: &[Leaf]) -> impl Iterator<Item = &Target> + Clone {
    leaves.iter().filter_map(|leaf| if let Leaf::Place(target) = leaf { Some(target) } else { None })
}

impl Emitter<'_> {
    /// The storage of an object, which is made when it is first needed.
    pub(super) fn object(&mut self, id: ObjectId) -> Leaves {
        if let Some(leaves) = self.state.objects.get(&id) {
            return leaves.clone();
        }
        let object = &self.program.objects[id];
        let shapes = object.ty.shapes();
        let needs_address = object.is_lent || shapes.iter().any(|shape| !shape.extents.is_empty());
        let owner = object.owner.filter(|_| needs_address);
        let leaves: Leaves = shapes
            .iter()
            .map(|shape| Leaf::Place(self.storage(&object.name, shape, object.starts_empty, owner)))
            .collect();
        self.state.objects.insert(id, leaves.clone());
        leaves
    }

    /// Where its `owner` is recursive, a leaf is *stacked*: each activation has its own, by a first subscript.
    fn storage(&mut self, name: &str, shape: &Shape, has_twin: bool, owner: Option<ProcedureId>) -> Target {
        let Some(depth) = owner.and_then(|owner| self.depth_of(owner)) else {
            return self.out.fresh(name, shape.ty, &shape.extents, has_twin).whole();
        };
        let size = shape.extents.iter().fold(1_usize, |size, &extent| size.saturating_mul(extent as usize));
        let activations = (STACKED_WORDS / size).clamp(FEWEST_ACTIVATIONS, i16::MAX as usize - 1) as i16;
        let variable = self.out.fresh(name, shape.ty, &[&[activations], &shape.extents[..]].concat(), false);
        Target { variable, subscripts: vec![depth.value()] }
    }

    /// A nameless leaf that can be passed by reference. The instances of a procedure share theirs, or passing one on
    /// to itself would need ever more instances.
    pub(super) fn scratch(&mut self, shape: &Shape) -> Target {
        let Some(owner) = self.current.procedure else { return self.storage("row", shape, false, None) };
        self.current.scratches += 1;
        let key = (owner, self.current.scratches, shape.clone());
        let known = self.state.scratches.get(&key).cloned();
        let target = known.unwrap_or_else(|| self.storage("row", shape, false, Some(owner)));
        self.state.scratches.insert(key, target.clone());
        self.current.note_storage(&target);
        target
    }

    /// Room for a value that is being worked out.
    pub(super) fn temporaries(&mut self, ty: &Type) -> Leaves {
        let temporary = |shape: &Shape| match shape.extents[..] {
            [] => self.out.private("", shape.ty, &[], false).whole(),
            _ => self.scratch(shape),
        };
        ty.shapes().iter().map(temporary).map(Leaf::Place).collect()
    }

    pub(super) fn value(&mut self, node: &Node) -> Value {
        let leaves = self.node(node);
        self.blaming(node.spot, |this| this.plain(leaves.first()))
    }

    pub(super) fn plain(&mut self, leaf: Option<&Leaf>) -> Value {
        match leaf {
            Some(Leaf::Value(value)) => value.clone(),
            Some(Leaf::Place(target)) => self.out.fetch(target),
            _ => Value::nothing(),
        }
    }

    /// Plain places become their values. Rows stay where they are.
    pub(super) fn read(&mut self, leaves: Leaves) -> Leaves {
        let read = |leaf: Leaf| match &leaf {
            Leaf::Place(target) if !leaf.is_row() => Leaf::Value(self.out.fetch(target)),
            _ => leaf,
        };
        leaves.into_iter().map(read).collect()
    }

    /// The same, but nothing that happens later changes them.
    pub(super) fn pinned(&mut self, leaves: Leaves) -> Leaves {
        let pin = |leaf| if let Leaf::Value(value) = leaf { Leaf::Value(self.out.pin(value)) } else { leaf };
        leaves.into_iter().map(pin).collect()
    }

    /// Works out `nodes` from left to right. Each is read at once, unless it `stays` a place.
    pub(super) fn in_order(&mut self, nodes: &[Node], stays: impl Fn(usize) -> bool) -> Vec<Leaves> {
        let mut waiting = Vec::new();
        for (index, node) in nodes.iter().enumerate() {
            let leaves = self.node(node);
            let leaves = if stays(index) { leaves } else { self.blaming(node.spot, |this| this.read(leaves)) };
            let wait = |leaf| match leaf {
                Leaf::Value(value) => Waiting::Value(self.out.pending(value)),
                other => Waiting::Other(other),
            };
            waiting.push(leaves.into_iter().map(wait).collect::<Vec<_>>());
        }
        let mut settle = |leaf| match leaf {
            Waiting::Value(pending) => Leaf::Value(self.out.settle(pending)),
            Waiting::Other(leaf) => leaf,
        };
        let settled = waiting.into_iter().rev().map(|leaves| leaves.into_iter().map(&mut settle).collect());
        let mut settled: Vec<Leaves> = settled.collect();
        settled.reverse();
        settled
    }

    pub(super) fn copy(&mut self, to: &[Leaf], from: Leaves) {
        let from = self.read(from);
        // The values may be parts of the variable itself.
        let from = if to.len() > 1 { self.pinned(from) } else { from };
        for (to, from) in places(to).zip(from) {
            match from {
                Leaf::Value(value) => self.out.store(to, value),
                Leaf::Place(row) => self.out.each_element(to, &mut |out, element| {
                    let mut source = row.clone();
                    source.subscripts.extend_from_slice(&element.subscripts[to.subscripts.len()..]);
                    let value = out.fetch(&source);
                    out.store(element, value);
                }),
                Leaf::Procedure(_) => {}
            }
        }
    }

    pub(super) fn assignment(&mut self, variable: &Node, value: &Node) {
        let (to, from) = (self.node(variable), self.node(value));
        let from = self.blaming(value.spot, |this| this.read(from));
        self.copy(&to, from);
        self.out.effects += 1;
    }

    pub(super) fn element(&mut self, row: &Node, subscript: &Node) -> Leaves {
        let mut leaves = self.node(row);
        let subscript = self.value(subscript);
        let [Leaf::Place(first), others @ ..] = &mut leaves[..] else { return leaves };
        if self.state.errors.is_some() {
            let subscript = self.out.pin(subscript);
            self.out.expect(&subscript, 1..=i16::MAX, ErrorKind::SubscriptOutOfRange, Elan::BELOW_ONE.into());
            self.out.subscript(first, subscript);
        } else {
            self.out.subscript(first, subscript);
        }
        for other in others {
            if let Leaf::Place(other) = other {
                other.subscripts.extend(first.subscripts.last().cloned());
            }
        }
        leaves
    }

    pub(super) fn row(&mut self, ty: &Type, elements: &[Node]) -> Leaves {
        let row = self.temporaries(ty);
        for (element, index) in elements.iter().zip(1..=i16::MAX) {
            let at = |target: &Target| Target {
                subscripts: [&target.subscripts[..], &[Value::int(index)]].concat(),
                ..target.clone()
            };
            let value = self.node(element);
            self.copy(&places(&row).map(at).map(Leaf::Place).collect::<Leaves>(), value);
        }
        row
    }

    pub(super) fn structure(&mut self, ty: &Type, fields: &[Node]) -> Leaves {
        let leaves = self.in_order(fields, |_| false).concat();
        if leaves.iter().any(Leaf::is_row) { self.detached(ty, leaves) } else { leaves }
    }

    /// A copy in temporaries.
    pub(super) fn detached(&mut self, ty: &Type, leaves: Leaves) -> Leaves {
        let copy = self.temporaries(ty);
        for (to, from) in copy.chunks(1).zip(leaves) {
            self.copy(to, vec![from]);
        }
        copy
    }
}
