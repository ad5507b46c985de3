//! Telling the edition that a program was written for.

use mundart_analysis::reach::targets;
use mundart_dialect::{Edition, Routine};
use mundart_syntax::ast::{Place, StatementKind as S};
use mundart_syntax::{Line, Position, Program, Script};

/// The types of file name under which the archives keep each edition.
const TYPES: [(&str, Edition); 5] = [
    (".bc2", Edition::Two),
    (".b2", Edition::Two),
    (".bc3", Edition::Three),
    (".b3c", Edition::Colour),
    (".bc3c", Edition::Colour),
];

/// The edition that the file's name gives, or else 2 if the program says so, or else 3. It is a later one if the program
/// calls a subroutine of that, counts on its colours, or names 3C in its first line.
pub fn edition_of(program: &Program) -> Edition {
    let file = program.lines().find_map(|(_, line)| Some(line.origin.as_ref()?.file.to_ascii_lowercase()));
    let named = TYPES.iter().find(|(end, _)| file.as_ref().is_some_and(|file| file.ends_with(end))).map(|it| it.1);
    let mentions = |edition| program.lines().any(|(_, line)| names(program, line, edition));
    let claimed = named.unwrap_or(if mentions("2") && !mentions("3") { Edition::Two } else { Edition::Three });
    let script = Script::new(program);
    let lines = script.statements().flat_map(|(_, statement)| targets(&statement.kind).1);
    let called = lines.filter_map(|&line| match line {
        Routine::END => Some(Edition::Three).filter(|_| named.is_none()),
        _ => Routine::at(line).map(|routine| routine.since),
    });
    let is_coloured =
        has_colours(&script) || program.line(Routine::FIRST_LINE).is_some_and(|it| names(program, it, "3C"));
    called.chain(is_coloured.then_some(Edition::Colour)).fold(claimed, Edition::max)
}

/// Does a remark or a string in `line` name this `edition`?
fn names(program: &Program, line: &Line, edition: &str) -> bool {
    let text = String::from_utf8_lossy(&line.text(program.dialect)).to_uppercase();
    text.replace([' ', '-'], "").contains(&format!("BASICODE{edition}"))
}

pub(super) fn is_colours(place: &Place) -> bool {
    &*place.name.text == Routine::COLOURS && place.name.suffix.is_none() && !place.subscripts.is_empty()
}

/// Does an `IF` decide whether the statement at `position` runs?
pub(super) fn is_conditional(script: &Script, position: Position) -> bool {
    let before = (script.line_span(position).start.0..position.0).filter_map(|it| script.statement(Position(it)));
    before.into_iter().any(|statement| matches!(statement.kind, S::If(_)))
}

/// Does it use `CC()` without always declaring that itself?
fn has_colours(script: &Script) -> bool {
    let declares = |kind: &S| matches!(kind, S::Dim(places) if places.iter().any(is_colours));
    script.statements().any(|(_, statement)| statement.places().any(is_colours))
        && script.statements().all(|(position, it)| !declares(&it.kind) || is_conditional(script, position))
}
