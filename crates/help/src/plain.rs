//! Help as plain text, for a terminal that has so many columns.

use crate::{Entry, advice, entries, entry};
use mundart_dialect::Dialect;
use textwrap::{Options, WordSplitter, fill};

const INDENT: &str = "    ";

impl Entry {
    /// Its form, and its meaning below that.
    pub fn plain(&self, width: usize) -> String {
        let options = Options::new(width).word_splitter(WordSplitter::NoHyphenation);
        let meaning =
            fill(&self.meaning.replace('`', ""), options.clone().initial_indent(INDENT).subsequent_indent(INDENT));
        format!("{}\n{meaning}\n", fill(self.form, options.subsequent_indent("  ")))
    }
}

/// All the help for `dialect`. An entry that several words share is given once.
pub fn glossary(dialect: &Dialect, width: usize) -> String {
    let mut seen = std::collections::HashSet::new();
    entries(dialect).iter().filter(|it| seen.insert((it.form, it.meaning))).map(|it| it.plain(width)).collect()
}

/// The bare words of `dialect`.
pub fn vocabulary(dialect: &Dialect, width: usize) -> String {
    let words = entries(dialect).into_iter().map(|it| it.word).filter(|it| it.starts_with(char::is_alphanumeric));
    fill(&words.collect::<Vec<_>>().join(" "), width) + "\n"
}

/// The answer to a typed line, if that is `HELP` or `HELP` and a word. `keys` tells of the front end's own keys.
pub fn at_prompt(dialect: &Dialect, line: &str, keys: &str, width: usize) -> Option<String> {
    let text = match line.to_uppercase().split_whitespace().collect::<Vec<_>>()[..] {
        ["HELP"] => format!(
            "A line that starts with a number is stored, and any other is obeyed at once.\n\
             RUN starts the program, and LIST shows it. {keys}\n\
             HELP followed by one of these words explains it:\n{}",
            vocabulary(dialect, width)
        ),
        ["HELP", word] if word == "=" || !word.starts_with('=') => match entry(dialect, word) {
            Some(entry) => return Some(entry.plain(width)),
            None => {
                let advice = advice(dialect, word, true).unwrap_or("HELP lists the keywords".into());
                format!("{word} is no keyword: {advice}\n")
            }
        },
        _ => return None,
    };
    Some(fill(&text, width))
}
