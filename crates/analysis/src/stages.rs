//! What a program looks like at each stage of the pipeline.

use crate::script_of;
use mundart_dialect::Lexis;
use mundart_ir::{Environment, Position, Symbols, Unit, lower};
use mundart_syntax::{Program, Script};

/// The words that the front end has found, with one row for each line.
pub fn tokens(program: &Program) -> String {
    let rows = match program.dialect.rules.lexis {
        Lexis::Eumel => mundart_eumel::words(program),
        _ => program.lines().map(|(_, line)| line.words(program.dialect)).collect(),
    };
    let row = |(number, words): (u16, Vec<String>)| format!("{number:5}  {}\n", words.join(" \u{B7} "));
    program.lines().map(|(key, line)| line.number.unwrap_or(key)).zip(rows).map(row).collect()
}

/// The syntax tree, and the plain unit with which the program starts.
pub fn lowered(program: &Program) -> (Script, Unit, Symbols) {
    let (script, mut symbols) = (script_of(program), Symbols::new(program.dialect.formats));
    let unit = lower(&script, Position(0)..script.direct_start(), &Environment::default(), &mut symbols);
    (script, unit, symbols)
}

/// The typed operations with which the program starts.
pub fn ir(program: &Program) -> String {
    let (script, unit, symbols) = lowered(program);
    unit.show(&script, &symbols)
}
