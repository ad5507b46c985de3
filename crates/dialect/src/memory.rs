//! Where each original kept things in its 64K. `docs/memory.md` draws these maps.

use std::ops::RangeInclusive;

/// What a program finds of BASIC in guest memory.
#[derive(Clone, Copy, Debug)]
pub enum Memory {
    /// Nothing, because the dialect belongs to no one machine.
    Bare,
    /// Microsoft's arrangement: the text, the variables and the arrays from below, and the strings from above.
    Tables(&'static Map),
    /// Tiny BASIC's: a fixed place for each letter, then the text, and the array from above.
    Letters(&'static TinyMap),
}

impl Memory {
    /// The map, if the arrangement is Microsoft's.
    pub fn map(self) -> Option<&'static Map> {
        if let Self::Tables(map) = self { Some(map) } else { None }
    }

    /// What stood at `address` that we do not have, if anything did.
    pub fn absent(self, address: u16) -> Option<&'static str> {
        let parts = match self {
            Self::Bare => &[],
            Self::Tables(map) => map.absent,
            Self::Letters(map) => map.absent,
        };
        parts.iter().find(|(addresses, _)| addresses.contains(&address)).map(|&(_, name)| name)
    }
}

/// Addresses whose contents are not ours to give, and what those were.
pub type Absent = &'static [(RangeInclusive<u16>, &'static str)];

const CODE: &str = "the interpreter's own code";
const SYSTEM: &str = "the computer's system, ROM or screen";

/// The memory of one BASIC of Microsoft's family.
#[derive(Debug)]
pub struct Map {
    /// How variables and arrays are laid out.
    pub entries: Entries,
    /// Where the program's text starts.
    pub start: Start,
    /// Where the pointers to the parts are.
    pub pointers: Pointers,
    /// The other cells of low memory that follow the interpreter.
    pub cells: &'static [(u16, Cell)],
    /// Where the parameters of the running function are, if they are not plain variables.
    pub parameters: Option<u16>,
    /// What `USR` uses, where it has BASIC-80's conventions.
    pub usr: Option<Usr>,
    /// The descriptor of a string that no variable holds.
    pub descriptor: u16,
    /// How the top of the memory is shared out.
    pub top: Top,
    /// The sizes of memory that it can be given.
    pub sizes: RangeInclusive<u16>,
    /// The size that it finds by itself.
    pub usual_size: u16,
    /// How far below that size its highest pointer lies.
    pub unused: u16,
    /// What subroutines and loops cost.
    pub stack: Stack,
    /// What is missing.
    pub absent: Absent,
}

/// The ways of laying out a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entries {
    /// The type, two letters, the number of further letters, those with their top bit set, and the value.
    LongNames,
    /// The type, two letters backwards, and the value.
    Typed,
    /// Two letters backwards, whose top bits tell the type, and six bytes.
    SixBytes,
    /// Two letters, whose top bits tell the type, and five bytes. Integers have their high byte first.
    FiveBytes,
}

/// What lies before the program's text.
#[derive(Clone, Copy, Debug)]
pub enum Start {
    /// Nothing that can change its size: the text is at this address.
    At(u16),
    /// A block for each file.
    AfterFiles(FileBlocks),
}

/// Each block has a mode, CP/M's control block and a disk record, and then perhaps a buffer for `FIELD`.
#[derive(Clone, Copy, Debug)]
pub struct FileBlocks {
    /// The address of the block for file 0, which has no such buffer.
    pub first: u16,
    /// Where the disk record starts in a block.
    pub record: u16,
    /// Where the buffer starts, unless the disk record serves as one.
    pub buffer: Option<u16>,
    /// The address of the list of all blocks.
    pub list: u16,
}

/// The addresses that BASIC-80's `USR` uses.
#[derive(Debug)]
pub struct Usr {
    /// The ten addresses that `DEF USR` sets.
    pub routines: u16,
    /// The eight bytes of the argument and the result. A double fills them, and anything else starts in the middle.
    pub accumulator: u16,
    /// The routine that gets the argument as an integer into HL, and the one that makes HL the result.
    pub helpers: [u16; 2],
}

/// The addresses of the pointers.
#[derive(Debug)]
pub struct Pointers {
    /// To the first line.
    pub text: u16,
    /// To the first variable. The next two point to the first array, and past the last.
    pub variables: u16,
    /// To the edge of the strings, which grow downwards.
    pub strings: u16,
    /// To where they start.
    pub top: u16,
    /// To where the stack starts, unless the processor has its own.
    pub stack: Option<u16>,
}

/// Something of the interpreter's that has an address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    /// The width of the console.
    Width,
    /// The column from which a comma starts a new line.
    LastZone,
    /// The console's column.
    Column,
    /// The width of the printer.
    PrinterWidth,
    /// The printer's column.
    PrinterColumn,
    /// `ERR`
    Error,
    /// The number of the running line, in two bytes.
    Line,
    /// Where `READ` has got to, in two bytes.
    Data,
    /// The routine of `ATN`, in two bytes.
    Arctangent,
    /// Its top bit says whether the printer copies the console.
    PrinterSwitch,
}

impl Cell {
    /// How many bytes it has.
    pub fn size(self) -> u16 {
        if matches!(self, Self::Line | Self::Data | Self::Arctangent) { 2 } else { 1 }
    }
}

/// What lies at the top of the memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Top {
    /// The strings, which may take all that is free. Their pointers name the first byte *above* the free ones.
    Strings,
    /// A stack of a fixed size, and below it strings that may take all that is free.
    StackAndStrings,
    /// A space of a fixed size for strings, at first this one, and below it a stack that may take all that is free.
    StringsAndStack(u16),
}

/// The bytes that the stack needs.
#[derive(Debug)]
pub struct Stack {
    /// For a `GOSUB`.
    pub subroutine: u16,
    /// For a `FOR`.
    pub for_loop: u16,
    /// How many must be free for a `GOSUB` to start.
    pub reserve: u16,
    /// How many must stay free when a variable or an array is made.
    pub margin: u16,
}

/// The memory of a Tiny BASIC.
#[derive(Debug)]
pub struct TinyMap {
    /// Where the program's text starts.
    pub text: u16,
    /// The map for a text of more than so many bytes, if that is another.
    pub larger: Option<(usize, &'static TinyMap)>,
    /// The address of the variable `A`.
    pub letters: u16,
    /// The address of the pointer past the last line.
    pub text_end: u16,
    /// The address of the pointer to the array's first element.
    pub array: u16,
    /// What `END` has been given at the start.
    pub usual_end: u16,
    /// Words have their high byte first.
    pub is_big_endian: bool,
    /// What is missing.
    pub absent: Absent,
}

pub(crate) const BASI: Map = Map {
    entries: Entries::LongNames,
    start: Start::AfterFiles(FileBlocks { first: 0x5D7C, record: 41, buffer: Some(178), list: 0x07C7 }),
    pointers: Pointers { text: 0x07BD, variables: 0x0AE5, strings: 0x0ABE, top: 0x0A99, stack: Some(0x07B9) },
    cells: &[
        (0x07AD, Cell::Error),
        (0x07AF, Cell::PrinterColumn),
        (0x07B2, Cell::PrinterWidth),
        (0x07B3, Cell::Width),
        (0x07B4, Cell::LastZone),
        (0x07BB, Cell::Line),
        (0x0A88, Cell::Column),
        (0x0AEB, Cell::Data),
    ],
    parameters: Some(0x0B0B),
    usr: Some(Usr { routines: 0x0797, accumulator: 0x0C23, helpers: [0x2979, 0x29DB] }),
    descriptor: 0x0A9D,
    top: Top::StackAndStrings,
    sizes: 0x6200..=u16::MAX,
    usual_size: 0xE406,
    unused: 2,
    stack: Stack { subroutine: 5, for_loop: 19, reserve: 94, margin: 0 },
    absent: &[(0x0107..=0x0796, CODE), (0x0C63..=0x5D7B, CODE), (0xE406..=0xFFFF, SYSTEM)],
};

pub(crate) const BASIC80_521: Map = Map {
    start: Start::AfterFiles(FileBlocks { first: 0x5D8A, record: 41, buffer: Some(178), list: 0x07A4 }),
    pointers: Pointers { text: 0x079A, variables: 0x0AC2, strings: 0x0A9B, top: 0x0A76, stack: Some(0x0796) },
    cells: &[
        (0x078A, Cell::Error),
        (0x078C, Cell::PrinterColumn),
        (0x078F, Cell::PrinterWidth),
        (0x0790, Cell::Width),
        (0x0791, Cell::LastZone),
        (0x0798, Cell::Line),
        (0x0A65, Cell::Column),
        (0x0AC8, Cell::Data),
    ],
    parameters: Some(0x0AE8),
    usr: Some(Usr { routines: 0x0774, accumulator: 0x0C00, helpers: [0x297A, 0x29DC] }),
    descriptor: 0x0A7A,
    absent: &[(0x0107..=0x0773, CODE), (0x0C40..=0x5D89, CODE), (0xE406..=0xFFFF, SYSTEM)],
    ..BASI
};

pub(crate) const BASIC80_451: Map = Map {
    entries: Entries::Typed,
    start: Start::AfterFiles(FileBlocks { first: 0x46FF, record: 38, buffer: None, list: 0x0739 }),
    pointers: Pointers { text: 0x072F, variables: 0x0A28, strings: 0x0A05, top: 0x09E0, stack: Some(0x072B) },
    cells: &[
        (0x0723, Cell::Error),
        (0x0725, Cell::PrinterColumn),
        (0x0727, Cell::Width),
        (0x0728, Cell::LastZone),
        (0x072D, Cell::Line),
        (0x09CF, Cell::Column),
        (0x0A2E, Cell::Data),
    ],
    parameters: None,
    usr: Some(Usr { routines: 0x070E, accumulator: 0x0A54, helpers: [0x3A07, 0x3A25] }),
    descriptor: 0x09E4,
    top: Top::StringsAndStack(100),
    sizes: 0x4B00..=u16::MAX,
    usual_size: 0xE406,
    unused: 1,
    stack: Stack { subroutine: 5, for_loop: 17, reserve: 94, margin: 78 },
    absent: &[(0x0107..=0x070D, CODE), (0x0A89..=0x46FE, CODE), (0xE406..=0xFFFF, SYSTEM)],
};

pub(crate) const TDL: Map = Map {
    entries: Entries::SixBytes,
    start: Start::At(0x3381),
    pointers: Pointers { text: 0x015C, variables: 0x015E, strings: 0x0148, top: 0x0104, stack: Some(0x015A) },
    cells: &[
        (0x0154, Cell::Line),
        (0x0164, Cell::Data),
        (0x0190, Cell::Column),
        (0x0191, Cell::Width),
        (0x0192, Cell::LastZone),
        (0x0195, Cell::PrinterColumn),
        (0x0196, Cell::PrinterWidth),
    ],
    parameters: None,
    usr: None,
    descriptor: 0x0108,
    top: Top::StringsAndStack(99),
    sizes: 0x3500..=u16::MAX,
    usual_size: 0xF001,
    unused: 2,
    stack: Stack { subroutine: 6, for_loop: 20, reserve: 80, margin: 62 },
    absent: &[(0x032D..=0x337F, CODE), (0xF000..=0xFFFF, SYSTEM)],
};

pub(crate) const AIM65: Map = Map {
    entries: Entries::FiveBytes,
    start: Start::At(0x0212),
    pointers: Pointers { text: 0x73, variables: 0x75, strings: 0x7B, top: 0x7F, stack: None },
    cells: &[
        (0x11, Cell::Column),
        (0x12, Cell::Width),
        (0x13, Cell::LastZone),
        (0x81, Cell::Line),
        (0x89, Cell::Data),
        (0xBC, Cell::Arctangent),
        (0xA411, Cell::PrinterSwitch),
    ],
    parameters: None,
    usr: None,
    descriptor: 0x61,
    top: Top::Strings,
    sizes: 540..=0xA000,
    usual_size: 0xA000,
    unused: 0,
    stack: Stack { subroutine: 7, for_loop: 18, reserve: 94, margin: 1 },
    absent: &[(0xB000..=0xCFFF, CODE), (0xD000..=0xFFFF, "the monitor's ROM")],
};

/// The book's listing, which starts with room for 600 bytes.
pub(crate) const RDK: TinyMap = TinyMap {
    text: 0x214E,
    larger: Some((600, &Z1013)),
    letters: 0x2113,
    text_end: 0x201B,
    array: 0x2148,
    usual_end: 0x9000,
    is_big_endian: false,
    absent: &[(0x100F..=0x1AFF, CODE), (0xF000..=0xFFFF, SYSTEM)],
};

/// The long listings that survive are the Z1013's. They poke where the book would have their own text.
const Z1013: TinyMap = TinyMap {
    text: 0x1152,
    larger: None,
    letters: 0x1117,
    text_end: 0x101F,
    array: 0x114C,
    usual_end: 32034,
    is_big_endian: false,
    absent: &[],
};

pub(crate) const RDK_Z8000: TinyMap = TinyMap {
    text: 0x121C,
    letters: 0x11DC,
    text_end: 0x101C,
    array: 0x1216,
    usual_end: 32000,
    is_big_endian: true,
    ..Z1013
};
