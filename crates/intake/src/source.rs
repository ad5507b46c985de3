//! One program file.

use crate::listing::restore;
use crate::{Alphabet, Refusal, foreign, snapshot};
use mundart_analysis::{best_dialect, best_terminal, certain_faults};
use mundart_dialect::{Dialect, Lexis, MINI, Quirk, RDK, SCP};
use mundart_syntax::file::{self, Form, Loaded, OnReject};
use mundart_text::{Contents, stray_controls};

/// How much is done to a text before its lines are read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Care {
    /// It is a listing as people have it: in any encoding, and perhaps with a title and typographic signs.
    Listing,
    /// The same, but its lines need no numbers, so none of them is a title.
    Unnumbered,
    /// The same as a listing, but it is taken byte for byte unless that leaves more faults.
    Sparing,
    /// It is a text that mundart has stored, after it had taken it in.
    Stored,
}

/// How a program file is to be read.
#[derive(Clone, Copy)]
pub struct Intake {
    /// The dialect, unless the content is to decide.
    pub dialect: Option<&'static Dialect>,
    /// How much is done to a text.
    pub care: Care,
    /// What to do about a row that is no program line.
    pub on_reject: OnReject,
}

/// A program file that has been read.
#[derive(Debug)]
pub struct Source {
    /// What diagnostics call it.
    pub name: String,
    /// The file, and if it is a text, in the alphabet and tidied. Its rows have kept their numbers.
    pub bytes: Vec<u8>,
    /// Its lines.
    pub loaded: Loaded,
    /// The program as the teaching machine has it, if it is for that. Its lines are then the translation.
    pub mini: Option<mundart_mini::Program>,
    /// Why its dialect was chosen, unless that was given or is obvious.
    pub reason: Option<String>,
}

impl Intake {
    /// As a command takes a file: it reads all that it can.
    pub fn new(dialect: Option<&'static Dialect>) -> Self {
        Self { dialect, care: Care::Listing, on_reject: OnReject::Skip }
    }

    /// The dialect that suits a file best, even if it is no program.
    pub fn detect(bytes: &[u8], alphabet: &mut Alphabet) -> &'static Dialect {
        dialect_of(&Intake::new(None).prepare("", bytes, alphabet)).0
    }

    /// Reads the file `name`, whose characters get their codes in `alphabet`. It may be compressed.
    pub fn read(self, name: &str, bytes: &[u8], alphabet: &mut Alphabet) -> Result<Source, Refusal> {
        #[cfg(feature = "media")]
        if mundart_media::archive::is_archive(bytes)
            && let Some(container) = crate::Container::open(name, bytes)
            && let [only] = container?.programs()[..]
        {
            return self.read_plain(name, only.sound_data()?, alphabet);
        }
        self.read_plain(name, bytes, alphabet)
    }

    pub(crate) fn read_plain(self, name: &str, bytes: &[u8], alphabet: &mut Alphabet) -> Result<Source, Refusal> {
        if self.care == Care::Sparing {
            return self.read_sparingly(name, bytes, alphabet);
        }
        let mut source = self.take(name, self.prepare(name, bytes, alphabet))?;
        let foreign = match source.loaded.form {
            Form::Text if source.mini.is_none() && source.bytes == bytes && stray_controls(bytes) > 0 => {
                foreign::of_other_form(bytes)
            }
            Form::Text => None,
            _ => foreign::of_same_form(bytes, &source.loaded).filter(|_| self.care != Care::Stored),
        };
        if let Some(basic) = foreign {
            return Err(Refusal::new(name, format!("it is a tokenised program of {basic}; save it there as text")));
        }
        if source.loaded.form != Form::Text {
            source.loaded.program.recode(|line| alphabet.decode(line, Contents::Stored));
        }
        Ok(source)
    }

    /// A text in the alphabet, or else the bytes as they are.
    fn prepare(self, name: &str, bytes: &[u8], alphabet: &mut Alphabet) -> Vec<u8> {
        // The raw bytes of a program for the teaching machine can look like UTF-16, or like a padded text.
        let is_raw = self.dialect.is_some_and(|it| it.has(Quirk::Translated)) && mundart_mini::Program::is_image(bytes);
        match self.care {
            _ if is_raw => bytes.into(),
            _ if snapshot::is_snapshot(bytes) => {
                alphabet.warnings.extend(snapshot::warnings(name, bytes));
                bytes.into()
            }
            Care::Stored => alphabet.decode(bytes.into(), Contents::Stored),
            care => {
                restore(name, bytes, self.dialect, care != Care::Unnumbered, alphabet).unwrap_or_else(|| bytes.into())
            }
        }
    }

    fn read_sparingly(self, name: &str, bytes: &[u8], alphabet: &mut Alphabet) -> Result<Source, Refusal> {
        let mut tried = alphabet.clone();
        let tidied = Self { care: Care::Listing, ..self }.read(name, bytes, &mut tried);
        let faults = |source: &Source| certain_faults(&source.loaded.program).len();
        let is_better = |tidied: &Source, verbatim: &Source| {
            tidied.loaded.rejected.is_empty() && tidied.bytes != bytes && faults(tidied) < faults(verbatim)
        };
        match self.take(name, bytes.into()) {
            Ok(it) if it.loaded.rejected.is_empty() && !tidied.as_ref().is_ok_and(|other| is_better(other, &it)) => {
                Ok(it)
            }
            _ => {
                *alphabet = tried;
                tidied
            }
        }
    }

    fn take(self, name: &str, bytes: Vec<u8>) -> Result<Source, Refusal> {
        let (dialect, reason) = self.dialect.map_or_else(|| dialect_of(&bytes), |given| (given, None));
        let mini = dialect.has(Quirk::Translated).then(|| mundart_mini::Program::read(&bytes)).transpose();
        let mini = mini.map_err(|mundart_mini::Error { position, problem }| Refusal {
            place: Some((position.row, position.column)),
            is_damage: true,
            ..Refusal::new(name, problem)
        })?;
        let translation = mini.as_ref().map(mundart_mini::Program::to_basic);
        let lines = translation.as_ref().map_or(&bytes[..], String::as_bytes);
        let snapshot = (dialect.rules.lexis == Lexis::Tiny).then(|| snapshot::read(dialect, name, lines)).flatten();
        let loaded = snapshot.unwrap_or_else(|| file::read(dialect, name, lines, self.on_reject));
        Ok(Source { name: name.into(), bytes, loaded, mini, reason })
    }
}

fn dialect_of(bytes: &[u8]) -> (&'static Dialect, Option<String>) {
    match bytes {
        _ if snapshot::is_snapshot(bytes) => (&RDK, None),
        _ if mundart_mini::Program::recognises(bytes) => (&MINI, None),
        _ => best_dialect(bytes),
    }
}

/// The text of a program file of any form, for a compiler that reads the rows itself.
pub fn text_of(name: &str, bytes: &[u8], care: Care, alphabet: &mut Alphabet) -> Result<Vec<u8>, Refusal> {
    let Source { bytes, loaded, .. } =
        Intake { dialect: Some(&SCP), care, on_reject: OnReject::Stop }.read(name, bytes, alphabet)?;
    match (loaded.form, loaded.rejected.first()) {
        (Form::Text, _) => Ok(bytes),
        (_, Some(rejected)) => Err(Refusal::new(name, &rejected.fault.cause)),
        (_, None) => Ok(file::write(&loaded.program, Form::Text)),
    }
}

impl Source {
    /// The dialect that was given or detected.
    pub fn dialect(&self) -> &'static Dialect {
        self.loaded.program.dialect
    }

    /// The name of the terminal that it is for, if that is not the usual one, and how that is known. Programs were copied
    /// from machine to machine, so its own codes go before the terminal `of_floppy`, except on Robotron's floppies.
    pub fn terminal(&self, of_floppy: Option<&'static str>) -> Option<(&'static str, &'static str)> {
        let of_floppy = of_floppy.map(|name| (name, "its floppy is for that"));
        if matches!(of_floppy, Some(("scp", _))) { None } else { best_terminal(&self.loaded.program).or(of_floppy) }
    }

    /// The file as [`Care::Stored`] takes it, whatever the alphabet is then.
    pub fn stored(&self, alphabet: &Alphabet) -> Vec<u8> {
        if self.loaded.form == Form::Text { alphabet.encoded(&self.bytes).into() } else { self.bytes.clone() }
    }

    /// The program as `LIST` would show it, with LF line ends.
    pub fn listing(&self) -> Vec<u8> {
        match &self.mini {
            Some(program) => program.listing().into(),
            None => file::listing(&self.loaded.program),
        }
    }

    /// Fails if the file plainly is no program.
    pub fn expect_program(&self) -> Result<(), Refusal> {
        let Loaded { program, form, rejected } = &self.loaded;
        let lines = program.lines().count();
        let reason = match form {
            _ if self.mini.is_some() => return Ok(()),
            Form::Text if is_binary(&self.bytes) => "it is neither text nor a tokenised program",
            Form::Text if lines == 0 => "it has no numbered lines",
            _ if rejected.len() <= lines + lines / 2 => return Ok(()),
            Form::Text => "most of its lines have no number",
            Form::Protected => "it starts like a protected program, but holds no line; GW-BASIC's cannot be read",
            Form::Tokenised => "it starts like a tokenised program, but holds no line",
        };
        Err(Refusal::new(&self.name, format!("not a BASIC program: {reason}")))
    }

    /// Fails if it is a tokenised program that has lost its end.
    pub fn expect_whole(&self) -> Result<(), Refusal> {
        match self.loaded.form != Form::Text && !self.loaded.rejected.is_empty() {
            true => Err(Refusal::new(&self.name, "it will not be run; `mundart list` shows what is left of it")),
            false => Ok(()),
        }
    }

    /// A warning for each part that had to be left out.
    pub fn omissions(&self) -> impl Iterator<Item = crate::Warning> {
        self.loaded.rejected.iter().map(|file::Rejected { origin, fault }| {
            let text = if origin.row.is_some() {
                format!("left out, because {}", fault.cause)
            } else {
                fault.cause.to_string()
            };
            crate::Warning::about(&origin.file, origin.row, text)
        })
    }
}

/// Is more than one byte in twenty a control character that no listing has?
fn is_binary(bytes: &[u8]) -> bool {
    let text = bytes.split(|&byte| byte == file::END_MARK).next().unwrap_or_default();
    let text = &text[..text.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)];
    stray_controls(text) > 2 + text.len() / 20
}
