//! `check --portable-to`: what would break if the program were typed into another dialect.

use crate::misreading::hidden_keyword;
use crate::{Finding, Rule, Subject, examine, in_order, mentions};
use mundart_analysis::words::spellings;
use mundart_dialect::{Dialect, Edition, Keyword as K, Spelling};
use mundart_syntax::ast::Offset;
use mundart_syntax::file::{self, Loaded, OnReject};
use mundart_syntax::{Entry, Program};
use std::collections::HashSet;

/// The findings that `to` adds to those of the program's own dialect. They can be shown with either.
pub fn portability(loaded: &Loaded, to: &'static Dialect) -> Vec<Finding> {
    let mut findings = changed_words(&loaded.program, to);
    let explained: HashSet<_> = findings.iter().map(Finding::line_number).collect();
    let own: HashSet<_> = examine(loaded, Some(Edition::Three)).iter().map(|it| (it.line_number(), it.rule)).collect();
    let is_new = |it: &Finding| match it.rule {
        Rule::Unreadable => true,
        Rule::Unreachable => false,
        Rule::Syntax | Rule::HiddenKeyword | Rule::Type if explained.contains(&it.line_number()) => false,
        rule => !own.contains(&(it.line_number(), rule)),
    };
    findings.extend(examine(&retyped(&loaded.program, to), Some(Edition::Three)).into_iter().filter(is_new));
    in_order(findings)
}

/// Does `dialect` have this word? Signs are left to its parser.
pub(crate) fn knows(dialect: &Dialect, spelling: &Spelling) -> bool {
    !spelling.text.starts_with(|first: char| first.is_ascii_alphabetic())
        || spelling.keyword == K::Go
        || mundart_help::entry(dialect, spelling.text).is_some()
}

/// Keywords that become names, and names that become keywords. Neither need be a syntax error.
fn changed_words(program: &Program, to: &'static Dialect) -> Vec<Finding> {
    let mut findings = Vec::new();
    for (_, line) in program.lines() {
        findings.extend(spellings(program.dialect, line).filter(|(_, it)| !knows(to, it)).map(|(at, spelling)| {
            let reason = format!("{} has no {}", to.name, spelling.text.trim_end_matches('('));
            Finding::new(Rule::MissingKeyword, reason, Some((line.clone(), at as Offset)))
        }));
    }
    for mention in mentions(program) {
        let name = match mention.subject {
            Subject::Line(_) => continue,
            Subject::Function(_) => mention.written.trim_start_matches("FN"),
            Subject::Variable(_) | Subject::Array(_) => &mention.written,
        };
        let Ok(Entry { line, .. }) = Entry::read(to, name.trim_end_matches('!').as_bytes()) else { continue };
        findings.extend(spellings(to, &line).next().map(|(_, spelling)| {
            let reason = format!("in {}, {}", to.name, hidden_keyword(name, spelling.text));
            Finding::new(Rule::HiddenKeyword, reason, Some((mention.line.clone(), mention.at)))
        }));
    }
    findings
}

/// The program's text as `to` reads it, with each line in its old row.
fn retyped(program: &Program, to: &'static Dialect) -> Loaded {
    let mut lines: Vec<_> = program.lines().map(|(_, line)| (line.origin.as_ref(), line)).collect();
    lines.sort_by_key(|(origin, _)| origin.and_then(|it| it.row));
    let (mut text, mut row) = (Vec::new(), 1);
    for (origin, line) in &lines {
        let typed = line.locate(program.dialect, 0).0;
        let gap = origin.and_then(|it| it.row).map_or(0, |wanted| wanted.saturating_sub(row));
        text.extend(b"\r\n".repeat(gap).into_iter().chain(file::text_row(&typed)));
        row += gap + typed.split(|&byte| byte == b'\n').count();
    }
    let name = lines.iter().find_map(|&(origin, _)| origin).map_or("", |origin| &origin.file);
    file::read(to, name, &text, OnReject::Skip)
}
