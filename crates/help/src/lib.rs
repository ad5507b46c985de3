//! What each keyword does: the one table behind `help`, the language server and the reference pages.
//!
//! The table is the text files in `table/`, with one row for each entry:
//!
//! ```text
//! words | dialects | form | meaning
//! ```
//!
//! A `*` among the dialects stands for each one whose table of keywords has the word. The first row that fits is
//! taken, so the rows of single dialects come before the shared ones.

mod advice;
mod page;
mod plain;

pub use advice::{advice, nearest};
pub use page::page;
pub use plain::{at_prompt, glossary, vocabulary};

use mundart_dialect::{Dialect, SCP};
use std::collections::BTreeMap;
use std::sync::LazyLock;

const TABLE: [&str; 9] = [
    include_str!("../table/basicode.txt"),
    include_str!("../table/eumel.txt"),
    include_str!("../table/mbasic4.txt"),
    include_str!("../table/pc100.txt"),
    include_str!("../table/rdk.txt"),
    include_str!("../table/tdl.txt"),
    include_str!("../table/statements.txt"),
    include_str!("../table/functions.txt"),
    include_str!("../table/operators.txt"),
];

/// Each word's entries in the order of the table, with their dialects.
static INDEX: LazyLock<BTreeMap<&str, Vec<(&str, Entry)>>> = LazyLock::new(|| {
    let mut index = BTreeMap::<_, Vec<_>>::new();
    for row in TABLE.iter().flat_map(|file| file.lines()) {
        let [words, dialects, form, meaning] = row.split(" | ").collect::<Vec<_>>()[..] else { continue };
        words
            .split(' ')
            .for_each(|word| index.entry(word).or_default().push((dialects, Entry { word, form, meaning })));
    }
    index
});

/// The help for one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    /// The keyword in capitals, the operator, or the line number of a BASICODE subroutine.
    pub word: &'static str,
    /// How it is written. Small letters stand for what the program supplies, and `[…]` may be left out.
    pub form: &'static str,
    /// What it does, in Markdown with no markup but code spans.
    pub meaning: &'static str,
}

/// The help for `word`, whatever its case, its blanks and its opening bracket.
pub fn entry(dialect: &Dialect, word: &str) -> Option<Entry> {
    let word = String::from_iter(plain(word));
    // A variant has the rows of its dialect, and BASIC-80 and its compiler have those of `scp` for the words they have.
    let name = dialect.name.split('/').next()?;
    let is_reserved = || dialect.keywords.iter().any(|spelling| plain(spelling.text).eq(word.chars()));
    let is_shared = |it: &str| it == "*" || it == SCP.name && dialect.rules.lexis.is_basic80();
    let fits = |dialects: &str| dialects.split(' ').any(|it| it == name || is_shared(it) && is_reserved());
    INDEX.get(word.as_str())?.iter().find(|(dialects, _)| fits(dialects)).map(|&(_, entry)| entry)
}

/// All the help for `dialect`, in the order of the words.
pub fn entries(dialect: &Dialect) -> Vec<Entry> {
    INDEX.keys().filter_map(|word| entry(dialect, word)).collect()
}

fn plain(word: &str) -> impl Iterator<Item = char> {
    word.chars().filter(|it| !matches!(it, ' ' | '(')).map(|it| it.to_ascii_uppercase())
}
