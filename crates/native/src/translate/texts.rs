//! Strings.

use super::{TRUSTED, Translator};
use crate::bridge;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8X16, I32, I64};
use cranelift_codegen::ir::{self as clif, InstBuilder, MemFlagsData, Value};
use mundart_ir::{Holder, Kind, Op, Slot};
use mundart_runtime::Text;

/// It has [`Text::SLACK`] bytes.
const PIECE: clif::Type = I8X16;

/// The halves of a string's word.
#[derive(Clone, Copy)]
pub(super) struct Window {
    offset: Value,
    pub length: Value,
}

impl<'a> Translator<'a> {
    /// Translates `op` if it works on a string.
    pub(super) fn text(&mut self, op: &'a Op) -> Option<()> {
        let longest = i64::from(self.unit.longest_text);
        let (to, value) = match *op {
            Op::Join { a, b, .. } => {
                let (is_character, a, b) = (self.is_character(b), self.int(a), self.int(b));
                self.release_texts();
                self.usually(op, |this, cold| Some(this.join(a, b, is_character, cold)));
                return Some(());
            }
            Op::Length { to, text } => (to, self.window(text).length),
            Op::Code { to, text } if self.is_character(text) => {
                let word = self.int(text);
                self.insist(word);
                (to, self.unpack(word).offset)
            }
            Op::Code { to, text } => {
                let text = self.window(text);
                self.insist(text.length);
                (to, self.first_byte(text))
            }
            Op::Character { to, code } => {
                let (offset, length) = (self.checked(code, 0, 255), self.constant(1));
                (to, self.pack(Window { offset, length }))
            }
            Op::CharacterAt { to, text, position } => (to, self.character_at(text, position)),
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

    /// Then the offset of its window is its code.
    fn is_character(&self, text: Slot) -> bool {
        let mut earlier = self.plan.block(self.op.block).ops[..self.op.index as usize].iter();
        self.unit.narrow.contains_key(&Holder::Variable(text))
            || matches!(
                earlier.rfind(|op| op.result() == Some(text)),
                Some(Op::Character { .. } | Op::CharacterAt { .. })
            )
    }

    fn character_at(&mut self, text: Slot, position: Slot) -> Value {
        let (text, start) = (self.window(text), self.int(position));
        let (skip, found) = (self.builder.ins().iadd_imm_s(start, -1), self.builder.create_block());
        let character = self.builder.append_block_param(found, I64);
        if !self.is_proven() {
            let is_inside = self.builder.ins().icmp(IntCC::UnsignedLessThan, skip, text.length);
            self.require_or(is_inside, |this| {
                let (is_valid, empty) = (this.is_within(start, 1, this.unit.longest_text.into()), this.constant(0));
                this.insist(is_valid);
                this.builder.ins().jump(found, &[empty.into()]);
            });
        }
        let rest = Window { offset: self.builder.ins().iadd(text.offset, skip), ..text };
        let window = Window { offset: self.first_byte(rest), length: self.constant(1) };
        let word = self.pack(window);
        self.builder.ins().jump(found, &[word.into()]);
        self.fill(found, |_| {});
        character
    }

    /// Joins two strings if there is room. A left one that ends the run stays where it is.
    fn join(&mut self, a: Value, b: Value, is_character: bool, cold: clif::Block) -> Value {
        let (left, right) = (self.unpack(a), self.unpack(b));
        let (end, limit) = (self.descriptor(Slot::TEXT_END), self.load_slot(Slot::TEXT_LIMIT, I64));
        let (in_full, joined) = (self.cold_block(), self.builder.create_block());
        let [word, new_end] = [(); 2].map(|()| self.builder.append_block_param(joined, I64));

        // The commonest join adds one character, which a wide load would have to wait for if it was stored just now.
        let left_end = self.builder.ins().iadd(left.offset, left.length);
        let (one, longest) = (self.constant(1), self.constant(self.unit.longest_text.into()));
        let is_one = if is_character { b } else { self.builder.ins().icmp(IntCC::Equal, right.length, one) };
        self.require(is_one, in_full);
        for (relation, a, b) in [
            (IntCC::Equal, left_end, end),
            (IntCC::UnsignedLessThan, left.length, longest),
            (IntCC::UnsignedLessThan, end, limit),
        ] {
            let holds = self.builder.ins().icmp(relation, a, b);
            self.require(holds, in_full);
        }
        let (code, address) =
            (if is_character { right.offset } else { self.first_byte(right) }, self.byte_address(end));
        self.builder.ins().istore8(TRUSTED, code, address, 0);
        let results = [a, end].map(|it| self.builder.ins().iadd(it, one).into());
        self.builder.ins().jump(joined, &results);

        self.fill_coldly(in_full, |this| {
            let length = this.builder.ins().iadd(left.length, right.length);
            let furthest = this.builder.ins().iadd(end, length);
            for (size, most) in [(length, longest), (furthest, limit)] {
                let fits = this.builder.ins().icmp(IntCC::UnsignedLessThanOrEqual, size, most);
                this.require(fits, cold);
            }
            let append_to = |this: &mut Self, offset| {
                let gap = this.builder.ins().iadd(offset, left.length);
                this.copy(right, gap);
                let results = [this.pack(Window { offset, length }), this.builder.ins().iadd(offset, length)];
                this.builder.ins().jump(joined, &results.map(Into::into));
            };
            let is_last = this.builder.ins().icmp(IntCC::Equal, left_end, end);
            let move_first = |this: &mut Self| {
                this.copy(left, end);
                append_to(this, end);
            };
            this.fork(is_last, |this| append_to(this, left.offset), move_first);
        });
        self.fill(joined, |_| {});
        self.assign(Slot::TEXT_END, new_end);
        word
    }

    /// Copies `text` to the offset `to` after the run, and with it up to [`Text::SLACK`] bytes that do not matter.
    fn copy(&mut self, text: Window, to: Value) {
        let (from, to, zero) = (self.byte_address(text.offset), self.byte_address(to), self.constant(0));
        let [again, done] = [(); 2].map(|()| self.builder.create_block());
        let copied = self.builder.append_block_param(again, I64);
        self.builder.ins().jump(again, &[zero.into()]);
        self.builder.switch_to_block(again);
        let [from, to] = [from, to].map(|start| self.builder.ins().iadd(start, copied));
        let piece = self.builder.ins().load(PIECE, MemFlagsData::new(), from, 0);
        self.builder.ins().store(MemFlagsData::new(), piece, to, 0);
        let copied = self.builder.ins().iadd_imm_u(copied, Text::SLACK as i64);
        let has_more = self.builder.ins().icmp(IntCC::UnsignedLessThan, copied, text.length);
        self.builder.ins().brif(has_more, again, &[copied.into()], done, &[]);
        self.builder.seal_block(again);
        self.fill(done, |_| {});
    }

    fn checked(&mut self, slot: Slot, min: i64, max: i64) -> Value {
        let value = self.int(slot);
        let holds = self.is_within(value, min, max);
        self.insist(holds);
        value
    }

    pub(super) fn window(&mut self, text: Slot) -> Window {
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

    fn byte_address(&mut self, offset: Value) -> Value {
        let base = self.descriptor(Slot::TEXT_BASE);
        self.builder.ins().iadd(base, offset)
    }

    /// The string must not be empty.
    fn first_byte(&mut self, text: Window) -> Value {
        let address = self.byte_address(text.offset);
        self.builder.ins().uload8(I64, TRUSTED, address, 0)
    }

    /// A number with the sign of `a - b`. Most comparisons are settled inline: by an empty string, by the first
    /// bytes, or by a string that has no second one.
    pub(super) fn text_order(&mut self, a: Slot, b: Slot) -> Value {
        if let Kind::Literal(bytes) = self.symbols.kind(b)
            && let [code] = **bytes
        {
            return self.order_to_character(a, code);
        }
        let (a, b) = (self.int(a), self.int(b));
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
        let by_all = self.call_with_context(bridge::compare_texts as *const (), &[a, b]);
        self.builder.ins().jump(settled, &[by_all.into()]);
        self.builder.seal_block(settled);
        self.builder.switch_to_block(settled);
        order
    }

    /// The same with a single character on the right: first bytes weigh more than any difference in length.
    fn order_to_character(&mut self, text: Slot, code: u8) -> Value {
        const WEIGHT_BITS: i64 = u16::BITS as i64;
        let (text, settled) = (self.window(text), self.builder.create_block());
        let (order, less) = (self.builder.append_block_param(settled, I64), self.constant(-1));
        self.require_or(text.length, |this| _ = this.builder.ins().jump(settled, &[less.into()]));
        let first = self.first_byte(text);
        let weighted = self.builder.ins().ishl_imm_u(first, WEIGHT_BITS);
        let rank = self.builder.ins().iadd(weighted, text.length);
        let difference = self.builder.ins().iadd_imm_s(rank, -((i64::from(code) << WEIGHT_BITS) + 1));
        self.builder.ins().jump(settled, &[difference.into()]);
        self.builder.seal_block(settled);
        self.builder.switch_to_block(settled);
        order
    }
}
