//! Why a line was misread: a name with a keyword in it, or the wrong dialect.
//!
//! Each guess is put to the test, by reading the line again with another name or in another dialect.

use crate::{Finding, Rule};
use mundart_analysis::words::{capitals, keywords, runs, spellings};
use mundart_dialect::{DIALECTS, Dialect, ErrorKind};
use mundart_syntax::file::{self, OnReject};

/// The column at which `text`, as a program of one line, is first misread.
fn first_misreading(dialect: &'static Dialect, text: &[u8]) -> Option<usize> {
    let loaded = file::read(dialect, "", &file::text_row(text), OnReject::Skip);
    if loaded.program.is_empty() {
        return Some(0);
    }
    let faults = mundart_analysis::certain_faults(&loaded.program).into_iter();
    let mut faults = faults
        .filter(|it| matches!(it.fault.kind, ErrorKind::Syntax | ErrorKind::MissingOperand | ErrorKind::TypeMismatch));
    faults.next().map(|it| it.place.map_or(0, |(line, at)| line.locate(dialect, at).1))
}

/// Makes a syntax error a hidden keyword, if a plain name in the place of one word would get past it.
pub(crate) fn blame_name(dialect: &'static Dialect, finding: &mut Finding) {
    let Some((line, at)) = finding.place.as_ref().filter(|_| finding.rule == Rule::Syntax) else { return };
    let ((text, column), keywords) = (line.locate(dialect, *at), keywords(dialect, line));
    let blamed = runs(&text).into_iter().filter(|run| run.start <= column).rev().find_map(|run| {
        let (span, spelling) = keywords.iter().find(|(span, _)| run.contains(&span.start))?;
        let is_assigned = text[run.end..].trim_ascii_start().starts_with(b"=");
        // `FORI` is more likely a loop than a name, but `FORMAT` is not.
        let is_likely = match run.len().saturating_sub(span.len()) {
            0 => is_assigned,
            1 | 2 => (run.start..=run.end).contains(&column),
            _ => true,
        };
        let mut renamed = text.clone();
        renamed[run.clone()].iter_mut().filter(|byte| **byte != b'$').for_each(|byte| *byte = b'Z');
        let is_cured = || first_misreading(dialect, &renamed).is_none_or(|later| later > column.max(run.end));
        (text[run.start].is_ascii_alphabetic() && is_likely && is_cured())
            .then(|| hidden_keyword(&capitals(&text, run), spelling.text))
    });
    if let Some(reason) = blamed {
        (finding.rule, finding.reason) = (Rule::HiddenKeyword, reason.into());
    }
}

/// The reason why `name` cannot be one.
pub(crate) fn hidden_keyword(name: &str, keyword: &str) -> String {
    if name == keyword { format!("{name} is a keyword") } else { format!("{name} has the keyword {keyword} in it") }
}

/// Adds to a syntax error the dialects that can read its line, and that know all of its keywords, or else what its
/// first word may have been meant for.
pub(crate) fn suggest(dialect: &'static Dialect, finding: &mut Finding) {
    let is_misread = matches!(finding.rule, Rule::Syntax | Rule::HiddenKeyword);
    let Some((line, at)) = finding.place.as_ref().filter(|_| is_misread) else { return };
    let text = line.locate(dialect, 0).0;
    let others = DIALECTS.iter().filter(|it| it.has_own_grammar() && it.name != dialect.name);
    let knows_words = |other| {
        finding.rule == Rule::HiddenKeyword
            || spellings(dialect, line).all(|(_, it)| crate::portability::knows(other, it))
    };
    let names: Vec<_> =
        others.filter(|it| knows_words(it) && first_misreading(it, &text).is_none()).map(|it| it.name).collect();
    if !names.is_empty() {
        finding.reason = format!("{}; {} would accept this line", finding.reason, names.join(" or ")).into();
    } else if let Some(advice) = crate::advice(dialect, line, *at) {
        finding.reason = format!("{}; {advice}", finding.reason).into();
    }
}
