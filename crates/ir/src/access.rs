//! The requests that keep guest memory true, and those that use it. Each names its arguments in brackets.

use crate::{ArrayId, Slot, Variable};
use mundart_syntax::ast::Type;
use std::rc::Rc;

/// How much of a program's state has to be followed in guest memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Watch {
    /// Where the program's text is, unless it is not shown: the address of its first line, and the offset of address
    /// 0 among the bytes of all strings.
    pub text: Option<(u16, u32)>,
    /// Each string takes its place as it is made. Without this, it gets one when something looks for it.
    pub follows_strings: bool,
    /// A string has been aimed at numbers, whose bytes must be brought up to date before it is read.
    pub is_aimed: bool,
    /// The memory has a size, so subroutines and loops can fill it.
    pub is_limited: bool,
}

/// A request that concerns guest memory. A `u16` is the number of the running line, which machine code can see.
#[derive(Clone, Debug, PartialEq)]
pub enum Access {
    /// `PEEK` (address)
    Peek(u16),
    /// `POKE` (address, byte)
    Poke,
    /// `USRn` (value of this type), with a result of that type. A string that a variable holds comes with (the address
    /// of its descriptor). With the flag, a single is passed as an integer if it fits.
    Usr(u8, Type, bool, u16),
    /// `USR` where there is only one, whose address is poked into memory (value).
    OnlyUsr(u16),
    /// `ATN` where it goes through a jump that a program can change (value).
    Arctangent,
    /// `CALL` (address, the addresses of the arguments)
    Call(u16),
    /// `CALL` (address, values)
    CallWithValues(u16),
    /// Ends a statement that may have written to memory. It stops if the program's code no longer suits what is there.
    Obey,

    /// `VARPTR` of a plain variable.
    VariableAddress(Slot),
    /// `VARPTR` of an array's element (index).
    ElementAddress(ArrayId),
    /// `VARPTR` of the parameter with this index among these (their values).
    ParameterAddress(usize, Rc<[Variable]>),
    /// `VARPTR` of (file).
    BufferAddress,
    /// `FRE`, of a string if the flag is set, while the statement has so many bytes on the stack.
    Free(bool, u16),

    /// Brings the variable in this slot into being.
    Variable(Slot),
    /// Brings an array into being, with this many subscripts that start here.
    Array(ArrayId, usize, u8),
    /// `DEF FN`, whose definition goes on at this address. The slot is that of a parameter that is pointed to.
    Function(Variable, u16, Option<Slot>),
    /// Makes sure that there is room for a `GOSUB`.
    Subroutine,
    /// The same for a loop.
    Loop,

    /// (string, the intermediate strings that it was made of) as a new intermediate string. Those are given up.
    Made,
    /// Gives up (intermediate strings).
    Used,
    /// (string) as a variable is to hold it: an intermediate one is taken over, and most others are copied.
    Assign,
    /// (string) as `MID$` can change it.
    Own,
    /// As [`Self::Assign`], for a parameter, which holds it until [`Self::Unbind`].
    Bind,
    /// The latest such parameter lets go of its string.
    Unbind,
    /// Brings the bytes of (string) up to date.
    Look,

    /// `CVS` or `CVD` (string), where a zero keeps its other bits.
    Unpack(Type),
    /// (number), without the bits that a zero has kept.
    Plain(Type),
}
