//! Reading and writing slots. Constants are immediates, and a temporary reaches the frame only if the runtime
//! needs to see it.

use super::{TRUSTED, Translator};
use crate::clusters::held_as;
use crate::plan::Node;
use cranelift_codegen::ir::types::{F64, F64X2, I64};
use cranelift_codegen::ir::{self as clif, InstBuilder, MemFlagsData, Value};
use cranelift_frontend::Variable;
use mundart_ir::{Block, Kind, Op, Slot, Type};
use mundart_numbers::{Format, Word};
use mundart_runtime::Text;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::rc::Rc;

/// What is known about the frame at a point in a block.
#[derive(Clone, Default)]
pub(super) struct Slots {
    /// The values of slots that this block has read or written. A float may be the low half of a vector.
    values: Vec<(Slot, Value)>,
    /// For each operand of the block, the last operation that reads it.
    last_uses: Rc<FxHashMap<Slot, u32>>,
    variables: Rc<RefCell<FxHashMap<Slot, Variable>>>,
}

impl Slots {
    pub(super) fn start(&mut self, block: &Block) {
        let operands = block.ops.iter().map(|op| op.operands()).chain([block.jump.operands()]);
        let mut last_uses: FxHashMap<_, _> =
            operands.zip(0..).flat_map(|(all, at)| all.into_iter().map(move |it| (it, at))).collect();
        // If plain code takes over at a call, it gets an argument back from the integer that this was made from.
        for op in &block.ops {
            if let Op::Float { to, from, .. } = *op
                && let Some(&at) = last_uses.get(&to)
                && matches!(block.ops.get(at as usize), Some(Op::Call { .. }))
            {
                last_uses.entry(from).and_modify(|last| *last = at.max(*last));
            }
        }
        self.last_uses = Rc::new(last_uses);
        self.forget();
    }

    /// The runtime may have changed any slot.
    pub(super) fn forget(&mut self) {
        self.values.clear();
    }

    /// The last operation that reads `slot`.
    pub(super) fn last_use(&self, slot: Slot) -> Option<u32> {
        self.last_uses.get(&slot).copied()
    }

    fn is_live(&self, slot: Slot, at: u32) -> bool {
        self.last_use(slot).is_some_and(|last| last >= at)
    }

    fn remember(&mut self, slot: Slot, value: Value, at: u32) {
        let mut values = std::mem::take(&mut self.values);
        values.retain(|&(other, _)| other != slot && self.is_live(other, at));
        values.push((slot, value));
        self.values = values;
    }
}

fn offset(slot: Slot) -> i32 {
    (slot.index() * size_of::<Word>()) as i32
}

/// The register class of a value of type `ty`.
pub(super) fn class(ty: Type) -> clif::Type {
    if ty.is_float() { F64 } else { I64 }
}

/// The class to keep such a value in. The originals' binary numbers are rounded as vectors.
pub(super) fn working_class(ty: Type) -> clif::Type {
    if matches!(ty, Type::Real(Format::Mbf32(_) | Format::Mbf40 | Format::Mbf48)) { F64X2 } else { class(ty) }
}

impl Translator<'_> {
    pub(super) fn int(&mut self, slot: Slot) -> Value {
        self.get(slot, I64)
    }

    pub(super) fn float(&mut self, slot: Slot) -> Value {
        self.get(slot, F64)
    }

    pub(super) fn get(&mut self, slot: Slot, class: clif::Type) -> Value {
        let scalar = class.lane_type();
        let known = self.slots.values.iter().find(|&&(other, _)| other == slot).map(|&(_, value)| value);
        let value = match (self.fixed_word(slot), known, self.resident(slot)) {
            (Some(word), ..) if scalar == F64 => self.builder.ins().f64const(word.f64()),
            (Some(word), ..) => self.constant(word.int()),
            (_, Some(value), _) => value,
            (_, _, Some(variable)) => self.builder.use_var(variable),
            // A temporary that is not known is in the frame already, and must not be saved again.
            _ if self.symbols.is_temporary(slot) => self.load_slot(slot, scalar),
            _ => {
                let value = self.load_slot(slot, class);
                self.slots.remember(slot, value, self.op.index);
                value
            }
        };
        self.cast(value, class)
    }

    /// The word of a constant. Among strings, only the shortest never move.
    fn fixed_word(&self, slot: Slot) -> Option<Word> {
        match self.symbols.kind(slot) {
            Kind::Literal(bytes) if bytes.is_empty() => Some(Word::ZERO),
            Kind::Literal(bytes) if let [only] = **bytes => Some(Text::character(only).word()),
            _ => self.symbols.value(slot),
        }
    }

    pub(super) fn set(&mut self, slot: Slot, value: Value) {
        self.slots.remember(slot, value, self.op.index + 1);
        if !self.symbols.is_temporary(slot) {
            self.assign(slot, value);
        }
    }

    /// Sets a variable or a descriptor.
    pub(super) fn assign(&mut self, slot: Slot, value: Value) {
        let Some(variable) = self.resident(slot) else { return self.store_slot(slot, value) };
        let value = self.cast(value, self.class_of(slot));
        self.builder.def_var(variable, value);
    }

    /// Brings the frame up to date with the registers of the cluster.
    pub(super) fn write_back(&mut self) {
        for &slot in self.loaded.into_iter().flat_map(|cluster| &cluster.changed) {
            let variable = self.variable(slot);
            let value = self.builder.use_var(variable);
            self.store_slot(slot, value);
        }
    }

    /// The same 64 bits as an integer, a float, or the low half of a vector whose high half is 0.
    pub(super) fn cast(&mut self, value: Value, class: clif::Type) -> Value {
        match (self.builder.func.dfg.value_type(value), class) {
            (from, to) if from == to => value,
            (F64X2, _) => {
                let low = self.builder.ins().extractlane(value, 0);
                self.cast(low, class)
            }
            (_, F64X2) => {
                let low = self.cast(value, F64);
                self.builder.ins().scalar_to_vector(F64X2, low)
            }
            _ => self.builder.ins().bitcast(class, MemFlagsData::new(), value),
        }
    }

    pub(super) fn load_slot(&mut self, slot: Slot, class: clif::Type) -> Value {
        let frame = self.builder.use_var(self.frame);
        let value = self.builder.ins().load(class.lane_type(), TRUSTED, frame, offset(slot));
        self.cast(value, class)
    }

    pub(super) fn store_slot(&mut self, slot: Slot, value: Value) {
        let value = self.cast(value, self.builder.func.dfg.value_type(value).lane_type());
        let frame = self.builder.use_var(self.frame);
        self.builder.ins().store(TRUSTED, value, frame, offset(slot));
    }

    /// Stores all that the runtime needs to see: the variables, and the temporaries that are still to be read.
    pub(super) fn save(&mut self) {
        self.write_back();
        for (slot, value) in self.slots.values.clone() {
            if self.symbols.is_temporary(slot) && self.slots.is_live(slot, self.op.index) {
                self.store_slot(slot, value);
            }
        }
    }

    /// Leaves all strings to the frame, where the runtime can move them, apart from the residents.
    pub(super) fn release_texts(&mut self) {
        for (slot, value) in std::mem::take(&mut self.slots.values) {
            match self.symbols.kind(slot) {
                Kind::Temporary { text: true } if self.slots.is_live(slot, self.op.index) => {
                    self.store_slot(slot, value);
                }
                Kind::Temporary { text: true } | Kind::Variable(Type::Text) | Kind::Literal(_) => {}
                _ => self.slots.values.push((slot, value)),
            }
        }
    }

    /// Loads the residents that the runtime may have changed in doing `op`.
    pub(super) fn reload_after(&mut self, op: &Op) {
        let symbols = self.symbols;
        self.load_residents(self.node, |slot| match op {
            Op::Join { .. } | Op::Call { .. } => {
                matches!(slot, Slot::TEXT_BASE | Slot::TEXT_END) || symbols.kind(slot) == &Kind::Variable(Type::Text)
            }
            Op::Element { view, subscripts, .. } => (view.elements..view.extent(subscripts.len())).contains(&slot),
            _ => matches!(op, Op::Unless { .. }),
        });
    }

    /// An address or size that the runtime maintains.
    pub(super) fn descriptor(&mut self, slot: Slot) -> Value {
        match (self.plan.extents.get(&slot), self.resident(slot)) {
            (Some(&extent), _) => self.constant(extent),
            (_, Some(variable)) => self.builder.use_var(variable),
            _ => self.load_slot(slot, I64),
        }
    }

    fn resident(&mut self, slot: Slot) -> Option<Variable> {
        self.clusters.of(self.node).residents.contains(&slot).then(|| self.variable(slot))
    }

    fn variable(&mut self, slot: Slot) -> Variable {
        let class = self.class_of(slot);
        *self.slots.variables.borrow_mut().entry(slot).or_insert_with(|| self.builder.declare_var(class))
    }

    fn class_of(&self, slot: Slot) -> clif::Type {
        working_class(held_as(slot, self.unit, self.symbols))
    }

    /// Jumps to the start of `node`.
    pub(super) fn begin(&mut self, node: Node) {
        self.load_cluster(node);
        self.builder.ins().jump(self.starts[&node], &[]);
    }

    pub(super) fn is_loaded(&self, node: Node) -> bool {
        self.loaded.is_some_and(|loaded| std::ptr::eq(loaded, self.clusters.of(node)))
    }

    /// Loads what `node` expects in registers, unless it is there already.
    pub(super) fn load_cluster(&mut self, node: Node) {
        if self.is_loaded(node) {
            return;
        }
        let (cluster, loaded) = (self.clusters.of(node), self.loaded);
        self.write_back();
        self.load_frame();
        self.load_residents(node, |slot| loaded.is_none_or(|loaded| !loaded.residents.contains(&slot)));
        if let (Some((count, expected)), Node::Block(_) | Node::Returning) = (cluster.count, node) {
            let bound = self.last_count(count, expected);
            self.builder.def_var(self.bound, bound);
        }
    }

    fn load_residents(&mut self, node: Node, is_wanted: impl Fn(Slot) -> bool) {
        for &slot in self.clusters.of(node).residents.iter().filter(|&&slot| is_wanted(slot)) {
            let (variable, value) = (self.variable(slot), self.load_slot(slot, self.class_of(slot)));
            self.builder.def_var(variable, value);
        }
    }
}
