//! Blocks, and the units that they form.

use crate::{Direction, Exit, Fault, Holder, IntegerOp, Jump, LoopKey, Op, Position, Slot, Type};

use mundart_syntax::ast::Offset;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// The index of a block in its unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BlockId(pub u32);

impl BlockId {
    /// This block as an index.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An operation in its unit. The index after a block's last operation is its jump.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct OpId {
    /// Its block.
    pub block: BlockId,
    /// Its place there.
    pub index: u32,
}

/// Where in the program an operation comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Site {
    /// The statement whose line an error names. It differs from the block's where `FOR` runs part of its `NEXT`,
    /// or `WEND` the condition of its `WHILE`.
    pub statement: Position,
    /// The place in that line.
    pub at: Offset,
}

/// Operations that run in a row, and the jump that follows.
#[derive(Clone, Debug)]
pub struct Block {
    /// The statement that it is part of.
    pub statement: Position,
    /// It first takes one from [`Slot::STEPS`]. If that leaves less than 0, the engine hands back control instead.
    pub is_step: bool,
    /// The operations.
    pub ops: Vec<Op>,
    /// How it ends.
    pub jump: Jump,
    /// The site of each operation, and then that of the jump.
    pub sites: Vec<Site>,
}

/// A `NEXT` that adds a constant to an integer. If its loop is on top and the sum has not passed the loop's bound,
/// all that its block does is to set the counter and go to the body.
#[derive(Clone, Copy, Debug)]
pub struct Count {
    /// The loop.
    pub key: LoopKey,
    /// The integer.
    pub counter: Slot,
    /// The constant.
    pub step: Slot,
    /// Whether the constant is positive.
    pub is_up: bool,
    /// The start of the body.
    pub body: BlockId,
    /// What follows the loop.
    pub done: BlockId,
}

impl Block {
    /// What it does, if it is such a `NEXT`.
    pub fn as_count(&self) -> Option<Count> {
        let Jump::Loop { counter, ty: Type::Int, direction, body, done } = self.jump else { return None };
        let [Op::FindLoop { key, .. }, Op::Integer { op: IntegerOp::Add, a, b: step, .. }, ref rest @ ..] =
            self.ops[..]
        else {
            return None;
        };
        // Between the sum and the assignment there can be a range check, which passes if the loop goes on.
        let only_assigns = matches!(rest, [Op::Move { .. }] | [Op::Check { .. }, Op::Move { .. }]);
        let count = Count { key, counter, step, is_up: direction == Direction::Up, body, done };
        (only_assigns && a == counter && direction != Direction::ByStep).then_some(count)
    }
}

/// The program, or a direct command, lowered under one environment.
#[derive(Clone, Debug)]
pub struct Unit {
    /// The statements that it covers.
    pub statements: Range<Position>,
    /// First the block that starts each statement, in order, and then all others.
    pub blocks: Vec<Block>,
    /// The most characters in a string.
    pub longest_text: u16,
    /// What it holds as integers, each with the type that it has otherwise. Only a tuned unit has any.
    ///
    /// A narrow string is a *character*: it is empty or has one byte, and its word is the same for the same string.
    /// That word is still a valid string, and compares as an integer just as the string does.
    pub narrow: FxHashMap<Holder, Type>,
    /// The blocks that go on with a statement after a call, in the order of their places.
    resumptions: Vec<(Position, BlockId)>,
    /// For each block, the first one from there on that does anything.
    shortcuts: Vec<BlockId>,
}

impl Unit {
    /// Makes every jump go straight past the blocks that only jump on, such as remarks and `THEN 100`.
    pub(crate) fn new(
        statements: Range<Position>,
        mut blocks: Vec<Block>,
        mut resumptions: Vec<(Position, BlockId)>,
        longest_text: u16,
    ) -> Self {
        resumptions.sort();
        let mut shortcuts = vec![None; blocks.len()];
        for start in (0..blocks.len() as u32).map(BlockId) {
            let (mut path, mut at) = (Vec::new(), start);
            while shortcuts[at.index()].is_none() {
                // Until the path's end is known, each block on it stands for itself, which also ends a cycle.
                shortcuts[at.index()] = Some(at);
                path.push(at);
                match &blocks[at.index()] {
                    Block { is_step: false, ops, jump: Jump::To(next), .. } if ops.is_empty() => at = *next,
                    _ => break,
                }
            }
            let end = shortcuts[at.index()];
            path.into_iter().for_each(|passed| shortcuts[passed.index()] = end);
        }
        let shortcuts: Vec<BlockId> = shortcuts.into_iter().flatten().collect();
        for block in &mut blocks {
            block.jump.for_each_target(|target| *target = shortcuts[target.index()]);
        }
        Self { statements, blocks, longest_text, narrow: FxHashMap::default(), resumptions, shortcuts }
    }

    /// Does nothing lead to this block, because it only jumps on?
    pub fn is_bypassed(&self, block: BlockId) -> bool {
        self.shortcuts[block.index()] != block
    }

    /// The block with this index.
    #[inline]
    pub fn block(&self, id: BlockId) -> &Block {
        &self.blocks[id.index()]
    }

    /// The index of every block.
    pub fn block_ids(&self) -> impl Iterator<Item = BlockId> + use<> {
        (0..self.blocks.len() as u32).map(BlockId)
    }

    /// The block at which to start for `statement`, if this unit covers it.
    #[inline]
    pub fn entry(&self, statement: Position) -> Option<BlockId> {
        if self.statements.contains(&statement) {
            return Some(self.shortcuts[(statement.0 - self.statements.start.0) as usize]);
        }
        Some(self.resumptions[self.resumptions.binary_search_by_key(&statement, |&(place, _)| place).ok()?].1)
    }

    /// The statement that `block` starts, if it starts one.
    pub fn started_by(&self, block: BlockId) -> Option<Position> {
        Some(Position(self.statements.start.0 + block.0)).filter(|statement| self.statements.contains(statement))
    }

    /// The errors that are certain once their place is reached.
    pub fn faults(&self) -> impl Iterator<Item = (&Fault, Site)> {
        self.blocks.iter().filter_map(|block| match &block.jump {
            Jump::Exit(exit) if let Exit::Raise(fault) = &**exit => Some((fault, *block.sites.last()?)),
            _ => None,
        })
    }

    /// The number of operations and jumps.
    pub fn size(&self) -> usize {
        self.blocks.iter().map(|block| block.sites.len()).sum()
    }
}
