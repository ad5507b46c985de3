//! Our own explanations, which never mix with what a program prints.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use mundart_check::{Finding, Severity};
use mundart_dialect::Dialect;
use mundart_syntax::file::Rejected;
use mundart_syntax::{Diagnostic, Line};
use std::io::{IsTerminal, Write};

/// Text from a program, a disk or a file name, made safe for a terminal.
pub fn printable(text: &str) -> String {
    text.chars()
        .map(|c| {
            if c.is_whitespace() {
                ' '
            } else if c.is_control() {
                char::REPLACEMENT_CHARACTER
            } else {
                c
            }
        })
        .collect()
}

fn emit(text: &str) {
    let mut stderr = std::io::stderr();
    // The terminal may be in raw mode, where a line feed does not return to the margin.
    let text = format!("{text}\n").replace('\n', if stderr.is_terminal() { "\r\n" } else { "\n" });
    // If standard error is gone, there is nowhere left to say so.
    _ = stderr.write_all(text.as_bytes());
}

/// Rows that are safe for a terminal.
pub fn table(rows: &str) {
    emit(rows);
}

/// One line.
pub fn note(text: &str) {
    emit(&format!("mundart: {}", printable(text)));
}

pub fn rejected(Rejected { origin, fault }: &Rejected) {
    match origin.row {
        Some(row) => note(&format!("{}:{row}: warning: left out, because {}", origin.file, fault.cause)),
        None => note(&format!("{}: {}", origin.file, fault.cause)),
    }
}

/// The error, the line with a caret under the place, and the cause.
pub fn diagnostic(Diagnostic { dialect, fault, place }: &Diagnostic) {
    let Some((line, offset)) = place else { return note(&fault.cause) };
    let in_line = line.number.map(|number| format!(" in line {number}")).unwrap_or_default();
    let title = Level::ERROR.primary_title(format!("{}{in_line}", dialect.error_text(fault.kind))).id(dialect.name);
    emit(&render(quote(Group::with_title(title), dialect, line, *offset, &fault.cause), &std::io::stderr()));
}

/// The same for a finding of `check`, with its remedy. It is meant for standard output.
pub fn finding(dialect: &Dialect, Finding { rule, reason, place, origin }: &Finding) -> String {
    let level = if rule.severity() == Severity::Error { Level::ERROR } else { Level::WARNING };
    let group = Group::with_title(level.primary_title(printable(reason)).id(rule.code()));
    let group = match (place, origin) {
        (Some((line, offset)), _) => quote(group, dialect, line, *offset, ""),
        (None, Some(origin)) => group.element(Origin::path(printable(&origin.file)).line(origin.row.unwrap_or(1))),
        (None, None) => group,
    };
    render(group.element(Level::HELP.message(rule.remedy())), &std::io::stdout())
}

fn quote<'a>(mut group: Group<'a>, dialect: &Dialect, line: &Line, offset: u16, label: &str) -> Group<'a> {
    let (text, column) = line.locate(dialect, offset);
    let [before, after] =
        [&text[..column], &text[column..]].map(|part| printable(&String::from_utf8_lossy(&crate::text::shown(part))));
    let caret = before.len()..before.len() + after.chars().next().map_or(1, char::len_utf8);
    let caret = AnnotationKind::Primary.span(caret).label(Some(printable(label)).filter(|label| !label.is_empty()));
    let mut snippet = Snippet::source(format!("{before}{after} ")).annotation(caret);
    match line.origin.as_ref().map(|origin| (printable(&origin.file), origin.row)) {
        Some((file, Some(row))) => snippet = snippet.path(file).line_start(row),
        Some((file, None)) => (group, snippet) = (group.element(Origin::path(file)), snippet.line_numbering(false)),
        None => snippet = snippet.line_numbering(false),
    }
    group.element(snippet)
}

fn render(group: Group, stream: &impl IsTerminal) -> String {
    let coloured = stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    if coloured { Renderer::styled() } else { Renderer::plain() }.render(&[group])
}
