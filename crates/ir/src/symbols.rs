//! Slots, and the names and constants that they stand for.
//!
//! Every value is one 64-bit word in a slot of the frame. A slot keeps its meaning for as long as the variables
//! live, so all units and both engines share them.

use mundart_numbers::{Format, Formats, Word};
use mundart_syntax::ast;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The index of a word in the frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot(pub u32);

impl Slot {
    /// Holds the address of the top entry of the control stack.
    pub const STACK_TOP: Slot = Slot(0);
    /// Holds the address of the last entry that the control stack has room for.
    pub const STACK_END: Slot = Slot(1);
    /// Holds the address of the bytes that strings refer to.
    pub const TEXT_BASE: Slot = Slot(2);
    /// Holds the offset in those bytes at which the next string goes.
    pub const TEXT_END: Slot = Slot(3);
    /// Holds the offset that the end may not pass.
    pub const TEXT_LIMIT: Slot = Slot(4);
    /// While native code runs, the jumps that it may make before it must refuel.
    pub const FUEL: Slot = Slot(5);
    /// Holds how many more statements may start, under an environment that counts them.
    pub const STEPS: Slot = Slot(6);

    /// This slot as an index.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// How a word is to be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// A two's-complement integer.
    Int,
    /// A number in this format.
    Real(Format),
    /// A reference to a string.
    Text,
}

impl Type {
    /// How a value of a BASIC type is held.
    pub fn of(ty: ast::Type, formats: Formats) -> Type {
        match ty {
            ast::Type::Integer => Type::Int,
            ast::Type::Single => Type::Real(formats.single),
            ast::Type::Double => Type::Real(formats.double),
            ast::Type::Text => Type::Text,
        }
    }

    /// Is the word the `f64` of its value?
    pub fn is_float(self) -> bool {
        matches!(self, Type::Real(format) if !matches!(format, Format::Mbf64(_)))
    }

    /// Do two such words also compare as their `f64`s do? A guard byte changes that.
    pub fn compares_as_float(self) -> bool {
        self.is_float() && !matches!(self, Type::Real(format) if format.has_guard())
    }
}

/// What a slot is for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// A number that never changes.
    Constant(Word),
    /// A string constant. Its word changes when strings move.
    Literal(Rc<[u8]>),
    /// A variable of the program, or a flag that lowering needs.
    Variable(Type),
    /// A value that is set once and dies with its block.
    Temporary {
        /// It only ever holds strings; all others never do.
        text: bool,
    },
    /// An address or size that the runtime maintains for the engines.
    Descriptor,
}

/// A name with its type settled.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Variable {
    /// The name without a suffix.
    pub name: Rc<str>,
    /// Its type.
    pub ty: ast::Type,
}

impl std::fmt::Display for Variable {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let suffix = match self.ty {
            ast::Type::Integer => "%",
            ast::Type::Single => "",
            ast::Type::Double => "#",
            ast::Type::Text => "$",
        };
        write!(out, "{}{suffix}", self.name)
    }
}

/// The index of an array.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ArrayId(pub u32);

/// An array as seen with a certain number of subscripts.
///
/// ```text
/// slots:  │ address of element 0 │ extent 1 │ extent 2 │ …
/// ```
///
/// The extents are 0 unless the array exists and has that many dimensions. So one comparison for each subscript
/// is all the checking that an access needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct View {
    /// The array.
    pub array: ArrayId,
    /// The slot that holds the address of its elements.
    pub elements: Slot,
}

impl View {
    /// The slot that holds the number of valid subscripts in a dimension.
    #[inline]
    pub fn extent(self, dimension: usize) -> Slot {
        Slot(self.elements.0 + 1 + dimension as u32)
    }
}

/// The table of slots. It only grows.
#[derive(Debug)]
pub struct Symbols {
    /// The number formats in use.
    pub formats: Formats,
    kinds: Vec<Kind>,
    constants: FxHashMap<Kind, Slot>,
    variables: FxHashMap<Variable, Slot>,
    functions: FxHashMap<Variable, Slot>,
    temporaries: FxHashMap<(Pool, usize), Slot>,
    array_ids: FxHashMap<Variable, ArrayId>,
    arrays: Vec<(Variable, Vec<(usize, View)>)>,
    declared: FxHashMap<ArrayId, Vec<usize>>,
}

/// A supply of temporaries that every block draws on afresh.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Pool {
    Numbers,
    Texts,
    /// Strings before they have a place in guest memory.
    RawTexts,
    Tuning,
}

impl Symbols {
    /// An empty table.
    pub fn new(formats: Formats) -> Self {
        let kinds = vec![Kind::Descriptor; Slot::STEPS.index() + 1];
        let (constants, variables, functions, temporaries, array_ids, arrays, declared) = Default::default();
        Self { formats, kinds, constants, variables, functions, temporaries, array_ids, arrays, declared }
    }

    /// What each slot is for.
    pub fn kinds(&self) -> &[Kind] {
        &self.kinds
    }

    /// What `slot` is for.
    pub fn kind(&self, slot: Slot) -> &Kind {
        &self.kinds[slot.index()]
    }

    /// The value of `slot`, if it is a numeric constant.
    pub fn value(&self, slot: Slot) -> Option<Word> {
        match self.kind(slot) {
            Kind::Constant(word) => Some(*word),
            _ => None,
        }
    }

    /// Does `slot` die with its block?
    pub fn is_temporary(&self, slot: Slot) -> bool {
        matches!(self.kind(slot), Kind::Temporary { .. })
    }

    /// The slot of a numeric constant.
    pub fn constant(&mut self, word: Word) -> Slot {
        self.intern(Kind::Constant(word))
    }

    pub(crate) fn integer(&mut self, value: i64) -> Slot {
        self.constant(Word::from_int(value))
    }

    pub(crate) fn intern(&mut self, constant: Kind) -> Slot {
        *self.constants.entry(constant).or_insert_with_key(|kind| add(&mut self.kinds, kind.clone()))
    }

    pub(crate) fn temporary(&mut self, pool: Pool, index: usize) -> Slot {
        let kind = Kind::Temporary { text: matches!(pool, Pool::Texts | Pool::RawTexts) };
        *self.temporaries.entry((pool, index)).or_insert_with(|| add(&mut self.kinds, kind))
    }

    /// The slot of a plain variable.
    pub fn variable(&mut self, variable: &Variable) -> Slot {
        self.find_variable(variable).unwrap_or_else(|| {
            let slot = add(&mut self.kinds, Kind::Variable(Type::of(variable.ty, self.formats)));
            add(&mut self.kinds, Kind::Variable(Type::Int));
            self.variables.insert(variable.clone(), slot);
            slot
        })
    }

    /// The slot of a plain variable that some unit has mentioned.
    pub fn find_variable(&self, variable: &Variable) -> Option<Slot> {
        self.variables.get(variable).copied()
    }

    /// Every plain variable that some unit has mentioned.
    pub fn variables(&self) -> impl Iterator<Item = (&Variable, Slot)> {
        self.variables.iter().map(|(variable, &slot)| (variable, slot))
    }

    /// The flag that says whether the variable in `slot` has been assigned to. It is kept up only where `SWAP` or
    /// guest memory can tell.
    pub fn existence(slot: Slot) -> Slot {
        Slot(slot.0 + 1)
    }

    /// The flag that says whether `DEF FN` has run for a function.
    pub fn function(&mut self, function: &Variable) -> Slot {
        *self.functions.entry(function.clone()).or_insert_with(|| add(&mut self.kinds, Kind::Variable(Type::Int)))
    }

    /// The flags of all functions.
    pub fn functions(&self) -> impl Iterator<Item = Slot> {
        self.functions.values().copied()
    }

    /// The index of an array.
    pub fn array(&mut self, array: &Variable) -> ArrayId {
        *self.array_ids.entry(array.clone()).or_insert_with(|| {
            self.arrays.push((array.clone(), Vec::new()));
            ArrayId(self.arrays.len() as u32 - 1)
        })
    }

    /// Every array that some unit has mentioned.
    pub fn arrays(&self) -> impl Iterator<Item = (&Variable, ArrayId)> {
        self.arrays.iter().zip(0..).map(|((name, _), id)| (name, ArrayId(id)))
    }

    /// The name of an array.
    pub fn array_name(&self, array: ArrayId) -> &Variable {
        &self.arrays[array.0 as usize].0
    }

    /// How the elements of an array are held.
    pub fn element_type(&self, array: ArrayId) -> Type {
        Type::of(self.array_name(array).ty, self.formats)
    }

    /// Exchanges the names of two plain variables, or of two arrays. No unit that mentions them may run again.
    pub fn exchange(&mut self, a: &Variable, b: &Variable, are_arrays: bool) {
        if are_arrays {
            for (id, name) in [(self.array(a), b), (self.array(b), a)] {
                self.array_ids.insert(name.clone(), id);
                self.arrays[id.0 as usize].0 = name.clone();
            }
        } else {
            let exchanged = [(a.clone(), self.variable(b)), (b.clone(), self.variable(a))];
            self.variables.extend(exchanged);
        }
    }

    /// Forgets every static `DIM`, for a new program.
    pub fn forget_declarations(&mut self) {
        self.declared.clear();
    }

    /// Takes note of a static `DIM`, unless the array has other sizes already.
    pub(crate) fn declare(&mut self, array: ArrayId, highest: Vec<usize>) -> Option<()> {
        (*self.declared.entry(array).or_insert(highest.clone()) == highest).then_some(())
    }

    /// The highest subscripts that a static `DIM` gives an array.
    pub fn declared(&self, array: ArrayId) -> Option<&[usize]> {
        self.declared.get(&array).map(Vec::as_slice)
    }

    /// The views of an array, each with its number of subscripts.
    pub fn views(&self, array: ArrayId) -> &[(usize, View)] {
        &self.arrays[array.0 as usize].1
    }

    pub(crate) fn view(&mut self, array: ArrayId, rank: usize) -> View {
        if let Some(&(_, view)) = self.views(array).iter().find(|&&(known, _)| known == rank) {
            return view;
        }
        let view = View { array, elements: Slot(self.kinds.len() as u32) };
        self.kinds.resize(self.kinds.len() + 1 + rank, Kind::Descriptor);
        self.arrays[array.0 as usize].1.push((rank, view));
        view
    }
}

fn add(kinds: &mut Vec<Kind>, kind: Kind) -> Slot {
    kinds.push(kind);
    Slot(kinds.len() as u32 - 1)
}
