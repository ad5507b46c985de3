//! Jumps, subroutines, `IF`, `WHILE` and commands.

use super::{Ended, Lowered, Lowerer};
use crate::{Access, BlockId, Exit, Jump, LoopKey, Op, Position, Relation, Service, Site};
use mundart_dialect::{ErrorKind, Keyword, Loops, Quirk};
use mundart_numbers::Word;
use mundart_syntax::ast::Type::{Integer, Single, Text};
use mundart_syntax::ast::{Command, Expr, Statement, StatementKind};

impl Lowerer<'_> {
    pub(super) fn line_start(&mut self, line: u16) -> Lowered<Position> {
        self.script
            .line_start(line)
            .ok_or_else(|| self.raise(ErrorKind::UndefinedLine, format!("there is no line {line}")))
    }

    pub(super) fn goto_line(&mut self, line: u16) -> Ended {
        self.standard_routine(line, None).and_then(|()| self.line_start(line)).map_or(Ended, |start| self.goto(start))
    }

    pub(super) fn gosub(&mut self, line: u16) -> Ended {
        let back = Some(self.here().next());
        let Ok(start) = self.standard_routine(line, back).and_then(|()| self.line_start(line)) else { return Ended };
        self.expect_room(Access::Subroutine);
        self.emit(Op::PushReturn(self.here().next()));
        self.goto(start)
    }

    pub(super) fn on(&mut self, selector: &Expr, keyword: Keyword, lines: &[u16], statement: &Statement) -> Lowered {
        let selector = self.byte(selector)?;
        let jump = if keyword == Keyword::Gosub { Self::gosub } else { Self::goto_line };
        let targets = lines.iter().map(|&line| self.side_block(|this| jump(this, line))).collect();
        let otherwise = self.side_block(|this| this.finish(statement));
        Err(self.end(Jump::Switch { selector, targets, otherwise }))
    }

    pub(super) fn computed_jump(&mut self, line: &Expr, keyword: Keyword) -> Lowered {
        let (site, line, lines) = (self.site, self.integer(line)?, self.script.line_starts());
        self.site = site;
        let selector =
            self.ask(Integer, Service::LineIndex(lines.iter().map(|&(number, _)| number).collect()), &[line]).slot;
        if keyword == Keyword::Gosub {
            self.emit(Op::PushReturn(self.here().next()));
        }
        let targets = lines.iter().map(|&(_, start)| self.block_for(start)).collect();
        let otherwise = self.block_for(self.here().next());
        Err(self.end(Jump::Switch { selector, targets, otherwise }))
    }

    pub(super) fn on_error(&mut self, line: u16) -> Lowered {
        let handler = if line == 0 { None } else { Some(self.line_start(line)?) };
        self.call(Service::OnError(handler), &[]);
        Ok(())
    }

    pub(super) fn if_then(&mut self, condition: &Expr) -> Lowered {
        let here = self.here();
        let (yes, no) = (self.block_for(here.next()), self.block_for(self.script.otherwise(here)));
        self.branch(condition, yes, no)
    }

    /// Ends the block. A comparison becomes the branch itself; any other value is compared with 0.
    fn branch(&mut self, condition: &Expr, yes: BlockId, no: BlockId) -> Lowered {
        let value = match self.expression(condition)? {
            text if text.ty == Text && self.has(Quirk::TextConditions) => {
                self.compute(Integer, |to| Op::Length { to, text: text.slot })
            }
            value => self.numeric(value)?,
        };
        let mut test =
            (Relation::UNEQUAL, self.plainly_compared(value.ty), value.slot, self.symbols.constant(Word::ZERO));
        let block = &mut self.blocks[self.block.index()];
        if let Some(&Op::Compare { relation, ty, to, a, b }) = block.ops.last()
            && to == value.slot
        {
            test = (relation, ty, a, b);
            block.ops.pop();
            block.sites.pop();
        }
        let (relation, ty, a, b) = test;
        Err(self.end(Jump::Branch { relation, ty, a, b, yes, no }))
    }

    pub(super) fn while_loop(&mut self, condition: &Expr, statement: &Statement) -> Lowered {
        let here = self.here();
        let end =
            self.script.partner(here).ok_or_else(|| self.raise(ErrorKind::WhileWithoutWend, "no WEND follows"))?;
        let unused = self.symbols.constant(Word::ZERO);
        let push = Op::PushLoop { key: LoopKey { place: end, counter: None }, limit: unused, step: unused };
        self.expect_room(Access::Loop);
        self.test_while(condition, statement, end, Some(push).filter(|_| self.stacks_loops()))
    }

    pub(super) fn wend(&mut self) -> Lowered {
        let end = self.here();
        let start = self.script.partner(end).and_then(|start| Some((start, self.script.statement(start)?)));
        let Some((start, statement @ Statement { kind: StatementKind::While(condition), .. })) = start else {
            return Err(self.raise(ErrorKind::WendWithoutWhile, "no WHILE leads here"));
        };
        if self.stacks_loops() {
            self.emit(Op::FindLoop { key: LoopKey { place: end, counter: None }, named: false });
        }
        self.site = Site { statement: start, at: statement.at };
        self.test_while(condition, statement, end, None)
    }

    fn stacks_loops(&self) -> bool {
        self.script.dialect.rules.loops != Loops::Static
    }

    /// The `push` comes after the condition, so that an error there leaves no loop open.
    fn test_while(&mut self, condition: &Expr, start: &Statement, end: Position, push: Option<Op>) -> Lowered {
        let body = self.side_block(|this| {
            push.iter().for_each(|op| this.emit(op.clone()));
            this.finish(start)
        });
        let done = self.side_block(|this| {
            push.into_iter().chain(this.stacks_loops().then_some(Op::PopLoop)).for_each(|op| this.emit(op));
            this.finish_at(end)
        });
        self.branch(condition, body, done)
    }

    pub(super) fn command(&mut self, command: &Command, values: &[Expr]) -> Lowered {
        if matches!(command, Command::Trace(_)) && self.has(Quirk::NoTracing) {
            return Ok(());
        }
        let is_text = |index| {
            *command == Command::Ask || index == 0 && !matches!(command, Command::Clear(_) | Command::TraceIf(_))
        };
        let value = |(index, expr)| Ok(self.typed(expr, if is_text(index) { Text } else { Single })?.slot);
        let slots = values.iter().enumerate().map(value).collect::<Lowered<_>>()?;
        Err(self.exit(Exit::Command(slots)))
    }
}
