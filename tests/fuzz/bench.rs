//! Runs a program where it can do no harm.

use mundart_runtime::{Drives, File, FileName, Host, Paper, Printer, Wait};
use mundart_session::{Engine, Options, Session, Status, WarmUp};
use mundart_syntax::Program;
use std::io;

/// Drives that forget everything, and a printer that prints on the console.
struct Bench;

impl Printer for Bench {
    fn paper(&self) -> Paper {
        Paper::Console
    }
}

impl Drives for Bench {
    fn list(&mut self, _: u8) -> io::Result<Vec<String>> {
        Ok(Vec::new())
    }

    fn read(&mut self, _: &FileName) -> io::Result<Vec<u8>> {
        Ok(b"10 END\r\n2,\"x\"\r\n".into())
    }

    fn replace(&mut self, _: &FileName, _: &[u8]) -> io::Result<()> {
        Ok(())
    }

    fn open(&mut self, _: &FileName, _: bool) -> io::Result<Box<dyn File>> {
        Ok(Box::new(io::Cursor::new(Vec::new())))
    }

    fn remove(&mut self, _: &FileName) -> io::Result<()> {
        Ok(())
    }

    fn rename(&mut self, _: &FileName, _: &FileName) -> io::Result<()> {
        Ok(())
    }
}

fn finish(session: &mut Session) -> Status {
    loop {
        match session.run(&mut |_| true) {
            status @ (Status::Ended(_) | Status::Waiting(Wait::Steps)) => return status,
            _ => session.console_mut().pass_time(std::time::Duration::MAX),
        }
    }
}

/// Runs `program`, and then types `keys` at the prompt if there is one.
pub fn play(program: &Program, keys: &[u8], engine: Engine, warm_up: WarmUp) -> (Status, Vec<u8>) {
    let keys: Vec<u8> = b"1\n2,3\nA\n".iter().chain(keys).map(|&key| if key == b'\n' { b'\r' } else { key }).collect();
    let options = Options { engine, warm_up, ..Options::of(program.dialect) };
    let host = Host { drives: Box::new(Bench), printer: Box::new(Bench), ..Host::default() };
    let mut session = Session::new(program.clone(), Default::default(), options, host);
    session.allow(Some(1500));
    session.console_mut().type_keys(&keys);
    session.console_mut().end_keys();
    session.start();
    let status = finish(&mut session);
    if program.dialect.has_prompt() {
        session.open_prompt();
        finish(&mut session);
    }
    assert!(session.native_failure().is_none());
    session.close();
    (status, session.console_mut().take_bytes())
}
