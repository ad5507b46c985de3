//! Searching and changing strings. Positions count from 1.

use crate::{Done, Stop};
use mundart_dialect::{EUMEL, ErrorKind};

pub(super) fn check_length(length: usize) -> Done {
    match length > EUMEL.limits.text.into() {
        true => {
            Err(Stop::error(ErrorKind::StringTooLong, format!("a string can have {} characters", EUMEL.limits.text)))
        }
        false => Ok(()),
    }
}

pub(super) fn right_or_stars(text: &str, width: usize) -> Vec<u8> {
    width.checked_sub(text.len()).map_or(vec![b'*'; width], |spare| [&vec![b' '; spare], text.as_bytes()].concat())
}

pub(super) fn fit(text: &[u8], width: i64) -> Vec<u8> {
    match usize::try_from(width) {
        Ok(width) => text.iter().copied().chain(std::iter::repeat(b' ')).take(width).collect(),
        Err(_) => right_or_stars(&String::from_utf8_lossy(text), width.unsigned_abs() as usize),
    }
}

pub(super) fn repeat(text: &[u8], count: i64) -> Done<Vec<u8>> {
    let count = count.max(0) as usize;
    check_length(text.len() * count).map(|()| text.repeat(count))
}

fn offset(start: i64) -> Done<usize> {
    usize::try_from(start - 1).map_err(|_| Stop::illegal("positions in a string start at 1"))
}

/// Where `part` stands for the `which`th time from `start` on, or 0. Occurrences may overlap.
pub(super) fn scan(text: &[u8], part: &[u8], which: i64, start: i64) -> Done<i64> {
    let skipped = usize::try_from(which - 1).map_err(|_| Stop::illegal("occurrences count from 1"))?;
    let mut places = (offset(start)?..text.len()).filter(|&at| !part.is_empty() && text[at..].starts_with(part));
    Ok(places.nth(skipped).map_or(0, |at| at as i64 + 1))
}

/// A negative `count` means all.
pub(super) fn replace([text, old, new]: [&[u8]; 3], mut count: i64, start: i64) -> Done<Vec<u8>> {
    if old.is_empty() && count < 0 {
        return Err(Stop::illegal("an empty string cannot be replaced everywhere"));
    }
    let (before, mut rest) = text.split_at(offset(start)?.min(text.len()));
    let mut changed = before.to_vec();
    while count != 0 {
        match (rest.strip_prefix(old), rest.split_first()) {
            (Some(after), _) => {
                changed.extend(new);
                check_length(changed.len())?;
                (rest, count) = (after, count - 1);
            }
            (None, Some((&first, after))) => {
                changed.push(first);
                rest = after;
            }
            (None, None) => break,
        }
    }
    Ok([&changed, rest].concat())
}
