//! Data files, which hold one string on each line. `NF` is even to read and odd to write; 0 and 1 are the cassette.

use super::unknown;
use crate::{Done, File, FileName, Machine, Medium};
use mundart_numbers::Word;
use mundart_syntax::file::END_MARK;
use mundart_text::Contents;
use std::collections::VecDeque;
use std::io;

/// What `IN` says afterwards.
const DONE: i64 = 0;
const AT_END: i64 = 1;
const FAILED: i64 = -1;
/// A recording needs no name.
const UNNAMED: &[u8] = b"TAPE";

pub(super) enum Open {
    Reading(VecDeque<Vec<u8>>),
    Writing(Box<dyn File>),
    Recording(FileName, Vec<u8>),
}

fn strings(contents: &[u8]) -> VecDeque<Vec<u8>> {
    let text = contents.split(|&byte| byte == END_MARK).next().unwrap_or_default();
    let rows = text.split_inclusive(|&byte| byte == b'\n').flat_map(|row| {
        let row = row.strip_suffix(b"\n").unwrap_or(row);
        row.strip_suffix(b"\r").unwrap_or(row).split(|&byte| byte == b'\r')
    });
    rows.flat_map(|row| row.chunks(255).chain(row.is_empty().then_some(row))).map(<[u8]>::to_vec).collect()
}

impl Machine {
    /// A failure is for the program to deal with, so it is no error.
    pub(super) fn data_file(&mut self, line: u16, channel: f64, text: Option<Word>) -> Done {
        let text = text.map(|text| self.text(text).to_vec()).unwrap_or_default();
        let channel = Some(channel as usize).filter(|&it| channel >= 0.0 && it < self.routines.files.len());
        let status = |result: io::Result<()>| if result.is_ok() { DONE } else { FAILED };
        let status = match (line, channel, channel.and_then(|channel| self.routines.files[channel].as_mut())) {
            (500, Some(channel), _) => status(self.close_data(channel).and_then(|()| self.open_data(channel, &text))),
            (540, _, Some(Open::Reading(strings))) => {
                let (next, status) = (strings.pop_front(), if strings.is_empty() { AT_END } else { DONE });
                self.give_text(&next.unwrap_or_default()).map(|()| status)?
            }
            (540, ..) => self.give_text(b"").map(|()| FAILED)?,
            (560, _, Some(Open::Writing(file))) => {
                status(file.write_all(&self.console.alphabet.encoded(&[&text[..], b"\n"].concat())))
            }
            (560, _, Some(Open::Recording(_, contents))) => {
                contents.extend(text.iter().chain(b"\n"));
                DONE
            }
            (580, Some(channel), _) => status(self.close_data(channel)),
            (500 | 560 | 580, ..) => FAILED,
            _ => return Err(unknown(line)),
        };
        self.give([status]);
        Ok(())
    }

    fn open_data(&mut self, channel: usize, name: &[u8]) -> io::Result<()> {
        let name = if channel < 2 && name.trim_ascii().is_empty() { UNNAMED } else { name };
        let name = FileName::parse(name, "").ok().filter(|name| !name.has_wildcards());
        let (name, host) = (name.ok_or(io::ErrorKind::InvalidFilename)?, &mut self.host);
        self.routines.files[channel] = Some(match channel {
            0 => Open::Reading(strings(&host.play(Medium::Data, &name)?)),
            1 => Open::Recording(name, Vec::new()),
            2 | 4 | 6 => Open::Reading(strings(
                &host.drives.read(&name).map(|it| self.console.alphabet.decode(it, Contents::Data))?,
            )),
            _ => Open::Writing(host.drives.open(&name, true)?),
        });
        Ok(())
    }

    fn close_data(&mut self, channel: usize) -> io::Result<()> {
        match self.routines.files[channel].take() {
            Some(Open::Recording(name, contents)) => self.host.record(Medium::Data, &name, &contents),
            _ => Ok(()),
        }
    }

    pub(crate) fn close_data_files(&mut self) -> io::Result<()> {
        (0..self.routines.files.len()).try_for_each(|channel| self.close_data(channel))
    }
}
