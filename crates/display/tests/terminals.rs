//! Each terminal's codes, on a screen of 6 by 3. The expectations are model-derived from the terminals' manuals.

use mundart_display::{Colour, Colours, Display, TERMINALS, Terminal};

/// The screen after it has been filled and then sent `bytes`.
fn display(terminal: &str, bytes: &[u8]) -> Display {
    let mut display = Display::new(6, 3);
    display.write(Terminal::named(terminal).unwrap(), &[b"abcd\r\nefgh\r\nijkl", bytes].concat());
    display
}

#[test]
fn each_terminal_clears_addresses_and_erases_in_its_own_way() {
    for (terminal, clear, address, erase_row) in [
        ("scp", &b"\x0C"[..], &b"\x1B\x81\x82"[..], &b"\x16"[..]),
        ("kaypro", b"\x1A", b"\x1B=!\"", b"\x18"),
        ("osborne", b"\x1A", b"\x1B=!\"", b"\x1BT"),
        ("televideo", b"\x1B*", b"\x1B=!\"", b"\x1BT"),
        ("vt52", b"\x1BH\x1BJ", b"\x1BY!\"", b"\x1BK"),
        ("h19", b"\x1BE", b"\x1BY!\"", b"\x1BK"),
        ("ansi", b"\x1B[2J\x1B[H", b"\x1B[2;3H", b"\x1B[K"),
    ] {
        assert_eq!(display(terminal, &[clear, b"X"].concat()).text(), "X\n", "{terminal}");
        assert_eq!(display(terminal, &[address, b"X", erase_row].concat()).text(), "abcd\nefX\nijkl\n", "{terminal}");
    }
}

#[test]
fn rows_and_cells_are_inserted_and_deleted() {
    assert_eq!(display("scp", b"\x01\n\x17").text(), "abcd\n\nefgh\n");
    assert_eq!(display("kaypro", b"\x1E\x1BR").text(), "efgh\nijkl\n");
    assert_eq!(display("televideo", b"\x1E\x1BQ\n\x1BW").text(), " abcd\nfgh\nijkl\n");
    assert_eq!(display("vt52", b"\x1BH\x1BI").text(), "\nabcd\nefgh\n");
    assert_eq!(display("ansi", b"\x1B[2;2H\x1B[99999P\x1B[B\x1B[99999L").text(), "abcd\ne\n");
}

#[test]
fn a_sequence_that_is_not_obeyed_leaves_nothing_behind() {
    for sequence in ["[?7l", "[>0;1c", "[1 q", "(B", "#8", "]0;title\x07", "]52;c;QQ==\x1B\\", "Pq#0\x1B\\", "Z"] {
        assert_eq!(display("scp", format!("\x1B{sequence}X").as_bytes()).text(), "abcd\nefgh\nijklX\n", "{sequence:?}");
    }
    assert_eq!(display("scp", b"\x1B_never ended\r\nX").text(), "efgh\nijkl\nX\n");
}

#[test]
fn looks_reach_the_cells() {
    let cell = |terminal, bytes: &[u8]| display(terminal, &[bytes, b"X"].concat()).screen().cell(4, 2).unwrap();
    assert_eq!(cell("scp", b"\x85").colours, Colours::PLAIN.reversed());
    assert_eq!(cell("kaypro", b"\x1BB0\x1BC0").colours, Colours::PLAIN);
    assert_eq!(cell("ansi", b"\x1B[1;31;44m").colours, Colours { foreground: Colour::Red, background: Colour::Blue });
    assert_eq!(cell("ansi", b"\x1B[38;5;226m").colours.foreground, Colour::Yellow);
    assert!(cell("osborne", b"\x1Bl").emphasis.is_underlined && cell("scp", b"\x86").emphasis.is_bright);
}

#[test]
fn no_bytes_put_a_control_character_on_the_screen() {
    let pairs: Vec<u8> = (0..=u16::MAX).flat_map(|pair| [0x1B, pair as u8, (pair >> 8) as u8]).collect();
    for terminal in TERMINALS {
        let mut display = Display::new(255, 255);
        display.write(terminal, &pairs[..3 * 256]);
        display.write(terminal, &pairs[3 * 256 * 0x9B..][..3 * 256]);
        assert!(!display.text().contains(|it: char| it.is_control() && it != '\n'), "{}", terminal.name());
    }
}
