//! LZHUF, the compression of Teledisk's "advanced" images and of CP/M's `.?Y?` files.
//!
//! The stream is a row of symbols, highest bit first. A symbol is a byte, or the length of a copy of earlier output,
//! which is taken to begin with endless spaces. A distance follows each length:
//!
//! ```text
//! symbol     a path through a Huffman tree that adapts after every symbol
//! distance   its high part in a fixed code of 3 to 8 bits │ its low bits as they are
//! ```

use bitstream_io::{BigEndian, BitRead, BitReader};

const SHORTEST_COPY: usize = 3;
const LONGEST_COPY: usize = 60;
/// When the root weighs this much, all weights are halved.
const HEAVIEST: u32 = 0x8000;
/// How many high parts of a distance have a code of 1, 2, … 8 bits.
const DISTANCE_CODES: [usize; 8] = [0, 0, 1, 3, 8, 12, 24, 16];

/// The bits of a stream.
pub type Bits<'a> = BitReader<&'a [u8], BigEndian>;

/// What the users of the method do differently.
#[derive(Clone, Copy)]
pub struct Variant {
    /// Whether symbol 256 ends the stream, so that the lengths begin one later.
    pub has_end_symbol: bool,
    /// The width of a distance's low part.
    pub low_bits: u32,
}

/// The output up to the end symbol or the end of the bits. It stops soon after growing past `limit`.
pub fn expand(bits: &mut Bits, variant: Variant, limit: usize) -> Vec<u8> {
    let first_copy = 256 + usize::from(variant.has_end_symbol);
    let mut tree = Tree::new(first_copy + LONGEST_COPY - SHORTEST_COPY + 1);
    let mut output = Vec::new();
    while output.len() <= limit
        && let Some(symbol) = tree.read(bits)
    {
        if let Ok(byte) = u8::try_from(symbol) {
            output.push(byte);
        } else if let Some(extra) = symbol.checked_sub(first_copy)
            && let Some(distance) = read_distance(bits, variant.low_bits)
        {
            for _ in 0..SHORTEST_COPY + extra {
                output.push(output.len().checked_sub(distance + 1).map_or(b' ', |at| output[at]));
            }
        } else {
            break;
        }
    }
    output
}

fn read_distance(bits: &mut Bits, low_bits: u32) -> Option<usize> {
    // `rank` counts among the codes that are at least as long as the bits read.
    let (mut shorter, mut rank) = (0, 0);
    for count in DISTANCE_CODES {
        rank = 2 * rank + usize::from(bits.read_bit().ok()?);
        if rank < count {
            return Some((shorter + rank) << low_bits | usize::from(bits.read_var::<u8>(low_bits).ok()?));
        }
        (shorter, rank) = (shorter + count, rank - count);
    }
    None
}

#[derive(Clone, Copy)]
enum Content {
    Symbol(usize),
    /// The place of the first child. The second lies next to it.
    Children(usize),
}

#[derive(Clone, Copy)]
struct Node {
    weight: u32,
    content: Content,
}

/// A Huffman tree whose nodes lie in order of weight, so that the root is last.
struct Tree {
    nodes: Vec<Node>,
    /// For each place but the root's, the place of its parent.
    parents: Vec<usize>,
}

impl Tree {
    fn new(symbols: usize) -> Tree {
        Tree::above((0..symbols).map(|symbol| Node { weight: 1, content: Content::Symbol(symbol) }).collect())
    }

    /// Builds the tree by pairing `nodes`, the leaves, from the lightest on.
    fn above(mut nodes: Vec<Node>) -> Tree {
        let places = 2 * nodes.len() - 1;
        for first in (0..places - 1).step_by(2) {
            let weight = nodes[first].weight + nodes[first + 1].weight;
            let place = nodes.partition_point(|node| node.weight <= weight);
            nodes.insert(place, Node { weight, content: Content::Children(first) });
        }
        let mut tree = Tree { nodes, parents: vec![0; places - 1] };
        (0..places).for_each(|place| tree.adopt_children(place));
        tree
    }

    fn adopt_children(&mut self, place: usize) {
        if let Content::Children(first) = self.nodes[place].content {
            self.parents[first..first + 2].fill(place);
        }
    }

    fn read(&mut self, bits: &mut Bits) -> Option<usize> {
        let mut place = self.nodes.len() - 1;
        loop {
            match self.nodes[place].content {
                Content::Children(first) => place = first + usize::from(bits.read_bit().ok()?),
                Content::Symbol(symbol) => {
                    if self.nodes.last()?.weight == HEAVIEST {
                        self.halve();
                        place =
                            self.nodes.iter().position(|n| matches!(n.content, Content::Symbol(s) if s == symbol))?;
                    }
                    self.count(place);
                    return Some(symbol);
                }
            }
        }
    }

    fn halve(&mut self) {
        let leaves = self.nodes.iter().filter(|node| matches!(node.content, Content::Symbol(_)));
        *self = Tree::above(leaves.map(|&leaf| Node { weight: leaf.weight.div_ceil(2), ..leaf }).collect());
    }

    /// Adds one to a leaf and all above it. Each first changes places with the last node of its old weight.
    fn count(&mut self, leaf: usize) {
        let mut next = Some(leaf);
        while let Some(place) = next {
            let weight = self.nodes[place].weight;
            let last = place + self.nodes[place + 1..].iter().take_while(|node| node.weight == weight).count();
            self.nodes.swap(place, last);
            self.nodes[last].weight += 1;
            self.adopt_children(place);
            self.adopt_children(last);
            next = self.parents.get(last).copied();
        }
    }
}
