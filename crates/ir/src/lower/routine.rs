//! BASICODE's standard subroutines. Each is one request to the runtime, between reading and setting its variables.

use super::{Ended, Lowered, Lowerer};
use crate::{Exit, Jump, Position, Service, Slot};
use mundart_dialect::{Quirk, Routine};
use mundart_numbers::Number;
use mundart_syntax::Script;
use mundart_syntax::ast::{Expr, ExprKind, Name, Place, StatementKind, Type};

/// White on black.
const PLAIN_COLOURS: [i16; 2] = [7, 0];

fn variable(name: &str) -> Place {
    let (text, suffix) = name.strip_suffix('$').map_or((name, None), |stem| (stem, Some(Type::Text)));
    Place { name: Name { text: text.into(), suffix }, subscripts: Vec::new(), at: 0 }
}

fn number(value: i16) -> Expr {
    Expr { kind: ExprKind::Number(Number::Integer(value)), at: 0 }
}

fn colour(index: i16) -> Place {
    Place { subscripts: vec![number(index)], ..variable(Routine::COLOURS) }
}

fn is_colour_array(place: &Place) -> bool {
    !place.subscripts.is_empty() && place.name == variable(Routine::COLOURS).name
}

/// Is its only subscript 0 or 1?
fn is_of_pair(place: &Place) -> bool {
    matches!(place.subscripts[..], [Expr { kind: ExprKind::Number(Number::Integer(0 | 1)), .. }])
}

/// Does the program take `CC()` for the colours? An older one may have an array of its own by that name: one that is
/// declared larger, and of which it uses more than the two elements.
pub(super) fn uses_colours(script: &Script) -> bool {
    let (mut declared, mut used) = (Vec::new(), Vec::new());
    for (_, statement) in script.statements() {
        if let StatementKind::Dim(places) = &statement.kind {
            declared.extend(places.iter().filter(|it| is_colour_array(it)));
        }
        used.extend(statement.places().filter(|it| is_colour_array(it)));
    }
    let is_pair = |places: &[&Place]| places.iter().all(|it| is_of_pair(it));
    script.dialect.has(Quirk::StandardRoutines) && !used.is_empty() && (is_pair(&declared) || is_pair(&used))
}

impl Lowerer<'_> {
    /// `GOTO 20` has made the array of colours already.
    pub(super) fn is_predefined(&self, place: &Place) -> bool {
        self.survey.uses_colours && is_colour_array(place)
    }

    /// Goes through the subroutine at `line`, if there is one, and on to `back` or else to the last `GOSUB`.
    pub(super) fn standard_routine(&mut self, line: u16, back: Option<Position>) -> Lowered {
        if !self.has(Quirk::StandardRoutines) || self.script.line_start(line).is_some() {
            return Ok(());
        }
        Err(match (line, Routine::at(line)) {
            (Routine::RESTART, _) => self.goto(Position(0)),
            (_, None) => return Ok(()),
            (Routine::END, _) => self.exit(Exit::End),
            (Routine::START, Some(routine)) => self.start_program(routine).unwrap_or(Ended),
            (_, Some(routine)) => match (self.call_standard(routine)?, back) {
                ((), Some(back)) => self.goto(back),
                ((), None) => self.end(Jump::Return),
            },
        })
    }

    fn start_program(&mut self, routine: &'static Routine) -> Lowered<Ended> {
        let cleared = self.here().after_call(1).unwrap_or_default();
        self.exit(Exit::Clear(cleared));
        let block = self.new_block();
        self.start(block);
        self.resumptions.push((cleared, block));
        self.call_standard(routine)?;
        if self.survey.uses_colours {
            self.assignment(&colour(0), &number(PLAIN_COLOURS[0]))?;
        }
        let first = self.script.line_start(Routine::FIRST_LINE).unwrap_or(self.here());
        Ok(self.goto(self.script.line_span(first).end))
    }

    fn call_standard(&mut self, routine: &'static Routine) -> Lowered {
        let site = self.site;
        let mut arguments: Vec<Slot> =
            routine.reads.iter().map(|name| Ok(self.fetch(&variable(name))?.slot)).collect::<Lowered<_>>()?;
        for (index, plain) in (0..).zip(PLAIN_COLOURS).filter(|_| routine.is_coloured) {
            let chosen = Expr { kind: ExprKind::Place(colour(index)), at: site.at };
            arguments
                .push(self.typed(&if self.survey.uses_colours { chosen } else { number(plain) }, Type::Single)?.slot);
        }
        self.site = site;
        self.call(Service::Routine(routine.line), &arguments);
        routine.sets.iter().try_for_each(|name| {
            let target = self.target(&variable(name))?;
            let value = self.ask(target.ty, Service::RoutineResult, &[]);
            let value = self.guess(value);
            self.assign(target, value)
        })
    }
}
