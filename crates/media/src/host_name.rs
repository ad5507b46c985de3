//! Makes the parts of a file name safe on any host, by the rules of the strictest one.

/// The part before the dot: a [`safe_part`] that is neither empty nor the name of a device.
pub fn safe_stem(stem: &[u8]) -> String {
    let stem = safe_part(stem);
    if stem.is_empty() || is_device(&stem) { format!("_{stem}") } else { stem }
}

/// Replaces dots, separators, wildcards, spaces and control codes with `_`.
pub fn safe_part(part: &[u8]) -> String {
    let is_safe = |byte: u8| byte.is_ascii_graphic() && !br#"./\:*?"<>|"#.contains(&byte);
    part.iter().map(|&byte| if is_safe(byte) { char::from(byte) } else { '_' }).collect()
}

/// Whether Windows would open a device for this name, whatever type follows it.
fn is_device(stem: &str) -> bool {
    match stem.to_ascii_uppercase().as_bytes() {
        b"CON" | b"PRN" | b"AUX" | b"NUL" | b"CONIN$" | b"CONOUT$" | b"CLOCK$" => true,
        [port @ .., b'0'..=b'9'] => port == b"COM" || port == b"LPT",
        _ => false,
    }
}
