//! Choosing and feeding the engines.
//!
//! A program starts at once, in the virtual machine on the plain unit. Each step to faster code is taken when the
//! time spent so far is about what that step costs, so it can at worst double the time of a short program:
//!
//! ```text
//! plain, VM ──busy──▶ tuned, VM ──busy──▶ tuned, native region by region
//!     ▲                   │                   │
//!     └───────────────────┴── wrong guess ────┘
//! ```
//!
//! [`Engine::Native`] starts at the last stage, and runs plain native code for a while after a wrong guess. But
//! compiling a statement costs as much as running it thousands of times, so in a large program it goes over to the
//! same way.
//!
//! Time is counted in *tanks* of fuel, so the choice is the same on every run.

use crate::native::{self, Compiler, Region};
use mundart_ir::{BlockId, Environment, Exit, Jump, OpId, Position, Refusals, Site, Tuned, Unit, lower, tune};
use mundart_runtime::{Attendant, Done, Machine, Outcome, Stop};
use mundart_syntax::Script;
use mundart_vm::Code;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The most operations in one region of native code.
const REGION_SIZE: usize = 1500;
/// A region can always have this many, however much has been compiled already.
const SMALLEST_REGION: usize = 60;
/// How many operations [`Engine::Native`] compiles without waiting for them to be busy.
const ADVANCE: usize = 2 * REGION_SIZE;
/// The most environments whose units are kept.
const KEPT_UNITS: usize = 8;

/// Which engine runs a program. Its output is the same with each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// The virtual machine first, and native code where the program is busy.
    Auto,
    /// Only the virtual machine.
    Vm,
    /// Native code from the first statement on. In a large program, parts that run rarely may be left out.
    Native,
}

/// When to move to faster code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WarmUp {
    /// When it is likely to pay.
    WhenBusy,
    /// As early as possible, so that short tests reach it.
    AtOnce,
    /// Not at all, so that tests stay in plain code.
    Never,
}

/// What made the engines stop.
pub(crate) enum Event {
    /// The program is to stand still before this statement: for a halt, for the attendant, or for lack of steps.
    Interrupted(Position),
    /// A block of this statement has ended in an exit.
    Exit(Exit, Position, Site),
    /// An operation of this statement did not finish.
    Stopped(Stop, Position, Site),
}

/// A unit and the code that has been made for it.
struct Tier {
    unit: Rc<Unit>,
    bytecode: Option<Code>,
    regions: FxHashMap<BlockId, Region>,
    /// How many more operations may be compiled. Regions overlap, and this keeps their total in proportion.
    credit: usize,
}

impl Tier {
    fn new(unit: Rc<Unit>) -> Self {
        Self { credit: 4 * unit.size() + 10 * REGION_SIZE, unit, bytecode: None, regions: FxHashMap::default() }
    }

    fn bytecode(&mut self, machine: &Machine) -> &mut Code {
        self.bytecode.get_or_insert_with(|| {
            let mut code = Code::new(self.unit.clone(), &machine.symbols);
            self.regions.keys().for_each(|&block| code.yield_at(block));
            code
        })
    }
}

/// The program or the direct command, under one environment.
struct Lowered {
    environment: Environment,
    plain: Tier,
    /// While this is there, the machine's state is in its form.
    tuned: Option<(Tuned, Tier)>,
    /// The operation that waits, in whichever of the two is in use.
    waiting: Option<OpId>,
    refusals: Refusals,
    size: u64,
    /// The tanks spent since the last step.
    heat: u64,
    /// How often tuned code has been given up. Each time makes the next wait longer.
    setbacks: u64,
    /// The tanks that tuning is expected to cost.
    tuning_cost: Option<u64>,
}

pub(crate) struct Engines {
    engine: Engine,
    warm_up: WarmUp,
    compiler: Compiler,
    /// How many operations of this program have been compiled.
    compiled: usize,
    failure: Option<String>,
    /// The one in use comes last.
    #[expect(clippy::vec_box, reason = "the last one is taken out and put back at every step")]
    lowered: Vec<Box<Lowered>>,
}

impl Engines {
    pub(crate) fn new(engine: Engine, warm_up: WarmUp) -> Self {
        let engine = if native::IS_BUILT { engine } else { Engine::Vm };
        Self { engine, warm_up, compiler: Compiler::default(), compiled: 0, failure: None, lowered: Vec::new() }
    }

    pub(crate) fn failure(&self) -> Option<&str> {
        self.failure.as_deref()
    }

    pub(crate) fn forget_program(&mut self) {
        self.lowered.clear();
        (self.compiler, self.compiled) = Default::default();
    }

    /// The same for a program that has changed itself, and so may do that again and again.
    pub(crate) fn forget_code(&mut self) {
        let compiled = self.compiled;
        self.forget_program();
        self.compiled = compiled;
    }

    /// The engine to act as.
    fn engine(&self) -> Engine {
        match (self.engine, self.warm_up) {
            (Engine::Native, WarmUp::WhenBusy) if self.compiled >= ADVANCE => Engine::Auto,
            (engine, _) => engine,
        }
    }

    pub(crate) fn forget_direct(&mut self, script: &Script) {
        self.lowered.retain(|lowered| !script.is_direct(lowered.plain.unit.statements.start));
    }

    /// Puts the machine's state in its plain form. Anything but `run` that touches variables must call this first.
    pub(crate) fn settle(&mut self, machine: &mut Machine) {
        if let Some(lowered) = self.lowered.last_mut()
            && let Some(tuned) = lowered.give_up()
        {
            match &mut lowered.waiting {
                Some(op) => *op = machine.fall_back(&tuned, *op),
                None => machine.widen(&tuned),
            }
        }
    }

    /// Does that, and forgets the operation that waits.
    pub(crate) fn abandon(&mut self, machine: &mut Machine) {
        self.lowered.last_mut().into_iter().for_each(|lowered| lowered.waiting = None);
        self.settle(machine);
    }

    /// Runs from `position`, which must be in the script, or from the operation that waits there.
    pub(crate) fn run(
        &mut self,
        script: &Script,
        environment: &Environment,
        machine: &mut Machine,
        attendant: &mut Attendant,
        mut position: Position,
    ) -> Event {
        loop {
            let at_start = |stop: Box<Stop>| Event::Stopped(*stop, position, Site { statement: position, at: 0 });
            let step = match self.lowered.last_mut().and_then(|it| Some((it.waiting.take()?, it))) {
                Some((op, lowered)) => lowered.resume(op, machine, attendant),
                None => self
                    .select(script, environment, machine, position)
                    .map_err(at_start)
                    .and_then(|()| self.step(machine, attendant, position)),
            };
            match step {
                Ok(next) if machine.console.has_halted() || machine.is_yielding || machine.is_out_of_steps() => {
                    return Event::Interrupted(next);
                }
                Ok(next) => position = next,
                Err(event) => return event,
            }
        }
    }

    /// Makes the unit that holds `position` the one in use.
    fn select(
        &mut self,
        script: &Script,
        environment: &Environment,
        machine: &mut Machine,
        position: Position,
    ) -> Done {
        let fits =
            |it: &Lowered| it.plain.unit.statements.contains(&position.statement()) && it.environment == *environment;
        if self.lowered.last().is_some_and(|it| fits(it)) {
            return Ok(());
        }
        self.settle(machine);
        let lowered =
            self.lowered.iter().position(|it| fits(it)).map(|index| self.lowered.remove(index)).unwrap_or_else(|| {
                let statements = match script.is_direct(position) {
                    true => script.direct_start()..script.end(),
                    false => Position(0)..script.direct_start(),
                };
                Box::new(Lowered::new(
                    lower(script, statements, environment, &mut machine.symbols),
                    environment.clone(),
                ))
            });
        if self.lowered.len() == KEPT_UNITS {
            self.lowered.remove(0);
        }
        self.lowered.push(lowered);
        machine.grow_frame()
    }

    /// Runs the best code there is for `position` until it hands back control.
    fn step(
        &mut self,
        machine: &mut Machine,
        attendant: &mut Attendant,
        position: Position,
    ) -> Result<Position, Event> {
        let Some(mut lowered) = self.lowered.pop() else { return Ok(position) };
        if lowered.tuned.is_none() && self.wait(&mut lowered, machine) == 0 {
            lowered.tune(machine);
        }
        let wait = self.wait(&mut lowered, machine);
        let is_tuned = lowered.tuned.is_some();
        let tier = lowered.tuned.as_mut().map_or(&mut lowered.plain, |(_, tier)| tier);
        // A function may have been redefined since it was called, and then its caller can only start again.
        let block = tier.unit.entry(position).or(tier.unit.entry(position.statement())).unwrap_or(BlockId(0));
        if tier.regions.get(&block).is_some_and(|region| !region.suits(machine)) {
            self.compile(tier, machine, block, false);
        } else if !tier.regions.contains_key(&block) && (self.engine() == Engine::Native || wait == 0) {
            self.compile(tier, machine, block, true);
            lowered.heat = if is_tuned { 0 } else { lowered.heat };
        }

        let region = tier.regions.get(&block);
        let is_best = is_tuned && region.is_some();
        let allowance = if is_best { u64::MAX } else { wait.max(1) };
        machine.refills = allowance;
        let outcome = match region {
            Some(region) => region.run(machine, attendant),
            None => tier.bytecode(machine).run(machine, block, attendant),
        };
        // Coming back here is a jump too: a loop that runs through an error handler has no other.
        machine.burn_fuel(attendant);
        lowered.heat += if is_best { 0 } else { allowance - machine.refills };
        let next = lowered.follow(outcome, machine, attendant);
        self.lowered.push(lowered);
        next
    }

    /// How many more tanks to spend before the next step to faster code.
    fn wait(&self, lowered: &mut Lowered, machine: &Machine) -> u64 {
        // Compiling an operation takes about as long as a tank of the virtual machine, or four of native code.
        // In a large region it takes up to four times that.
        let size = lowered.size.min(REGION_SIZE as u64);
        let compiling = 20 + size + 3 * size * size / REGION_SIZE as u64;
        let tuning =
            *lowered.tuning_cost.get_or_insert_with(|| 2 + lowered.size / 40 + machine.state_size() as u64 / 2000);
        let cost = match (lowered.tuned.is_some(), self.engine()) {
            (true, Engine::Vm | Engine::Native) => return u64::MAX,
            _ if self.warm_up == WarmUp::Never => return u64::MAX,
            _ if self.warm_up == WarmUp::AtOnce && lowered.setbacks < 50 => 0,
            (true, Engine::Auto) => compiling,
            // Tuning costs far less than compiling twice, so native code is tuned from the start.
            (false, Engine::Native) => (tuning + 4 * compiling) * lowered.setbacks,
            (false, _) => tuning * (1 + lowered.setbacks),
        };
        cost.saturating_sub(lowered.heat)
    }

    /// If native code cannot be made, the virtual machine does all the rest.
    fn compile(&mut self, tier: &mut Tier, machine: &Machine, block: BlockId, is_bold: bool) {
        let budget = tier.credit.clamp(SMALLEST_REGION, REGION_SIZE);
        match self.compiler.compile(&tier.unit, machine, block, budget, is_bold) {
            Ok((region, size)) => {
                (tier.credit, self.compiled) = (tier.credit.saturating_sub(size), self.compiled + size);
                tier.regions.insert(block, region);
                tier.bytecode.iter_mut().for_each(|code| code.yield_at(block));
            }
            Err(failure) => {
                (self.engine, self.failure, tier.bytecode) = (Engine::Vm, Some(failure), None);
                tier.regions.remove(&block);
            }
        }
    }
}

impl Lowered {
    fn new(unit: Unit, environment: Environment) -> Self {
        let (size, plain, refusals) = (unit.size() as u64, Tier::new(unit.into()), Refusals::default());
        Self { environment, plain, tuned: None, waiting: None, refusals, size, heat: 0, setbacks: 0, tuning_cost: None }
    }

    fn tune(&mut self, machine: &mut Machine) {
        let can_narrow = machine.narrowable();
        let mut tuned = tune(&self.plain.unit, &mut machine.symbols, &self.refusals, can_narrow);
        tuned.assume_variables(|flag| machine.word(flag).int() != 0);
        // Tuning adds no string constants, and nothing else can fail.
        if machine.grow_frame().is_ok() {
            machine.narrow(&tuned);
            let tier = Tier::new(tuned.unit.clone());
            (self.tuned, self.heat) = (Some((tuned, tier)), 0);
        }
    }

    fn give_up(&mut self) -> Option<Tuned> {
        let (tuned, _) = self.tuned.take()?;
        (self.heat, self.setbacks, self.tuning_cost) = (0, self.setbacks + 1, None);
        Some(tuned)
    }

    /// Only the virtual machine can start in the middle of a block. It hands back control within one tank.
    fn resume(&mut self, op: OpId, machine: &mut Machine, attendant: &mut Attendant) -> Result<Position, Event> {
        machine.refills = 1;
        let tier = self.tuned.as_mut().map_or(&mut self.plain, |(_, tier)| tier);
        let outcome = tier.bytecode(machine).resume(machine, op, attendant);
        self.heat += 1 - machine.refills;
        self.follow(outcome, machine, attendant)
    }

    /// Where to go on after `outcome`, or what the session must deal with first.
    fn follow(
        &mut self,
        outcome: Outcome,
        machine: &mut Machine,
        attendant: &mut Attendant,
    ) -> Result<Position, Event> {
        let unit = self.tuned.as_ref().map_or(&self.plain.unit, |(tuned, _)| &tuned.unit).clone();
        let site = |op: OpId| unit.block(op.block).sites[op.index as usize];
        match outcome {
            Outcome::Reached(position) => Ok(position),
            Outcome::Exit(id) => {
                let block = unit.block(id);
                let exit = if let Jump::Exit(exit) = &block.jump { (**exit).clone() } else { Exit::End };
                Err(Event::Exit(exit, block.statement, site(OpId { block: id, index: block.ops.len() as u32 })))
            }
            Outcome::Stopped(op, stop) => match (*stop == Stop::WrongGuess).then(|| self.give_up()).flatten() {
                Some(tuned) => {
                    let op = machine.fall_back(&tuned, op);
                    self.refusals.insert(op);
                    machine.fuel = 1;
                    self.resume(op, machine, attendant)
                }
                None => {
                    self.waiting = stop.is_waiting().then_some(op);
                    Err(Event::Stopped(*stop, unit.block(op.block).statement, site(op)))
                }
            },
        }
    }
}
