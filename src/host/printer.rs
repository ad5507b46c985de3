//! The printer is a file, which is created when something is first printed.

use super::folder::{is_standard_output, is_stream};
use super::write_file;
use crate::cli::Options;
use crate::report;
use mundart_runtime::Paper;
use std::fs::{File, OpenOptions};
use std::io::{self, Write};
use std::path::PathBuf;

/// Used in the current folder if the user has named no file. It is added to, so no earlier printout is lost.
const DEFAULT_NAME: &str = "PRINTER.TXT";

pub struct Printer {
    named: Option<PathBuf>,
    file: Option<File>,
    is_console: bool,
    is_read_only: bool,
}

impl Printer {
    pub fn new(options: &Options) -> Self {
        let is_console = options.printer.as_deref().is_some_and(is_standard_output);
        Self { is_console, named: options.printer.clone(), file: None, is_read_only: options.read_only }
    }
}

impl mundart_runtime::Printer for Printer {
    fn paper(&self) -> Paper {
        match self.named {
            _ if self.is_console => Paper::Console,
            Some(_) => Paper::Named,
            None => Paper::Usual,
        }
    }

    fn print(&mut self, bytes: &[u8]) -> io::Result<()> {
        let file = match (self.file.take(), &self.named) {
            (Some(file), _) => file,
            (None, Some(path)) if self.is_console => return write_file(path, bytes, false),
            (None, Some(path)) if is_stream(path) => OpenOptions::new().append(true).open(path)?,
            (None, Some(path)) => File::create(path)?,
            (None, None) if self.is_read_only => return Err(io::Error::other("--read-only needs a --printer")),
            (None, None) => OpenOptions::new().append(true).create(true).open(DEFAULT_NAME)?,
        };
        self.file.insert(file).write_all(bytes)
    }
}

impl Drop for Printer {
    fn drop(&mut self) {
        if self.file.is_some() && self.named.is_none() {
            report::note(&format!("printer output was added to {DEFAULT_NAME}; --printer names another file"));
        }
    }
}
