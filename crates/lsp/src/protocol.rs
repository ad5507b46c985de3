//! What a document knows, in the protocol's types.

use lsp_types::{
    CompletionItem, CompletionItemKind as Kind, Diagnostic, DiagnosticSeverity, DiagnosticTag, Documentation, Hover,
    HoverContents, MarkupContent, MarkupKind, NumberOrString, Position, Range, SemanticTokenType as Token, SymbolKind,
    TextEdit,
};
use mundart_check::{Rule, Severity, Subject};
use mundart_document::{Change, Colour, Completion, Document, Help, Mark};
use serde_json::{Value, json};

/// The protocol has no type for a label, and editors colour a namespace apart from a number.
pub(crate) const COLOURS: [(Colour, Token); 5] = [
    (Colour::Label, Token::NAMESPACE),
    (Colour::Keyword, Token::KEYWORD),
    (Colour::Number, Token::NUMBER),
    (Colour::Text, Token::STRING),
    (Colour::Remark, Token::COMMENT),
];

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

/// Each token is five numbers, and its place counts from the one before.
pub(crate) fn tokens(document: &Document) -> Value {
    let (mut data, mut last) = (Vec::new(), mundart_document::Position::default());
    for (range, colour) in document.colours().into_iter().filter(|(range, _)| range.start.line == range.end.line) {
        let (start, kind) = (range.start, COLOURS.iter().position(|it| it.0 == colour).unwrap_or(0) as u32);
        let column = start.column - if start.line == last.line { last.column } else { 0 };
        data.extend([start.line - last.line, column, range.end.column - start.column, kind, 0]);
        last = start;
    }
    json!({"data": data})
}

pub(crate) fn symbols(document: &Document, uri: &str) -> Value {
    let symbol = |(subject, name, home)| {
        let kind = match subject {
            Subject::Line(_) => SymbolKind::METHOD,
            Subject::Function(_) => SymbolKind::FUNCTION,
            Subject::Array(_) => SymbolKind::ARRAY,
            Subject::Variable(_) => SymbolKind::VARIABLE,
        };
        json!({"name": name, "kind": kind, "location": {"uri": uri, "range": range(home)}})
    };
    document.outline().into_iter().map(symbol).collect()
}

pub(crate) fn edit(changes: Vec<Change>, uri: &str) -> Value {
    let edits: Vec<_> = changes.into_iter().map(|(place, text)| TextEdit::new(range(place), text)).collect();
    json!({"changes": {uri: edits}})
}

/// Renumbering, if it can be done and would change anything.
pub(crate) fn actions(document: &Document, uri: &str) -> Value {
    let changes = document.renumber().ok().filter(|changes| !changes.is_empty());
    changes
        .map(|it| json!({"title": "Renumber the lines", "kind": "refactor", "edit": edit(it, uri)}))
        .into_iter()
        .collect()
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
