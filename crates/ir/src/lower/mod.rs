//! Lowering: statements to typed operations.
//!
//! Types are settled here, so a type mismatch, like bad syntax or a missing line, becomes an error that is raised
//! when it is reached. Such a block ends at once, and [`Ended`] unwinds the rest of its statement.
//!
//! A variable's slot serves directly as an operand. So nothing read before an assignment may be used after it,
//! unless it was copied first.

mod builtin;
mod control;
mod convert;
mod declare;
mod expression;
mod for_next;
mod formula;
mod functions;
mod intermediates;
mod io;
mod leftovers;
mod memory;
mod place;
mod routine;
mod stray;

use crate::symbols::Pool;
use crate::{Block, BlockId, Environment, Exit, Fault, Jump, Op, Position, Service, Site, Slot, Symbols, Type, Unit};
use declare::Survey;
use mundart_dialect::{ErrorKind, Quirk};
use mundart_syntax::Script;
use mundart_syntax::ast::{self, Flaw, Offset, Statement, StatementKind as S};
use std::borrow::Cow;
use std::ops::Range;

pub use leftovers::{Names, packed};

/// The current block has its jump, and the rest of the statement cannot be reached.
struct Ended;

type Lowered<T = ()> = Result<T, Ended>;

/// The result of an expression.
#[derive(Clone, Copy)]
struct Value {
    slot: Slot,
    ty: ast::Type,
    /// A single that came from integer arithmetic. The original keeps it an integer unless it is too large.
    whole: bool,
    /// A difference or a negation. If it is 0, the original leaves its sign bit set, which shows in `0/0`.
    signed: bool,
    /// A number that may still have the guard byte of its format.
    unsettled: bool,
    /// A string that no variable holds, of which the original can keep only a few.
    intermediate: bool,
}

impl Value {
    fn new(slot: Slot, ty: ast::Type) -> Self {
        Self { slot, ty, whole: false, signed: false, unsettled: false, intermediate: false }
    }
}

/// Lowers these `statements`: those of the program, or those of the direct command, with their end.
pub fn lower(script: &Script, statements: Range<Position>, environment: &Environment, symbols: &mut Symbols) -> Unit {
    let positions = (statements.start.0..statements.end.0).map(Position);
    let blocks = positions.clone().map(empty_block).collect();
    let mut lowerer = Lowerer {
        script,
        given: environment,
        environment: environment.clone(),
        symbols,
        survey: Survey::new(script, environment),
        statements,
        blocks,
        block: BlockId(0),
        site: Site::default(),
        temporaries: Temporaries::default(),
        resumptions: Vec::new(),
        calls: Default::default(),
        intermediates: 0,
        waiting_bytes: 0,
    };
    for (block, statement) in (0..).map(BlockId).zip(positions) {
        lowerer.site = Site { statement, at: script.statement(statement).map_or(Offset::MAX, |it| it.at) };
        lowerer.start(block);
        let Err(Ended) = lowerer.whole_statement(script.statement(statement));
    }
    if environment.memory.is_some_and(|watch| watch.follows_strings) {
        lowerer.blocks.iter_mut().for_each(|block| intermediates::follow_strings(block, lowerer.symbols));
    }
    Unit::new(lowerer.statements, lowerer.blocks, lowerer.resumptions, script.dialect.limits.text)
}

fn empty_block(statement: Position) -> Block {
    Block { statement, is_step: false, ops: Vec::new(), jump: Jump::Return, sites: Vec::new() }
}

/// The temporaries of the current block.
#[derive(Default)]
struct Temporaries {
    /// How many numbers and strings it has taken.
    counts: [usize; 2],
    taken: Vec<Value>,
    /// The operations that have set those which are an element's index.
    elements: Vec<Op>,
}

struct Lowerer<'a> {
    script: &'a Script,
    /// The environment that the unit is for.
    given: &'a Environment,
    /// The same with the static declarations so far.
    environment: Environment,
    symbols: &'a mut Symbols,
    survey: Survey<'a>,
    statements: Range<Position>,
    blocks: Vec<Block>,
    block: BlockId,
    site: Site,
    /// The blocks that go on with a statement after a call.
    resumptions: Vec<(Position, BlockId)>,
    temporaries: Temporaries,
    calls: functions::Calls,
    /// How many intermediate strings wait for the rest of their expression.
    intermediates: usize,
    /// What the operands that wait would take on the original's stack.
    waiting_bytes: u16,
}

impl Lowerer<'_> {
    fn whole_statement(&mut self, statement: Option<&Statement>) -> Lowered<std::convert::Infallible> {
        let here = self.here();
        let statement = statement.ok_or_else(|| self.exit(Exit::End))?;
        self.blocks[self.block.index()].is_step = self.environment.stepping;
        if self.environment.tracing && self.script.line_span(here).start == here {
            self.script.line_number(here).inspect(|&line| self.call(Service::Trace(line), &[]));
        }
        self.statement(statement)?;
        if statement.flaw.is_none() {
            self.obey_memory();
        }
        Err(self.finish(statement))
    }

    fn statement(&mut self, statement: &Statement) -> Lowered {
        match &statement.kind {
            S::Empty | S::Image(_) | S::Data(_) | S::Common(_) => Ok(()),
            S::Let(place, value) => self.assignment(place, value),
            S::Overwrite { place, start, count, value } => self.overwrite(place, start, count.as_ref(), value),
            S::Justify(keyword, place, value) => self.justify(*keyword, place, value),
            S::Do(expr) => self.expression(expr).map(drop),
            S::Computed(line, keyword) => self.computed_jump(line, *keyword),
            S::Swap(first, second) => self.swap(first, second),
            S::Dim(places) => places.iter().try_for_each(|place| self.dim(place)),
            S::Erase(names) => names.iter().try_for_each(|name| self.erase(name)),
            S::OptionBase(base) => self.option_base(*base, statement),
            S::DefType(ty, ranges) => self.def_type(*ty, ranges),
            S::DefFn(definition) => self.def_fn(definition),
            S::FnReturn(_, value) => self.function_return(value.as_ref()),
            S::GetKeys(places) => self.get_keys(places),
            S::DefUsr(number, address) => self.def_usr(*number, address),
            S::If(condition) => self.if_then(condition),
            S::Else => Err(self.goto(self.script.line_span(self.here()).end)),
            S::Goto(line) => Err(self.goto_line(*line)),
            S::Gosub(line) => Err(self.gosub(*line)),
            S::Return => Err(self.end(Jump::Return)),
            S::On(selector, keyword, lines) => self.on(selector, *keyword, lines, statement),
            S::OnError(line) => self.on_error(*line),
            S::For(header) => self.for_loop(header),
            S::Next(counter) => self.next(counter.as_ref()),
            S::While(condition) => self.while_loop(condition, statement),
            S::Wend if statement.flaw.is_some() => Ok(()),
            S::Wend => self.wend(),
            S::Read(places) => self.read(places, statement.flaw.is_none()),
            S::Restore(line) => self.restore(*line),
            S::Print(channel, items) => self.print(channel, items),
            S::Write(channel, values) => self.write(channel, values, statement.flaw.is_none()),
            S::Input(input) => self.input(input, statement.flaw.is_none()),
            S::Field(file, items) => self.field(file, items),
            S::Call(routine, places) => self.call_routine(routine, places),
            S::Simple(keyword, values) => self.simple(*keyword, values),
            S::Command(command, values) => self.command(command, values),
        }
    }

    /// Ends `statement` with its flaw, or goes on to the next one.
    fn finish(&mut self, statement: &Statement) -> Ended {
        match &statement.flaw {
            Some(flaw) => self.raise_flaw(flaw),
            None => self.goto(self.site.statement.next()),
        }
    }

    /// Goes on as if the statement at `position` had just done its work.
    fn finish_at(&mut self, position: Position) -> Ended {
        self.site.statement = position;
        self.script.statement(position).map_or(Ended, |statement| self.finish(statement))
    }

    /// The statement being lowered.
    fn here(&self) -> Position {
        self.blocks[self.block.index()].statement
    }

    fn new_block(&mut self) -> BlockId {
        self.blocks.push(empty_block(self.here()));
        BlockId(self.blocks.len() as u32 - 1)
    }

    fn start(&mut self, block: BlockId) {
        self.block = block;
        (self.temporaries, self.intermediates, self.waiting_bytes, self.calls) = Default::default();
    }

    /// A further block of this statement, which `fill` must end. Lowering then goes on where it was.
    fn side_block(&mut self, fill: impl FnOnce(&mut Self) -> Ended) -> BlockId {
        let (block, back) = (self.new_block(), (self.block, self.site, std::mem::take(&mut self.temporaries)));
        self.start(block);
        fill(self);
        (self.block, self.site, self.temporaries) = back;
        block
    }

    /// The block that goes on at `statement`.
    fn block_for(&mut self, statement: Position) -> BlockId {
        match self.statements.contains(&statement) {
            true => BlockId(statement.0 - self.statements.start.0),
            false => self.side_block(|this| this.exit(Exit::Goto(statement))),
        }
    }

    fn emit(&mut self, op: Op) {
        let block = &mut self.blocks[self.block.index()];
        block.ops.push(op);
        block.sites.push(self.site);
    }

    /// Emits an operation whose result is a new temporary of type `ty`.
    fn compute(&mut self, ty: ast::Type, op: impl FnOnce(Slot) -> Op) -> Value {
        let is_text = ty == ast::Type::Text;
        let taken = &mut self.temporaries.counts[usize::from(is_text)];
        let slot = self.symbols.temporary(if is_text { Pool::Texts } else { Pool::Numbers }, *taken);
        *taken += 1;
        self.emit(op(slot));
        self.temporaries.taken.push(Value::new(slot, ty));
        let unsettled = ty == ast::Type::Single && self.symbols.formats.single.has_guard();
        Value { intermediate: is_text, unsettled, ..Value::new(slot, ty) }
    }

    fn call(&mut self, service: Service, arguments: &[Slot]) {
        self.emit(Op::Call { service, to: None, arguments: arguments.into() });
    }

    fn ask(&mut self, ty: ast::Type, service: Service, arguments: &[Slot]) -> Value {
        self.compute(ty, |to| Op::Call { service, to: Some(to), arguments: arguments.into() })
    }

    fn has(&self, quirk: Quirk) -> bool {
        self.script.dialect.has(quirk)
    }

    fn check(&mut self, value: Slot, (min, max): (i32, i32), fault: Fault) {
        if !self.symbols.value(value).is_some_and(|word| (min.into()..=max.into()).contains(&word.int())) {
            self.emit(Op::Check { value, min, max, fault: fault.into() });
        }
    }

    fn end(&mut self, jump: Jump) -> Ended {
        let block = &mut self.blocks[self.block.index()];
        block.jump = jump;
        block.sites.push(self.site);
        Ended
    }

    fn goto(&mut self, statement: Position) -> Ended {
        let target = self.block_for(statement);
        self.end(Jump::To(target))
    }

    fn exit(&mut self, exit: Exit) -> Ended {
        self.end(Jump::Exit(exit.into()))
    }

    fn raise(&mut self, kind: ErrorKind, cause: impl Into<Cow<'static, str>>) -> Ended {
        self.exit(Exit::Raise(Fault::new(kind, cause)))
    }

    fn raise_flaw(&mut self, flaw: &Flaw) -> Ended {
        self.point_at(flaw.at);
        self.exit(Exit::Raise(flaw.fault.clone()))
    }

    /// Blames what follows on this place of the line. Inside a function's body the call keeps the blame.
    fn point_at(&mut self, at: Offset) {
        if self.calls.is_outside() && at != ast::Expr::UNPLACED {
            self.site.at = at;
        }
    }

    fn held(&self, ty: ast::Type) -> Type {
        Type::of(ty, self.symbols.formats)
    }
}
