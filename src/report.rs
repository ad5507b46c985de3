//! Our own explanations, which never mix with what a program prints.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use mundart_check::{Finding, Severity};
use mundart_dialect::{Dialect, ErrorKind};
use mundart_intake::{Alphabet, Warning};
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

/// The same for a text of several rows, which may have tabs.
pub fn printable_rows(text: &[u8]) -> String {
    let safe = |row: &str| row.split('\t').map(printable).collect::<Vec<_>>().join("\t");
    String::from_utf8_lossy(text).split('\n').map(safe).collect::<Vec<_>>().join("\n")
}

/// A question, with the cursor after it.
pub fn question(text: &str) {
    _ = std::io::stderr().write_all(text.as_bytes());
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

/// The columns that a text of ours is wrapped to.
pub fn width() -> usize {
    let size = std::io::stdout().is_terminal().then(crossterm::terminal::size).and_then(Result::ok);
    size.map(|size| usize::from(size.0)).filter(|&columns| columns >= 20).map_or(80, |columns| columns.min(100)) - 1
}

/// A message of the system's, without the number that Rust puts after it.
fn without_numbers(text: &str) -> String {
    match text.split_once(" (os error ").and_then(|(before, rest)| Some((before, rest.split_once(')')?.1))) {
        Some((before, after)) => format!("{before}{}", without_numbers(after)),
        None => text.into(),
    }
}

/// One line.
pub fn note(text: &str) {
    emit(&format!("mundart: {}", printable(&without_numbers(text))));
}

pub fn warnings(warnings: impl Iterator<Item = Warning>) {
    warnings.for_each(|warning| note(&warning.to_string()));
}

/// The error, the line with a caret under the place, and the cause.
pub fn diagnostic(Diagnostic { dialect, fault, place }: &Diagnostic, alphabet: &Alphabet) {
    let Some((line, offset)) = place else { return note(&fault.cause) };
    let in_line = line.number.map(|number| format!(" in line {number}")).unwrap_or_default();
    let title = Level::ERROR.primary_title(format!("{}{in_line}", dialect.error_text(fault.kind))).id(dialect.name);
    let cause = without_numbers(&fault.cause);
    let group = quote(Group::with_title(title), line.locate(dialect, *offset), line, alphabet, &cause);
    let advice = (fault.kind == ErrorKind::Syntax).then(|| mundart_check::advice(dialect, line, *offset)).flatten();
    emit(&render(group.elements(advice.map(|it| Level::HELP.message(it))), &std::io::stderr()));
}

/// A finding of `check` in one line, for a command that does something else.
pub fn mention(name: &str, finding: &Finding) {
    let line = finding.line_number().map(|number| format!("line {number}: ")).unwrap_or_default();
    note(&format!("{name}: warning: {line}{}", finding.reason));
}

/// The same for a finding of `check`, with its remedy. It is meant for standard output.
pub fn finding(dialect: &Dialect, Finding { rule, reason, place, origin }: &Finding, alphabet: &Alphabet) -> String {
    let level = if rule.severity() == Severity::Error { Level::ERROR } else { Level::WARNING };
    let group = Group::with_title(level.primary_title(printable(reason)).id(rule.code()));
    let group = match (place, origin) {
        (Some((line, offset)), _) => quote(group, line.locate(dialect, *offset), line, alphabet, ""),
        (None, Some(origin)) => group.element(Origin::path(printable(&origin.file)).line(origin.row.unwrap_or(1))),
        (None, None) => group,
    };
    render(group.element(Level::HELP.message(rule.remedy())), &std::io::stdout())
}

fn quote<'a>(
    mut group: Group<'a>,
    (text, column): (Vec<u8>, usize),
    line: &Line,
    alphabet: &Alphabet,
    label: &str,
) -> Group<'a> {
    let [before, after] = [&text[..column], &text[column..]].map(|part| printable(&alphabet.text(part)));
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
