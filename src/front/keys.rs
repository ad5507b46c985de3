//! Keys, from the bytes that a terminal sends for them.

use mundart_desktop::Event;
use mundart_runtime::Key;

pub(super) const ESCAPE: u8 = 0x1B;
pub(super) const RUB_OUT: u8 = 0x7F;
/// No key's sequence is longer.
const LONGEST_SEQUENCE: usize = 16;

/// The key that `bytes` start with, if it is one that we know, and how many of them it takes. `None` if they are only
/// the start of a key's sequence, as Escape alone is. Each byte of a character in UTF-8 is a key of its own.
pub(super) fn first_key(bytes: &[u8]) -> Option<(Option<Key>, usize)> {
    let plain = Some((bytes.first().copied().map(Key::Byte), 1));
    match *bytes {
        [] | [ESCAPE] | [ESCAPE, b'O'] | [ESCAPE, b'[', b'['] => None,
        [ESCAPE, b'O', last, ..] => by_letter(last).map_or(plain, |key| Some((Some(key), 3))),
        // The Linux console's first function keys.
        [ESCAPE, b'[', b'[', last @ b'A'..=b'E', ..] => Some((Some(Key::Function(last - b'@')), 4)),
        [ESCAPE, b'[', ref rest @ ..] => {
            let length = rest.iter().take_while(|&&byte| byte.is_ascii_digit() || byte == b';').count();
            match rest.get(length) {
                _ if length > LONGEST_SEQUENCE => plain,
                None => None,
                Some(b'~') => Some((by_number(rest.split(|byte| !byte.is_ascii_digit()).next()?), length + 3)),
                Some(&last) => by_letter(last).map_or(plain, |key| Some((Some(key), length + 3))),
            }
        }
        _ => plain,
    }
}

fn by_letter(letter: u8) -> Option<Key> {
    Some(match letter {
        b'A' => Key::Up,
        b'B' => Key::Down,
        b'C' => Key::Right,
        b'D' => Key::Left,
        b'F' => Key::End,
        b'H' => Key::Home,
        b'P'..=b'S' => Key::Function(letter - b'O'),
        _ => return None,
    })
}

fn by_number(digits: &[u8]) -> Option<Key> {
    Some(match std::str::from_utf8(digits).ok()?.parse().ok()? {
        1 | 7 => Key::Home,
        3 => Key::Delete,
        4 | 8 => Key::End,
        number @ 11..=15 => Key::Function(number - 10),
        number @ 17..=21 => Key::Function(number - 11),
        _ => return None,
    })
}

/// The same keys from a window, where closing it is Ctrl-C.
pub(super) fn of_window(event: Event) -> Key {
    match event {
        Event::Character(character) => character.into(),
        Event::Control(letter) => Key::control(letter),
        Event::Closed => Key::control(b'C'),
        Event::Return => Key::Byte(b'\r'),
        Event::Escape => Key::Byte(ESCAPE),
        Event::Tab => Key::Byte(b'\t'),
        Event::Backspace => Key::Byte(RUB_OUT),
        Event::Function(number) => Key::Function(number),
        Event::Delete => Key::Delete,
        Event::Left => Key::Left,
        Event::Right => Key::Right,
        Event::Up => Key::Up,
        Event::Down => Key::Down,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sequence_is_one_key_and_escape_before_anything_else_is_itself() {
        assert_eq!(first_key(b"\x1B[1;5Cx"), Some((Some(Key::Right), 6)));
        assert_eq!(first_key(b"\x1B[15~"), Some((Some(Key::Function(5)), 5)));
        assert_eq!(first_key(b"\x1B[6~"), Some((None, 4)));
        for bytes in [&b"\x1B\x1B[A"[..], b"\x1BL", b"\x1BOK", b"\x1B[x"] {
            assert_eq!(first_key(bytes), Some((Some(Key::Byte(ESCAPE)), 1)));
        }
        assert_eq!([&b"\x1B"[..], b"\x1BO", b"\x1B[1;"].map(first_key), [None; 3]);
    }
}
