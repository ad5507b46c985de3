//! The instructions. Most are an operation of the intermediate form with its type made part of its name.

use mundart_ir::{BlockId, Direction, Position, Relation, Slot};
use mundart_numbers::{Format, Routine};
use mundart_runtime::Shortcut;

/// Where a jump goes: a block's index while assembling, and then the distance in bytes from the jump.
pub(crate) type Distance = i32;

/// The operands of `to = a op b`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Three {
    pub to: Slot,
    pub a: Slot,
    pub b: Slot,
}

/// The operands of `to = c ± a * b`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Four {
    pub to: Slot,
    pub a: Slot,
    pub b: Slot,
    pub c: Slot,
}

/// The key of an entry of the control stack, aligned like a slot.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed(4))]
pub(crate) struct Key(pub u64);

/// The operands of "jump if `a` and `b` compare in this way".
#[derive(Clone, Copy, Debug)]
pub(crate) struct Test {
    pub a: Slot,
    pub b: Slot,
    pub target: Distance,
}

/// The operands of a `NEXT` that adds an integer step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Next {
    pub counter: Slot,
    pub step: Slot,
    pub key: Key,
    pub body: Distance,
}

/// An array is named by the first slot of its view. A `base` is the value of the slot `i` or `j` at which its subscript is
/// the lowest, so it can stand for a constant that is added as well.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub(crate) enum Instruction {
    /// Leaves its operations to the runtime.
    Delegate,
    Move {
        to: Slot,
        from: Slot,
    },

    AddInt(Three),
    SubtractInt(Three),
    MultiplyInt(Three),
    DivideInt(Three),
    Remainder(Three),
    FloorDivide(Three),
    And(Three),
    Or(Three),
    Xor(Three),
    WrappingMultiply(Three),
    DistanceInt(Three),
    /// `FloorDivide` by a positive constant, as a product with its reciprocal times 2 to the power of `shift`.
    Scale {
        shift: u8,
        to: Slot,
        from: Slot,
        factor: u32,
    },
    // The same with a check that the result has 16 bits.
    AddShort(Three),
    SubtractShort(Three),

    // Microsoft singles.
    AddSingle(Three),
    SubtractSingle(Three),
    MultiplySingle(Three),
    DivideSingle(Three),
    AddProductSingle(Four),
    SubtractProductSingle(Four),

    // The host's doubles.
    AddHost(Three),
    SubtractHost(Three),
    MultiplyHost(Three),
    DivideHost(Three),
    AddProductHost(Four),
    SubtractProductHost(Four),

    /// An operator or a function in any format.
    Calculate(Three, Routine),
    /// The common case of a service with a result, and at most two arguments.
    Ask(Three, Shortcut),
    /// The same for one with neither.
    Tell(Shortcut),

    // Conversions between integers and formats that are held as `f64`.
    Float {
        to: Slot,
        from: Slot,
    },
    Round {
        format: Format,
        to: Slot,
        from: Slot,
    },
    Narrow {
        to: Slot,
        from: Slot,
    },
    Floor {
        to: Slot,
        from: Slot,
    },

    CompareInt(Relation, Three),
    CompareFloat(Relation, Three),
    Check {
        value: Slot,
        min: i32,
        max: i32,
    },
    /// Leaves its work to the runtime if the flag is not set.
    Unless {
        flag: Slot,
    },

    // Finding an element with up to three subscripts, and using it, apart or in one step.
    Element1 {
        base: i8,
        to: Slot,
        array: Slot,
        i: Slot,
    },
    Element2 {
        base: [i8; 2],
        to: Slot,
        array: Slot,
        i: Slot,
        j: Slot,
    },
    Element3 {
        base: i8,
        to: Slot,
        array: Slot,
        i: Slot,
        j: Slot,
        k: Slot,
    },
    Load {
        to: Slot,
        array: Slot,
        index: Slot,
    },
    Store {
        from: Slot,
        array: Slot,
        index: Slot,
    },
    Load1 {
        base: i8,
        to: Slot,
        array: Slot,
        i: Slot,
    },
    Load2 {
        base: [i8; 2],
        to: Slot,
        array: Slot,
        i: Slot,
        j: Slot,
    },
    Store1 {
        base: i8,
        from: Slot,
        array: Slot,
        i: Slot,
    },
    Store2 {
        base: [i8; 2],
        from: Slot,
        array: Slot,
        i: Slot,
        j: Slot,
    },

    Length {
        to: Slot,
        text: Slot,
    },
    Code {
        to: Slot,
        text: Slot,
    },
    Character {
        to: Slot,
        code: Slot,
    },
    CharacterAt(Three),
    Slice {
        longest: u16,
        to: Slot,
        text: Slot,
        start: Slot,
        count: Slot,
    },
    Tail {
        longest: u16,
        to: Slot,
        text: Slot,
        count: Slot,
    },
    Join {
        longest: u16,
        operands: Three,
    },

    PushReturn {
        position: Position,
    },
    /// The same with the jump that follows it.
    Gosub {
        position: Position,
        target: Distance,
    },
    /// Checks that this loop is on top of the control stack.
    FindLoop {
        key: Key,
    },
    PushLoop {
        key: Key,
        limit: Slot,
        step: Slot,
    },
    LoopStep {
        to: Slot,
    },
    PopLoop,

    Jump {
        target: Distance,
    },
    IfLessInt(Test),
    IfAtMostInt(Test),
    IfEqualInt(Test),
    IfUnequalInt(Test),
    IfLessFloat(Test),
    IfAtMostFloat(Test),
    IfEqualFloat(Test),
    IfUnequalFloat(Test),
    IfText(Relation, Test),
    IfReal(Relation, Format, Test),
    /// Takes the `selector`th of the `count` jumps that follow, or else the instruction after them.
    Switch {
        selector: Slot,
        count: u32,
    },
    /// A whole `NEXT`. If its loop ends, it passes over so many plain instructions, which do the uncommon cases.
    NextUp(u8, Next),
    NextDown(u8, Next),
    /// Jumps unless the loop on top has ended, and drops it if it has.
    Loop {
        is_int: bool,
        direction: Direction,
        counter: Slot,
        body: Distance,
    },
    Return,
    /// Counts this statement, and hands back control if that is one too many.
    Step {
        statement: Position,
    },
    Exit {
        block: BlockId,
    },
    /// Hands back control, because there is faster code for this statement.
    Yield {
        statement: Position,
    },
}

impl Instruction {
    /// Its place in the list above.
    #[inline(always)]
    #[expect(unsafe_code, reason = "the tag of an enum with fields")]
    pub(crate) const fn kind(&self) -> u8 {
        // SAFETY: with `repr(u8)`, the tag is the first byte.
        unsafe { *std::ptr::from_ref(self).cast() }
    }

    /// Where it may jump.
    pub(crate) fn target(&mut self) -> Option<&mut Distance> {
        use Instruction::*;
        match self {
            IfLessInt(test) | IfAtMostInt(test) | IfEqualInt(test) | IfUnequalInt(test) => Some(&mut test.target),
            IfLessFloat(test) | IfAtMostFloat(test) | IfEqualFloat(test) | IfUnequalFloat(test) => {
                Some(&mut test.target)
            }
            IfText(_, test) | IfReal(_, _, test) => Some(&mut test.target),
            Jump { target } | Gosub { target, .. } | Loop { body: target, .. } => Some(target),
            NextUp(_, next) | NextDown(_, next) => Some(&mut next.body),
            _ => None,
        }
    }
}
