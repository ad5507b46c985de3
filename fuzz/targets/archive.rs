//! Whatever an archive holds, it stays within its limit and gives safe names.

#![no_main]

use mundart_fuzz::{assert_printable, assert_safe_names};
use mundart_media::archive;

const LIMIT: usize = 1 << 18;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match archive::open_within("a.gz", bytes, LIMIT) {
        None => assert!(!archive::is_archive(bytes)),
        Some(Err(error)) => assert_printable(&error.to_string()),
        Some(Ok(found)) => {
            assert!(found.members.iter().map(|member| member.data.len()).sum::<usize>() <= LIMIT);
            assert_safe_names(found.members.iter().map(|member| &member.name));
            found.members.iter().flat_map(|member| &member.damage).for_each(|line| assert_printable(line));
        }
    }
});
