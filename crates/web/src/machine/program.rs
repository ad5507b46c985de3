//! A program between its file and a session.

use crate::request::Parcel;
use crate::{Answer, named};
use mundart_dialect::Dialect;
use mundart_display::Terminal;
use mundart_intake::{Alphabet, Intake, Item, Source, Warning};
use mundart_runtime::{Host, Output};
use mundart_session::{Options, Session};
use mundart_syntax::file::{self, Form};
use std::rc::Rc;

/// What a program is called until it has a file.
const UNNAMED: &str = "program.bas";

pub struct Program {
    pub name: String,
    pub lines: mundart_syntax::Program,
    pub alphabet: Alphabet,
    /// The file that it is, for as long as it is unchanged.
    pub file: Option<Vec<u8>>,
    pub terminal: Option<&'static Terminal>,
    /// These two are for the machine to take: the text for the editor, and what there was to say about the file.
    pub text: String,
    pub warnings: Vec<String>,
}

/// A session for `program`, after `adjust` has had its say.
pub fn session_of(program: &Program, host: Host, adjust: impl FnOnce(&mut Options)) -> Session {
    let mut options = Options::of(program.lines.dialect);
    let settings = &mut options.settings;
    (settings.keeps_screen, settings.output) = (true, Output::ScreenOnly);
    settings.terminal = program.terminal.unwrap_or(settings.terminal);
    adjust(&mut options);
    Session::new(program.lines.clone(), program.alphabet.clone(), options, host)
}

impl Program {
    pub fn empty(dialect: &'static Dialect) -> Self {
        Self {
            name: UNNAMED.into(),
            lines: mundart_syntax::Program::new(dialect),
            alphabet: Alphabet::default(),
            file: None,
            terminal: None,
            text: String::new(),
            warnings: Vec::new(),
        }
    }

    /// Reads a file as `mundart run` does.
    pub fn read(item: &Item) -> Answer<Self> {
        let (bytes, mut alphabet) = (item.sound_data().map_err(|it| it.to_string())?, Alphabet::default());
        let source = Intake::new(item.dialect).read(&item.name, bytes, &mut alphabet).map_err(|it| it.to_string())?;
        source.expect_program().and_then(|()| source.expect_whole()).map_err(|it| it.to_string())?;
        let (dialect, terminal) = (source.dialect().name, source.terminal(item.terminal));
        let remarks = [
            source.reason.as_ref().map(|reason| format!("read as {dialect}, because {reason}")),
            terminal.map(|(terminal, reason)| format!("the terminal is {terminal}, because {reason}")),
        ];
        alphabet.warnings.extend(remarks.into_iter().flatten().map(|text| Warning::about(&item.name, None, text)));
        Ok(Self {
            name: item.file_name().into(),
            file: Some(bytes.into()),
            terminal: terminal.and_then(|(name, _)| Terminal::named(name)),
            text: text_of(&source, &alphabet),
            ..Self::of(source, alphabet)
        })
    }

    /// It also gives the files that belong beside it.
    pub fn unpack(Parcel { program, dialect, terminal, beside }: Parcel) -> Answer<(Self, Vec<Item>)> {
        let item = Item { dialect: dialect.as_deref().map(named).transpose()?, ..program.into() };
        let program = Self::read(&item)?;
        let terminal = terminal.as_deref().and_then(Terminal::named).or(program.terminal);
        Ok((Self { terminal, ..program }, beside.into_iter().map(Item::from).chain([item]).collect()))
    }

    /// What an editor's `text` makes of it.
    pub fn edited(&self, text: &str, mut alphabet: Alphabet) -> Answer<Self> {
        let source = Intake::new(Some(self.lines.dialect)).read(&self.name, text.as_bytes(), &mut alphabet);
        Ok(Self { terminal: self.terminal, ..Self::of(source.map_err(|it| it.to_string())?, alphabet) })
    }

    fn of(source: Source, mut alphabet: Alphabet) -> Self {
        let warnings = alphabet.warnings.drain(..).chain(source.omissions()).map(|it| it.to_string()).collect();
        let empty = Self::empty(source.dialect());
        Self { name: source.name, lines: source.loaded.program, alphabet, warnings, ..empty }
    }

    /// Becomes the program that `session` has, and says whether that is a change.
    pub fn follow(&mut self, session: &Session) -> bool {
        let identities = |program: &mundart_syntax::Program| Vec::from_iter(program.lines().map(|it| Rc::as_ptr(it.1)));
        let is_changed = identities(&self.lines) != identities(session.program());
        if is_changed {
            (self.lines, self.file) = (session.program().clone(), None);
            self.alphabet = session.console().alphabet.clone();
        }
        is_changed
    }
}

/// A text stays as its author wrote it, once it is tidied. Anything else is listed.
fn text_of(source: &Source, alphabet: &Alphabet) -> String {
    let row = |(_, row): (_, Vec<u8>)| alphabet.text(&row).replace('\n', "\n\r") + "\n";
    let written = String::from_iter(file::rows(&source.bytes).into_iter().map(row));
    let dialect = source.dialect();
    let again = Intake::new(Some(dialect)).read("", written.as_bytes(), &mut alphabet.clone());
    match &source.mini {
        _ if source.loaded.form == Form::Text && again.is_ok_and(|it| it.listing() == source.listing()) => {
            written.trim_start_matches('\n').into()
        }
        Some(program) => program.listing(),
        None => mundart_document::text_of(&source.loaded.program, alphabet),
    }
}
