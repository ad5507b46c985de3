//! The licences of the libraries in a build, most of which ask to be passed on with it.

use super::{Entry, entries_of};
use crate::systems::System;
use crate::tools::{Result, cargo, text_of};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

pub fn of(system: &System) -> Result<Entry> {
    let tree = ["tree", "--locked", "--edges", "normal,no-proc-macro", "--prefix", "none", "--target", system.triple];
    let tree = text_of(cargo().args(tree))?;
    let used: BTreeSet<_> = tree.lines().map(|row| row.trim_end_matches(" (*)")).collect();
    let metadata = ["metadata", "--locked", "--format-version", "1", "--filter-platform", system.triple];
    let metadata: Value = serde_json::from_str(&text_of(cargo().args(metadata))?)?;

    let mut notices =
        "mundart holds Rust's standard library (MIT OR Apache-2.0) and these crates, unchanged.\n\n".to_owned();
    let mut texts = BTreeMap::<_, BTreeSet<_>>::new();
    for package in metadata["packages"].as_array().into_iter().flatten() {
        let field = |name| package[name].as_str().unwrap_or_default();
        let name = format!("{} v{}", field("name"), field("version"));
        if used.contains(&*name) {
            notices += &format!("{name} ({}), with its source at {}\n", field("license"), field("repository"));
            let files = entries_of(Path::new(field("manifest_path")).parent().unwrap_or(".".as_ref()))?;
            for file in files.into_iter().filter(|file| is_licence(&file.path)) {
                texts.entry(file.contents).or_default().insert(field("name"));
            }
        }
    }
    for (text, names) in texts {
        notices += &format!("\n==== {}\n\n{}", Vec::from_iter(names).join(", "), String::from_utf8_lossy(&text));
    }
    Ok(Entry::plain("THIRD-PARTY.txt", notices))
}

fn is_licence(name: &str) -> bool {
    ["LICEN", "COPYING", "COPYRIGHT", "NOTICE"].iter().any(|start| name.to_uppercase().starts_with(start))
}
