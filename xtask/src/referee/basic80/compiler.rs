//! Running a program on any release.

use crate::referee::console::Original;
use mundart_numbers::Release;
use std::{fs, io};

/// The screen after `program` has run with `keys`. BASC compiles and links it first.
pub fn run(original: Original, release: Release, program: &str, keys: &str) -> io::Result<String> {
    if release != Release::Compiled {
        return original.run(&[], &format!("{program}\nRUN\n{keys}"));
    }
    fs::write(original.disk.join("T.BAS"), format!("{}\r\n\x1A", program.replace('\n', "\r\n")))?;
    let report = original.run(&["BASC.COM", "T=T/E"], "")?;
    if !report.contains("00000 Fatal") {
        return Err(io::Error::other(format!("BASC did not compile the program: {report}")));
    }
    original.run(&["L80.COM", "T,T/N/E"], "")?;
    original.run(&["T.COM"], keys)
}
