//! Squeezed files (`.?Q?`): runs, in a Huffman code whose tree the file carries. Numbers have 16 bits, low byte first.
//!
//! ```text
//! 76 FF │ sum of the original bytes │ name │ 00 │ n │ n nodes │ paths from node 0, lowest bit first
//!
//! node    where a 0 leads │ where a 1 leads      another node, or a symbol's complement; symbol 256 is the end
//! ```

use bitstream_io::{BitRead, BitReader, LittleEndian};

use super::runs::Runs;
use super::{ArchiveError, BAD_CHECKSUM, CUT_SHORT, Unpacking, split_at_zero, sum};

const END: u16 = 256;

struct Squeezed<'a> {
    sum: u16,
    name: &'a [u8],
    /// Two for each node.
    branches: &'a [[u8; 2]],
    paths: BitReader<&'a [u8], LittleEndian>,
}

/// Unpacks the file.
pub fn read(bytes: &[u8], unpacking: &mut Unpacking) -> Result<(), ArchiveError> {
    let mut file = Squeezed::parse(bytes).ok_or(unpacking.malformed())?;
    let mut runs = Runs::default();
    let fault = loop {
        match file.next_symbol() {
            _ if runs.exceeds(unpacking.room) => return Err(ArchiveError::TooLarge),
            Some(byte @ ..END) => runs.push(byte as u8),
            Some(END) => break (sum(&runs.data) != file.sum).then_some(BAD_CHECKSUM),
            _ => break Some(CUT_SHORT),
        }
    };
    unpacking.add(&unpacking.cpm_name(file.name), runs.data, fault)
}

impl Squeezed<'_> {
    fn parse(bytes: &[u8]) -> Option<Squeezed<'_>> {
        let (&[_, _, low, high], rest) = bytes.split_first_chunk()?;
        let (name, rest) = split_at_zero(rest)?;
        let (&nodes, rest) = rest.split_first_chunk()?;
        let (tree, paths) = rest.split_at_checked(4 * usize::from(u16::from_le_bytes(nodes)))?;
        let (sum, branches) = (u16::from_le_bytes([low, high]), tree.as_chunks().0);
        Some(Squeezed { sum, name, branches, paths: BitReader::new(paths) })
    }

    fn next_symbol(&mut self) -> Option<u16> {
        // An empty file has no tree.
        let mut node = if self.branches.is_empty() { !END } else { 0 };
        while node.cast_signed() >= 0 {
            let branch = 2 * usize::from(node) + usize::from(self.paths.read_bit().ok()?);
            node = u16::from_le_bytes(*self.branches.get(branch)?);
        }
        Some(!node)
    }
}
