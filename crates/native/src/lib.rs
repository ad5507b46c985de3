//! The native-code engine, built on Cranelift.
//!
//! Code is made on demand, one [`Region`] at a time: a function with one entry that holds the blocks which can be
//! reached from it, up to a budget. Arithmetic, subscripts, loops and jumps are inline. Their uncommon cases, and
//! all input and output, call the runtime for the one operation in question.
//!
//! Variables live in the frame. A loop keeps its busiest in registers, and writes them back when it is left or needs
//! the runtime.
//!
//! A region can be made for the state that the machine is in: it then counts on the sizes of the arrays, and on the
//! loops round its entry being as their `FOR`s left them. [`Region::suits`] says whether that still holds.

mod bridge;
mod clusters;
mod flow;
mod nest;
mod plan;
mod ranges;
mod sweep;
mod translate;

use bridge::{Context, Leaving, RegionFn};
use cranelift_codegen::ir::Function;
use cranelift_frontend::FunctionBuilderContext;
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{FuncId, Module, default_libcall_names};
use mundart_ir::{Slot, Symbols};
use mundart_runtime::{Attendant, Machine, Outcome};
pub use plan::Plan;
use ranges::{Range, Ranges};
use std::cell::RefCell;
use std::fmt;
use std::mem::ManuallyDrop;
use std::rc::Rc;

/// Machine code could not be made here. The virtual machine can always run the program instead.
#[derive(Debug)]
pub struct Unavailable(String);

impl fmt::Display for Unavailable {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "cannot make native code: {}", self.0)
    }
}

impl std::error::Error for Unavailable {}

impl From<cranelift_module::ModuleError> for Unavailable {
    fn from(error: cranelift_module::ModuleError) -> Self {
        Unavailable(format!("{error:?}"))
    }
}

/// Executable memory, which is freed when its compiler and all its regions are gone.
struct Memory(ManuallyDrop<JITModule>);

impl Drop for Memory {
    #[expect(unsafe_code, reason = "freeing executable memory")]
    fn drop(&mut self) {
        // SAFETY: every region holds a reference to this memory, so none is left to run. The module is not used again.
        unsafe { ManuallyDrop::take(&mut self.0).free_memory() }
    }
}

/// Makes machine code for the processor that it runs on.
pub struct Compiler {
    memory: Rc<RefCell<Memory>>,
    /// The function through which uncommon cases call the runtime.
    cold_call: FuncId,
    builder: FunctionBuilderContext,
}

impl Compiler {
    /// A compiler with no code yet.
    pub fn new() -> Result<Self, Unavailable> {
        if !cfg!(any(target_arch = "x86_64", target_arch = "aarch64")) {
            return Err(Unavailable("this kind of processor is not supported".into()));
        }
        let verify = if cfg!(debug_assertions) { "true" } else { "false" };
        let flags = [("opt_level", "speed"), ("enable_verifier", verify), ("unwind_info", "false")];
        // Windows grows a stack only if each of its pages is touched in turn.
        let probes = [("enable_probestack", "true"), ("probestack_strategy", "inline")];
        let flags = [&flags[..], if cfg!(windows) { &probes } else { &[] }].concat();
        let mut module = JITModule::new(JITBuilder::with_flags(&flags, default_libcall_names())?);
        let mut builder = FunctionBuilderContext::new();
        let function = bridge::cold_call(&module, &mut builder);
        let cold_call = define(&mut module, function, false)?.0;
        Ok(Self { memory: Rc::new(RefCell::new(Memory(ManuallyDrop::new(module)))), cold_call, builder })
    }

    /// Compiles the blocks of `plan`. A region that `is_bold` counts on more of the state of `machine`.
    pub fn compile(&mut self, plan: Plan, machine: &Machine, is_bold: bool) -> Result<Region, Unavailable> {
        let (module, symbols) = (&mut *self.memory.borrow_mut().0, &machine.symbols);
        let hopeful = is_bold.then(|| Ranges::hopeful(symbols, &plan)).filter(|it| hold(&it.at_entry, machine));
        let ranges = hopeful.unwrap_or_else(|| Ranges::new(symbols, &plan));
        let extents = plan.extents.iter().map(|(&slot, &extent)| (slot, Range { min: extent, max: extent }));
        let needs = ranges.at_entry.iter().copied().chain(extents).collect();
        let function = translate::translate(module, &mut self.builder, self.cold_call, symbols, &plan, &ranges);
        let (id, _) = define(module, function, false)?;
        let code = bridge::region_fn(module.get_finalized_function(id));
        Ok(Region { code, flow: plan.flow, needs, slots: symbols.kinds().len(), _memory: self.memory.clone() })
    }

    /// The machine code for the blocks of `plan`, as assembly text.
    pub fn listing(&mut self, symbols: &Symbols, plan: &Plan) -> Result<String, Unavailable> {
        let (module, ranges) = (&mut *self.memory.borrow_mut().0, Ranges::new(symbols, plan));
        let function = translate::translate(module, &mut self.builder, self.cold_call, symbols, plan, &ranges);
        Ok(define(module, function, true)?.1)
    }
}

fn define(module: &mut JITModule, function: Function, with_listing: bool) -> Result<(FuncId, String), Unavailable> {
    let id = module.declare_anonymous_function(&function.signature)?;
    let mut context = cranelift_codegen::Context::for_function(function);
    context.set_disasm(with_listing);
    module.define_function(id, &mut context)?;
    module.finalize_definitions()?;
    Ok((id, context.compiled_code().and_then(|code| code.vcode.clone()).unwrap_or_default()))
}

/// Machine code with one entry.
pub struct Region {
    code: RegionFn,
    /// The code holds the addresses of these blocks' operations.
    flow: flow::Flow,
    /// What it counts on at its entry.
    needs: Vec<(Slot, Range)>,
    slots: usize,
    _memory: Rc<RefCell<Memory>>,
}

fn hold(facts: &[(Slot, Range)], machine: &Machine) -> bool {
    facts.iter().all(|&(slot, range)| (range.min..=range.max).contains(&machine.word(slot).int()))
}

impl Region {
    /// Is `machine` in a state that the region was made for?
    pub fn suits(&self, machine: &Machine) -> bool {
        hold(&self.needs, machine)
    }

    /// Runs from the entry until control leaves the region, which must [suit](Self::suits) `machine`.
    pub fn run(&self, machine: &mut Machine, attendant: &mut Attendant) -> Outcome {
        assert!(machine.frame().len() >= self.slots, "the frame must be grown before code runs on it");
        assert!(self.suits(machine), "the code would miss checks");
        let (leaving, stop) = Context::enter(self.code, machine, attendant);
        let stopped =
            |op, stop: Option<_>| Outcome::Stopped(op, stop.unwrap_or(mundart_runtime::Stop::WrongGuess.into()));
        match leaving {
            Leaving::Reached(position) => Outcome::Reached(position),
            Leaving::Exit(block) => Outcome::Exit(block),
            Leaving::Stopped(op) => stopped(op, stop),
            Leaving::Failing(op) => {
                stopped(op, machine.execute(&self.flow.unit.block(op.block).ops[op.index as usize]).err())
            }
        }
    }
}
