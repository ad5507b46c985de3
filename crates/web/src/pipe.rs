//! A run as the command line has it between two pipes: the keys are given beforehand, and pauses take no time.
//! The gallery's pictures come from it, and the cases are run with it.

use crate::machine::{Program, session_of};
use crate::request::Parcel;
use crate::shelf::Shelf;
use crate::view::{Picture, Screen};
use crate::{Answer, Clock, named};
use mundart_dialect::SCP;
use mundart_display::Mode;
use mundart_runtime::{Console, Draft, FileName, Halt, Output, Paper, Printer, Wait};
use mundart_session::{Ending, Status};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use std::io;

#[derive(Deserialize)]
pub struct Job {
    /// Without one, the keys are typed at the prompt of `dialect`.
    parcel: Option<Parcel>,
    dialect: Option<String>,
    keys: ByteBuf,
    /// These are like the command line's options.
    steps: Option<u64>,
    memory: Option<u16>,
    width: Option<u8>,
    printer: Option<String>,
}

#[derive(Serialize)]
pub struct Outcome {
    dialect: &'static str,
    /// What the console was sent.
    output: ByteBuf,
    screen: Option<Screen>,
    picture: Option<Picture>,
}

/// A printer that adds to a file on the shelf.
struct ToFile(Shelf, FileName);

impl Printer for ToFile {
    fn paper(&self) -> Paper {
        Paper::Named
    }

    fn print(&mut self, bytes: &[u8]) -> io::Result<()> {
        let mut file = mundart_runtime::Drives::open(&mut self.0, &self.1, false)?;
        file.seek(io::SeekFrom::End(0)).and_then(|_| file.write_all(bytes))
    }
}

impl Job {
    pub fn run(self, clock: Clock) -> Answer<Outcome> {
        let (shelf, has_prompt) = (Shelf::default(), self.parcel.is_none());
        let program = match self.parcel {
            Some(parcel) => {
                let (program, beside) = Program::unpack(parcel)?;
                shelf.lay_beside(beside, false);
                program
            }
            None => Program::empty(self.dialect.as_deref().map_or(Ok(&SCP), named)?),
        };
        let mut host = shelf.host(clock);
        if let Some(name) = self.printer.and_then(|name| FileName::of_host_file(b'A', &name)) {
            host.printer = Box::new(ToFile(shelf, name));
        }
        let mut session = session_of(&program, host, |options| {
            options.memory = self.memory;
            options.settings.width = self.width.unwrap_or(options.settings.width);
            options.settings.output = Output::Bytes;
        });
        if has_prompt {
            session.open_prompt()
        } else {
            session.start()
        }
        session.allow(self.steps);

        let (mut keys, mut output) = (&self.keys[..], Vec::new());
        let mut gather = |console: &mut Console| {
            let bytes = console.take_bytes();
            output.extend(console.alphabet.shown(&bytes).iter().filter(|byte| !b"\r\0".contains(byte)));
            true
        };
        loop {
            match session.run(&mut gather) {
                Status::Working => {}
                Status::Waiting(Wait::Steps) | Status::Ended(Ending::Halted(Halt::Quit | Halt::OutOfKeys)) => break,
                Status::Waiting(wait) => serve(session.console_mut(), wait, &mut keys),
                Status::Ended(_) => break session.sign_off(),
            }
            gather(session.console_mut());
        }
        session.close();
        gather(session.console_mut());
        let display = session.console().display();
        Ok(Outcome {
            dialect: session.program().dialect.name,
            output: output.into(),
            screen: display.map(|it| Screen::of(it.screen(), &Draft::default(), u64::MAX)),
            picture: display.filter(|it| it.mode() == Mode::Graphics).map(Picture::of),
        })
    }
}

fn serve(console: &mut Console, wait: Wait, keys: &mut &[u8]) {
    match wait {
        Wait::Time(time) | Wait::Delay(time) => console.pass_time(time),
        Wait::KeyOrTime(time) if keys.is_empty() => console.pass_time(time),
        Wait::Idle | Wait::Turn | Wait::Steps => {}
        _ if keys.is_empty() => console.end_keys(),
        _ => {
            let text = keys[..keys.len().min(4)].utf8_chunks().next().map_or("", |chunk| chunk.valid());
            let length = if text.starts_with("\r\n") { 2 } else { text.chars().next().map_or(0, char::len_utf8) };
            match length {
                1.. if wait != Wait::Byte => console.type_text(&text[..length]),
                _ => console.type_keys(&keys[..1]),
            }
            *keys = &keys[if wait == Wait::Byte { 1 } else { length.max(1) }..];
        }
    }
}
