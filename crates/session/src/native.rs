//! The way to native code. Without the feature `native` there is none, and the virtual machine does all the work.

pub(crate) use way::*;

#[cfg(feature = "native")]
pub(crate) mod way {
    use mundart_ir::{BlockId, Position, Unit, tune};
    use mundart_native::Plan;
    pub(crate) use mundart_native::Region;
    use mundart_runtime::Machine;
    use mundart_syntax::Program;
    use std::rc::Rc;

    pub(crate) const IS_BUILT: bool = true;

    /// It is set up when it is first needed.
    #[derive(Default)]
    pub(crate) struct Compiler(Option<mundart_native::Compiler>);

    impl Compiler {
        /// The region of at most about `budget` operations that starts at `block`, and its size. One that `is_bold`
        /// is faster, but may not suit the machine later.
        pub(crate) fn compile(
            &mut self,
            unit: &Rc<Unit>,
            machine: &Machine,
            block: BlockId,
            budget: usize,
            is_bold: bool,
        ) -> Result<(Region, usize), String> {
            let plan = Plan::for_machine(unit, machine, block, budget, is_bold);
            let (compiler, size) = (self.0.take().map_or_else(mundart_native::Compiler::new, Ok), plan.size());
            let region = compiler.and_then(|it| self.0.insert(it).compile(plan, machine, is_bold));
            region.map(|region| (region, size)).map_err(|failure| failure.to_string())
        }
    }

    /// This computer's code for `program`, tuned as it would be for variables that are still 0.
    pub fn machine_code(program: &Program) -> Result<String, mundart_native::Unavailable> {
        let (_, plain, mut symbols) = mundart_analysis::stages::lowered(program);
        let unit = tune(&plain, &mut symbols, &Default::default(), |_| true).unit;
        let start = unit.entry(Position(0)).unwrap_or(BlockId(0));
        mundart_native::Compiler::new()?.listing(&symbols, &Plan::new(&unit, &symbols, start, usize::MAX))
    }
}

#[cfg(not(feature = "native"))]
mod way {
    use mundart_ir::{BlockId, Unit};
    use mundart_runtime::{Attendant, Machine, Outcome};

    pub(crate) const IS_BUILT: bool = false;

    pub(crate) enum Region {}

    impl Region {
        pub(crate) fn suits(&self, _: &Machine) -> bool {
            match *self {}
        }

        pub(crate) fn run(&self, _: &mut Machine, _: &mut Attendant) -> Outcome {
            match *self {}
        }
    }

    #[derive(Default)]
    pub(crate) struct Compiler {}

    impl Compiler {
        pub(crate) fn compile(
            &mut self,
            _: &Unit,
            _: &Machine,
            _: BlockId,
            _: usize,
            _: bool,
        ) -> Result<(Region, usize), String> {
            Err("this build has no native code".into())
        }
    }
}
