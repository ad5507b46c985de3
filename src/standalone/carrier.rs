//! Where an executable carries its payload.
//!
//! mundart's own file has a *berth*, a stretch of constant data that is empty until `compile` fills it in a copy. So the
//! payload is a part of the program, which `strip` keeps and a signature covers. One that is too large is appended, and
//! the berth only says so; such an executable knows when it has lost its end.
//!
//! ```text
//! empty      │ BERTH_MARK │ 0 : 8      │ mundart's version │ 0 … │
//! berth      │ BERTH_MARK │ length : 8 │ payload, if it fits … │
//! appended   │ executable │ payload │ length : 8 │ END_MARK │ perhaps a signature │
//! ```
//!
//! The first release had no berth, and always appended.

use std::hint::black_box;
use std::io;

const BERTH_MARK: [u8; 24] = *b"\xFE\x01MUNDART PAYLOAD 1\r\n\x1A\0\xFF";
const HEADER: usize = BERTH_MARK.len() + size_of::<u64>();
const ROOM: usize = 256 << 10;
const END_MARK: [u8; 8] = *b"\0mundart";

static BERTH: [u8; HEADER + ROOM] = {
    let mut berth = [0; HEADER + ROOM];
    berth.split_at_mut(BERTH_MARK.len()).0.copy_from_slice(&BERTH_MARK);
    let version = env!("CARGO_PKG_VERSION").as_bytes();
    berth.split_at_mut(HEADER).1.split_at_mut(version.len()).0.copy_from_slice(version);
    berth
};

/// The compiler must not rely on what it has put there, nor put the mark anywhere else.
fn berth() -> &'static [u8] {
    black_box(&BERTH)
}

fn find_berth(executable: &[u8]) -> Option<usize> {
    let mark = &berth()[..BERTH_MARK.len()];
    executable
        .windows(mark.len())
        .position(|it| it[0] == mark[0] && it == mark)
        .filter(|at| at + HEADER + ROOM <= executable.len())
}

fn length(berth: &[u8]) -> usize {
    berth[BERTH_MARK.len()..].first_chunk().map_or(0, |&bytes| u64::from_le_bytes(bytes) as usize)
}

pub(super) fn own_file() -> io::Result<Vec<u8>> {
    std::env::current_exe().and_then(std::fs::read)
}

/// The version of `executable`, if that is mundart itself.
pub(super) fn release_of(executable: &[u8]) -> Option<&str> {
    let berth = Some(&executable[find_berth(executable)?..]).filter(|berth| length(berth) == 0)?;
    std::ffi::CStr::from_bytes_until_nul(&berth[HEADER..]).ok()?.to_str().ok().filter(|it| !it.is_empty())
}

/// Has a copy of mundart carry `payload`. It gives `None` if that has no berth.
pub(super) fn load(mut executable: Vec<u8>, payload: &[u8]) -> Option<Vec<u8>> {
    let (start, length) = (find_berth(&executable)?, (payload.len() as u64).to_le_bytes());
    executable[start + BERTH_MARK.len()..start + HEADER].copy_from_slice(&length);
    if payload.len() <= ROOM {
        executable[start + HEADER..][..payload.len()].copy_from_slice(payload);
    } else {
        executable.extend([payload, &length, &END_MARK].concat());
    }
    Some(executable)
}

/// What this executable carries, or `None` if it is mundart itself. It is empty if it has been lost.
pub(super) fn own() -> Option<Vec<u8>> {
    match length(berth()) {
        0 => None,
        length @ ..=ROOM => Some(berth()[HEADER..][..length].into()),
        _ => Some(own_file().ok().and_then(|file| payload_of(&file).map(Into::into)).unwrap_or_default()),
    }
}

/// What another executable carries.
pub(super) fn payload_of(executable: &[u8]) -> Option<&[u8]> {
    let berth = find_berth(executable).filter(|_| !executable.ends_with(&END_MARK)).map(|start| &executable[start..]);
    let wanted = berth.map(length);
    if let (Some(berth), Some(length @ ..=ROOM)) = (berth, wanted) {
        return berth.get(HEADER..HEADER + length).filter(|_| length > 0);
    }
    let end = executable.windows(END_MARK.len()).rposition(|it| it == END_MARK)?;
    let (before, length) = executable[..end].split_last_chunk()?;
    let length =
        usize::try_from(u64::from_le_bytes(*length)).ok().filter(|&it| wanted.is_none_or(|wanted| wanted == it))?;
    before.get(before.len().checked_sub(length)?..)
}
