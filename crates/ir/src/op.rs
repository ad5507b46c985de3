//! The operations, each listed once with its meaning.
//!
//! The runtime holds the one full implementation of them. An engine may do the common case of an operation
//! itself, and leaves every other case to the runtime. An operation that fails has written nothing.

use crate::{Access, BlockId, Environment, Fault, Position, Relation, Service, Slot, Type, View};
use mundart_numbers::{Format, Function, Operator, Word};

/// Whole numbers from `-SMALL` to `SMALL - 1` are exact in every number format, and so are their sums,
/// differences and products while those stay in this range. Tuned code holds such numbers as integers.
pub const SMALL: i64 = 1 << 24;

/// The cause of the `Overflow` that [`Op::Round`] raises.
pub const NOT_AN_INTEGER: &str = "an integer from -32768 to 32767 is needed here";

/// The value of `word`, if it is a [`SMALL`] whole number.
#[inline]
pub fn small_integer(format: Format, word: Word) -> Option<i64> {
    format.to_int(word).map(i64::from).filter(|value| (-SMALL..SMALL).contains(value))
}

/// The result of [`Op::Floor`].
pub fn floor_integer(format: Format, word: Word) -> Word {
    Word::from_int((format.to_f64(word).floor() as i64).clamp(-SMALL, SMALL - 1))
}

/// The result of [`IntegerOp::FloorDivide`]. A quotient of [`SMALL`] numbers that is not whole lies too far from the
/// nearest whole number to be rounded to it in any format.
#[inline]
pub fn floor_quotient(a: i64, b: i64) -> Option<i64> {
    let cut = i64::from((a as i32).checked_div(b as i32)?);
    Some(cut - i64::from((a - cut * b) * b < 0))
}

/// One step within a block. `to` receives the result.
#[derive(Clone, Debug, PartialEq)]
#[expect(missing_docs, reason = "each operation's comment names its fields")]
pub enum Op {
    /// `from`, which is of type `ty`.
    Move { to: Slot, from: Slot, ty: Type },
    /// `a op b` on integers. A result that is not [`SMALL`] is a wrong guess of the tuner's.
    Integer { op: IntegerOp, to: Slot, a: Slot, b: Slot },
    /// `a op b` in `format`. With `negative_zero`, an `a` of 0 counts as negative when it is divided by 0.
    Real { op: Operator, format: Format, to: Slot, a: Slot, b: Slot, negative_zero: bool },
    /// `function(from)` in `format`.
    Function { function: Function, format: Format, to: Slot, from: Slot },
    /// -1 if `relation` holds between `a` and `b`, which are of type `ty`, and else 0.
    Compare { relation: Relation, ty: Type, to: Slot, a: Slot, b: Slot },
    /// The integer `from` as a number in `format`.
    Float { format: Format, to: Slot, from: Slot },
    /// `from`, which is in `format`, rounded to a 16-bit integer. If it is `rechecked`, its only user raises the
    /// same `Overflow` for a larger one.
    Round { format: Format, to: Slot, from: Slot, rechecked: bool },
    /// `from`, which is in `format`, rounded down. A larger number gives the nearest that is [`SMALL`].
    Floor { format: Format, to: Slot, from: Slot },
    /// `from`, which is in the format `source`, in the format `target`.
    Convert { source: Format, target: Format, to: Slot, from: Slot },
    /// `from`, with the hint that a number from this source is usually whole.
    Guess { format: Format, to: Slot, from: Slot },
    /// `from`, or its `floor`, as an integer. Anything but a [`SMALL`] whole number is a wrong guess.
    Narrow { format: Format, to: Slot, from: Slot, floor: bool },
    /// Raises `fault` unless the integer `value` is from `min` to `max`.
    Check { value: Slot, min: i32, max: i32, fault: Box<Fault> },
    /// Carries out `access` unless the word in `flag` is set, which only the runtime does. That can move any string.
    Unless { flag: Slot, access: Box<Access> },
    /// The index of the element with these `subscripts`, which start at `base`. The first varies fastest. An array
    /// that does not exist is created. The index holds for the rest of the block.
    Element { to: Slot, view: View, subscripts: Box<[Slot]>, base: u8 },
    /// The element with this `index`.
    Load { to: Slot, view: View, index: Slot, ty: Type },
    /// Sets the element with this `index` to `from`.
    Store { view: View, index: Slot, from: Slot, ty: Type },
    /// `LEN(text)`
    Length { to: Slot, text: Slot },
    /// `ASC(text)`
    Code { to: Slot, text: Slot },
    /// `CHR$(code)`
    Character { to: Slot, code: Slot },
    /// `MID$(text, position, 1)`, as a [character](crate::Unit::narrow).
    CharacterAt { to: Slot, text: Slot, position: Slot },
    /// `MID$(text, start, count)`
    Slice { to: Slot, text: Slot, start: Slot, count: Slot },
    /// `RIGHT$(text, count)`
    Tail { to: Slot, text: Slot, count: Slot },
    /// The strings `a` and `b` joined.
    Join { to: Slot, a: Slot, b: Slot },
    /// Pushes the place where `RETURN` is to go on.
    PushReturn(Position),
    /// Pushes a loop, after dropping an earlier run of it. `limit` and `step` are `f64`s.
    PushLoop { key: LoopKey, limit: Slot, step: Slot },
    /// Drops unfinished loops until this one is on top, or stops. Only a `named` search passes other `FOR`s.
    FindLoop { key: LoopKey, named: bool },
    /// The step of the loop on top, as an `f64`.
    LoopStep { to: Slot },
    /// Drops the loop on top.
    PopLoop,
    /// Work for the runtime.
    Call { service: Service, to: Option<Slot>, arguments: Box<[Slot]> },
}

/// An operation on two integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IntegerOp {
    /// `a + b`
    Add,
    /// `a - b`
    Subtract,
    /// `a * b`
    Multiply,
    /// `a \ b`, which cuts towards zero.
    Divide,
    /// `a MOD b`, with the sign of `a`.
    Remainder,
    /// `INT(a / b)`. A divisor of 0 is a wrong guess.
    FloorDivide,
    /// `a AND b`
    And,
    /// `a OR b`
    Or,
    /// `a XOR b`
    Xor,
    /// The low 16 bits of `a * b`, with their sign.
    WrappingMultiply,
    /// `ABS(a - b)`
    Distance,
}

/// What identifies a loop on the control stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LoopKey {
    /// Its `NEXT` or `WEND`, or if any `NEXT` can continue it, the start of its body.
    pub place: Position,
    /// The counter of a `FOR`. A `WHILE` has none.
    pub counter: Option<Slot>,
}

/// How a block ends.
#[derive(Clone, Debug, PartialEq)]
#[expect(missing_docs, reason = "each jump's comment names its fields")]
pub enum Jump {
    /// To a block.
    To(BlockId),
    /// To `yes` if `relation` holds between `a` and `b`, which are of type `ty`, and else to `no`.
    Branch { relation: Relation, ty: Type, a: Slot, b: Slot, yes: BlockId, no: BlockId },
    /// To the target that the integer `selector` picks, counting from 1, or else to `otherwise`.
    Switch { selector: Slot, targets: Box<[BlockId]>, otherwise: BlockId },
    /// To `body`, unless `counter` has passed the limit of the loop on top. Then drops it and goes to `done`.
    Loop { counter: Slot, ty: Type, direction: Direction, body: BlockId, done: BlockId },
    /// To the place that the latest `GOSUB` pushed.
    Return,
    /// Out of the engine.
    Exit(Box<Exit>),
}

/// Which way a loop counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// It ends above its limit.
    Up,
    /// It ends below its limit.
    Down,
    /// The sign of its step decides. With a step of 0 it ends at its limit.
    ByStep,
}

/// Something that the engines leave to the interpreter.
#[derive(Clone, Debug, PartialEq)]
pub enum Exit {
    /// Clears the variables, and goes on here.
    Clear(Position),
    /// Go on at a statement of another unit.
    Goto(Position),
    /// An error that is certain once this block is reached.
    Raise(Fault),
    /// The command at this block's statement, with its values.
    Command(Box<[Slot]>),
    /// Go on at a statement under a new environment.
    Declare(Environment, Position),
    /// The end of the program or of the direct command.
    End,
}

impl Op {
    /// The slot that it writes.
    pub fn result(&self) -> Option<Slot> {
        match *self {
            Op::Move { to, .. }
            | Op::Integer { to, .. }
            | Op::Real { to, .. }
            | Op::Function { to, .. }
            | Op::Compare { to, .. }
            | Op::Float { to, .. }
            | Op::Round { to, .. }
            | Op::Floor { to, .. }
            | Op::Convert { to, .. }
            | Op::Guess { to, .. }
            | Op::Narrow { to, .. }
            | Op::Element { to, .. }
            | Op::Load { to, .. }
            | Op::Length { to, .. }
            | Op::Code { to, .. }
            | Op::Character { to, .. }
            | Op::CharacterAt { to, .. }
            | Op::Slice { to, .. }
            | Op::Tail { to, .. }
            | Op::Join { to, .. }
            | Op::LoopStep { to } => Some(to),
            Op::Call { to, .. } => to,
            Op::Check { .. } | Op::Unless { .. } | Op::Store { .. } => None,
            Op::PushReturn(_) | Op::PushLoop { .. } | Op::FindLoop { .. } | Op::PopLoop => None,
        }
    }

    /// The slots that it reads.
    pub fn operands(&self) -> Vec<Slot> {
        let mut slots = Vec::new();
        self.clone().for_each_operand(|slot| slots.push(*slot));
        slots
    }

    /// Visits the slots that it reads.
    pub fn for_each_operand(&mut self, mut visit: impl FnMut(&mut Slot)) {
        match self {
            Op::Move { from: a, .. }
            | Op::Function { from: a, .. }
            | Op::Float { from: a, .. }
            | Op::Round { from: a, .. }
            | Op::Floor { from: a, .. }
            | Op::Convert { from: a, .. }
            | Op::Guess { from: a, .. }
            | Op::Narrow { from: a, .. }
            | Op::Check { value: a, .. }
            | Op::Load { index: a, .. }
            | Op::Length { text: a, .. }
            | Op::Code { text: a, .. }
            | Op::Character { code: a, .. } => visit(a),
            Op::Integer { a, b, .. }
            | Op::Real { a, b, .. }
            | Op::Compare { a, b, .. }
            | Op::Store { index: a, from: b, .. }
            | Op::CharacterAt { text: a, position: b, .. }
            | Op::Tail { text: a, count: b, .. }
            | Op::Join { a, b, .. }
            | Op::PushLoop { limit: a, step: b, .. } => [a, b].into_iter().for_each(visit),
            Op::Slice { text, start, count, .. } => [text, start, count].into_iter().for_each(visit),
            Op::Element { subscripts: list, .. } | Op::Call { arguments: list, .. } => list.iter_mut().for_each(visit),
            Op::PushReturn(_) | Op::FindLoop { .. } | Op::LoopStep { .. } | Op::PopLoop => {}
            Op::Unless { .. } => {}
        }
    }
}

impl Jump {
    /// The blocks that it names.
    pub fn targets(&self) -> Vec<BlockId> {
        let mut targets = Vec::new();
        if !matches!(self, Jump::Exit(_)) {
            self.clone().for_each_target(|target| targets.push(*target));
        }
        targets
    }

    /// Visits the blocks that it names.
    pub fn for_each_target(&mut self, mut visit: impl FnMut(&mut BlockId)) {
        match self {
            Jump::To(target) => visit(target),
            Jump::Branch { yes: a, no: b, .. } | Jump::Loop { body: a, done: b, .. } => {
                [a, b].into_iter().for_each(visit)
            }
            Jump::Switch { targets, otherwise, .. } => targets.iter_mut().chain([otherwise]).for_each(visit),
            Jump::Return | Jump::Exit(_) => {}
        }
    }

    /// The slots that it reads.
    pub fn operands(&self) -> Vec<Slot> {
        match self {
            Jump::Branch { a, b, .. } => vec![*a, *b],
            Jump::Switch { selector: slot, .. } | Jump::Loop { counter: slot, .. } => vec![*slot],
            Jump::Exit(exit) if let Exit::Command(values) = &**exit => values.to_vec(),
            Jump::To(_) | Jump::Return | Jump::Exit(_) => Vec::new(),
        }
    }
}
