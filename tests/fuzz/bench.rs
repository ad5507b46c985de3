//! Runs a program where it can do no harm.

use mundart_runtime::{Drives, File, FileName, Halt, Host};
use mundart_session::{Ending, Engine, Options, Session, WarmUp};
use mundart_syntax::Program;
use std::cell::RefCell;
use std::io;
use std::rc::Rc;

/// A console with a few keys, and drives that forget everything.
struct Bench(Rc<RefCell<Vec<u8>>>, std::vec::IntoIter<u8>);

impl Host for Bench {
    fn write(&mut self, bytes: &[u8]) {
        self.0.borrow_mut().extend(bytes);
    }

    fn key(&mut self) -> Result<u8, Halt> {
        self.1.next().ok_or(Halt::OutOfKeys)
    }

    fn poll_key(&mut self) -> Result<Option<u8>, Halt> {
        Ok(self.1.next())
    }

    fn check(&mut self) -> Result<(), Halt> {
        Ok(())
    }

    fn print(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.write(bytes);
        Ok(())
    }

    fn drives(&mut self) -> &mut dyn Drives {
        self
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

/// Runs `program`, and then types `keys` at the prompt if there is one.
pub fn play(program: &Program, keys: &[u8], engine: Engine, warm_up: WarmUp) -> (Ending, Vec<u8>) {
    let (screen, dialect) = (Rc::default(), program.dialect);
    let keys: Vec<u8> = b"1\n2,3\nA\n".iter().chain(keys).map(|&key| if key == b'\n' { b'\r' } else { key }).collect();
    let options = Options { engine, warm_up, max_steps: Some(1500), ..Options::of(dialect) };
    let mut session = Session::new(program.clone(), options, Box::new(Bench(Rc::clone(&screen), keys.into_iter())));
    let ending = session.run();
    if !dialect.has(mundart_dialect::Quirk::ChecksFirst) {
        session.prompt();
    }
    assert!(session.native_failure().is_none());
    session.close();
    (ending, screen.take())
}
