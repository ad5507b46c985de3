//! Hover and completion.

use crate::document::{Document, Row, touches};
use lsp_types::{
    CompletionItem, CompletionItemKind as Kind, Documentation, Hover, HoverContents, MarkupContent, MarkupKind,
    Position, Range,
};
use mundart_check::{Subject, keywords};
use mundart_dialect::Lexis;
use mundart_help::{Entry, entries, entry};
use std::collections::BTreeMap;

impl Document {
    /// The help for a keyword or a subroutine, or the line that a jump leads to.
    pub fn hover(&self, position: Position, kind: &MarkupKind) -> Option<Hover> {
        let mention = self.mention_at(position).and_then(|it| Some((self.range_of(it)?, &it.subject)));
        let (range, text) = match mention.filter(|(range, _)| position < range.end) {
            Some((range, &Subject::Line(number))) => (range, self.target(number)?),
            Some(_) => return None,
            None => self.keyword_at(position).map(|(range, entry)| (range, explanation(entry)))?,
        };
        Some(Hover { contents: HoverContents::Markup(markup(text, kind)), range: Some(range) })
    }

    /// The dialect's keywords, and the program's names but for the one that is being typed.
    pub fn completions(&self, position: Position, kind: &MarkupKind) -> Vec<CompletionItem> {
        let words = entries(self.dialect()).into_iter().filter(|it| it.word.starts_with(char::is_alphabetic));
        let words = words.map(|entry| CompletionItem {
            kind: Some(Kind::KEYWORD),
            documentation: Some(Documentation::MarkupContent(markup(entry.meaning.into(), kind))),
            ..CompletionItem::new_simple(entry.word.into(), entry.form.into())
        });
        let others = self.mentions.iter().filter(|it| self.range_of(it).is_none_or(|range| !touches(range, position)));
        let names = others.filter_map(|it| match it.subject {
            Subject::Line(_) => None,
            Subject::Variable(_) => Some(((&it.written, "variable"), Kind::VARIABLE)),
            Subject::Array(_) => Some(((&it.written, "array"), Kind::VARIABLE)),
            Subject::Function(_) => Some(((&it.written, "function"), Kind::FUNCTION)),
        });
        let names = BTreeMap::from_iter(names).into_iter().map(|((name, detail), kind)| CompletionItem {
            kind: Some(kind),
            ..CompletionItem::new_simple(name.clone(), detail.into())
        });
        words.chain(names).collect()
    }

    fn target(&self, number: u16) -> Option<String> {
        entry(self.dialect(), &number.to_string())
            .map(explanation)
            .or_else(|| Some(format!("```basic\n{}\n```", self.places.text(&self.line(number)?.text))))
    }

    fn keyword_at(&self, position: Position) -> Option<(Range, Entry)> {
        let (dialect, (line, row)) = (self.dialect(), self.line_at(position)?);
        let mut words: Vec<(_, _)> = match dialect.rules.lexis {
            Lexis::Words | Lexis::Crunched => {
                keywords(dialect, line).into_iter().map(|(bytes, it)| (bytes, it.text.into())).collect()
            }
            Lexis::Eumel | Lexis::Tiny => plain_words(row),
        };
        words.retain(|(bytes, _)| touches(row.range(bytes.clone()), position));
        words.into_iter().rev().find_map(|(bytes, word)| Some((row.range(bytes), entry(dialect, &word)?)))
    }
}

/// The words of a row that is kept as text, up to a remark. One before a colon comes without it and then with it.
fn plain_words(row: &Row) -> Vec<(std::ops::Range<usize>, String)> {
    let (mut words, mut start, mut is_quoted) = (Vec::new(), 0, false);
    for run in row.text.chunk_by(|a, b| a.is_ascii_alphabetic() && (b.is_ascii_alphabetic() || *b == b'$')) {
        let (bytes, word) = (start..start + run.len(), String::from_utf8_lossy(run));
        (start, is_quoted) = (bytes.end, is_quoted ^ (run == b"\""));
        if is_quoted || run[0].is_ascii_digit() {
            continue;
        }
        words.push((bytes.clone(), word.to_string()));
        words.extend(row.text[start..].starts_with(b":").then(|| (bytes, format!("{word}:"))));
        if word.eq_ignore_ascii_case("REM") {
            break;
        }
    }
    words
}

fn explanation(entry: Entry) -> String {
    format!("```basic\n{}\n```\n{}", entry.form, entry.meaning)
}

/// Our Markdown has nothing but code, so plain text only has to lose the marks round that.
fn markup(markdown: String, kind: &MarkupKind) -> MarkupContent {
    let value = match kind {
        MarkupKind::Markdown => markdown,
        MarkupKind::PlainText => {
            markdown.replace("```basic\n", "").replace("```", "").replace('`', "").trim_end().into()
        }
    };
    MarkupContent { kind: kind.clone(), value }
}
