//! The table is whole, and the reference pages are made from it.

use mundart_dialect::{BASC, BASICODE, DIALECTS, PC100, Quirk, RDK, RDK_EXTENDED, RDK_Z8000, Routine, SCP, TDL};
use mundart_help::{entry, page};
use std::fs;
use std::path::Path;

const CRATE: &str = env!("CARGO_MANIFEST_DIR");

#[test]
fn every_keyword_and_subroutine_has_an_entry() {
    for dialect in DIALECTS.iter().chain([&&BASC]) {
        for spelling in dialect.keywords.iter() {
            assert!(entry(dialect, spelling.text).is_some(), "{} in {}", spelling.text, dialect.name);
        }
    }
    for line in 0..Routine::FIRST_LINE {
        assert_eq!(entry(&BASICODE, &line.to_string()).is_some(), Routine::at(line).is_some(), "{line}");
    }
}

#[test]
fn every_row_has_four_columns_and_known_dialects() {
    for file in fs::read_dir(Path::new(CRATE).join("table")).unwrap() {
        for row in fs::read_to_string(file.unwrap().path()).unwrap().lines() {
            let columns: Vec<_> = row.split(" | ").collect();
            assert_eq!(columns.len(), 4, "{row}");
            assert!(
                columns[1].split(' ').all(|it| it == "*" || DIALECTS.iter().any(|known| known.name == it)),
                "{row}"
            );
        }
    }
}

#[test]
fn a_word_means_what_its_dialect_says() {
    assert_eq!(entry(&SCP, "kill").unwrap().form, "KILL file$");
    assert_eq!(entry(&TDL, "KILL").unwrap().form, "KILL array, …");
    assert_eq!(entry(&PC100, "KILL"), None);
    assert_eq!(entry(&RDK_Z8000, "OUTCHAR"), None);
    assert_eq!(entry(&RDK_EXTENDED, "PLOT"), entry(&RDK, "PLOT"));
}

/// `MUNDART_REWRITE=1` writes the pages anew. That run fails if any changed, so it cannot pass unnoticed.
#[test]
fn the_pages_are_up_to_date() {
    let mut stale = Vec::new();
    for dialect in DIALECTS.iter().filter(|it| !it.has(Quirk::Translated)) {
        let path = Path::new(CRATE).join(format!("../../docs/keywords/{}.md", dialect.name));
        if fs::read_to_string(&path).ok() != Some(page(dialect)) {
            stale.push(dialect.name);
            if std::env::var_os("MUNDART_REWRITE").is_some() {
                fs::write(path, page(dialect)).unwrap();
            }
        }
    }
    assert!(stale.is_empty(), "{stale:?} were out of date; MUNDART_REWRITE=1 rewrites them");
}

#[test]
fn a_missing_word_is_said_to_belong_to_basics_only() {
    let advice = mundart_help::advice(&mundart_dialect::PC100, "while", false).unwrap();
    assert_eq!(advice, "WHILE belongs to scp and mbasic, and pc100 does not have it");
}
