//! The editor's questions about its text.

use mundart_check::Severity;
use mundart_dialect::Dialect;
use mundart_document::{Colour, Completion, Document, Range};
use serde::Serialize;

/// Keeps the text that was last analysed, which the other questions are about.
#[derive(Default)]
pub struct Desk(Option<Document>);

/// From one place in the text to another.
pub type Span = [u32; 2];

pub fn span(document: &Document, range: Range) -> Span {
    [range.start, range.end].map(|position| document.offset(position))
}

#[derive(Serialize)]
pub struct Analysis {
    colours: Vec<(Span, &'static str)>,
    marks: Vec<Mark>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Mark {
    span: Span,
    is_error: bool,
    reason: String,
    remedy: Option<&'static str>,
}

#[derive(Serialize)]
pub struct Help {
    span: Span,
    code: String,
    meaning: Option<&'static str>,
}

#[derive(Serialize)]
pub struct Word {
    word: String,
    form: &'static str,
    meaning: Option<&'static str>,
}

impl Desk {
    pub fn analyse(&mut self, dialect: &'static Dialect, text: &str) -> Analysis {
        let document = &*self.0.insert(Document::new(Some(dialect), text));
        let colour = |(range, colour)| {
            let name = match colour {
                Colour::Label => "label",
                Colour::Keyword => "keyword",
                Colour::Number => "number",
                Colour::Text => "text",
                Colour::Remark => "remark",
            };
            (span(document, range), name)
        };
        let mark = |mark: mundart_document::Mark| Mark {
            is_error: mark.severity() == Severity::Error,
            span: span(document, mark.range),
            reason: mark.reason,
            remedy: mark.rule.map(|rule| rule.remedy()),
        };
        let marks = if text.trim().is_empty() { Vec::new() } else { document.marks() };
        Analysis {
            colours: document.colours().into_iter().map(colour).collect(),
            marks: marks.into_iter().map(mark).collect(),
        }
    }

    pub fn help(&self, place: u32) -> Option<Help> {
        let document = self.0.as_ref()?;
        let help = document.help(document.position(place))?;
        Some(Help { span: span(document, help.range), code: help.code, meaning: help.meaning })
    }

    pub fn complete(&self, place: u32) -> Vec<Word> {
        let word = |completion| match completion {
            Completion::Keyword(it) => Word { word: it.word.into(), form: it.form, meaning: Some(it.meaning) },
            Completion::Name(word, form) => Word { word, form, meaning: None },
        };
        self.0.iter().flat_map(|document| document.completions(document.position(place))).map(word).collect()
    }
}
