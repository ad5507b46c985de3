//! Array elements.

use super::slots::{class, working_class};
use super::{TRUSTED, Translator};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};
use mundart_ir::{Op, Slot, View};

impl<'a> Translator<'a> {
    /// Translates `op` if it works on an array, or brings a variable into being.
    pub(super) fn element(&mut self, op: &'a Op) -> Option<()> {
        match *op {
            Op::Unless { flag, .. } => {
                self.release_texts();
                self.usually(op, |this, cold| {
                    let is_set = this.load_slot(flag, I64);
                    this.require(is_set, cold);
                    None
                });
            }
            Op::Element { to, .. } if let Some(index) = self.swept_place() => self.set(to, index),
            Op::Element { to, view, ref subscripts, base } => {
                let offsets: Vec<Value> = subscripts.iter().map(|&slot| self.offset(slot, base)).collect();
                self.check_offsets(op, view, &offsets);
                let index = self.index(view, &offsets)?;
                self.set(to, index);
            }
            Op::Load { to, view, index, ty } => {
                let address = self.element_address(view, index);
                let value = self.builder.ins().load(class(ty), TRUSTED, address, 0);
                let value = self.cast(value, working_class(ty));
                self.set(to, value);
            }
            Op::Store { view, index, from, ty } => {
                let (address, value) = (self.element_address(view, index), self.get(from, class(ty)));
                self.builder.ins().store(TRUSTED, value, address, 0);
            }
            _ => return None,
        }
        Some(())
    }

    /// If the runtime is called and comes back, it has created the array, and the subscripts are inside it.
    fn check_offsets(&mut self, op: &'a Op, view: View, offsets: &[Value]) {
        let doubtful: Vec<_> = (0..offsets.len()).filter(|&it| !self.ranges.is_inside(self.op, it)).collect();
        if doubtful.is_empty() {
            return;
        }
        self.usually(op, |this, cold| {
            for dimension in doubtful {
                let extent = this.descriptor(view.extent(dimension));
                let is_inside = this.builder.ins().icmp(IntCC::UnsignedLessThan, offsets[dimension], extent);
                this.require(is_inside, cold);
            }
            None
        });
    }

    fn offset(&mut self, subscript: Slot, base: u8) -> Value {
        let subscript = self.int(subscript);
        self.builder.ins().iadd_imm_s(subscript, -i64::from(base))
    }

    fn index(&mut self, view: View, offsets: &[Value]) -> Option<Value> {
        let (&last, others) = offsets.split_last()?;
        Some(others.iter().enumerate().rfold(last, |outer, (dimension, &offset)| {
            let extent = self.descriptor(view.extent(dimension));
            let start = self.builder.ins().imul(outer, extent);
            self.builder.ins().iadd(start, offset)
        }))
    }

    fn element_address(&mut self, view: View, index: Slot) -> Value {
        if let Some(address) = self.swept_place() {
            return address;
        }
        let (elements, index) = (self.descriptor(view.elements), self.int(index));
        let bytes = self.builder.ins().ishl_imm_u(index, 3);
        self.builder.ins().iadd(elements, bytes)
    }
}
