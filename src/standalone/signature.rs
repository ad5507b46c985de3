//! The signature without which macOS on ARM starts no program.
//!
//! The linker has signed mundart *ad hoc*, that is with no key: the signature is only a hash of each page of the file.
//! So a copy with a payload is sound again once its pages have been hashed anew.
//!
//! ```text
//! Mach-O, little-endian   │ header │ commands, one of them with the signature's place │ pages … │ signature │
//! signature, big-endian   │ magic │ length │ count │ type, offset … │ blobs, one of them the directory │
//! directory               │ magic │ … │ flags │ offset of the hashes │ … │ end of the pages │ … │ page size │ … │
//! ```

use sha2::{Digest, Sha256};

const MACH_O: [u8; 4] = [0xCF, 0xFA, 0xED, 0xFE];
const SIGNATURE_COMMAND: usize = 0x1D;
const DIRECTORY_MAGIC: usize = 0xFADE_0C02;
const AD_HOC: usize = 2;
/// The length and the number of the one kind of hash that linkers write.
const SHA_256: [u8; 2] = [32, 2];

/// Renews the signature of `executable`. It gives `None` if there is one that cannot be renewed.
pub(super) fn renew(executable: &mut [u8]) -> Option<()> {
    let Some(start) = executable.starts_with(&MACH_O).then(|| place(executable)).flatten() else { return Some(()) };
    let (pages, signature) = executable.split_at_mut_checked(start)?;
    for index in 0..big(signature, 8)? {
        let offset = big(signature, 16 + 8 * index)?;
        if big(signature, offset)? == DIRECTORY_MAGIC {
            hash(pages, &mut signature[offset..])?;
        }
    }
    Some(())
}

fn word(bytes: &[u8], at: usize) -> Option<[u8; 4]> {
    bytes.get(at..)?.first_chunk().copied()
}

fn big(bytes: &[u8], at: usize) -> Option<usize> {
    word(bytes, at).map(|it| u32::from_be_bytes(it) as usize)
}

/// Where the signature starts.
fn place(executable: &[u8]) -> Option<usize> {
    let little = |at| word(executable, at).map(|it| u32::from_le_bytes(it) as usize);
    let commands = std::iter::successors(Some(32), |&at| Some(at + little(at + 4).filter(|&length| length > 0)?));
    little(commands.take(little(16)?).find(|&at| little(at) == Some(SIGNATURE_COMMAND))? + 8)
}

fn hash(pages: &[u8], directory: &mut [u8]) -> Option<()> {
    let [length, kind, _, page_bits] = word(directory, 36)?;
    if big(directory, 12)? & AD_HOC == 0 || [length, kind] != SHA_256 {
        return None;
    }
    let pages = pages.get(..big(directory, 32)?)?.chunks(1usize.checked_shl(page_bits.into())?);
    let first = big(directory, 16)?;
    let hashes = directory.get_mut(first..first + pages.len() * usize::from(length))?;
    hashes.chunks_mut(length.into()).zip(pages).for_each(|(hash, page)| hash.copy_from_slice(&Sha256::digest(page)));
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// LLVM's linker has made and signed both, from programs that differ only in one word.
    const SIGNED: [&[u8]; 2] = [include_bytes!("../../tests/signed/first"), include_bytes!("../../tests/signed/other")];

    #[test]
    fn a_changed_program_gets_the_signature_that_a_linker_gives_it() {
        let mut changed = SIGNED[0].to_vec();
        let at = changed.windows(5).position(|it| it == b"FIRST").unwrap();
        changed[at..at + 5].copy_from_slice(b"OTHER");
        assert_ne!(changed, SIGNED[1]);
        assert_eq!(renew(&mut changed), Some(()));
        assert_eq!(changed, SIGNED[1]);
    }

    #[test]
    fn a_signature_that_is_cut_short_or_has_a_key_is_refused() {
        let start = place(SIGNED[0]).unwrap();
        for length in start - 1..SIGNED[0].len() {
            assert_eq!(renew(&mut SIGNED[0][..length].to_vec()), None, "{length}");
        }
        let mut keyed = SIGNED[0].to_vec();
        keyed[start + big(&SIGNED[0][start..], 16).unwrap() + 15] &= !(AD_HOC as u8);
        assert_eq!(renew(&mut keyed), None);
    }
}
