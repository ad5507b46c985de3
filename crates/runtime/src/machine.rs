//! The state of a running program.

use crate::answers::Answer;
use crate::arrays::Arrays;
use crate::basicode::Routines;
use crate::console::Carriage;
use crate::data::Data;
use crate::files::Files;
use crate::frames::Kept;
use crate::input::Item;
use crate::memory::Memory;
use crate::print_using::Using;
use crate::processor::Processor;
use crate::stack::Stack;
use crate::texts::Texts;
use crate::{Console, Done, Host, Output, Wait};
use mundart_dialect::{Dialect, Quirk};
use mundart_display::Terminal;
use mundart_ir::{Fault, Kind, Position, Site, Slot, Symbols, Unit, Variable};
use mundart_numbers::{Formats, Random, Word};
use mundart_text::Alphabet;
use std::collections::VecDeque;
use std::rc::Rc;

/// What can be chosen before a machine starts.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// The number formats.
    pub formats: Formats,
    /// The console's width.
    pub width: u8,
    /// The rows of its screen.
    pub rows: usize,
    /// The highest file number.
    pub files: u8,
    /// The longest record of a random file.
    pub record_size: u16,
    /// Fixes the randomness that does not come from the dialect's own generator.
    pub seed: u64,
    /// Whether that generator starts at a place that depends on the seed too.
    pub is_shuffled: bool,
    /// The terminal whose codes the program sends.
    pub terminal: &'static Terminal,
    /// Whether there is a screen even if the dialect needs none.
    pub keeps_screen: bool,
    /// Whether the screen shows the PC 100's display and paper strip in place of a terminal.
    pub has_panel: bool,
    /// The form in which the front end gets what the console shows.
    pub output: Output,
    /// Whether EUMEL's `COMMON` area starts empty, whatever an earlier run has left.
    pub new_common: bool,
}

impl Settings {
    /// What the original starts with.
    pub fn of(dialect: &Dialect) -> Self {
        let (formats, width) = (dialect.formats, dialect.layout.console_width);
        Self {
            formats,
            width,
            rows: 25,
            files: 3,
            record_size: crate::files::RECORD as u16,
            seed: 0,
            is_shuffled: false,
            terminal: if dialect.has(Quirk::StandardRoutines) { Terminal::basicode() } else { Terminal::scp() },
            keeps_screen: false,
            has_panel: false,
            output: Output::Bytes,
            new_common: false,
        }
    }
}

/// The front end's part in a running program. It is called after each tank of fuel, which is many times a second. It
/// can take the console's events and give it keys or a halt, and says whether the program may go on for now.
pub type Attendant<'a> = dyn FnMut(&mut Console) -> bool + 'a;

/// How many statements' worth of machine code runs between two calls of the [`Attendant`].
const TURN: u32 = 256;

/// The state of `ON ERROR`.
#[derive(Clone, Debug, Default)]
pub struct Trap {
    /// Where errors go.
    pub handler: Option<Position>,
    /// The error that is being handled: its statement, and what it would have been reported as.
    pub active: Option<(Position, Fault, Site)>,
    /// `ERR`
    pub number: u8,
    /// `ERL`
    pub line: u16,
    /// The statement of the last error, if that was blamed on a `DATA` line.
    pub misled: Option<Position>,
}

/// Which variables outlive [`Machine::clear`].
#[derive(Clone, Copy)]
pub enum Keep<'a> {
    /// Those with these names; the flag marks an array.
    Only(&'a [(Variable, bool)]),
    /// All of them, and the functions.
    All,
}

/// Everything that a program can change, and the host that it runs on.
pub struct Machine {
    /// The dialect that it speaks.
    pub dialect: &'static Dialect,
    /// What the slots of the frame mean. After adding to it, call [`Machine::grow_frame`].
    pub symbols: Symbols,
    /// The screen and keyboard.
    pub console: Console,
    /// The other devices.
    pub host: Host,
    /// The state of `ON ERROR`.
    pub trap: Trap,
    /// How many more backward jumps an engine may take before it calls [`Machine::refuel`].
    pub fuel: u32,
    /// How many more times that call will let it go on.
    pub refills: u64,
    /// The attendant has said that the program is to stand still.
    pub is_yielding: bool,
    /// Refuse `PEEK` and `POKE`, as the prompt does while it holds a protected program.
    pub sealed: bool,
    /// Whether a traced line is shown on the console, and on the printer.
    pub traces: [bool; 2],
    pub(crate) words: Vec<Word>,
    /// The tuned unit whose form the variables are in.
    pub(crate) narrowed: Option<Rc<Unit>>,
    /// How much of its turn machine code has used.
    turn: u32,
    pub(crate) chance: fastrand::Rng,
    pub(crate) stack: Stack,
    pub(crate) texts: Texts,
    pub(crate) arrays: Arrays,
    pub(crate) printer: Carriage,
    pub(crate) using: Using,
    pub(crate) answers: VecDeque<Item>,
    pub(crate) answer: Answer,
    pub(crate) kept: Vec<Kept>,
    pub(crate) memory: Memory,
    /// The digits that `PRECISION` has asked for, or 0.
    pub(crate) precision: u8,
    pub(crate) data: Data,
    pub(crate) files: Files,
    pub(crate) processor: Processor,
    pub(crate) random: Random,
    pub(crate) is_shuffled: bool,
    pub(crate) routines: Routines,
    /// The program keeps numbers in strings, so its sequential files are not text.
    pub(crate) packs_numbers: bool,
    pub(crate) tiny: crate::tiny::State,
    pub(crate) eumel: crate::eumel::State,
}

impl Machine {
    /// The backward jumps in one filling of [`Machine::fuel`].
    pub const TANK: u32 = 4096;

    /// A machine with no variables.
    pub fn new(dialect: &'static Dialect, settings: Settings, alphabet: Alphabet, host: Host) -> Self {
        let files = Files::new(settings.files, settings.record_size);
        let mut machine = Machine {
            dialect,
            symbols: Symbols::new(settings.formats),
            console: Console::new(dialect, &settings, alphabet),
            host,
            trap: Trap::default(),
            fuel: Self::TANK,
            refills: 0,
            is_yielding: false,
            sealed: false,
            words: Vec::new(),
            narrowed: None,
            turn: 0,
            chance: fastrand::Rng::with_seed(settings.seed),
            stack: Stack::new(),
            texts: Texts::new(files.buffer_bytes()),
            arrays: Arrays::default(),
            printer: Carriage::for_printer(dialect),
            using: Using::default(),
            answers: VecDeque::new(),
            answer: Answer::default(),
            kept: Vec::new(),
            memory: Memory::default(),
            precision: 0,
            routines: Routines::default(),
            packs_numbers: false,
            tiny: Default::default(),
            eumel: crate::eumel::State::new(&settings),
            traces: [false; 2],
            data: Data::default(),
            files,
            processor: Processor::new(dialect.rules.processor),
            random: Random::default(),
            is_shuffled: settings.is_shuffled,
        };
        machine.restart_random();
        machine.forget_symbols();
        machine.set_steps(u64::MAX);
        machine
    }

    /// Drops all variables and their slots. Every unit made so far is void.
    pub fn forget_symbols(&mut self) {
        self.clear(Keep::Only(&[]));
        self.symbols = Symbols::new(self.symbols.formats);
        self.texts.slots.clear();
        self.memory.exposed.clear();
        let steps = self.words.get(Slot::STEPS.index()).copied().unwrap_or_default();
        self.words = vec![Word::ZERO; self.symbols.kinds().len()];
        self.set(Slot::STEPS, steps);
        self.publish_text_base();
        self.clear_stack();
    }

    /// Gives every new slot of the symbols its word.
    pub fn grow_frame(&mut self) -> Done {
        let mut literals = Vec::new();
        for (kind, slot) in self.symbols.kinds().iter().zip((0..).map(Slot)).skip(self.words.len()) {
            self.words.push(self.symbols.value(slot).unwrap_or_default());
            match kind {
                Kind::Literal(bytes) => literals.push((slot, bytes.clone())),
                Kind::Variable(mundart_ir::Type::Text) | Kind::Temporary { text: true } => {}
                _ => continue,
            }
            self.texts.slots.push(slot);
        }
        for array in self.arrays.existing.keys().copied().collect::<Vec<_>>() {
            self.publish_views(array);
        }
        self.adopt_letters();
        literals.into_iter().try_for_each(|(slot, bytes)| self.new_text(&bytes).map(|word| self.set(slot, word)))
    }

    /// Does what `CLEAR` and `CHAIN` have in common: drops variables, loops and the error handler, and restarts
    /// `READ` and `RND`.
    pub fn clear(&mut self, keep: Keep) {
        if let Keep::Only(kept) = keep {
            let is_kept =
                |name: &Variable, array| kept.iter().any(|(other, is_array)| other == name && *is_array == array);
            let dropped = self.symbols.variables().filter(|(name, _)| !is_kept(name, false));
            for slot in dropped.flat_map(|(_, slot)| [slot, Symbols::existence(slot)]).chain(self.symbols.functions()) {
                self.words[slot.index()] = Word::ZERO;
            }
            let arrays: Vec<_> =
                self.symbols.arrays().filter(|(name, _)| !is_kept(name, true)).map(|(_, id)| id).collect();
            arrays.into_iter().for_each(|id| drop(self.erase(id)));
        }
        // The next program may ask about a variable that this one kept no flag for.
        for (_, slot) in self.symbols.variables() {
            if self.words[slot.index()] != Word::ZERO {
                self.words[Symbols::existence(slot).index()] = Word::from_int(1);
            }
        }
        (self.trap.handler, self.trap.active, self.trap.misled) = (None, None, None);
        if self.dialect.has(Quirk::RestartsRandom) {
            self.restart_random();
        }
        self.clear_memory();
        self.data.restore(Position(0));
        if !self.words.is_empty() {
            self.clear_stack();
        }
    }

    /// The word in `slot`.
    #[inline]
    pub fn word(&self, slot: Slot) -> Word {
        self.words[slot.index()]
    }

    /// Changes the word in `slot`.
    #[inline]
    pub(crate) fn set(&mut self, slot: Slot, word: Word) {
        self.words[slot.index()] = word;
    }

    /// The frame, for an engine. It moves only in [`Machine::grow_frame`] and [`Machine::forget_symbols`].
    #[inline]
    pub fn frame(&mut self) -> &mut [Word] {
        &mut self.words
    }

    /// Called by an engine that has run out of fuel. Says whether it may go on; if not, it must hand back control
    /// at the statement that it was about to enter.
    pub fn refuel(&mut self, attendant: &mut Attendant) -> bool {
        self.fuel = Self::TANK;
        self.refills = self.refills.saturating_sub(1);
        self.is_yielding |= !attendant(&mut self.console);
        self.refills > 0 && !self.is_yielding && !self.console.has_halted()
    }

    /// Counts a jump that no engine has made.
    pub fn burn_fuel(&mut self, attendant: &mut Attendant) {
        self.fuel -= 1;
        if self.fuel == 0 {
            self.refuel(attendant);
        }
    }

    /// How many more statements may start, under an environment that counts them.
    pub fn steps(&self) -> u64 {
        self.int(Slot::STEPS).max(0) as u64
    }

    /// Changes that.
    pub fn set_steps(&mut self, steps: u64) {
        self.set(Slot::STEPS, Word::from_int(steps.try_into().unwrap_or(i64::MAX)));
    }

    /// Has an engine stopped because no more statements may start?
    pub fn is_out_of_steps(&self) -> bool {
        self.int(Slot::STEPS) < 0
    }

    /// Counts a step and looks for Ctrl-C, in an operation that can run for ever.
    pub(crate) fn attend(&mut self) -> Done {
        self.console.obey_halt()?;
        self.turn = (self.turn + 1) % TURN;
        if self.turn == 0 {
            return Err(Wait::Turn.into());
        }
        self.set_steps(self.steps().checked_sub(1).ok_or(Wait::Steps)?);
        Ok(())
    }

    /// Forgets what a waiting operation has done so far, because it will not be carried out again.
    pub fn abandon(&mut self) {
        self.console.abandon();
        self.processor.abandon();
        _ = self.settle_values();
    }
}
