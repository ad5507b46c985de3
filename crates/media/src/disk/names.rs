//! Turns directory names into names that are safe on any host.
//!
//! CP/M checks nothing: a program can put any 11 bytes into a name. The rules here are those of the strictest host, so
//! a disk gives the same names everywhere:
//!
//! ```text
//! "GAME    BAS"   GAME.BAS       padding goes, and so does the dot before an empty type
//! "../A\B  TXT"   ___A_B.TXT     dots, separators, wildcards, spaces and control codes become _
//! "        BAS"   _.BAS          the name is never empty
//! "CON     BAS"   _CON.BAS       nor is it a Windows device
//! "game    bas"   game~2.bas     nor equal to another when case is ignored
//! ```

use super::entry::Name;
use crate::host_name::{make_unique, safe_part, safe_stem};

/// Gives each name a safe and unique form. A name that needs no change has first claim, then the earlier one.
pub fn host_names<'a>(names: impl Iterator<Item = &'a Name>) -> Vec<String> {
    let (mut names, changed): (Vec<String>, Vec<bool>) = names.map(spell).unzip();
    let mut claims: Vec<_> = names.iter_mut().zip(changed).collect();
    claims.sort_by_key(|&(_, is_changed)| is_changed);
    make_unique(claims.into_iter().map(|(name, _)| name));
    names
}

/// The safe form of a name, and whether that took a change.
fn spell(name: &Name) -> (String, bool) {
    let (old_stem, old_kind) = (unpad(&name[..8]), unpad(&name[8..]));
    let (stem, kind) = (safe_stem(old_stem), safe_part(old_kind));
    let is_changed = stem.as_bytes() != old_stem || kind.as_bytes() != old_kind;
    (if kind.is_empty() { stem } else { format!("{stem}.{kind}") }, is_changed)
}

fn unpad(part: &[u8]) -> &[u8] {
    &part[..part.iter().rposition(|&byte| byte != b' ').map_or(0, |last| last + 1)]
}
