//! What the fuzz targets share: the checks, and the tests' own writers of each medium.

#[path = "../../crates/media/tests/archive/packer.rs"]
pub mod packer;
#[path = "../../crates/media/tests/tape/studio.rs"]
pub mod studio;
#[path = "../../crates/media/tests/disk/writer/mod.rs"]
pub mod writer;

use std::collections::BTreeSet;

/// Checks that a message can go to a terminal as it is.
pub fn assert_printable(text: &str) {
    assert!(!text.contains(char::is_control), "{text:?}");
}

/// Checks that each name stays inside a folder on any host, and that no two are the same there.
pub fn assert_safe_names<'a>(names: impl Iterator<Item = &'a String>) {
    let mut seen = BTreeSet::new();
    for name in names {
        assert_printable(name);
        assert!(!name.contains(['\\', ':', '*', '?', '"', '<', '>', '|']), "{name:?}");
        assert!(name.split('/').all(|part| !part.is_empty() && part.len() <= 255 && !part.ends_with('.')), "{name:?}");
        assert!(seen.insert(name.to_uppercase()), "{name:?} occurs twice");
    }
}
