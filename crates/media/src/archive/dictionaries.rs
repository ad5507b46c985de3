//! The two kinds of LZW in crunched files. Both let the packer's hash table show through, so the reader has to keep
//! the same table.

use bitstream_io::BitRead;

use crate::compression::lzhuf::Bits;
use crate::compression::lzw::{self, Dictionary, Phrase};

const CODES: usize = 4096;

/// Hands each string to `take`, until they end, stop making sense, or it wants no more.
pub fn expand(bits: &mut Bits, is_first_version: bool, mut take: impl FnMut(&[u8]) -> bool) {
    if is_first_version {
        lzw::expand(&mut Scattered::new(bits), take);
        return;
    }
    loop {
        let mut dictionary = Recycling::new(bits);
        lzw::expand(&mut dictionary, &mut take);
        // A packer starts afresh only with a dictionary that has learnt something.
        if !dictionary.was_reset || dictionary.phrases.len() == FIRST_LEARNT {
            return;
        }
    }
}

/// Version 1: a code has 12 bits, and is its string's place in the hash table. Code 0 is the end.
struct Scattered<'a, 'b> {
    bits: &'a mut Bits<'b>,
    phrases: Vec<Option<Phrase>>,
    /// For each place, where the next string went that collided there.
    overflows: Vec<Option<usize>>,
    free: usize,
}

impl<'a, 'b> Scattered<'a, 'b> {
    fn new(bits: &'a mut Bits<'b>) -> Self {
        let mut table = Scattered { bits, phrases: vec![None; CODES], overflows: vec![None; CODES], free: CODES - 1 };
        table.phrases[0] = Some(Phrase { prefix: None, last: 0 });
        (0..=u8::MAX).for_each(|last| table.learn(Phrase { prefix: None, last }));
        table
    }
}

impl Dictionary for Scattered<'_, '_> {
    fn next_code(&mut self) -> Option<usize> {
        self.bits.read::<12, u16>().ok().filter(|&code| code != 0).map(usize::from)
    }

    fn get(&self, code: usize) -> Option<Phrase> {
        self.phrases[code]
    }

    fn learn(&mut self, phrase: Phrase) {
        /// How far from a collision the search for a free place begins.
        const LEAP: usize = 101;
        let Some(free) = self.free.checked_sub(1) else { return };
        // The hash is the middle of a square. A single byte's prefix counts as -1.
        let key = (phrase.prefix.map_or(0, |prefix| prefix + 1) + usize::from(phrase.last)).checked_sub(1);
        let home = key.map_or(0x800, |key| ((key | 0x800).pow(2) >> 6) % CODES);
        let mut place = std::iter::successors(Some(home), |&place| self.overflows[place]).last().unwrap_or(home);
        if self.phrases[place].is_some() {
            let spare = (place + LEAP..).map(|at| at % CODES).find(|&at| self.phrases[at].is_none());
            self.overflows[place] = spare;
            place = spare.unwrap_or(place);
        }
        (self.phrases[place], self.free) = (Some(phrase), free);
    }
}

/// Version 2: codes are given in order, and grow from 9 to 12 bits. When all are taken, a new string gets the first
/// code on its path through the hash table that has never been used.
struct Recycling<'a, 'b> {
    bits: &'a mut Bits<'b>,
    phrases: Vec<Phrase>,
    is_used: Vec<bool>,
    slots: Vec<Option<u16>>,
    was_reset: bool,
}

const SLOTS: usize = 5003;
const END: usize = 256;
const RESET: usize = 257;
/// The two codes before this one are fillers.
const FIRST_LEARNT: usize = 260;

impl<'a, 'b> Recycling<'a, 'b> {
    fn new(bits: &'a mut Bits<'b>) -> Self {
        let (is_used, slots) = (vec![false; CODES], vec![None; SLOTS]);
        let mut table = Recycling { bits, phrases: Vec::new(), is_used, slots, was_reset: false };
        table.is_used[..FIRST_LEARNT].fill(true);
        for code in 0..FIRST_LEARNT {
            table.learn(Phrase { prefix: None, last: code.try_into().unwrap_or(0) });
        }
        table
    }

    /// The slots that a string is looked for in. Their number is prime, so the path reaches each.
    fn path(phrase: Phrase) -> impl Iterator<Item = usize> {
        let prefix = phrase.prefix.unwrap_or(CODES - 1);
        let step = ((prefix & 0xF) << 8 | (prefix >> 4 ^ usize::from(phrase.last))) + 1;
        (1..=SLOTS).map(move |count| count * step % SLOTS)
    }
}

impl Dictionary for Recycling<'_, '_> {
    fn next_code(&mut self) -> Option<usize> {
        let width = ((self.phrases.len() + 1).ilog2() + 1).min(CODES.ilog2());
        let mut codes = std::iter::from_fn(|| self.bits.read_var::<u16>(width).ok().map(usize::from));
        let code = codes.find(|code| !(RESET + 1..FIRST_LEARNT).contains(code))?;
        self.is_used[code] = true;
        self.was_reset = code == RESET;
        (code != END && code != RESET).then_some(code)
    }

    fn get(&self, code: usize) -> Option<Phrase> {
        self.phrases.get(code).copied()
    }

    fn learn(&mut self, phrase: Phrase) {
        if self.phrases.len() == CODES {
            let mut met = Self::path(phrase).map_while(|slot| self.slots[slot]).map(usize::from);
            if let Some(code) = met.find(|&code| !self.is_used[code]) {
                self.phrases[code] = phrase;
            }
        } else if let Some(slot) = Self::path(phrase).find(|&slot| self.slots[slot].is_none()) {
            self.slots[slot] = Some(self.phrases.len() as u16);
            self.phrases.push(phrase);
        }
    }
}
