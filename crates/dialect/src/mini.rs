//! The teaching machine of Klein's book. It is no BASIC, but runs as its translation into that of `scp`.

use crate::{Dialect, Quirk, Rules, SCP};

/// The dialect `mini`.
pub static MINI: Dialect = Dialect {
    name: "mini",
    title: "The teaching machine of Klein's book",
    rules: Rules { quirks: SCP.rules.quirks.with(&[Quirk::Translated]), ..SCP.rules },
    ..SCP
};
