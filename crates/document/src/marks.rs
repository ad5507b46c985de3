//! The findings of `check`, as an editor shows them.

use crate::{Document, Position, Range};
use mundart_check::{Finding, Mention, Rule, Severity, Subject, check, check_mini};
use mundart_intake::Refusal;
use mundart_syntax::ast::Offset;

/// Something that is wrong, with its place.
#[derive(Debug)]
pub struct Mark {
    /// What to underline.
    pub range: Range,
    /// The rule that it breaks, unless the text is no program at all.
    pub rule: Option<Rule>,
    /// What is wrong.
    pub reason: String,
}

impl Mark {
    /// How grave it is.
    pub fn severity(&self) -> Severity {
        self.rule.map_or(Severity::Error, Rule::severity)
    }
}

impl Document {
    /// All that can be said against the text without running it.
    pub fn marks(&self) -> Vec<Mark> {
        let mark = |finding: Finding| Mark {
            range: self.extent(&finding).unwrap_or_default(),
            rule: Some(finding.rule),
            reason: finding.reason.into(),
        };
        let findings =
            check(&self.loaded, None).into_iter().chain(self.mini.iter().flat_map(|it| check_mini("", it))).map(mark);
        findings.chain(self.refusal.iter().map(|it| self.refused(it))).collect()
    }

    /// The word at the stored byte `at` of the line that is `listed` so, or its last character if that is behind them all.
    pub fn word_at(&self, listed: &str, at: Offset) -> Option<Range> {
        let mut lines = self.loaded.program.lines().map(|(_, line)| line);
        let line = lines.find(|line| self.places.text(&line.listing(self.dialect())) == listed)?;
        let row = self.row_of(line)?;
        Some(row.range(row.word(line.locate(self.dialect(), at).1.min(row.text.len().saturating_sub(1)))))
    }

    /// Why the document is no program.
    fn refused(&self, Refusal { place, cause, .. }: &Refusal) -> Mark {
        let (row, column) = place.unwrap_or((1, 1));
        let at = |column| Position { line: self.places.position(row, &[], 0).0, column };
        Mark { range: at(column as u32 - 1)..at(column as u32), rule: None, reason: cause.clone() }
    }

    /// The number of a missing line, the word at fault, or the whole row.
    fn extent(&self, finding: &Finding) -> Option<Range> {
        if let Some(target) = self.missing_target(finding) {
            return self.range_of(target);
        }
        let row = self.row(finding.origin.as_ref()?.row?)?;
        Some(row.range(match &finding.place {
            Some((line, at)) => row.word(line.locate(self.dialect(), *at).1),
            None => 0..row.text.len(),
        }))
    }

    fn missing_target(&self, finding: &Finding) -> Option<&Mention> {
        let (line, at) = finding.place.as_ref().filter(|_| finding.rule == Rule::UndefinedLine)?;
        let mut later = self.mentions.iter().filter(|it| it.line.number == line.number && it.at >= *at);
        later.find(|it| matches!(it.subject, Subject::Line(number) if self.line(number).is_none()))
    }
}
