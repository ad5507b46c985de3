//! What `mundart check` reports.

use super::{Error, Options};
use mundart_check::Severity;

/// One thing that is wrong with a program.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Finding {
    /// The name of the rule, such as `syntax`.
    pub code: &'static str,
    /// It is an error, and not only a warning.
    pub is_error: bool,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub remedy: &'static str,
    /// The number of its BASIC line.
    pub line: Option<u16>,
    /// Its row in a text, counted from 1.
    pub row: Option<usize>,
    /// Its character in that line, counted from 1.
    pub column: Option<usize>,
}

/// What can be said against a program file without running it, in the order of the program.
///
/// # Errors
///
/// Fails if an option has an unknown name, or the file is no program.
pub fn check(file: &[u8], options: &Options) -> Result<Vec<Finding>, Error> {
    let source = options.read(file)?.source;
    let finding = |it: mundart_check::Finding| Finding {
        code: it.rule.code(),
        is_error: it.rule.severity() == Severity::Error,
        message: it.reason.to_string(),
        remedy: it.rule.remedy(),
        line: it.line_number(),
        row: it.origin.as_ref().and_then(|origin| origin.row),
        column: it.column(source.dialect()),
    };
    let findings = match &source.mini {
        Some(mini) => mundart_check::check_mini(&source.name, mini),
        None => mundart_check::check(&source.loaded, None),
    };
    Ok(findings.into_iter().map(finding).collect())
}
