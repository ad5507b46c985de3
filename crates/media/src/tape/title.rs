//! Finds what a program calls itself.

/// The lines at the start in which a title is looked for.
const HEAD_LINES: usize = 10;
const LONGEST: usize = 60;

/// The first remark with words in it among the first lines, or else the first such text that they print. BASICODE asks
/// for the title as a remark on the first line.
pub fn of(text: &[u8]) -> Option<String> {
    let lines = || text.split(|&byte| byte == b'\n').filter(|line| !line.trim_ascii().is_empty()).take(HEAD_LINES);
    lines().filter_map(remark).chain(lines().filter_map(printed)).find_map(tidy)
}

fn remark(line: &[u8]) -> Option<&[u8]> {
    let mut is_quoted = false;
    let at = (0..line.len()).find(|&at| {
        is_quoted ^= line[at] == b'"';
        !is_quoted && begins_with(line, at, b"REM")
    });
    Some(&line[at? + b"REM".len()..])
}

fn printed(line: &[u8]) -> Option<&[u8]> {
    let at = (0..line.len()).find(|&at| begins_with(line, at, b"PRINT"))?;
    line[at..].split(|&byte| byte == b'"').nth(1)
}

/// Whether a statement begins at `at` with this keyword.
fn begins_with(line: &[u8], at: usize, keyword: &[u8]) -> bool {
    line[at..].get(..keyword.len()).is_some_and(|word| word.eq_ignore_ascii_case(keyword))
        && line[..at].trim_ascii_end().last().is_none_or(|&before| before == b':' || before.is_ascii_digit())
}

/// The words without the stars or lines around them, if there are any.
fn tidy(text: &[u8]) -> Option<String> {
    let text: String = text.iter().map(|&byte| if byte.is_ascii_graphic() { char::from(byte) } else { ' ' }).collect();
    let text = text.trim_matches(|c: char| !c.is_ascii_alphanumeric() && !"()!?%".contains(c));
    let mut title = text.split_whitespace().collect::<Vec<_>>().join(" ");
    title.truncate(LONGEST);
    title.contains(|c: char| c.is_ascii_alphabetic()).then_some(title)
}
