//! Getting from one instruction to the next.
//!
//! Each instruction carries its *handler*: a copy of [`step`] that has been cut down to that one kind. In an optimised
//! build a handler ends by jumping to the next one, which is twice as fast as going round a loop. In any other build,
//! such as the web page's, and under any compiler flag that the build script does not know, [`spin`] is that loop.
//! Where the runtime or fuel is needed, both return to [`Code::run_from`]. The session's test `small_stack` shows that
//! the jumps are jumps.
//!
//! # Safety
//!
//! Cells are read with no bounds checks. They may be, because every jump was made from a block's start, and every
//! block ends in a jump or is followed by another.
#![expect(unsafe_code, reason = "see the module's safety argument")]

use crate::Code;
use crate::frame::Frame;
use crate::instruction::Instruction;
use crate::step::{Flow, step};
use mundart_ir::{OpId, Position};
use mundart_runtime::{Attendant, Machine, Outcome};

/// Takes its cell, the frame and the fuel. Gives the cell to go on at, unless it has left an outcome.
type Handler = fn(*const Cell, Frame, u32, &mut Run) -> *const Cell;

/// An instruction, ready to run.
pub(crate) struct Cell {
    handler: Handler,
    pub instruction: Instruction,
}

/// What the handlers need too rarely to pass it in registers.
struct Run<'a> {
    code: &'a Code,
    machine: &'a mut Machine,
    attendant: &'a mut Attendant<'a>,
    outcome: Option<Outcome>,
}

const HANDLERS: &[Handler] = &seq_macro::seq!(KIND in 0..96 { [#(handle::<KIND>,)*] });
const LAST: Instruction = Instruction::Yield { statement: Position(0) };
const _: () = assert!((LAST.kind() as usize) < HANDLERS.len(), "every kind needs a handler");

impl From<Instruction> for Cell {
    fn from(instruction: Instruction) -> Self {
        Self { handler: if cfg!(tail_calls) { HANDLERS[usize::from(instruction.kind())] } else { spin }, instruction }
    }
}

impl Code {
    pub(crate) fn run_from(&self, machine: &mut Machine, attendant: &mut Attendant, start: u32) -> Outcome {
        assert!(machine.frame().len() >= self.slots, "the frame must be grown before code runs on it");
        let (frame, mut cell) = (Frame(machine.frame().as_mut_ptr()), self.cells.as_ptr().wrapping_add(start as usize));
        let mut run = Run { code: self, machine, attendant, outcome: None };
        loop {
            cell = call(cell, frame, run.machine.fuel, &mut run);
            if let Some(outcome) = run.outcome {
                return outcome;
            }
        }
    }

    fn origin(&self, cell: *const Cell) -> (OpId, u32) {
        self.origins[(cell.addr() - self.cells.as_ptr().addr()) / size_of::<Cell>()]
    }

    /// The first cell of the statement at `position`, if this code has it.
    #[inline(always)]
    fn entry(&self, position: Position) -> Option<*const Cell> {
        Some(self.cells.as_ptr().wrapping_add(self.starts[self.unit.entry(position)?.index()].0 as usize))
    }
}

#[inline(always)]
fn call(cell: *const Cell, frame: Frame, fuel: u32, run: &mut Run) -> *const Cell {
    // SAFETY: it is one of the cells.
    unsafe { ((*cell).handler)(cell, frame, fuel, run) }
}

fn handle<const KIND: u8>(cell: *const Cell, frame: Frame, fuel: u32, run: &mut Run) -> *const Cell {
    // SAFETY: it is one of the cells, and its handler was picked for its kind.
    let instruction = unsafe {
        std::hint::assert_unchecked((*cell).instruction.kind() == KIND);
        &(*cell).instruction
    };
    match step(instruction, frame, run.machine) {
        Flow::Skip(count) => call(cell.wrapping_add(1 + count), frame, fuel, run),
        Flow::Jump(distance) if fuel > 1 => call(cell.wrapping_byte_offset(distance as isize), frame, fuel - 1, run),
        Flow::Jump(distance) => pause(cell.wrapping_byte_offset(distance as isize), run),
        Flow::Return(position) if let Some(cell) = run.code.entry(position) => call(cell, frame, fuel, run),
        Flow::Return(position) | Flow::Yield(position) => reach(position, fuel, run),
        Flow::Exit(block) => leave(Outcome::Exit(block), fuel, run),
        Flow::Unwind => unwind(cell, fuel, run),
        Flow::Decline => leave_to_runtime(cell, fuel, run),
    }
}

/// The one handler of every kind, where handlers cannot jump to each other.
fn spin(mut cell: *const Cell, frame: Frame, mut fuel: u32, run: &mut Run) -> *const Cell {
    loop {
        // SAFETY: it is one of the cells.
        (cell, fuel) = match step(unsafe { &(*cell).instruction }, frame, run.machine) {
            Flow::Skip(count) => (cell.wrapping_add(1 + count), fuel),
            Flow::Jump(distance) if fuel > 1 => (cell.wrapping_byte_offset(distance as isize), fuel - 1),
            Flow::Jump(distance) => return pause(cell.wrapping_byte_offset(distance as isize), run),
            Flow::Return(position) if let Some(cell) = run.code.entry(position) => (cell, fuel),
            Flow::Return(position) | Flow::Yield(position) => return reach(position, fuel, run),
            Flow::Exit(block) => return leave(Outcome::Exit(block), fuel, run),
            Flow::Unwind => return unwind(cell, fuel, run),
            Flow::Decline => return leave_to_runtime(cell, fuel, run),
        };
    }
}

#[cold]
#[inline(never)]
fn reach(position: Position, fuel: u32, run: &mut Run) -> *const Cell {
    leave(Outcome::Reached(position), fuel, run)
}

fn leave(outcome: Outcome, fuel: u32, run: &mut Run) -> *const Cell {
    (run.machine.fuel, run.outcome) = (fuel, Some(outcome));
    std::ptr::null()
}

#[cold]
#[inline(never)]
fn leave_to_runtime(cell: *const Cell, fuel: u32, run: &mut Run) -> *const Cell {
    let (first, count) = run.code.origin(cell);
    run.machine.fuel = fuel;
    run.outcome = run.code.delegate(run.machine, first, count).err();
    cell.wrapping_add(1)
}

/// A `RETURN` whose `GOSUB` is not on top.
#[cold]
#[inline(never)]
fn unwind(cell: *const Cell, fuel: u32, run: &mut Run) -> *const Cell {
    run.machine.fuel = fuel;
    match run.machine.pop_return() {
        Ok(position) => run.code.entry(position).unwrap_or_else(|| reach(position, fuel, run)),
        Err(stop) => leave(Outcome::Stopped(run.code.origin(cell).0, stop), fuel, run),
    }
}

/// The fuel has run out on a jump to `target`. Control can go back only at the start of a statement, so a jump within
/// one is let through.
#[cold]
#[inline(never)]
fn pause(target: *const Cell, run: &mut Run) -> *const Cell {
    run.machine.fuel = 1;
    let statement = run.code.unit.started_by(run.code.origin(target).0.block);
    run.outcome = statement.filter(|_| !run.machine.refuel(run.attendant)).map(Outcome::Reached);
    target
}
