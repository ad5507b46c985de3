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

use std::collections::BTreeSet;

use super::entry::Name;
use crate::host_name::{safe_part, safe_stem};

/// Gives each name a safe and unique form. A name that needs no change has first claim, then the earlier one.
pub fn host_names<'a>(names: impl Iterator<Item = &'a Name>) -> Vec<String> {
    let wishes: Vec<Wish> = names.map(Wish::new).collect();
    let mut order: Vec<usize> = (0..wishes.len()).collect();
    order.sort_by_key(|&index| wishes[index].is_changed);

    let mut taken = BTreeSet::new();
    let mut granted = vec![String::new(); wishes.len()];
    // Round by round, so that a numbered name never takes one that a file really has.
    for round in 1.. {
        order.retain(|&index| {
            granted[index] = wishes[index].spell(round);
            !taken.insert(granted[index].to_ascii_uppercase())
        });
        if order.is_empty() {
            break;
        }
    }
    granted
}

/// A name that is safe, but perhaps not unique.
struct Wish {
    stem: String,
    kind: String,
    is_changed: bool,
}

impl Wish {
    fn new(name: &Name) -> Wish {
        let (old_stem, old_kind) = (unpad(&name[..8]), unpad(&name[8..]));
        let (stem, kind) = (safe_stem(old_stem), safe_part(old_kind));
        Wish { is_changed: stem.as_bytes() != old_stem || kind.as_bytes() != old_kind, stem, kind }
    }

    fn spell(&self, round: usize) -> String {
        let number = if round == 1 { String::new() } else { format!("~{round}") };
        let dot = if self.kind.is_empty() { "" } else { "." };
        format!("{}{number}{dot}{}", self.stem, self.kind)
    }
}

fn unpad(part: &[u8]) -> &[u8] {
    &part[..part.iter().rposition(|&byte| byte != b' ').map_or(0, |last| last + 1)]
}
