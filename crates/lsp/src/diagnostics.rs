//! The findings of `check`, as an editor shows them.

use crate::document::Document;
use lsp_types::{Diagnostic, DiagnosticSeverity, DiagnosticTag, NumberOrString, Position, Range};
use mundart_check::{Finding, Mention, Rule, Severity, Subject, check};
use mundart_dialect::Edition;
use mundart_intake::Refusal;

impl Document {
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let diagnostic = |finding: &Finding| Diagnostic {
            range: self.extent(finding).unwrap_or_default(),
            severity: Some(match finding.rule.severity() {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
            }),
            code: Some(NumberOrString::String(finding.rule.code().into())),
            source: Some(format!("mundart {}", self.dialect().name)),
            message: format!("{}\nhelp: {}", finding.reason, finding.rule.remedy()),
            tags: (finding.rule == Rule::Unreachable).then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..Default::default()
        };
        check(&self.loaded, Edition::Three)
            .iter()
            .map(diagnostic)
            .chain(self.refusal.iter().map(|it| self.refused(it)))
            .collect()
    }

    /// Why the document is no program.
    fn refused(&self, Refusal { place, cause, .. }: &Refusal) -> Diagnostic {
        let (row, column) = place.unwrap_or((1, 1));
        let line = self.places.position(row, &[], 0).0;
        Diagnostic {
            range: Range::new(Position::new(line, column as u32 - 1), Position::new(line, column as u32)),
            severity: Some(DiagnosticSeverity::ERROR),
            source: Some("mundart".into()),
            message: cause.clone(),
            ..Default::default()
        }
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
