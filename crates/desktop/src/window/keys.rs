//! The keys that an old keyboard had, picked out of all that a modern one reports.

use winit::keyboard::{Key, ModifiersState, NamedKey};

const FUNCTION_KEYS: [NamedKey; 12] = {
    use NamedKey::*;
    [F1, F2, F3, F4, F5, F6, F7, F8, F9, F10, F11, F12]
};

/// Something that the user did in a window. A key that is held down repeats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// A character as typed, after Shift, the layout and dead keys. It is never a control character.
    Character(char),
    /// Ctrl with a letter, as its ASCII control code: Ctrl-A is 1 and Ctrl-C is 3.
    Control(u8),
    /// A function key, from 1 to 12.
    Function(u8),
    /// Return, or Enter on the number pad.
    Return,
    /// The Escape key.
    Escape,
    /// The key that deletes to the left.
    Backspace,
    /// The key that deletes to the right.
    Delete,
    /// The Tab key.
    Tab,
    /// Cursor left.
    Left,
    /// Cursor right.
    Right,
    /// Cursor up.
    Up,
    /// Cursor down.
    Down,
    /// The user wants the window closed. It stays until it is dropped.
    Closed,
}

/// The events for one key press. `text` is what it types: after a dead key, that can be two characters.
pub(super) fn translate(key: &Key, text: Option<&str>, modifiers: ModifiersState) -> Vec<Event> {
    match key {
        // These are the desktop's own shortcuts.
        _ if modifiers.super_key() => Vec::new(),
        Key::Named(name) if *name != NamedKey::Space => Vec::from_iter(named(*name)),
        // Windows reports AltGr as Ctrl and Alt.
        Key::Character(letter) if modifiers.control_key() && !modifiers.alt_key() => match letter.as_bytes() {
            [letter] if letter.is_ascii_alphabetic() => vec![Event::Control(letter & 0x1F)],
            _ => Vec::new(),
        },
        _ => text.unwrap_or_default().chars().filter(|typed| !typed.is_control()).map(Event::Character).collect(),
    }
}

fn named(name: NamedKey) -> Option<Event> {
    Some(match name {
        NamedKey::Enter => Event::Return,
        NamedKey::Escape => Event::Escape,
        NamedKey::Backspace => Event::Backspace,
        NamedKey::Delete => Event::Delete,
        NamedKey::Tab => Event::Tab,
        NamedKey::ArrowLeft => Event::Left,
        NamedKey::ArrowRight => Event::Right,
        NamedKey::ArrowUp => Event::Up,
        NamedKey::ArrowDown => Event::Down,
        _ => Event::Function(FUNCTION_KEYS.iter().position(|&key| key == name)? as u8 + 1),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn named_keys_give_no_text_except_for_space() {
        let press = |name: NamedKey| translate(&Key::Named(name), name.to_text(), ModifiersState::empty());
        assert_eq!(press(NamedKey::Enter), [Event::Return]);
        assert_eq!(press(NamedKey::Space), [Event::Character(' ')]);
        assert_eq!(press(NamedKey::F12), [Event::Function(12)]);
        assert_eq!(press(NamedKey::Shift), []);
    }

    #[test]
    fn modifiers_decide_what_a_letter_means() {
        let press = |text: &str, modifiers| translate(&Key::Character(text.into()), Some(text), modifiers);
        assert_eq!(press("Ä", ModifiersState::SHIFT), [Event::Character('Ä')]);
        assert_eq!(press("c", ModifiersState::CONTROL), [Event::Control(3)]);
        assert_eq!(press("@", ModifiersState::CONTROL | ModifiersState::ALT), [Event::Character('@')]);
        assert_eq!(press("1", ModifiersState::CONTROL), []);
        assert_eq!(press("c", ModifiersState::SUPER), []);
    }
}
