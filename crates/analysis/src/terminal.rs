//! Telling from a program's text which terminal it was written for.
//!
//! Only codes that would make no sense on Robotron's console count. There, 12 clears the screen and 26 moves the cursor
//! up, while on most other CP/M machines it is the other way round, or nearly.

use mundart_dialect::Processor;
use mundart_syntax::Program;

const ESCAPE: &str = "CHR$(27)";

/// Each terminal's name, with what follows Escape only on that one, and what is said of that.
const BY_ESCAPE: [(&str, &[&str], &str); 4] = [
    ("kaypro", &["B0", "B1", "B3", "C4"], "it sets a Kaypro's attributes"),
    ("televideo", &["*", "+", ":", ";", "G0", "G4"], "it sends a TeleVideo's codes"),
    ("h19", &["H", "J", "K", "p", "x5"], "it sends the codes of a Heath or a VT52"),
    ("ansi", &["7", "c"], "it sends a VT100's codes"),
];

/// The name of the terminal that `program` plainly is for, if that is not the usual one, and the reason.
pub fn best_terminal(program: &Program) -> Option<(&'static str, &'static str)> {
    if program.dialect.rules.processor != Processor::CpmZ80 && !program.dialect.has_own_grammar() {
        return None;
    }
    let text = plain_text(program);
    let sent = after_escapes(&text);
    let sends = |start: &str| sent.iter().any(|it| it.starts_with(start));
    let clears_with_26 =
        has_clearing(&text, "CHR$(26)") && !text.contains("PRINTCHR$(12)") && !text.contains("CHR$(27);CHR$(128+");
    match BY_ESCAPE.iter().find(|(_, starts, _)| starts.iter().any(|it| sends(it))) {
        Some(&(name, _, reason)) => Some((name, reason)),
        None if clears_with_26 && [")", "(", "T"].into_iter().any(sends) => {
            Some(("osborne", "it clears the screen with CHR$(26)"))
        }
        None if clears_with_26 => Some(("kaypro", "it clears the screen with CHR$(26)")),
        None => sends("E").then_some(("h19", "it clears the screen with Escape and E")),
    }
}

/// The program's statements without blanks, each after a colon, and without those for the printer and for files.
fn plain_text(program: &Program) -> String {
    let lines = program.lines().map(|(_, line)| line.text(program.dialect));
    let lines = lines.map(|line| String::from_utf8_lossy(&line).replace(' ', "").replace("\":\"", "\"\u{1}\""));
    let is_for_screen = |it: &&str| !it.contains("LPRINT") && !it.contains("PRINT#");
    let statements = |line: String| line.split(':').filter(is_for_screen).flat_map(|it| [it, ":"]).collect::<String>();
    lines
        .map(statements)
        .collect::<String>()
        .replace('\u{1}', ":")
        .replace("CHR$(&H1B)", ESCAPE)
        .replace("CHR$(&H1A)", "CHR$(26)")
}

/// Is `code` printed first in a statement, or given a name that says that it clears?
fn has_clearing(text: &str, code: &str) -> bool {
    text.match_indices(code).any(|(at, _)| {
        let before = text[..at].rsplit(':').next().unwrap_or_default();
        before.ends_with("PRINT") || before.ends_with("$=") && before.starts_with(['C', 'H'])
    })
}

/// The start of what is sent after each Escape, be that spelt out or kept in a variable.
fn after_escapes(text: &str) -> Vec<String> {
    let names =
        text.split(':').filter_map(|it| it.strip_suffix(ESCAPE)?.strip_suffix('=')).filter(|name| name.ends_with('$'));
    let mut names: Vec<_> = names.filter(|name| !name.starts_with("IF")).chain([ESCAPE]).collect();
    names.sort();
    names.dedup();
    let is_whole = |at: usize| !text[..at].ends_with(char::is_alphanumeric) || text[..at].ends_with("PRINT");
    let rests = names.into_iter().flat_map(|name| text.match_indices(name)).filter(|&(at, _)| is_whole(at));
    let start = |rest: &str| match rest.trim_start_matches(['+', ';']) {
        rest if let Some(quoted) = rest.strip_prefix('"') => quoted.split('"').next().map(str::to_owned),
        rest => rest.strip_prefix("CHR$(")?.split(')').next()?.parse::<u8>().ok().map(|code| char::from(code).into()),
    };
    rests.filter_map(|(at, name)| start(&text[at + name.len()..])).collect()
}
