//! ANSI's control sequences: `ESC [`, parameters, and a letter. Those count that move, erase or set the look of text.

use crate::{Action, Part};

/// What the sequence with these `parameters` and this `last` byte asks for.
pub(super) fn actions(parameters: &[u8], last: u8) -> Vec<Action> {
    let number = |text: &[u8]| {
        text.iter().try_fold(0_u16, |sum, &digit| {
            digit.is_ascii_digit().then(|| sum.saturating_mul(10).saturating_add((digit - b'0').into()).min(9999))
        })
    };
    let Some(numbers) = parameters.split(|&byte| byte == b';').map(number).collect::<Option<Vec<_>>>() else {
        return Vec::from_iter(
            (parameters == b"?25" && b"hl".contains(&last)).then_some(Action::ShowCursor(last == b'h')),
        );
    };
    let count = numbers[0].max(1) as i16;
    let ordinal = |index: usize| numbers.get(index).map_or(0, |it| it.saturating_sub(1));
    let part = [Part::Rest, Part::Start, Part::Whole].get(usize::from(numbers[0])).copied();
    match last {
        b'A' => vec![Action::Down(-count)],
        b'B' => vec![Action::Down(count)],
        b'C' => vec![Action::Across(count)],
        b'D' => vec![Action::Across(-count)],
        b'E' => vec![Action::Down(count), Action::Return],
        b'F' => vec![Action::Down(-count), Action::Return],
        b'G' => vec![Action::Column(ordinal(0))],
        b'H' | b'f' => vec![Action::Place(ordinal(1), ordinal(0))],
        b'J' => Vec::from_iter(part.map(Action::EraseScreen)),
        b'K' => Vec::from_iter(part.map(Action::EraseRow)),
        b'L' => vec![Action::ShiftRows(count)],
        b'M' => vec![Action::ShiftRows(-count)],
        b'@' => vec![Action::ShiftCells(count)],
        b'P' => vec![Action::ShiftCells(-count)],
        b's' => vec![Action::SavePlace],
        b'u' => vec![Action::RestorePlace],
        b'm' => looks(&numbers.iter().map(|&it| it.min(255) as u8).collect::<Vec<_>>()),
        _ => Vec::new(),
    }
}

fn looks(mut numbers: &[u8]) -> Vec<Action> {
    let paint = |which| if which == 38 { Action::Foreground } else { Action::Background };
    let next = || {
        let action;
        (action, numbers) = match *numbers {
            [which @ (38 | 48), 5, index, ref rest @ ..] => (paint(which)(palette(index)), rest),
            [which @ (38 | 48), 2, red, green, blue, ref rest @ ..] => (paint(which)([red, green, blue]), rest),
            [] | [38 | 48, ..] => return None,
            [number, ref rest @ ..] => (Action::Look(number), rest),
        };
        Some(action)
    };
    std::iter::from_fn(next).collect()
}

/// Of the 256 colours, 16 are the usual ones, 216 a cube and 24 grey.
fn palette(index: u8) -> [u8; 3] {
    match index {
        0..16 => [1, 2, 4].map(|gun| if index & gun == 0 { 0 } else { 205 + 50 * (index / 8) }),
        16..232 => {
            [36, 6, 1].map(|step| (index - 16) / step % 6).map(|level| if level == 0 { 0 } else { 55 + 40 * level })
        }
        _ => [8 + 10 * (index - 232); 3],
    }
}
