//! Makes file names safe on any host, by the rules of the strictest one.

use std::collections::{BTreeMap, BTreeSet};

/// The characters that some host gives a meaning of its own.
const RESERVED: &str = r#"/\:*?"<>|"#;
/// The characters kept of a long name. At four bytes each, they leave room for a number within a host's 255.
const LONGEST: usize = 60;

/// The part before the dot: a [`safe_part`] that is neither empty nor the name of a device.
pub fn safe_stem(stem: &[u8]) -> String {
    let stem = safe_part(stem);
    if stem.is_empty() || names_a_device(&stem) { format!("_{stem}") } else { stem }
}

/// Replaces dots, separators, wildcards, spaces and control codes with `_`.
pub fn safe_part(part: &[u8]) -> String {
    let is_safe = |c: &char| c.is_ascii_graphic() && *c != '.' && !RESERVED.contains(*c);
    part.iter().map(|&byte| Some(char::from(byte)).filter(is_safe).unwrap_or('_')).collect()
}

/// The safe form of a name of today, which may keep its inner dots and spaces, and the letters of any script.
pub fn safe_name(name: &str) -> String {
    let is_safe = |c: char| c.is_alphanumeric() || (' '..='~').contains(&c) && !RESERVED.contains(c);
    let mut name: Vec<char> = name.trim_matches(['.', ' ']).chars().map(|c| if is_safe(c) { c } else { '_' }).collect();
    if name.len() > LONGEST {
        name.drain(LONGEST / 2..name.len() - LONGEST / 2);
    }
    let name = String::from_iter(name);
    if stem_of(&name).is_empty() || names_a_device(&name) { format!("_{name}") } else { name }
}

fn stem_of(name: &str) -> &str {
    name.split('.').next().unwrap_or_default().trim_end()
}

/// Whether Windows would open a device for this name, whatever its type.
pub fn names_a_device(name: &str) -> bool {
    match stem_of(name).to_ascii_uppercase().as_bytes() {
        b"CON" | b"PRN" | b"AUX" | b"NUL" | b"CONIN$" | b"CONOUT$" | b"CLOCK$" => true,
        [port @ .., b'0'..=b'9'] => port == b"COM" || port == b"LPT",
        _ => false,
    }
}

/// Numbers the names that repeat an earlier one when case is ignored: `GAME.BAS`, `game~2.bas`. A numbered name never
/// takes one that a file really has.
pub fn make_unique<'a>(names: impl Iterator<Item = &'a mut String>) {
    let mut taken = BTreeSet::new();
    let repeats: Vec<&mut String> = names.filter(|name| !taken.insert(name.to_uppercase())).collect();
    let mut numbers = BTreeMap::new();
    for name in repeats {
        let dot = name.rfind(['.', '/']).filter(|&at| name[at..].starts_with('.'));
        let (stem, kind) = name.split_at(dot.unwrap_or(name.len()));
        let numbers = numbers.entry(name.to_uppercase()).or_insert(2..);
        let free = numbers.map(|number| format!("{stem}~{number}{kind}")).find(|new| taken.insert(new.to_uppercase()));
        *name = free.unwrap_or_default();
    }
}
