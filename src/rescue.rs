//! A copy of the program that a person has typed and not saved, for when they leave the prompt or lose the terminal.

use crate::report;
use mundart_session::Session;
use mundart_syntax::file;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::PathBuf;

pub fn keep_unsaved(session: &Session) {
    if !session.has_unsaved_lines() {
        return;
    }
    let program = session.program();
    let text = file::write(program, file::Form::Text);
    let text = session.console().alphabet.encoded(text.strip_suffix(&[file::END_MARK]).unwrap_or(&text));
    let mut folders = crate::state::folder().into_iter().chain([std::env::temp_dir()]);
    match folders.find_map(|folder| write_new(folder, program.dialect.name, &text).ok()) {
        Some(path) => report::note(&format!("the program was not saved; a copy is in {}", path.display())),
        None => report::table(&format!(
            "mundart: the program was not saved, and no copy can be made:\n{}",
            report::printable_rows(&text)
        )),
    }
}

/// No earlier copy is replaced, and none is made twice.
fn write_new(folder: PathBuf, dialect: &str, text: &[u8]) -> io::Result<PathBuf> {
    fs::create_dir_all(&folder)?;
    let mut paths = (1..).map(|number| folder.join(format!("unsaved-{}-{number}.bas", dialect.replace('/', "-"))));
    let path = paths
        .find(|path| path.symlink_metadata().is_err() || fs::read(path).is_ok_and(|old| old == text))
        .unwrap_or_default();
    if !path.exists() {
        let mut file = File::create_new(&path)?;
        file.write_all(text).and_then(|()| file.sync_all())?;
    }
    Ok(path)
}
