//! The boundary between generated code and Rust: how a region is entered and left, and what it can call.
#![expect(unsafe_code, reason = "calling generated code")]

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{AbiParam, Function, InstBuilder, MemFlagsData, Signature, UserFuncName};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::JITModule;
use cranelift_module::Module;
use mundart_ir::{BlockId, Op, OpId, Position, Slot, Type, small_integer};
use mundart_numbers::{DECLINED, Function as Elementary, Word};
use mundart_runtime::{Attendant, Machine, Stop};
use std::mem::offset_of;

/// A region takes the context and the frame, and gives a packed [`Leaving`].
pub(crate) type RegionFn = unsafe extern "C" fn(*mut Context, *mut Word) -> u64;

pub(crate) fn region_fn(code: *const u8) -> RegionFn {
    // SAFETY: the only functions handed in here were compiled with the signature of `RegionFn`.
    unsafe { std::mem::transmute(code) }
}

/// What a running region and its helpers share.
#[repr(C)]
pub(crate) struct Context<'a> {
    machine: &'a mut Machine,
    attendant: &'a mut Attendant<'a>,
    stop: Option<Box<Stop>>,
}

impl Context<'_> {
    pub(crate) const MACHINE: i32 = offset_of!(Context, machine) as i32;

    pub(crate) fn enter(
        code: RegionFn,
        machine: &mut Machine,
        attendant: &mut Attendant,
    ) -> (Leaving, Option<Box<Stop>>) {
        machine.frame()[Slot::FUEL.index()] = Word(machine.fuel.into());
        let frame = machine.frame().as_mut_ptr();
        let mut context = Context { machine, attendant, stop: None };
        // SAFETY: generated code touches only slots of the frame, which the caller has checked to be large enough,
        // and what the runtime's addresses in the frame lead to, under the same checks as the virtual machine.
        let packed = unsafe { code(&raw mut context, frame) };
        context.machine.fuel = context.machine.word(Slot::FUEL).0 as u32;
        (Leaving::unpack(packed), context.stop)
    }
}

/// Why a region returns.
///
/// ```text
/// │ kind : 2 │ index of the operation : 30 │ block or position : 32 │
/// ```
#[derive(Clone, Copy)]
pub(crate) enum Leaving {
    /// Its kind is 0, so that generated code can return a position as it is.
    Reached(Position),
    Exit(BlockId),
    /// A helper has left the reason in the context.
    Stopped(OpId),
    /// This operation cannot succeed. The runtime is to try it and find the reason.
    Failing(OpId),
}

impl Leaving {
    pub(crate) fn pack(self) -> i64 {
        let (kind, index, low): (u64, _, _) = match self {
            Leaving::Reached(position) => (0, 0, position.0),
            Leaving::Exit(block) => (1, 0, block.0),
            Leaving::Stopped(op) => (2, op.index, op.block.0),
            Leaving::Failing(op) => (3, op.index, op.block.0),
        };
        (kind << 62 | u64::from(index) << 32 | u64::from(low)) as i64
    }

    fn unpack(packed: u64) -> Self {
        let op = OpId { block: BlockId(packed as u32), index: (packed << 2 >> 34) as u32 };
        match packed >> 62 {
            0 => Leaving::Reached(Position(packed as u32)),
            1 => Leaving::Exit(op.block),
            2 => Leaving::Stopped(op),
            _ => Leaving::Failing(op),
        }
    }
}

/// What a helper returns when it cannot give a result. If a true result has these bits, the slow way finds it too.
pub(crate) const FAILED: i64 = DECLINED.int();

impl Context<'_> {
    fn keep(&mut self, stop: Box<Stop>) -> i64 {
        self.stop = Some(stop);
        FAILED
    }
}

/// Carries out an operation on the frame.
pub(crate) extern "C" fn execute(context: &mut Context, op: &Op) -> i64 {
    context.machine.execute(op).map_or_else(|stop| context.keep(stop), |()| 0)
}

/// Gives the position that `RETURN` goes on at.
pub(crate) extern "C" fn pop_return(context: &mut Context) -> i64 {
    context.machine.pop_return().map_or_else(|stop| context.keep(stop), |position| position.0.into())
}

/// Fails if the region must hand back control.
pub(crate) extern "C" fn refuel(context: &mut Context) -> i64 {
    if context.machine.refuel(context.attendant) { 0 } else { FAILED }
}

/// Gives -1, 0 or 1 as the string `a` is less than, equal to or greater than `b`.
pub(crate) extern "C" fn compare_texts(context: &mut Context, a: Word, b: Word) -> i64 {
    context.machine.compare(Type::Text, a, b) as i64
}

/// The result of a conversion that is too long to be inline, if nothing unusual happens in it.
pub(crate) extern "C" fn convert(op: &Op, a: Word) -> i64 {
    let result = match *op {
        Op::Convert { source, target, .. } => source.convert(a, target).ok(),
        Op::Round { format, .. } => format.round_to_int(a).map(|value| Word::from_int(value.into())),
        Op::Narrow { format, floor, .. } => {
            let whole = if floor { format.apply(Elementary::Floor, a).ok() } else { Some(a) };
            whole.and_then(|word| small_integer(format, word)).map(Word::from_int)
        }
        _ => None,
    };
    result.map_or(FAILED, Word::int)
}

/// The signature of a function of `arity` words, which gives one if its convention allows.
pub(crate) fn signature(convention: CallConv, arity: usize) -> Signature {
    let results = usize::from(convention != CallConv::PreserveAll);
    Signature {
        params: vec![AbiParam::new(I64); arity],
        returns: vec![AbiParam::new(I64); results],
        call_conv: convention,
    }
}

/// A function `(helper, a, b, place)` that calls the helper, leaves its answer at the place, and changes no
/// register. Uncommon cases go through it, so they cost the common case around them nothing.
pub(crate) fn cold_call(module: &JITModule, builder: &mut FunctionBuilderContext) -> Function {
    let mut function = Function::with_name_signature(UserFuncName::default(), signature(CallConv::PreserveAll, 4));
    let mut builder = FunctionBuilder::new(&mut function, builder);
    let entry = builder.create_block();
    builder.append_block_params_for_function_params(entry);
    builder.switch_to_block(entry);
    let parameters = builder.block_params(entry).to_vec();
    let helper_signature = builder.import_signature(signature(module.isa().default_call_conv(), 2));
    let call = builder.ins().call_indirect(helper_signature, parameters[0], &parameters[1..3]);
    let answer = builder.inst_results(call)[0];
    builder.ins().store(MemFlagsData::trusted(), answer, parameters[3], 0);
    builder.ins().return_(&[]);
    builder.seal_all_blocks();
    builder.finalize(module.target_config());
    function
}
