//! What a document knows, in the protocol's types.

use lsp_types::{
    CompletionItem, CompletionItemKind as Kind, Diagnostic, DiagnosticSeverity, DiagnosticTag, Documentation, Hover,
    HoverContents, MarkupContent, MarkupKind, NumberOrString, Position, Range,
};
use mundart_check::{Rule, Severity};
use mundart_document::{Completion, Document, Help, Mark};

pub(crate) fn position(Position { line, character }: Position) -> mundart_document::Position {
    mundart_document::Position { line, column: character }
}

pub(crate) fn range(range: mundart_document::Range) -> Range {
    let [start, end] = [range.start, range.end].map(|it| Position::new(it.line, it.column));
    Range::new(start, end)
}

pub(crate) fn diagnostics(document: &Document) -> Vec<Diagnostic> {
    let diagnostic = |mark: Mark| Diagnostic {
        severity: Some(match mark.severity() {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
        }),
        range: range(mark.range),
        code: mark.rule.map(|rule| NumberOrString::String(rule.code().into())),
        source: Some(mark.rule.map_or("mundart".into(), |_| format!("mundart {}", document.dialect().name))),
        message: mark.reason + &mark.rule.map(|rule| format!("\nhelp: {}", rule.remedy())).unwrap_or_default(),
        tags: (mark.rule == Some(Rule::Unreachable)).then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    };
    document.marks().into_iter().map(diagnostic).collect()
}

pub(crate) fn hover(help: Help, kind: &MarkupKind) -> Hover {
    let text = format!("```basic\n{}\n```{}", help.code, help.meaning.map(|it| format!("\n{it}")).unwrap_or_default());
    Hover { contents: HoverContents::Markup(markup(text, kind)), range: Some(range(help.range)) }
}

pub(crate) fn completion(completion: Completion, kind: &MarkupKind) -> CompletionItem {
    match completion {
        Completion::Keyword(entry) => CompletionItem {
            kind: Some(Kind::KEYWORD),
            documentation: Some(Documentation::MarkupContent(markup(entry.meaning.into(), kind))),
            ..CompletionItem::new_simple(entry.word.into(), entry.form.into())
        },
        Completion::Name(name, what) => CompletionItem {
            kind: Some(if what == Completion::FUNCTION { Kind::FUNCTION } else { Kind::VARIABLE }),
            ..CompletionItem::new_simple(name, what.into())
        },
    }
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
