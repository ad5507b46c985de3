//! How a program is to be read and run.

use super::Error;
use super::host::Files;
use mundart_dialect::{DIALECTS, Dialect};
use mundart_display::Terminal;
use mundart_intake::{Alphabet, Charset, Intake, Source};
use std::hash::{BuildHasher, RandomState};

/// How a program is to be read and run. Each is like the option of the command line that has its name, and a name that
/// is unknown is an error of the call that uses the options.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    dialect: Option<String>,
    program: Option<String>,
    charset: Option<String>,
    terminal: Option<String>,
    width: Option<u8>,
    seed: Option<u64>,
    has_ieee_numbers: bool,
    pub(super) is_real_time: bool,
}

/// A program, and what has come with it.
pub(super) struct Found {
    pub source: Source,
    pub alphabet: Alphabet,
    pub terminal: Option<&'static str>,
    pub beside: Files,
}

/// A program file, with the dialect and the terminal of its medium.
type Unpacked = (Vec<u8>, Option<&'static Dialect>, Option<&'static str>);

impl Options {
    /// The original's settings, in the dialect that suits the program.
    pub fn new() -> Self {
        Self::default()
    }

    /// One of the [`dialects`](crate::dialects).
    pub fn dialect(self, name: &str) -> Self {
        Self { dialect: Some(name.into()), ..self }
    }

    /// Which of several programs in a floppy image, an archive or a recording: its name, or its number from 1. Those are
    /// read only with the feature `media`.
    pub fn program(self, choice: &str) -> Self {
        Self { program: Some(choice.into()), ..self }
    }

    /// What bytes mean: `din66003`, `cp437`, `latin1`, `windows-1252` or `bytes`. Without it, any character that is met
    /// gets a byte.
    pub fn charset(self, name: &str) -> Self {
        Self { charset: Some(name.into()), ..self }
    }

    /// The terminal whose codes the program sends, such as `kaypro` or `ansi`.
    pub fn terminal(self, name: &str) -> Self {
        Self { terminal: Some(name.into()), ..self }
    }

    /// The width of a line. 255 means endless.
    pub fn width(self, columns: u8) -> Self {
        Self { width: Some(columns.max(1)), ..self }
    }

    /// Fixes the randomness that does not come from the dialect's own generator.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// Uses this computer's doubles in place of the original's arithmetic.
    pub fn ieee_numbers(self, is_on: bool) -> Self {
        Self { has_ieee_numbers: is_on, ..self }
    }

    /// Makes tones and pauses wait for [`Interpreter::pass_time`](crate::Interpreter::pass_time). Without it they take
    /// no time.
    pub fn real_time(self, is_on: bool) -> Self {
        Self { is_real_time: is_on, ..self }
    }

    pub(super) fn named_dialect(&self) -> Result<Option<&'static Dialect>, Error> {
        find("dialect", &self.dialect, |name| DIALECTS.iter().copied().find(|it| it.name.eq_ignore_ascii_case(name)))
    }

    pub(super) fn alphabet(&self) -> Result<Alphabet, Error> {
        find("character set", &self.charset, Charset::named).map(Alphabet::new)
    }

    /// The program in `file`, as the command line would find it.
    pub(super) fn read(&self, file: &[u8]) -> Result<Found, Error> {
        let (mut alphabet, mut beside) = (self.alphabet()?, Vec::new());
        let (bytes, dialect, terminal) = self.unpack(file, &mut alphabet, &mut beside)?;
        let source = Intake::new(self.named_dialect()?.or(dialect))
            .read(super::PROGRAM, &bytes, &mut alphabet)
            .map_err(Error::of)?;
        source.expect_program().map_err(Error::of)?;
        Ok(Found { terminal: source.terminal(terminal).map(|it| it.0), source, alphabet, beside })
    }

    #[cfg(feature = "media")]
    fn unpack(&self, file: &[u8], alphabet: &mut Alphabet, beside: &mut Files) -> Result<Unpacked, Error> {
        let opened = mundart_intake::Container::open(super::PROGRAM, file).transpose().map_err(Error::of)?;
        let Some(container) = opened else { return Ok((file.into(), None, None)) };
        let programs = container.programs();
        let names = || programs.iter().map(|it| it.name.as_str()).collect::<Vec<_>>().join(", ");
        let item = match (&self.program, &programs[..]) {
            (Some(choice), _) if let Some(item) = container.pick(&programs, choice) => item,
            (_, []) => return Err(Error::of(container.lack_of_programs(super::PROGRAM))),
            (None, [only]) => only,
            _ => return Err(Error::new(format!("pick one of its programs: {}", names()))),
        };
        alphabet.warnings.extend(container.warnings.iter().cloned());
        beside
            .extend(container.beside(item).into_iter().filter(|it| it.damage.is_empty()).map(|it| (it.name, it.data)));
        Ok((item.sound_data().map_err(Error::of)?.into(), item.dialect, item.terminal))
    }

    #[cfg(not(feature = "media"))]
    fn unpack(&self, file: &[u8], _: &mut Alphabet, _: &mut Files) -> Result<Unpacked, Error> {
        match self.program {
            Some(_) => Err(Error::new("picking a program needs the feature `media`")),
            None => Ok((file.into(), None, None)),
        }
    }

    /// The same with a terminal, unless they name one.
    pub(super) fn or_terminal(&self, name: Option<&str>) -> Self {
        Self { terminal: self.terminal.clone().or(name.map(Into::into)), ..self.clone() }
    }

    pub(super) fn for_session(&self, dialect: &Dialect) -> Result<mundart_session::Options, Error> {
        let mut options = mundart_session::Options::of(dialect);
        let settings = &mut options.settings;
        settings.keeps_screen = true;
        settings.terminal = find("terminal", &self.terminal, Terminal::named)?.unwrap_or(settings.terminal);
        settings.width = self.width.unwrap_or(settings.width);
        settings.seed = self.seed.unwrap_or_else(|| RandomState::new().hash_one(()));
        if self.has_ieee_numbers {
            settings.formats = dialect.formats.ieee();
        }
        Ok(options)
    }
}

fn find<T>(kind: &str, name: &Option<String>, named: impl Fn(&str) -> Option<T>) -> Result<Option<T>, Error> {
    name.as_deref().map(|name| named(name).ok_or_else(|| Error::new(format!("there is no {kind} {name}")))).transpose()
}
