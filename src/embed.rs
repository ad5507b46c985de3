//! Joins the library's [`Host`] and its keys and screen to the runtime.
//!
//! A statement that runs out of keys is started again later. It then gets back the keys that it had taken, and what
//! it had shown is not shown twice.

use crate::{Error, Host};
use mundart_dialect::Dialect;
use mundart_display::Display;
use mundart_runtime::{Drives, File, FileName, Halt};
use mundart_syntax::Diagnostic;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, Cursor, Read, Seek, Write};
use std::rc::Rc;

const ROWS: usize = 25;

pub(crate) struct Shared {
    pub keys: VecDeque<u8>,
    pub output: Vec<u8>,
    pub display: Display,
    pub error: Option<Error>,
    /// What the current statement has taken, and how many bytes it has sent.
    taken: Vec<u8>,
    sent: usize,
    /// How many of the next bytes have been shown before.
    repeated: usize,
}

impl Shared {
    pub(crate) fn new(dialect: &Dialect) -> Self {
        let display = Display::new(dialect.layout.console_width.into(), ROWS);
        Self {
            keys: VecDeque::new(),
            output: Vec::new(),
            display,
            error: None,
            taken: Vec::new(),
            sent: 0,
            repeated: 0,
        }
    }

    pub(crate) fn rewind(&mut self) {
        self.taken.drain(..).rev().for_each(|key| self.keys.push_front(key));
        self.repeated += std::mem::take(&mut self.sent);
    }
}

pub(crate) struct Bridge {
    shared: Rc<RefCell<Shared>>,
    host: Rc<RefCell<dyn Host>>,
    /// The runtime's way to the display, which is lent for one statement at a time.
    lent: Option<Display>,
    chance: fastrand::Rng,
}

impl Bridge {
    pub(crate) fn new(shared: Rc<RefCell<Shared>>, host: impl Host + 'static) -> Self {
        Self { shared, host: Rc::new(RefCell::new(host)), lent: None, chance: fastrand::Rng::new() }
    }

    fn shared(&mut self) -> std::cell::RefMut<'_, Shared> {
        let mut shared = self.shared.borrow_mut();
        if let Some(display) = self.lent.take() {
            shared.display = display;
        }
        shared
    }
}

impl mundart_runtime::Host for Bridge {
    fn write(&mut self, bytes: &[u8]) {
        let shared = &mut *self.shared();
        let (old, new) = bytes.split_at(shared.repeated.min(bytes.len()));
        (shared.sent, shared.repeated) = (shared.sent + bytes.len(), shared.repeated - old.len());
        shared.output.extend(new);
        shared.display.screen_mut().write(new);
    }

    fn key(&mut self) -> Result<u8, Halt> {
        self.poll_key()?.ok_or(Halt::OutOfKeys)
    }

    fn poll_key(&mut self) -> Result<Option<u8>, Halt> {
        let shared = &mut *self.shared();
        Ok(shared.keys.pop_front().inspect(|&key| shared.taken.push(key)))
    }

    fn pace(&mut self) -> Result<(), Halt> {
        let shared = &mut *self.shared();
        (shared.taken, shared.sent) = (Vec::new(), 0);
        Ok(())
    }

    fn pause(&mut self) {
        self.shared();
    }

    fn display(&mut self) -> Option<&mut Display> {
        Some(self.lent.get_or_insert_with(|| self.shared.borrow().display.clone()))
    }

    fn explain(&mut self, Diagnostic { fault, place, .. }: &Diagnostic) {
        let line = place.as_ref().and_then(|(line, _)| line.number);
        self.shared().error.get_or_insert(Error { cause: fault.cause.to_string(), line });
    }

    fn print(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.host.borrow_mut().print(bytes)
    }

    fn drives(&mut self) -> &mut dyn Drives {
        self
    }

    fn chance(&mut self) -> u64 {
        self.chance.u64(..)
    }

    fn port_in(&mut self, port: u8) -> u8 {
        self.host.borrow_mut().port_in(port)
    }

    fn port_out(&mut self, port: u8, value: u8) {
        self.host.borrow_mut().port_out(port, value);
    }
}

impl Drives for Bridge {
    fn list(&mut self, _: u8) -> io::Result<Vec<String>> {
        Ok(self.host.borrow_mut().files())
    }

    fn read(&mut self, name: &FileName) -> io::Result<Vec<u8>> {
        self.host.borrow_mut().read_file(&name.name())
    }

    fn replace(&mut self, name: &FileName, contents: &[u8]) -> io::Result<()> {
        self.host.borrow_mut().write_file(&name.name(), contents)
    }

    fn open(&mut self, name: &FileName, empty: bool) -> io::Result<Box<dyn File>> {
        let contents = match if empty { Err(io::ErrorKind::NotFound.into()) } else { self.read(name) } {
            Err(error) if error.kind() == io::ErrorKind::NotFound => self.replace(name, &[]).map(|()| Vec::new()),
            read => read,
        };
        Ok(Box::new(Open {
            host: self.host.clone(),
            name: name.name(),
            contents: Cursor::new(contents?),
            is_changed: false,
        }))
    }

    fn remove(&mut self, name: &FileName) -> io::Result<()> {
        self.host.borrow_mut().remove_file(&name.name())
    }

    fn rename(&mut self, old: &FileName, new: &FileName) -> io::Result<()> {
        self.read(old).and_then(|contents| self.replace(new, &contents)).and_then(|()| self.remove(old))
    }
}

struct Open {
    host: Rc<RefCell<dyn Host>>,
    name: String,
    contents: Cursor<Vec<u8>>,
    is_changed: bool,
}

impl Read for Open {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.contents.read(buffer)
    }
}

impl Seek for Open {
    fn seek(&mut self, to: io::SeekFrom) -> io::Result<u64> {
        self.contents.seek(to)
    }
}

impl Write for Open {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.is_changed = true;
        self.contents.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        if std::mem::take(&mut self.is_changed) {
            self.host.borrow_mut().write_file(&self.name, self.contents.get_ref())
        } else {
            Ok(())
        }
    }
}

impl Drop for Open {
    fn drop(&mut self) {
        // The runtime flushes a file before it closes it, and hears of any failure then.
        _ = self.flush();
    }
}
