//! The two kinds of LZW in crunched files.
//!
//! A code stands for a string. After each but the first, both sides learn a new one: the string before, with the first
//! byte of this one. The versions differ in which code it gets, and both let the packer's hash table show through, so
//! the reader has to keep the same table.

use bitstream_io::BitRead;

use super::runs::Runs;
use crate::lzhuf::Bits;

const CODES: usize = 4096;

/// A string: the code of all but its last byte, unless that is all, and that byte.
#[derive(Clone, Copy)]
pub struct Phrase {
    prefix: Option<usize>,
    last: u8,
}

/// What a code can say.
pub enum Code {
    Phrase(usize),
    /// Forget all that was learnt.
    Reset,
    End,
}

/// The strings that the codes stand for.
pub trait Dictionary {
    /// One that knows the single bytes.
    fn new() -> Self;
    /// Reads the next code, and notes that it is in use.
    fn read(&mut self, bits: &mut Bits) -> Option<Code>;
    /// The string of a code.
    fn get(&self, code: usize) -> Option<Phrase>;
    /// Gives a string a code, if there is one to give.
    fn learn(&mut self, phrase: Phrase);
}

/// Pushes the strings into `runs` until they end, stop making sense, or exceed `limit`.
pub fn expand<D: Dictionary>(bits: &mut Bits, runs: &mut Runs, limit: usize) -> Option<()> {
    let mut dictionary = D::new();
    let (mut previous, mut backwards) = (None, Vec::new());
    while !runs.exceeds(limit) {
        let code = match dictionary.read(bits)? {
            Code::Phrase(code) => code,
            // A packer resets only a dictionary that has learnt something.
            Code::Reset if previous.take().is_some() => {
                dictionary = D::new();
                continue;
            }
            Code::Reset | Code::End => break,
        };
        // The packer is a step ahead, and may use the very string that is about to be learnt.
        let is_new = dictionary.get(code).is_none();
        if is_new {
            dictionary.learn(Phrase { prefix: Some(previous?), last: *backwards.last()? });
        }
        let phrases = std::iter::successors(dictionary.get(code), |phrase| dictionary.get(phrase.prefix?));
        backwards.clear();
        backwards.extend(phrases.map(|phrase| phrase.last));
        let &first = backwards.last()?;
        if previous.is_some() && !is_new {
            dictionary.learn(Phrase { prefix: previous, last: first });
        }
        backwards.iter().rev().for_each(|&byte| runs.push(byte));
        previous = Some(code);
    }
    Some(())
}

/// Version 1: a code has 12 bits, and is its string's place in the hash table. Code 0 is the end.
pub struct Scattered {
    phrases: Vec<Option<Phrase>>,
    /// For each place, where the next string went that collided there.
    overflows: Vec<Option<usize>>,
    free: usize,
}

impl Dictionary for Scattered {
    fn new() -> Self {
        let mut table = Scattered { phrases: vec![None; CODES], overflows: vec![None; CODES], free: CODES - 1 };
        table.phrases[0] = Some(Phrase { prefix: None, last: 0 });
        (0..=u8::MAX).for_each(|last| table.learn(Phrase { prefix: None, last }));
        table
    }

    fn read(&mut self, bits: &mut Bits) -> Option<Code> {
        let code = bits.read::<12, u16>().ok()?;
        Some(if code == 0 { Code::End } else { Code::Phrase(code.into()) })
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
pub struct Recycling {
    phrases: Vec<Phrase>,
    is_used: Vec<bool>,
    slots: Vec<Option<u16>>,
}

impl Recycling {
    const SLOTS: usize = 5003;
    const END: usize = 256;
    const RESET: usize = 257;
    /// The two codes before this one are fillers.
    const FIRST_LEARNT: usize = 260;

    /// The slots that a string is looked for in. Their number is prime, so the path reaches each.
    fn path(phrase: Phrase) -> impl Iterator<Item = usize> {
        let prefix = phrase.prefix.unwrap_or(CODES - 1);
        let step = ((prefix & 0xF) << 8 | (prefix >> 4 ^ usize::from(phrase.last))) + 1;
        (1..=Self::SLOTS).map(move |count| count * step % Self::SLOTS)
    }
}

impl Dictionary for Recycling {
    fn new() -> Self {
        let mut table = Recycling { phrases: Vec::new(), is_used: vec![false; CODES], slots: vec![None; Self::SLOTS] };
        table.is_used[..Self::FIRST_LEARNT].fill(true);
        for code in 0..Self::FIRST_LEARNT {
            table.learn(Phrase { prefix: None, last: code.try_into().unwrap_or(0) });
        }
        table
    }

    fn read(&mut self, bits: &mut Bits) -> Option<Code> {
        let width = ((self.phrases.len() + 1).ilog2() + 1).min(CODES.ilog2());
        loop {
            match usize::from(bits.read_var::<u16>(width).ok()?) {
                Self::END => return Some(Code::End),
                Self::RESET => return Some(Code::Reset),
                code if (Self::END..Self::FIRST_LEARNT).contains(&code) => {}
                code => {
                    self.is_used[code] = true;
                    return Some(Code::Phrase(code));
                }
            }
        }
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
