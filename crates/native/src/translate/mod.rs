//! Turns the blocks of a plan into one Cranelift function.

mod arithmetic;
mod conditions;
mod control;
mod copies;
mod elements;
mod formulas;
mod gate;
mod lanes;
mod returns;
mod slots;
mod stack;
mod texts;
mod wide;

use crate::bridge::{self, Context, FAILED, Leaving};
use crate::clusters::{Cluster, Clusters};
use crate::nest::is_call;
use crate::plan::{Node, Plan};
use crate::ranges::Ranges;
use crate::sweep::Sweep;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self as clif, FuncRef, Function, InstBuilder, MemFlagsData, UserFuncName, Value};
use cranelift_codegen::ir::{StackSlotData, StackSlotKind};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext, Variable};
use cranelift_jit::JITModule;
use cranelift_module::{FuncId, Module};
use mundart_ir::{Block, BlockId, Kind, Op, OpId, Slot, Symbols, Unit};
use mundart_runtime::{Shortcut, shortcut};
use rustc_hash::FxHashMap;
use slots::Slots;

/// Aligned, and known not to fault.
const TRUSTED: MemFlagsData = MemFlagsData::trusted();

/// Where a region keeps its arguments, and the answer to a cold call.
const CONTEXT: i32 = 0;
const FRAME: i32 = 8;
const ANSWER: i32 = 16;

struct Translator<'a> {
    builder: FunctionBuilder<'a>,
    unit: &'a Unit,
    symbols: &'a Symbols,
    plan: &'a Plan,
    clusters: &'a Clusters,
    ranges: &'a Ranges,
    convention: CallConv,
    /// The processor can multiply and add with one rounding.
    has_fma: bool,
    cold_call: FuncRef,
    /// Holds the addresses of the [`Context`] and of the frame.
    arguments: clif::StackSlot,
    /// Each cluster loads it anew. The register allocator treats a value badly that lives through all of them.
    frame: Variable,
    /// For the cluster's loop, if it has one, the last value that the counter can take.
    bound: Variable,
    /// The cluster whose registers are valid.
    loaded: Option<&'a Cluster>,
    /// Takes a packed [`Leaving`] and returns it.
    exit: clif::Block,
    starts: FxHashMap<Node, clif::Block>,
    /// The node being translated.
    node: Node,
    /// The operation being translated.
    op: OpId,
    slots: Slots,
    /// The sweep being translated.
    sweep: Option<&'a Sweep>,
    /// What the gates have worked out for array elements.
    places: FxHashMap<OpId, gate::Line>,
}

pub(crate) fn translate(
    module: &mut JITModule,
    builder: &mut FunctionBuilderContext,
    cold_call: FuncId,
    symbols: &Symbols,
    plan: &Plan,
    ranges: &Ranges,
) -> Function {
    let convention = module.isa().default_call_conv();
    let mut function = Function::with_name_signature(UserFuncName::default(), bridge::signature(convention, 2));
    let cold_call = module.declare_func_in_func(cold_call, &mut function);
    // Each function is finalised into memory of its own, which may be too far for a relative call.
    function.dfg.ext_funcs[cold_call].colocated = false;
    let mut builder = FunctionBuilder::new(&mut function, builder);
    let (entry, exit) = (builder.create_block(), builder.create_block());
    builder.append_block_params_for_function_params(entry);
    builder.switch_to_block(entry);
    let arguments = builder.create_sized_stack_slot(StackSlotData::new(StackSlotKind::ExplicitSlot, 24, 3));
    for (value, offset) in builder.block_params(entry).to_vec().into_iter().zip([CONTEXT, FRAME]) {
        let place = builder.ins().stack_addr(I64, arguments, offset);
        builder.ins().store(TRUSTED, value, place, 0);
    }
    let clusters = &Clusters::new(symbols, plan);
    let swept = clusters.sweeps.iter().flat_map(Sweep::nodes);
    let nodes = plan.blocks.iter().map(|&id| Node::Block(id)).chain([Node::Returning]).chain(swept);
    let mut translator = Translator {
        starts: nodes.map(|node| (node, builder.create_block())).collect(),
        frame: builder.declare_var(I64),
        bound: builder.declare_var(I64),
        loaded: None,
        clusters,
        ranges,
        sweep: None,
        places: FxHashMap::default(),
        node: Node::Returning,
        op: OpId { block: plan.entry, index: 0 },
        slots: Slots::default(),
        builder,
        unit: &plan.flow.unit,
        symbols,
        plan,
        convention,
        has_fma: module.isa().has_native_fma(),
        cold_call,
        arguments,
        exit,
    };
    translator.region();
    translator.builder.seal_all_blocks();
    translator.builder.finalize(module.target_config());
    function
}

impl<'a> Translator<'a> {
    fn region(&mut self) {
        let code = self.builder.append_block_param(self.exit, I64);
        self.builder.append_block_param(self.starts[&Node::Returning], I64);
        let frame = self.load_frame();
        // Cranelift orders blocks and judges loops by a search from the entry, which may lie deep in a loop. A branch
        // that is never taken makes that search start at the top of the text.
        let [entry, top] = [self.plan.entry, self.plan.blocks[0]].map(|id| move |it: &mut Self| it.enter(id));
        self.fork(frame, entry, top);
        self.plan.blocks.iter().for_each(|&id| self.block(Node::Block(id), id));
        self.clusters.sweeps.iter().for_each(|sweep| self.sweep(sweep));
        self.returning();

        self.builder.switch_to_block(self.exit);
        self.builder.set_cold_block(self.exit);

        self.builder.ins().return_(&[code]);
    }

    fn block(&mut self, node: Node, id: BlockId) {
        let block = self.plan.block(id);
        (self.node, self.op) = (node, OpId { block: id, index: 0 });
        self.builder.switch_to_block(self.starts[&self.node]);
        self.loaded = Some(self.clusters.of(self.node));
        self.slots.start(block);
        if block.is_step {
            self.count_step(id);
        }
        match block.as_count() {
            Some(count) => self.count(count, |this| this.contents(block)),
            None => self.contents(block),
        }
    }

    fn contents(&mut self, block: &'a Block) {
        while let rest @ [op, ..] = &block.ops[self.op.index as usize..] {
            self.op.index += self.formula(rest).unwrap_or_else(|| {
                self.operation(op);
                1
            });
        }
        self.jump(&block.jump);
    }

    fn operation(&mut self, op: &'a Op) {
        if is_call(op) {
            self.save();
            let address = self.address_of(op);
            let answer = self.call_with_context(bridge::execute as *const (), &[address]);
            self.stop_if_failed(answer);
            return self.slots.forget();
        }
        if let Op::Call { service, arguments, .. } = op
            && let Some(shortcut) = shortcut(service, arguments.len())
        {
            return self.shortcut(op, shortcut);
        }
        let inline = self.arithmetic(op).or_else(|| self.element(op)).or_else(|| self.text(op));
        if inline.or_else(|| self.stack(op)).is_none() {
            self.calculate(op);
        }
    }

    fn shortcut(&mut self, op: &'a Op, shortcut: Shortcut) {
        let mut arguments: Vec<_> = op.operands().into_iter().map(|slot| self.int(slot)).collect();
        let gives_text = op.result().is_some_and(|to| self.symbols.kind(to) == &Kind::Temporary { text: true });
        if gives_text {
            self.release_texts();
        }
        self.usually(op, |this, cold| {
            let context = this.argument(CONTEXT);
            arguments.insert(0, this.builder.ins().load(I64, TRUSTED, context, Context::MACHINE));
            if gives_text {
                let end = this.descriptor(Slot::TEXT_END);
                this.store_slot(Slot::TEXT_END, end);
            }
            // The shortcut does not look at the registers of the arguments that its service lacks.
            let answer = this.call(shortcut as *const (), &arguments);
            let succeeded = this.succeeded(answer);
            this.require(succeeded, cold);
            if gives_text {
                let end = this.load_slot(Slot::TEXT_END, I64);
                this.assign(Slot::TEXT_END, end);
            }
            op.result().map(|_| answer)
        });
    }

    fn constant(&mut self, value: i64) -> Value {
        self.builder.ins().iconst(I64, value)
    }

    fn address_of<T>(&mut self, item: &'a T) -> Value {
        self.constant(std::ptr::from_ref(item).expose_provenance() as i64)
    }

    fn call(&mut self, helper: *const (), arguments: &[Value]) -> Value {
        let signature = self.builder.import_signature(bridge::signature(self.convention, arguments.len()));
        let helper = self.constant(helper.expose_provenance() as i64);
        let call = self.builder.ins().call_indirect(signature, helper, arguments);
        self.builder.inst_results(call)[0]
    }

    fn argument(&mut self, offset: i32) -> Value {
        let place = self.builder.ins().stack_addr(I64, self.arguments, offset);
        self.builder.ins().load(I64, TRUSTED, place, 0)
    }

    fn load_frame(&mut self) -> Value {
        let frame = self.argument(FRAME);
        self.builder.def_var(self.frame, frame);
        frame
    }

    fn call_with_context(&mut self, helper: *const (), arguments: &[Value]) -> Value {
        let context = self.argument(CONTEXT);
        self.call(helper, &[&[context], arguments].concat())
    }

    /// Calls a helper that takes the context and perhaps an operation, and keeps all registers.
    fn call_coldly(&mut self, helper: *const (), op: Option<&'a Op>) -> Value {
        let argument = self.constant(op.map_or(0, |op| std::ptr::from_ref(op).expose_provenance() as i64));
        let context = self.argument(CONTEXT);
        self.call_keeping_registers(helper, [context, argument])
    }

    fn call_keeping_registers(&mut self, helper: *const (), [a, b]: [Value; 2]) -> Value {
        let helper = self.constant(helper.expose_provenance() as i64);
        let place = self.builder.ins().stack_addr(I64, self.arguments, ANSWER);
        self.builder.ins().call(self.cold_call, &[helper, a, b, place]);
        self.argument(ANSWER)
    }

    fn cold_block(&mut self) -> clif::Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        block
    }

    /// Fills a cold block whose predecessors are done. The blocks that `contents` adds are cold too.
    fn fill_coldly(&mut self, block: clif::Block, contents: impl FnOnce(&mut Self)) {
        let first = self.builder.func.dfg.num_blocks() as u32;
        self.fill(block, contents);
        let added = first..self.builder.func.dfg.num_blocks() as u32;
        added.for_each(|index| self.builder.set_cold_block(clif::Block::from_u32(index)));
    }

    /// Goes on if `condition` holds, and else to `otherwise`.
    fn require(&mut self, condition: Value, otherwise: clif::Block) {
        let next = self.builder.create_block();
        self.builder.ins().brif(condition, next, &[], otherwise, &[]);
        self.builder.seal_block(next);
        self.builder.switch_to_block(next);
    }

    /// Goes on if `condition` holds. `otherwise` fills a cold block, and must end it.
    fn require_or(&mut self, condition: Value, otherwise: impl FnOnce(&mut Self)) {
        let (next, cold) = (self.builder.create_block(), self.cold_block());
        self.builder.ins().brif(condition, next, &[], cold, &[]);
        self.builder.seal_block(next);
        self.fill_coldly(cold, otherwise);
        self.builder.switch_to_block(next);
    }

    /// Leaves the region at the start of `block`.
    fn leave_at(&mut self, block: BlockId) {
        self.push_owed(block);
        self.hand_back(Leaving::Reached(self.plan.block(block).statement));
    }

    /// Leaves it at the current operation.
    fn leave(&mut self, leaving: fn(OpId) -> Leaving) {
        self.push_owed(self.op.block);
        self.hand_back(leaving(OpId { block: self.plan.flow.origin(self.op.block), ..self.op }));
    }

    fn hand_back(&mut self, leaving: Leaving) {
        let code = self.constant(leaving.pack());
        self.builder.ins().jump(self.exit, &[code.into()]);
    }

    fn succeeded(&mut self, answer: Value) -> Value {
        self.builder.ins().icmp_imm_s(IntCC::NotEqual, answer, FAILED)
    }

    fn stop_if_failed(&mut self, answer: Value) {
        let succeeded = self.succeeded(answer);
        self.require_or(succeeded, |this| this.leave(Leaving::Stopped));
    }

    /// The operation cannot succeed unless `condition` holds.
    fn insist(&mut self, condition: Value) {
        self.require_or(condition, |this| {
            this.save();
            this.leave(Leaving::Failing);
        });
    }

    /// Does `op` by `common`, which gives its result if it has one. `common` can branch to the block that it is
    /// given, where the runtime does `op` instead.
    fn usually(&mut self, op: &'a Op, common: impl FnOnce(&mut Self, clif::Block) -> Option<Value>) {
        self.usually_all(std::slice::from_ref(op), common);
    }

    /// The same for several operations in a row, of which only the last has a result that outlives them.
    fn usually_all(&mut self, ops: &'a [Op], common: impl FnOnce(&mut Self, clif::Block) -> Option<Value>) {
        let (cold, merge) = (self.cold_block(), self.builder.create_block());
        let (known, first) = (self.slots.clone(), self.op);
        let result = common(self, cold);
        let ty = result.map(|value| self.builder.func.dfg.value_type(value));
        let merged = ty.map(|ty| self.builder.append_block_param(merge, ty));
        self.builder.ins().jump(merge, &result.map(Into::into).into_iter().collect::<Vec<_>>());

        // What the common way has loaded since its first test is not known on the other one.
        (self.slots, self.op) = (known, first);
        let to = ops.last().and_then(Op::result);
        self.fill_coldly(cold, |this| {
            this.save();
            for (op, index) in ops.iter().zip(first.index..) {
                this.op.index = index;
                this.execute_coldly(op);
            }
            let result = to.zip(ty).map(|(to, ty)| this.load_slot(to, ty));
            this.builder.ins().jump(merge, &result.map(Into::into).into_iter().collect::<Vec<_>>());
        });

        self.builder.seal_block(merge);
        self.builder.switch_to_block(merge);
        to.zip(merged).inspect(|&(to, value)| self.set(to, value));
        self.op = first;
    }

    fn execute_coldly(&mut self, op: &'a Op) {
        let answer = self.call_coldly(bridge::execute as *const (), Some(op));
        self.stop_if_failed(answer);
        self.reload_after(op);
    }
}
