//! Array elements and strings.

use super::slots::class;
use super::{TRUSTED, Translator};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{self as clif, InstBuilder, Value};
use mundart_ir::{Op, Slot, Type, View};

/// The halves of a string's word.
#[derive(Clone, Copy)]
struct Window {
    offset: Value,
    length: Value,
}

impl<'a> Translator<'a> {
    /// Translates `op` if it works on an array or a string.
    pub(super) fn data(&mut self, op: &'a Op) -> Option<()> {
        let longest = i64::from(self.unit.longest_text);
        let (to, value) = match *op {
            Op::Element { view, ref subscripts, base, .. } => {
                let subscripts: Vec<Value> = subscripts.iter().map(|&slot| self.int(slot)).collect();
                self.usually(op, |this, cold| this.index(view, &subscripts, base, cold));
                return Some(());
            }
            Op::Load { to, view, index, ty } => {
                let address = self.element_address(view, index);
                (to, self.builder.ins().load(class(ty), TRUSTED, address, 0))
            }
            Op::Store { view, index, from, ty } => {
                let (address, value) = (self.element_address(view, index), self.get(from, class(ty)));
                self.builder.ins().store(TRUSTED, value, address, 0);
                return Some(());
            }
            Op::Length { to, text } => (to, self.window(text).length),
            Op::Code { to, text } => {
                let text = self.window(text);
                self.insist(text.length);
                (to, self.first_byte(text))
            }
            Op::Character { to, code } => {
                let (offset, length) = (self.checked(code, 0, 255), self.constant(1));
                (to, self.pack(Window { offset, length }))
            }
            Op::Slice { to, text, start, count } => {
                let (start, count) = (self.checked(start, 1, longest), self.checked(count, 0, longest));
                let (text, skip) = (self.window(text), self.builder.ins().iadd_imm_s(start, -1));
                let skip = self.builder.ins().umin(skip, text.length);
                let rest = self.builder.ins().isub(text.length, skip);
                let window = Window {
                    offset: self.builder.ins().iadd(text.offset, skip),
                    length: self.builder.ins().umin(count, rest),
                };
                (to, self.pack(window))
            }
            Op::Tail { to, text, count } => {
                let (count, text) = (self.checked(count, 0, longest), self.window(text));
                let length = self.builder.ins().umin(count, text.length);
                let skip = self.builder.ins().isub(text.length, length);
                let offset = self.builder.ins().iadd(text.offset, skip);
                (to, self.pack(Window { offset, length }))
            }
            _ => return None,
        };
        self.set(to, value);
        Some(())
    }

    fn index(&mut self, view: View, subscripts: &[Value], base: u8, cold: clif::Block) -> Option<Value> {
        subscripts.iter().enumerate().rev().fold(None, |outer, (dimension, &subscript)| {
            let extent = self.load_slot(view.extent(dimension), I64);
            let offset = self.builder.ins().iadd_imm_s(subscript, -i64::from(base));
            let is_inside = self.builder.ins().icmp(IntCC::UnsignedLessThan, offset, extent);
            self.require(is_inside, cold);
            let start = outer.map(|outer| self.builder.ins().imul(outer, extent));
            Some(start.map_or(offset, |start| self.builder.ins().iadd(start, offset)))
        })
    }

    fn element_address(&mut self, view: View, index: Slot) -> Value {
        let (elements, index) = (self.load_slot(view.elements, I64), self.int(index));
        let bytes = self.builder.ins().ishl_imm_u(index, 3);
        self.builder.ins().iadd(elements, bytes)
    }

    fn checked(&mut self, slot: Slot, min: i64, max: i64) -> Value {
        let value = self.int(slot);
        let holds = self.is_within(value, min, max);
        self.insist(holds);
        value
    }

    fn window(&mut self, text: Slot) -> Window {
        let word = self.int(text);
        self.unpack(word)
    }

    fn unpack(&mut self, word: Value) -> Window {
        let low = self.builder.ins().ireduce(I32, word);
        Window { offset: self.builder.ins().ushr_imm_u(word, 32), length: self.builder.ins().uextend(I64, low) }
    }

    fn pack(&mut self, text: Window) -> Value {
        let high = self.builder.ins().ishl_imm_u(text.offset, 32);
        self.builder.ins().bor(high, text.length)
    }

    /// The string must not be empty.
    fn first_byte(&mut self, text: Window) -> Value {
        let base = self.load_slot(Slot::TEXT_BASE, I64);
        let address = self.builder.ins().iadd(base, text.offset);
        self.builder.ins().uload8(I64, TRUSTED, address, 0)
    }

    /// A number with the sign of `a - b`. Most comparisons are settled inline: by an empty string, by the first
    /// bytes, or by a string that has no second one.
    pub(super) fn text_order(&mut self, ty: &'a Type, a: Value, b: Value) -> Value {
        let (left, right) = (self.unpack(a), self.unpack(b));
        let settled = self.builder.create_block();
        let order = self.builder.append_block_param(settled, I64);
        let (common, by_length) =
            (self.builder.ins().umin(left.length, right.length), self.builder.ins().isub(left.length, right.length));
        let settle_unless = |this: &mut Self, undecided: Value, order: Value| {
            let next = this.builder.create_block();
            this.builder.ins().brif(undecided, next, &[], settled, &[order.into()]);
            this.builder.seal_block(next);
            this.builder.switch_to_block(next);
        };
        settle_unless(self, common, by_length);
        let (first, other) = (self.first_byte(left), self.first_byte(right));
        let (by_first, same) =
            (self.builder.ins().isub(first, other), self.builder.ins().icmp(IntCC::Equal, first, other));
        settle_unless(self, same, by_first);
        let more = self.builder.ins().iadd_imm_s(common, -1);
        settle_unless(self, more, by_length);
        let by_all = self.call_compare(ty, a, b);
        self.builder.ins().jump(settled, &[by_all.into()]);
        self.builder.seal_block(settled);
        self.builder.switch_to_block(settled);
        order
    }
}
