//! Our own explanations, which go to standard error only.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use mundart_syntax::Diagnostic;
use mundart_syntax::file::Rejected;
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
    let cause = printable(&fault.cause);
    let Some((line, offset)) = place else { return note(&cause) };
    let (text, column) = line.locate(dialect, *offset);
    let [before, after] = [&text[..column], &text[column..]].map(|part| printable(&String::from_utf8_lossy(part)));
    let (source, caret) =
        (format!("{before}{after} "), before.len()..before.len() + after.chars().next().map_or(1, char::len_utf8));

    let in_line = line.number.map(|number| format!(" in line {number}")).unwrap_or_default();
    let mut group = Group::with_title(
        Level::ERROR.primary_title(format!("{}{in_line}", dialect.error_text(fault.kind))).id(dialect.name),
    );
    let mut snippet = Snippet::source(source).annotation(AnnotationKind::Primary.span(caret).label(cause));
    let file = line.origin.as_ref().map(|origin| (printable(&origin.file), origin.row));
    match file {
        Some((file, Some(row))) => snippet = snippet.path(file).line_start(row),
        Some((file, None)) => (group, snippet) = (group.element(Origin::path(file)), snippet.line_numbering(false)),
        None => snippet = snippet.line_numbering(false),
    }
    let coloured = std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    emit(&if coloured { Renderer::styled() } else { Renderer::plain() }.render(&[group.element(snippet)]));
}
