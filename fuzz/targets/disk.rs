//! Whatever an image holds, it gives safe names and little data. If a file can be put on it, that file and all others
//! are there afterwards. An input may begin with a diskdef and a line feed.

#![no_main]

use mundart_fuzz::{assert_printable, assert_safe_names};
use mundart_media::disk::{self, Disk, Format, NewFile};

/// 16 MB of gaps, and as much again in blocks.
const MOST_DATA: usize = 32 << 20;
const NEW: NewFile = NewFile { name: "NEW.{}", user: 3, data: &[b'x'; 2176] };

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (format, image) = match bytes.iter().position(|&byte| byte == b'\n').filter(|_| bytes.starts_with(b"diskdef")) {
        Some(end) => (Format::from_diskdef(&String::from_utf8_lossy(&bytes[..end]), None).ok(), &bytes[end + 1..]),
        None => (None, bytes),
    };
    let before = match Disk::read_as(image, format.as_ref()) {
        Ok(disk) => disk,
        Err(error) => return assert_printable(&error.to_string()),
    };
    assert_safe_names(before.files.iter().map(|file| &file.name));
    assert!(before.files.iter().all(|file| !file.name.contains('/')));
    assert!(format.is_some() || before.files.iter().map(|file| file.data.len()).sum::<usize>() <= MOST_DATA);
    let lines = before.files.iter().flat_map(|file| &file.damage).chain(&before.damage);
    lines.chain([&before.description]).for_each(|line| assert_printable(line));

    if !before.is_damaged()
        && let Ok(changed) = disk::put(image, format.as_ref(), &[NEW])
    {
        let after = Disk::read_as(&changed, Some(&before.format)).unwrap();
        let has = |data: &[u8]| after.files.iter().any(|file| file.data.starts_with(data));
        assert!(has(NEW.data) && before.files.iter().all(|file| file.name.starts_with("NEW") || has(&file.data)));
    }
});
