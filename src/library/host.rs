//! The devices that the library's user supplies, and their way to the runtime.

use mundart_runtime::{Clock, Drives, File, FileName, Ports, Printer};
use std::cell::RefCell;
use std::io::{self, Cursor, Read, Seek, Write};
use std::rc::Rc;
use std::time::Duration;

/// The files, printer, ports and clock of a program. Each method that is left out behaves as if there were no such thing.
pub trait Host {
    /// The names of the files.
    fn files(&mut self) -> Vec<String> {
        Vec::new()
    }

    /// A whole file.
    fn read_file(&mut self, _name: &str) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::NotFound.into())
    }

    /// Makes or replaces a whole file. An open file is written when it is closed, and when the program stops.
    fn write_file(&mut self, _name: &str, _contents: &[u8]) -> io::Result<()> {
        Err(io::ErrorKind::ReadOnlyFilesystem.into())
    }

    /// Deletes a file.
    fn remove_file(&mut self, _name: &str) -> io::Result<()> {
        Err(io::ErrorKind::NotFound.into())
    }

    /// Takes what is sent to the printer.
    fn print(&mut self, _bytes: &[u8]) -> io::Result<()> {
        Err(io::Error::other("there is no printer"))
    }

    /// Reads a port.
    fn port_in(&mut self, _port: u8) -> u8 {
        0xFF
    }

    /// Writes to a port.
    fn port_out(&mut self, _port: u8, _value: u8) {}

    /// The time since 1970 began in the local time zone, for ELAN's `date` and `clock`.
    fn now(&mut self) -> Option<Duration> {
        None
    }
}

impl Host for () {}

/// Files by their names.
pub(super) type Files = Vec<(String, Vec<u8>)>;

/// One [`Host`] as several devices.
#[derive(Clone)]
struct Bridge {
    host: Rc<RefCell<dyn Host>>,
    /// What lay beside the program, for when the host has no file of the name.
    beside: Rc<Files>,
}

pub(super) fn devices(host: impl Host + 'static, beside: Files) -> mundart_runtime::Host {
    let bridge = Box::new(Bridge { host: Rc::new(RefCell::new(host)), beside: beside.into() });
    mundart_runtime::Host {
        drives: bridge.clone(),
        printer: bridge.clone(),
        clock: bridge.clone(),
        ports: bridge,
        ..Default::default()
    }
}

impl Printer for Bridge {
    fn print(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.host.borrow_mut().print(bytes)
    }
}

impl Clock for Bridge {
    fn now(&mut self) -> Option<Duration> {
        self.host.borrow_mut().now()
    }
}

impl Ports for Bridge {
    fn read(&mut self, port: u8) -> u8 {
        self.host.borrow_mut().port_in(port)
    }

    fn write(&mut self, port: u8, value: u8) {
        self.host.borrow_mut().port_out(port, value);
    }
}

impl Drives for Bridge {
    fn list(&mut self, _: u8) -> io::Result<Vec<String>> {
        Ok(self.host.borrow_mut().files().into_iter().chain(self.beside.iter().map(|it| it.0.clone())).collect())
    }

    fn read(&mut self, name: &FileName) -> io::Result<Vec<u8>> {
        let beside = || self.beside.iter().find(|it| it.0.eq_ignore_ascii_case(&name.name())).map(|it| it.1.clone());
        self.host
            .borrow_mut()
            .read_file(&name.name())
            .or_else(|error| beside().filter(|_| error.kind() == io::ErrorKind::NotFound).ok_or(error))
    }

    fn replace(&mut self, name: &FileName, contents: &[u8]) -> io::Result<()> {
        self.host.borrow_mut().write_file(&name.name(), contents)
    }

    fn open(&mut self, name: &FileName, empty: bool) -> io::Result<Box<dyn File>> {
        let contents = match if empty { Err(io::ErrorKind::NotFound.into()) } else { Drives::read(self, name) } {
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
        Drives::read(self, old).and_then(|contents| self.replace(new, &contents)).and_then(|()| self.remove(old))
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
