//! LZW. A code stands for a string. After each but the first, packer and reader learn a new one: the string before,
//! with the first byte of this one. Programs differ in which code it gets, and in how codes are stored.

/// A string, as a shorter one and a byte.
#[derive(Clone, Copy)]
pub struct Phrase {
    /// The code of all but the last byte, unless that is all.
    pub prefix: Option<usize>,
    /// The last byte.
    pub last: u8,
}

/// A stream of codes, and the strings that they stand for.
pub trait Dictionary {
    /// The next code, unless they have ended.
    fn next_code(&mut self) -> Option<usize>;
    /// The string of a code.
    fn get(&self, code: usize) -> Option<Phrase>;
    /// Gives a string a code, if there is one to give.
    fn learn(&mut self, phrase: Phrase);
}

/// Hands each string to `take` for as long as that wants more. Gives `None` if a code makes no sense.
pub fn expand(dictionary: &mut impl Dictionary, mut take: impl FnMut(&[u8]) -> bool) -> Option<()> {
    let (mut previous, mut string) = (None, Vec::new());
    while let Some(code) = dictionary.next_code() {
        // The packer is a step ahead, and may use the very string that is about to be learnt.
        let is_new = dictionary.get(code).is_none();
        if is_new {
            dictionary.learn(Phrase { prefix: Some(previous?), last: *string.first()? });
        }
        let phrases = std::iter::successors(dictionary.get(code), |phrase| dictionary.get(phrase.prefix?));
        string.clear();
        string.extend(phrases.map(|phrase| phrase.last));
        string.reverse();
        let &first = string.first()?;
        if previous.is_some() && !is_new {
            dictionary.learn(Phrase { prefix: previous, last: first });
        }
        if !take(&string) {
            break;
        }
        previous = Some(code);
    }
    Some(())
}
