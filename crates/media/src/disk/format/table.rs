//! Reads `table.txt`, the list of known formats. A row is turned into the words of a diskdef.

use std::sync::LazyLock;

use super::{Format, Terminal, diskdef};

/// Every known format, in the order of the table.
pub static FORMATS: LazyLock<Vec<Format>> = LazyLock::new(|| rows().flatten().collect());

fn rows() -> impl Iterator<Item = Option<Format>> {
    let mut heading = "";
    include_str!("table.txt").lines().filter(|line| !line.is_empty() && !line.starts_with('#')).filter_map(
        move |line| {
            if let Some(new) = line.strip_prefix('[') {
                heading = new.trim_end_matches(']');
                return None;
            }
            Some(row(line, heading))
        },
    )
}

fn row(line: &str, heading: &'static str) -> Option<Format> {
    let columns: Vec<&str> = line.split('|').map(str::trim).collect();
    let [names, description, shape, system, block, entries, more] = columns[..] else { return None };
    let shape: Vec<usize> = shape.split('x').map(|number| number.parse().ok()).collect::<Option<_>>()?;
    let [cylinders, sides, sectors, size] = shape[..] else { return None };
    let tracks = cylinders * sides;
    let words = format!(
        "tracks {tracks} sectrk {sectors} seclen {size} boottrk {system} blocksize {block} maxdir {entries} {more}"
    );
    let (machine, terminal) = heading.split_once(", ").unwrap_or((heading, ""));
    Some(Format {
        names: names.split(' ').map(str::to_owned).collect(),
        description: description.to_owned(),
        machine: Some(machine).filter(|name| !name.is_empty()),
        terminal: match terminal {
            "" => None,
            "scp" => Some(Terminal::Scp),
            "adm3a" => Some(Terminal::Adm3a),
            "osborne" => Some(Terminal::Osborne),
            "vt52" => Some(Terminal::Vt52),
            "vt100" => Some(Terminal::Vt100),
            _ => return None,
        },
        sides: Some(sides),
        ..diskdef::define("", words.split_whitespace()).ok()?
    })
}

#[test]
fn every_row_is_a_format_with_names_of_its_own() {
    assert_eq!(rows().position(|format| format.is_none()), None);
    for format in FORMATS.iter() {
        assert!(format.names.iter().all(|name| Format::named(name) == Some(format)), "{}", format.name());
    }
}
