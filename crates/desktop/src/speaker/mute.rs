//! No sound, on systems where `cpal` would need a C library to build.

use super::Queue;

pub(super) fn may_exist() -> bool {
    false
}

pub(super) fn play_until_quiet(_: &Queue) -> Option<()> {
    None
}
