//! Comparisons that are joined by `AND` and `OR`, as one branch after another.

use super::Translator;
use cranelift_codegen::ir::{self as clif, InstBuilder, InstructionData, Opcode, Value};

/// What gives a value that is either -1 or 0.
enum Truth {
    Of(Value),
    Both(Box<[Truth; 2]>),
    Either(Box<[Truth; 2]>),
}

impl Translator<'_> {
    /// Ends the current block with a test of whether the integer `value` is not 0.
    pub(super) fn fork_on(&mut self, value: Value, yes: impl FnOnce(&mut Self), no: impl FnOnce(&mut Self)) {
        let (if_so, if_not) = (self.builder.create_block(), self.builder.create_block());
        self.test(self.truth(value).unwrap_or(Truth::Of(value)), if_so, if_not);
        self.fill(if_so, yes);
        self.fill(if_not, no);
    }

    fn truth(&self, value: Value) -> Option<Truth> {
        let graph = &self.builder.func.dfg;
        let pair = |[a, b]: [Value; 2]| Some(Box::new([self.truth(a)?, self.truth(b)?]));
        match graph.insts[graph.value_def(value).inst()?] {
            InstructionData::Unary { opcode: Opcode::Bmask, arg } => Some(Truth::Of(arg)),
            InstructionData::Binary { opcode: Opcode::Band, args } => pair(args).map(Truth::Both),
            InstructionData::Binary { opcode: Opcode::Bor, args } => pair(args).map(Truth::Either),
            _ => None,
        }
    }

    fn test(&mut self, truth: Truth, yes: clif::Block, no: clif::Block) {
        let (needs_both, [first, second]) = match truth {
            Truth::Of(condition) => {
                self.builder.ins().brif(condition, yes, &[], no, &[]);
                return;
            }
            Truth::Both(pair) => (true, *pair),
            Truth::Either(pair) => (false, *pair),
        };
        let undecided = self.builder.create_block();
        if needs_both {
            self.test(first, undecided, no)
        } else {
            self.test(first, yes, undecided)
        }
        self.fill(undecided, |this| this.test(second, yes, no));
    }
}
