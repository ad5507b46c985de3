//! The options that say how a program runs. Every command takes them, and a compiled program keeps them.

use crate::Refusal;
use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Args, ValueEnum};
use mundart_dialect::{DIALECTS, Dialect, Quirk, RDK, RDK_DECIMAL, RDK_EXTENDED, SCP};
use mundart_display::{TERMINALS, Terminal};
use mundart_intake::Alphabet;
use mundart_runtime::Output;
use mundart_session::Pace;
use serde::{Deserialize, Serialize};
use std::hash::{BuildHasher, RandomState};
use std::io::IsTerminal;
use std::path::PathBuf;

/// The options that say how a program runs. A compiled program keeps them.
#[derive(Args, Clone, Default, Serialize, Deserialize)]
#[command(next_help_heading = "How a program runs")]
pub struct Options {
    /// The dialect [default: the one that fits the file, and scp at the prompt]
    #[arg(long, short, global = true, value_parser = dialect_names())]
    pub dialect: Option<String>,
    /// Which of the programs in a floppy image, an archive or a recording [default: ask]
    #[arg(long, global = true, value_name = "NAME|NUMBER")]
    pub program: Option<String>,
    /// Force one engine; the output is the same with each
    #[arg(long, global = true)]
    pub engine: Option<Engine>,
    /// The original's arithmetic, bit for bit, or this computer's doubles [default: original]
    #[arg(long, global = true)]
    pub numbers: Option<Numbers>,
    /// rdk: the files and pictures that its book proposes
    #[arg(long, global = true)]
    pub extensions: bool,
    /// eumel: start with an empty COMMON area, whatever COMMON.DAT holds
    #[arg(long, global = true)]
    #[serde(skip)]
    pub new_common: bool,
    /// What the bytes of programs, screen and printer mean [default: any character that is met]
    #[arg(long, global = true, ignore_case = true)]
    pub charset: Option<Charset>,
    /// The terminal whose codes the program sends [default: scp, or the one that it plainly is for]
    #[arg(long, global = true, value_name = "NAME", ignore_case = true, value_parser = terminal_names())]
    pub terminal: Option<String>,
    /// Let the program write to no drive or tape, and only to a --printer or --punch that is named
    #[arg(long, global = true)]
    pub read_only: bool,
    /// The width of a line; 255 means endless
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u8).range(1..))]
    pub width: Option<u8>,
    /// The top of memory, with the original's FRE and its errors for full memory [default: far more]
    #[arg(long, global = true, value_name = "N", value_parser = memory_size)]
    pub memory: Option<u16>,
    /// The cassette, as text or audio, or the paper tape [default: a file in --dir for each name]
    #[arg(long, global = true, value_name = "FILE", visible_alias = "reader")]
    pub tape: Option<PathBuf>,
    /// The tape to save to [default: --tape]
    #[arg(long, global = true, value_name = "FILE")]
    pub punch: Option<PathBuf>,
    /// The folder or floppy image that a program can use [default: the current folder]
    #[arg(long, global = true)]
    pub dir: Option<PathBuf>,
    /// Give one drive letter a folder, or a floppy image to read
    #[arg(long, global = true, value_name = "B=PATH", value_parser = drive)]
    pub drive: Vec<(u8, PathBuf)>,
    /// Where printer output goes, or - for the console [default: added to PRINTER.TXT]
    #[arg(long, global = true, value_name = "FILE")]
    pub printer: Option<PathBuf>,
    /// How many files can be open at once [default: 3]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u8).range(..=MOST_FILES))]
    pub files: Option<u8>,
    /// The longest record of a random file [default: 128]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=LONGEST_RECORD))]
    pub record_size: Option<u16>,
    /// Stop after N statements, with status 4
    #[arg(long, global = true, value_name = "N")]
    pub max_steps: Option<u64>,
    /// Fix any randomness that does not come from the dialect's own generator
    #[arg(long, global = true, value_name = "N")]
    pub seed: Option<u64>,
    /// Start the dialect's own generator at a chance place, so that a game differs each time
    #[arg(long, global = true, alias = "randomise")]
    pub randomize: bool,
    /// Turn the letters that are typed into capitals
    #[arg(long, global = true)]
    pub capitals: bool,
    /// Show the screen in a window from the start
    #[arg(long, global = true)]
    pub window: bool,
    /// The same, with each of its pixels so many times as large
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=16))]
    pub scale: Option<u8>,
    /// The same, filling the monitor
    #[arg(long, global = true, alias = "fullscreen")]
    pub full_screen: bool,
    /// A multiple of a home computer's speed, or `max` [default: 1 for basicode on a terminal, else max]
    #[arg(long, global = true, value_name = "FACTOR", value_parser = speed)]
    pub speed: Option<f64>,
    /// Save the last text screen
    #[arg(long, global = true, value_name = "FILE")]
    pub screen_text: Option<PathBuf>,
    /// Save the last picture, or the text screen if nothing was drawn
    #[arg(long, global = true, value_name = "FILE.png")]
    pub screenshot: Option<PathBuf>,
    /// pc100: show its 20-character display and the printer's strip, not a terminal
    #[arg(long, global = true)]
    pub panel: bool,
    /// Save the tones
    #[arg(long, global = true, value_name = "FILE.wav")]
    pub sound: Option<PathBuf>,
}

/// BASICODE's programs may count on so many.
const FEWEST_ROWS: u16 = 24;
pub const MOST_FILES: i64 = 15;
pub const LONGEST_RECORD: i64 = 32767;

#[derive(Clone, Copy, ValueEnum, Serialize, Deserialize)]
pub enum Engine {
    /// The virtual machine
    Vm,
    /// Machine code
    Native,
}

#[derive(Clone, Copy, PartialEq, ValueEnum, Serialize, Deserialize)]
pub enum Numbers {
    Original,
    Ieee,
    /// For rdk: ten digits with a floating point, and the --extensions
    Decimal,
}

#[derive(Clone, Copy, PartialEq, ValueEnum, Serialize, Deserialize)]
pub enum Charset {
    /// German 7-bit, with umlauts in place of the brackets
    #[value(aliases = ["din-66003", "german"])]
    Din66003,
    /// The IBM PC's
    Cp437,
    /// ISO 8859-1
    #[value(alias = "latin-1")]
    Latin1,
    /// Windows's
    #[value(name = "windows-1252", alias = "cp1252")]
    Windows1252,
    /// No translation at all
    Bytes,
}

/// It matters only where the terminal shows a screen as a whole.
fn terminal_size(dialect: &Dialect) -> Option<(u16, u16)> {
    (dialect.has(Quirk::StandardRoutines) && std::io::stdout().is_terminal()).then(crossterm::terminal::size)?.ok()
}

fn speed(text: &str) -> Result<f64, String> {
    let factor = if text == "max" { Some(f64::INFINITY) } else { text.parse().ok() };
    factor.filter(|&factor| factor >= 0.001).ok_or_else(|| "expected `max`, or a factor of at least 0.001".into())
}

fn dialect_names() -> PossibleValuesParser {
    DIALECTS.iter().map(|dialect| PossibleValue::new(dialect.name).help(dialect.title)).into()
}

fn terminal_names() -> PossibleValuesParser {
    TERMINALS.map(|it| PossibleValue::new(it.name()).aliases(it.names[1..].iter().copied()).help(it.title)).into()
}

/// A dialect that has a program text of its own.
pub(super) fn basic(name: &str) -> Result<&'static Dialect, String> {
    let is_basic = |dialect: &&Dialect| !dialect.has(Quirk::Translated);
    let names = DIALECTS.iter().copied().filter(is_basic).map(|dialect| dialect.name).collect::<Vec<_>>().join(", ");
    Dialect::named(name).filter(is_basic).ok_or_else(|| format!("expected one of {names}"))
}

fn memory_size(text: &str) -> Result<u16, String> {
    let hexadecimal = ["0x", "&H"].into_iter().find_map(|mark| text.strip_prefix(mark));
    let size = hexadecimal.map_or_else(|| text.parse(), |digits| u16::from_str_radix(digits, 16));
    size.map_err(|_| "expected an address up to 65535, such as 49152 or 0xC000".into())
}

fn drive(text: &str) -> Result<(u8, PathBuf), String> {
    match text.split_once('=').map(|(letter, path)| (letter.trim_end_matches(':').as_bytes(), path)) {
        Some(([letter], path)) if letter.is_ascii_alphabetic() && !path.is_empty() => {
            Ok((letter.to_ascii_uppercase(), path.into()))
        }
        _ => Err("expected a letter, `=` and a folder or image, as in B=games.dsk".into()),
    }
}

impl Options {
    /// The dialect that these options ask for, if they ask for one.
    pub fn named_dialect(&self) -> Result<Option<&'static Dialect>, Refusal> {
        let is_decimal = self.numbers == Some(Numbers::Decimal);
        match (self.dialect.as_deref(), self.extensions || is_decimal) {
            (name, false) => Ok(name.and_then(Dialect::named)),
            (Some(other), true) if other != RDK.name => {
                Err(Refusal::new(format!("--extensions and --numbers decimal are for rdk, not {other}")))
            }
            (_, true) => Ok(Some(if is_decimal { &RDK_DECIMAL } else { &RDK_EXTENDED })),
        }
    }

    /// The BASIC that these options ask for, where there is no program to detect it from.
    pub fn basic(&self) -> Result<&'static Dialect, Refusal> {
        basic(self.named_dialect()?.unwrap_or(&SCP).name).map_err(|expected| Refusal::of("--dialect", expected))
    }

    /// Refuses a `--memory` or a `--panel` that `dialect` cannot have.
    pub fn check_machine(&self, dialect: &Dialect) -> Result<(), Refusal> {
        if self.panel && !dialect.has(Quirk::PrinterMark) {
            return Err(Refusal::new(format!("--panel is for pc100, and the dialect is {}", dialect.name)));
        }
        let (name, map) = (dialect.name, dialect.memory.map().filter(|_| dialect.has_prompt()));
        match (self.memory, map.map(|map| &map.sizes)) {
            (Some(_), None) => {
                Err(Refusal::new(format!("--memory is for scp, mbasic, mbasic4, pc100 and tdl, not {name}")))
            }
            (Some(size), Some(sizes)) if !sizes.contains(&size) => {
                Err(Refusal::of("--memory", format!("{name} can have from {} to {} bytes", sizes.start(), sizes.end())))
            }
            _ => Ok(()),
        }
    }

    /// An alphabet that no program has added to.
    pub fn alphabet(&self) -> Alphabet {
        let name = self.charset.and_then(|charset| charset.to_possible_value());
        Alphabet::new(name.and_then(|it| mundart_intake::Charset::named(it.get_name())))
    }

    pub fn wants_window(&self) -> bool {
        self.window || self.scale.is_some() || self.full_screen
    }

    /// How a program is to be slowed, if it is.
    pub fn pace(&self, dialect: &Dialect) -> Option<Pace> {
        let times_itself = Pace::suits(dialect) && (std::io::stdout().is_terminal() || self.wants_window());
        self.speed.or(times_itself.then_some(1.0)).filter(|factor| factor.is_finite()).map(Pace::new)
    }

    pub fn for_session(&self, dialect: &Dialect) -> mundart_session::Options {
        let mut options = mundart_session::Options { memory: self.memory, ..mundart_session::Options::of(dialect) };
        options.engine = match self.engine {
            None => mundart_session::Engine::Auto,
            Some(Engine::Vm) => mundart_session::Engine::Vm,
            Some(Engine::Native) => mundart_session::Engine::Native,
        };
        if std::env::var_os("MUNDART_WARM_UP").is_some_and(|value| value == "0") {
            options.warm_up = mundart_session::WarmUp::AtOnce;
        }
        let settings = &mut options.settings;
        if self.numbers == Some(Numbers::Ieee) {
            settings.formats = dialect.formats.ieee();
        }
        settings.width = self.width.unwrap_or(settings.width);
        settings.seed = self.seed.unwrap_or_else(|| RandomState::new().hash_one(()));
        settings.terminal = self.terminal.as_deref().and_then(Terminal::named).unwrap_or(settings.terminal);
        settings.keeps_screen = self.screenshot.is_some() || self.screen_text.is_some() || self.wants_window();
        settings.is_shuffled = self.randomize;
        settings.output = if std::io::stdout().is_terminal() { Output::Actions } else { Output::Bytes };
        // A screen that the terminal cannot show whole would lose its top row.
        if let Some((_, rows @ 1..)) = terminal_size(dialect) {
            settings.rows = settings.rows.min(rows.max(FEWEST_ROWS).into());
        }
        settings.has_panel = self.panel;
        settings.files = self.files.unwrap_or(settings.files);
        settings.new_common = self.new_common;
        settings.record_size = self.record_size.unwrap_or(settings.record_size);
        options
    }
}
