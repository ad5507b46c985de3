//! Names that differ only in characters that do not count.

use crate::{Finding, Rule, mentions};
use mundart_syntax::Program;
use std::collections::{HashMap, HashSet};

/// The first use of each further spelling of a name. A line with bad syntax has no names to speak of.
pub(crate) fn collisions(program: &Program, faults: &[Finding]) -> Vec<Finding> {
    if !program.dialect.rules.lexis.finds_keywords_anywhere() {
        return Vec::new();
    }
    let (mentions, counted) = (mentions(program), program.dialect.limits.name);
    let (mut firsts, mut seen, mut findings) = (HashMap::new(), HashSet::new(), Vec::new());
    let misread = faults.iter().filter(|it| matches!(it.rule, Rule::Syntax | Rule::HiddenKeyword));
    let misread: HashSet<_> = misread.map(Finding::line_number).collect();
    for mention in mentions.iter().filter(|it| !misread.contains(&it.line.number)) {
        let (first, this) = (*firsts.entry(&mention.subject).or_insert(&mention.written), &mention.written);
        if first != this && seen.insert((&mention.subject, this)) {
            let reason = format!("{this} is the same as {first}, because only {counted} characters count");
            findings.push(Finding::new(Rule::NameCollision, reason, Some((mention.line.clone(), mention.at))));
        }
    }
    findings
}
