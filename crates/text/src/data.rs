//! The text in data files, and in what mundart has stored itself.

use crate::typography::QUOTES;
use crate::{Alphabet, Doubt, END_MARK, Tidied, straighten};

/// What is being decoded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Contents {
    /// A whole data file, with one value in a line.
    Data,
    /// A whole data file, whose values have commas between them and may be in quotes.
    Items,
    /// What [`Alphabet::encoded`] has made, such as a line of a tokenised program. It may have control codes above 127.
    Stored,
}

impl Alphabet {
    /// `bytes` with one byte for each character. Unless they plainly are text, they stay as they are.
    pub fn decode(&mut self, bytes: Vec<u8>, contents: Contents) -> Vec<u8> {
        const NAME: &str = "a data file";
        let untouched = |text: &str, _| Tidied::from(text);
        let is_padded = bytes.last() == Some(&0);
        let decoded = match contents {
            _ if self.is_verbatim => None,
            _ if bytes.is_ascii() && !bytes.iter().take(2).any(|&byte| byte == 0) && !is_padded => None,
            Contents::Stored => self.read(NAME, &bytes, Doubt::Leave, untouched),
            // What a program has written has an end mark, and must come back as it was.
            Contents::Items if !bytes.contains(&END_MARK) => {
                self.read(NAME, &bytes, Doubt::WordsOnly, |text, _| tidy_items(text))
            }
            Contents::Items | Contents::Data => self.read(NAME, &bytes, Doubt::WordsOnly, untouched),
        };
        decoded.unwrap_or(bytes)
    }
}

fn tidy_items(text: &str) -> Tidied {
    let mut tidied = Tidied::default();
    for (row, number) in text.split_inclusive('\n').zip(1..) {
        let mut note = |change| _ = tidied.changes.entry(change).or_insert(number);
        for item in row.split_inclusive([',', '\r']) {
            // Only these would be misread: a value in typographic quotes, and a number with typographic signs.
            let value = item.trim_matches(|it: char| it.is_whitespace() || it == ',');
            let is_quoted = value.starts_with(QUOTES) && value.ends_with(QUOTES);
            match is_quoted || value.trim_start_matches(['−', '–', '-']).parse::<f64>().is_ok() {
                true => straighten(item, &mut tidied.text, &mut note),
                false => tidied.text.push_str(item),
            }
        }
    }
    tidied
}
