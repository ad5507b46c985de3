//! Keeping an editor's text in step with a program that is changed at the prompt.

use crate::Document;
use mundart_intake::Alphabet;
use mundart_syntax::{Line, Program, file};
use std::collections::BTreeMap;

/// `program` as an editor is to have it: as it is listed, with LF CR where a line goes on in another row.
pub fn text_of(program: &Program, alphabet: &Alphabet) -> String {
    program.lines().map(|(_, line)| row(line, program, alphabet)).collect()
}

fn row(line: &Line, program: &Program, alphabet: &Alphabet) -> String {
    let row = alphabet.text(&file::text_row(&line.listing(program.dialect)));
    format!("{}\n", row.strip_suffix("\r\n").unwrap_or(&row))
}

impl Document {
    /// The text, changed so that it is `program`. Lines that are still the same stay as they were written, and so do
    /// a title, empty rows and rows that are no lines yet.
    pub fn following(&self, program: &Program, alphabet: &Alphabet) -> String {
        let mut new: BTreeMap<_, _> = program.lines().map(|(key, line)| (key, row(line, program, alphabet))).collect();
        let mut old: Vec<_> =
            self.loaded.program.lines().filter_map(|(key, line)| Some((key, line, self.row_of(line)?))).collect();
        old.sort_by_key(|(.., row)| row.number);
        let (mut text, mut taken, mut has_kept) = (String::new(), 0, old.is_empty());
        for (key, line, place) in old {
            let start = self.start_of(place.position(0).line).max(taken);
            let end = self.start_of(place.position(place.text.len()).line + 1).max(start);
            let later = new.split_off(&key);
            text.extend(std::mem::replace(&mut new, later).into_values());
            text.push_str(&self.text[taken..start]);
            if new.get(&key) == Some(&row(line, &self.loaded.program, self.places.alphabet())) {
                (has_kept, _) = (true, new.remove(&key));
                text.push_str(&self.text[start..end]);
            }
            taken = end;
        }
        text.push_str(&self.text[taken..]);
        text.extend((!text.is_empty() && !text.ends_with('\n')).then_some('\n'));
        text.extend(new.into_values());

        // A row that another of its number had hidden may have come to light.
        let (merged, listed) = (Document::new(Some(program.dialect), &text), text_of(program, alphabet));
        if has_kept && text_of(&merged.loaded.program, merged.places.alphabet()) == listed { text } else { listed }
    }

    fn start_of(&self, line: u32) -> usize {
        self.starts.get(line as usize).map_or(self.text.len(), |start| start.byte)
    }
}
