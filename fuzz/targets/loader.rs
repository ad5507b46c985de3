//! The way from any file to a listing: containers, encodings, tidying, and telling the dialect. Whatever the bytes, it
//! ends with a program or a refusal.

#![no_main]

use mundart_intake::{Alphabet, Container, Intake};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Audio has a target of its own.
    if mundart_media::tape::is_audio(bytes) {
        return;
    }
    if let Some(Ok(container)) = Container::open("P", bytes) {
        _ = container.pick(&container.programs(), "1").map(|item| container.beside(item));
        container.items.iter().for_each(|item| mundart_fuzz::assert_printable(&item.name));
    }
    let mut alphabet = Alphabet::default();
    if let Ok(source) = Intake::new(None).read("P", bytes, &mut alphabet) {
        _ = (source.expect_program(), source.expect_whole(), source.terminal(None), source.omissions().count());
        _ = (source.listing(), source.stored(&alphabet));
    }
});
