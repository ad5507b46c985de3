//! What the contents of the files say for a layout.
//!
//! A directory that fits in one sector looks the same under every skew, and any directory looks the same whether the
//! sides alternate or not. But a wrong layout tears the files, and the tears show:
//!
//! - A file takes in records that were never written, or text turns into code and back.
//! - The four bytes around a join between two records are a run that occurs nowhere else on the disk. Around a true
//!   join they mostly do occur, since programs and texts repeat themselves.
//!
//! The middle of each record serves as a control: it shows how often a true join is familiar in this kind of file.
//! Without it, a layout would win by reading whatever repeats itself most, such as the remains of erased texts.

use std::collections::BTreeMap;

use super::candidate::Candidate;
use super::container::Medium;
use super::entry::{FREE, Name};
use super::files;
use super::format::RECORD;
use super::volume::{Record, is_uniform};

/// The points against a join that is unfamiliar although its control is not, and for one the other way round.
const STRANGE_JOIN: i64 = 2;
/// The points against a record that does not belong after the one before.
const TEAR: i64 = 4;
/// The points against a record that was never written, or that the image lacks.
const UNWRITTEN: i64 = 2;
/// The points against a text that ends early, or not at all.
const MISPLACED_END: i64 = 3;
/// The points against a layout that tears files throughout.
const TORN: i64 = 40;
/// The points, and the joins of each kind, that one file may put on the scale, so that a single odd one cannot tip it.
const POINTS_PER_FILE: i64 = 24;
const JOINS_PER_FILE: usize = 40;
/// The familiar controls that it takes to confirm a layout.
const ENOUGH: usize = 12;
const END_OF_TEXT: u8 = 0x1A;
const MIDDLE: usize = RECORD / 2;

/// The runs of four bytes that occur within the records of a medium, apart from those around their middles.
pub struct Vocabulary(Vec<u64>);

/// The files as one layout gives them.
pub struct Content<'a> {
    files: BTreeMap<(u8, Name), Vec<Piece<'a>>>,
    /// The joins from one sector to another, and from one track to another.
    joins: [Tally; 2],
}

/// One record of a file.
struct Piece<'a> {
    bytes: &'a [u8],
    /// Whether it begins the file, or lies elsewhere than right behind the one before.
    is_jump: bool,
    /// The points against its join with the one before.
    join: i64,
    /// The points against the record itself.
    own: i64,
}

/// How many joins were looked at, and how many of them and of their controls were familiar.
#[derive(Clone, Copy, Default)]
struct Tally {
    count: usize,
    joins: usize,
    controls: usize,
}

impl Vocabulary {
    const BITS: u32 = 26;

    /// Learns the runs of `medium`.
    pub fn of(medium: &Medium) -> Vocabulary {
        let mut vocabulary = Vocabulary(vec![0; 1 << (Self::BITS - 6)]);
        let stretches: Vec<&[u8]> = match medium {
            Medium::Raw(image) => vec![image],
            Medium::Addressed { sectors, .. } => sectors.iter().map(|(_, sector)| &sector.data[..]).collect(),
        };
        for half in stretches.iter().flat_map(|bytes| bytes.chunks(MIDDLE)).filter(|half| !is_uniform(half)) {
            for (word, bit) in half.array_windows().map(|&run| Self::place(run)) {
                vocabulary.0[word] |= bit;
            }
        }
        vocabulary
    }

    /// Whether the end of `before` and the start of `after` occur together.
    fn knows(&self, before: &[u8], after: &[u8]) -> bool {
        let ([.., a, b], [c, d, ..]) = (before, after) else { return false };
        let (word, bit) = Self::place([*a, *b, *c, *d]);
        self.0[word] & bit != 0
    }

    fn place(run: [u8; 4]) -> (usize, u64) {
        let hash = u32::from_le_bytes(run).wrapping_mul(0x9E37_79B1) >> (32 - Self::BITS);
        (hash as usize / 64, 1 << (hash % 64))
    }
}

impl<'a> Content<'a> {
    /// Reads the files of `candidate`.
    pub fn of(candidate: &Candidate<'a>, vocabulary: &Vocabulary) -> Content<'a> {
        let (volume, mut content) = (candidate.volume, Content { files: BTreeMap::new(), joins: Default::default() });
        for file in files::chains(candidate) {
            let parts = file.entries().map(|entry| {
                let blocks = entry.used_blocks().filter(|&block| block < volume.layout.format.blocks);
                blocks.flat_map(|block| volume.records(block..block + 1)).take(entry.records)
            });
            let records: Vec<Record> = parts.flatten().collect();
            let befores = [None].into_iter().chain(records.iter().map(Some));
            let pieces = befores.zip(&records).enumerate().map(|(index, (before, this))| Piece {
                own: own_cost(this.bytes, index + 1 == records.len()),
                bytes: this.bytes,
                is_jump: before.is_none_or(|before| before.place + RECORD != this.place),
                join: join_cost(before.map(|before| before.bytes), this.bytes, vocabulary),
            });
            content.files.insert(file.key(), pieces.collect());
            content.count_joins(&records, vocabulary);
        }
        content
    }

    fn count_joins(&mut self, records: &[Record], vocabulary: &Vocabulary) {
        let earlier = self.joins;
        for [before, after] in records.array_windows().filter(|[before, after]| before.address != after.address) {
            let is_new_track =
                (before.address.cylinder, before.address.side) != (after.address.cylinder, after.address.side);
            let (tally, earlier) = (&mut self.joins[usize::from(is_new_track)], earlier[usize::from(is_new_track)]);
            // Padding joins with anything, and the records of a data file need not join at all.
            let is_telling = |half: &[u8]| matches!(half, [.., a, b] if a != b);
            if let (Some((first, second)), RECORD) = (before.bytes.split_at_checked(MIDDLE), after.bytes.len())
                && is_telling(first)
                && is_telling(second)
                && !second.ends_with(b"\r\n")
                && tally.count < earlier.count + JOINS_PER_FILE
            {
                tally.count += 1;
                tally.joins += usize::from(vocabulary.knows(second, after.bytes));
                tally.controls += usize::from(vocabulary.knows(first, second));
            }
        }
    }

    /// By how many points this beats `other`, on the records that both have. Where neither jumps, a join is as
    /// good in a wrong place as in the right one.
    pub fn lead_over(&self, other: &Content) -> i64 {
        let lead = |(ours, theirs): (&Vec<Piece>, &Vec<Piece>)| {
            let pairs = || ours.iter().zip(theirs);
            let jumps = pairs().filter(|(ours, theirs)| ours.is_jump || theirs.is_jump);
            let joins: i64 = jumps.map(|(ours, theirs)| theirs.join - ours.join).sum();
            let records: i64 = pairs().map(|(ours, theirs)| theirs.own - ours.own).sum();
            (joins + records).clamp(-POINTS_PER_FILE, POINTS_PER_FILE)
        };
        let files: i64 =
            self.files.iter().filter_map(|(key, ours)| Some((ours, other.files.get(key)?))).map(lead).sum();
        files + TORN * (i64::from(other.is_torn()) - i64::from(self.is_torn()))
    }

    /// Whether both have the same files with the same bytes.
    pub fn is_same(&self, other: &Content) -> bool {
        let is_same = |(ours, theirs): (&Vec<Piece>, &Vec<Piece>)| {
            ours.iter().map(|piece| piece.bytes).eq(theirs.iter().map(|piece| piece.bytes))
        };
        self.files.keys().eq(other.files.keys()) && self.files.values().zip(other.files.values()).all(is_same)
    }

    /// Whether the sectors or the tracks join far worse than they should, and than chance explains. On real disks the
    /// familiar joins are seldom fewer than three for four familiar controls.
    pub fn is_torn(&self) -> bool {
        let least = |controls: f64| 0.75 * controls - 2.4 * controls.sqrt();
        self.joins.iter().any(|tally| (tally.joins as f64) < least(tally.controls as f64))
    }

    /// Whether there are enough joins to see that they hold.
    pub fn is_confirmed(&self) -> bool {
        self.joins[0].controls >= ENOUGH && !self.is_torn()
    }
}

/// The points against a record for what it holds. A text ends in the last record of its file, and not before.
fn own_cost(record: &[u8], is_last: bool) -> i64 {
    if record.is_empty() || record == [FREE; RECORD] {
        return UNWRITTEN;
    }
    let is_padded = || record.ends_with(&[END_OF_TEXT; 4]) || record.ends_with(&[0; 4]);
    let begins_as_text = || record.get(..4).is_some_and(|start| start[0] != END_OF_TEXT && is_text(start));
    let ends_text = || record.contains(&END_OF_TEXT) && is_text(record) && is_padded() && begins_as_text();
    let goes_on = || !record.contains(&END_OF_TEXT) && !record.ends_with(b"\n") && is_text(record);
    if is_last && goes_on() || !is_last && ends_text() { MISPLACED_END } else { 0 }
}

/// The points against a record that follows `before`, or begins a file.
fn join_cost(before: Option<&[u8]>, record: &[u8], vocabulary: &Vocabulary) -> i64 {
    let Some(fill) = record.first() else { return 0 };
    if is_uniform(record) {
        // A file may hold a stretch of one byte, but hardly one that begins just with a record.
        return if before.is_some_and(|before| before.last() == Some(fill)) { 0 } else { TEAR };
    }
    let Some((before, (first, second))) = before.and_then(|bytes| Some((bytes, bytes.split_at_checked(MIDDLE)?)))
    else {
        return 0;
    };
    let is_familiar = vocabulary.knows(before, record);
    let ends_text =
        || is_text(before) && (before.contains(&END_OF_TEXT) || !record.get(..MIDDLE / 8).is_some_and(is_text));
    if !is_familiar && (is_uniform(before) || ends_text()) {
        return TEAR;
    }
    STRANGE_JOIN * (i64::from(vocabulary.knows(first, second)) - i64::from(is_familiar))
}

/// Whether the bytes are text up to its end, if that is among them. WordStar sets top bits.
fn is_text(bytes: &[u8]) -> bool {
    let mut text = bytes.iter().take_while(|&&byte| byte != END_OF_TEXT);
    text.all(|byte| matches!(byte & 0x7F, b' '..=b'~' | b'\t'..=b'\r'))
}
