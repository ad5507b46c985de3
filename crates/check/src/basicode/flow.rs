//! The paths through a program: loops that are left early, and variables that are used before they are set.

use super::Checker;
use crate::Rule;
use mundart_analysis::reach::targets;
use mundart_dialect::{Edition, Keyword as K, Routine};
use mundart_syntax::ast::{Command, Name, Offset, Place, Statement, StatementKind as S, Type};
use mundart_syntax::{Position, Script};
use std::collections::BTreeSet;

/// What a statement does, as far as it matters here. A variable is known by its spelling, an array with `()`.
#[derive(Default)]
struct Node {
    reads: Vec<(String, Offset)>,
    sets: Vec<String>,
    /// Where it can go on.
    jumps: Vec<usize>,
    /// The subroutines that it can call, each of which comes back to the next statement.
    calls: Vec<usize>,
    returns: bool,
}

fn spelling(name: &Name, is_array: bool) -> String {
    format!(
        "{}{}{}",
        name.text,
        if name.suffix == Some(Type::Text) { "$" } else { "" },
        if is_array { "()" } else { "" }
    )
}

impl Node {
    fn new(script: &Script, position: Position, statement: &Statement, edition: Edition) -> Self {
        let of = |place: &Place| spelling(&place.name, !place.subscripts.is_empty());
        let (mut node, next) = (Node::default(), position.next().index());
        let is_set =
            |place: &&Place| place.subscripts.is_empty() && statement.targets().any(|it| std::ptr::eq(it, *place));
        let (set, read): (Vec<_>, Vec<_>) = statement.places().partition(is_set);
        (node.sets, node.reads) =
            (set.into_iter().map(of).collect(), read.into_iter().map(|it| (of(it), it.at)).collect());
        match &statement.kind {
            S::Dim(places) => node.sets.extend(places.iter().map(of)),
            S::For(header) => node.sets.push(spelling(&header.counter, false)),
            S::DefFn(_) => node.reads.clear(),
            S::If(_) => node.jumps.push(script.otherwise(position).index()),
            S::Else => node.jumps.push(script.line_span(position).end.index()),
            S::Next(_) => node.jumps.extend(script.partner(position).map(|start| start.next().index())),
            S::Return => node.returns = true,
            _ => {}
        }
        let (keyword, lines) = targets(&statement.kind);
        for &line in lines {
            match (script.line_start(line), Routine::at(line)) {
                (Some(start), _) if keyword == K::Gosub => node.calls.push(start.index()),
                (Some(start), _) => node.jumps.push(start.index()),
                (None, Some(routine)) => node.routine(routine, script, position, statement.at, edition),
                (None, None) => {}
            }
        }
        let stops = matches!(
            statement.kind,
            S::Else | S::Return | S::Command(Command::End | Command::Stop | Command::Run(_), _)
        );
        node.jumps.extend((lines.is_empty() && !stops).then_some(next));
        node
    }

    fn routine(&mut self, routine: &Routine, script: &Script, position: Position, at: Offset, edition: Edition) {
        self.reads.extend(routine.reads.iter().map(|&name| (name.into(), at)));
        let sets: &[&str] = match (routine.line, edition) {
            (Routine::START, Edition::Two) => &[],
            (Routine::START, Edition::Three) => &["HO", "VE", "HG", "VG"],
            (Routine::START, Edition::Colour) => &["HO", "VE", "HG", "VG", "SV", "CC()"],
            _ => routine.sets,
        };
        self.sets.extend(sets.iter().map(|&name| name.into()));
        match routine.line {
            Routine::END => {}
            Routine::START => {
                // It clears what line 1000 has set.
                self.jumps.extend(script.line_start(Routine::FIRST_LINE).map(|it| script.line_span(it).end.index()));
            }
            _ => self.jumps.push(position.next().index()),
        }
    }
}

/// The statements that can be reached from the start without going on from any that `stops`.
fn reached(nodes: &[Node], stops: impl Fn(&Node) -> bool) -> Vec<bool> {
    let mut can_return = vec![false; nodes.len() + 1];
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for (index, node) in nodes.iter().enumerate().rev() {
            let calls_and_returns = || can_return[index + 1] && node.calls.iter().any(|&it| can_return[it]);
            if !can_return[index]
                && !stops(node)
                && (node.returns || node.jumps.iter().any(|&it| can_return[it]) || calls_and_returns())
            {
                (can_return[index], has_grown) = (true, true);
            }
        }
    }
    let (mut is_reached, mut waiting) = (vec![false; nodes.len() + 1], vec![0]);
    while let Some(index) = waiting.pop() {
        let is_new = !std::mem::replace(&mut is_reached[index], true);
        if let Some(node) = nodes.get(index).filter(|node| is_new && !stops(node)) {
            waiting.extend(node.jumps.iter().chain(&node.calls));
            waiting.extend(node.calls.iter().any(|&it| can_return[it]).then_some(index + 1));
        }
    }
    is_reached
}

impl Checker<'_> {
    pub(super) fn flow(&mut self) {
        self.loops();
        let nodes: Vec<_> =
            self.script.statements().map(|(at, it)| Node::new(self.script, at, it, self.edition)).collect();
        let read: BTreeSet<_> = nodes.iter().flat_map(|node| &node.reads).map(|(name, _)| name).collect();
        read.into_iter().for_each(|name| self.first_use(&nodes, name));
    }

    /// It is an error if no path sets the variable first, and a warning if only some do.
    fn first_use(&mut self, nodes: &[Node], name: &String) {
        let reads = |node: &Node| node.reads.iter().find(|(other, _)| other == name).map(|&(_, at)| at);
        let is_reached = reached(nodes, |node| node.sets.contains(name) || reads(node).is_some());
        let met = || (0..).zip(nodes).filter(|&(index, _)| is_reached[index as usize]);
        let Some((index, at)) = met().find_map(|(index, node)| Some((index, reads(node)?))) else { return };
        self.enter(Position(index));
        match (met().any(|(_, node)| reads(node).is_none() && node.sets.contains(name)), name.ends_with(')')) {
            (true, _) => self.find(Rule::MaybeUnset, at, format!("one path comes here without setting {name}")),
            (false, true) => self.find(Rule::DimMissing, at, format!("{name} has had no DIM")),
            (false, false) => self.find(Rule::Unset, at, format!("{name} has no value yet")),
        }
    }

    fn loops(&mut self) {
        let (mut open, mut spans) = (Vec::new(), Vec::new());
        for (position, statement) in self.script.statements() {
            self.enter(position);
            match &statement.kind {
                S::For(header) => open.push((position, &header.counter, statement.at)),
                S::Next(counter) => {
                    let fits = |name: &Name| counter.as_ref().is_none_or(|place| place.name == *name);
                    match open.iter().rposition(|(_, name, _)| fits(name)) {
                        Some(depth) => {
                            if depth + 1 < open.len() {
                                self.find(Rule::LoopNesting, statement.at, "an inner loop is still open");
                            }
                            spans.push(open.remove(depth).0.next()..=position);
                        }
                        None => self.find(Rule::LoopNesting, statement.at, "no open FOR has this counter"),
                    }
                }
                _ => {}
            }
        }
        for (position, _, at) in open {
            self.enter(position);
            self.find(Rule::LoopNesting, at, "the loop has no NEXT");
        }
        for (position, statement) in self.script.statements() {
            let Some(span) = spans.iter().find(|span| span.contains(&position)) else { continue };
            let leaves = match targets(&statement.kind) {
                (K::Goto, lines) => {
                    lines.iter().filter_map(|&it| self.script.line_start(it)).any(|it| !span.contains(&it))
                }
                _ => false,
            };
            if leaves || matches!(statement.kind, S::Return) {
                self.enter(position);
                self.find(Rule::JumpOutOfLoop, statement.at, "a loop may be left only through its NEXT");
            }
        }
    }
}
