//! Writing on the text screen, and what it then looks like.

use mundart_display::{Cell, Colour, Colours, Display, Mode, Terminal};

const YELLOW_ON_BLUE: Colours = Colours { foreground: Colour::Yellow, background: Colour::Blue };

/// A screen of 4 by 3 after `bytes`.
fn after(bytes: &[u8]) -> Display {
    let mut display = Display::new(4, 3);
    display.write(Terminal::basicode(), bytes);
    display
}

#[test]
fn text_wraps_only_when_more_follows() {
    assert_eq!(after(b"abcdef").text(), "abcd\nef\n");
    assert_eq!(after(b"abcd\r\nef").text(), "abcd\nef\n");
    assert_eq!(after(b"abcdefghijkl").text(), "abcd\nefgh\nijkl\n");
    assert_eq!(after(b"abcdefghijkl").screen().cursor(), (3, 2));
    assert_eq!(after(b"abcdefghijklm").text(), "efgh\nijkl\nm\n");
}

#[test]
fn control_codes_move_the_cursor() {
    assert_eq!(after(b"ab\rc\nd").text(), "cb\n d\n");
    assert_eq!(after(b"abcde\x08\x08X").text(), "abcX\ne\n");
    assert_eq!(after(b"abcd\x08X").text(), "abcX\n");
    assert_eq!(after(b"\x08a\tb").text(), "a\nb\n");
    assert_eq!(after(b"a\x00\x07\x1e\x1f\x9bb").text(), "ab\n");
}

#[test]
fn text_is_latin_1_without_trailing_blanks() {
    assert_eq!(after(b"  \r\n \xe4 \r\n ").text(), "\n \u{e4}\n");
    assert_eq!(after(b"  ").text(), "");
}

#[test]
fn sizes_and_the_cursor_are_clamped() {
    let mut display = Display::new(0, usize::MAX);
    display.screen_mut().set_cursor(usize::MAX, usize::MAX);
    assert_eq!(display.screen().cursor(), (0, 254));
    assert_eq!(display.screen().cell(1, 0), None);
    assert_eq!(display.screen().cell(0, usize::MAX), None);
}

#[test]
fn scrolling_brings_in_the_colours_of_the_last_clear() {
    let mut display = after(b"old");
    display.text_mode(YELLOW_ON_BLUE);
    display.screen_mut().set_colours(YELLOW_ON_BLUE.reversed());
    display.write(Terminal::basicode(), b"\n\nx\n");
    assert_eq!(
        display.screen().cell(0, 1),
        Some(Cell { character: 'x', colours: YELLOW_ON_BLUE.reversed(), emphasis: Default::default() })
    );
    assert_eq!(
        display.screen().cell(0, 2),
        Some(Cell { character: ' ', colours: YELLOW_ON_BLUE, emphasis: Default::default() })
    );
}

#[test]
fn each_mode_keeps_the_other_and_counts_as_a_change() {
    let mut display = after(b"hi");
    let before = display.changes();
    display.graphics_mode(Colour::Red);
    assert!(display.changes() > before);
    assert_eq!((display.mode(), display.text().as_str()), (Mode::Graphics, "hi\n"));
    display.text_mode(Colours::PLAIN);
    assert_eq!(display.picture().pixel((0, 0)), Some(Colour::Red));
}

#[test]
fn rendering_shows_glyphs_and_the_cursor() {
    let (yellow, blue) = (Some([255, 255, 0]), Some([0, 0, 255]));
    let mut display = after(b"");
    display.text_mode(YELLOW_ON_BLUE);
    display.write(Terminal::basicode(), b"L");
    let frame = display.render();
    assert_eq!((frame.width(), frame.height()), (32, 27));
    assert_eq!([frame.pixel(1, 2), frame.pixel(6, 2), frame.pixel(12, 4)], [yellow, blue, yellow]);
    display.screen_mut().set_cursor_visible(false);
    assert_eq!(display.render().pixel(12, 4), blue);
}

#[test]
fn a_png_file_has_the_frame_at_twice_the_size() {
    let display = after(b"Png!");
    let mut reader = png::Decoder::new(std::io::Cursor::new(display.png())).read_info().unwrap();
    let mut data = vec![0; 64 * 54 * 3];
    assert_eq!(reader.next_frame(&mut data).map(|info| (info.width, info.height)).unwrap(), (64, 54));
    let frame = display.render();
    for (index, pixel) in data.chunks(3).enumerate() {
        assert_eq!(pixel, frame.pixel(index % 64 / 2, index / 64 / 2).unwrap());
    }
}

#[test]
fn the_last_thousand_rows_that_scrolled_away_are_kept() {
    let mut display = Display::new(4, 2);
    (0..1500).for_each(|number| display.write(Terminal::scp(), format!("{number:4}\x07\r\n").as_bytes()));
    let since = |count| -> Vec<String> {
        display.screen().scrolled_since(count).map(|row| row.iter().map(|cell| cell.character).collect()).collect()
    };
    assert_eq!((display.screen().scrolled(), display.screen().bells()), (1499, 1500));
    assert_eq!(since(1497), ["1497", "1498"]);
    assert_eq!((since(0).len(), &since(0)[0][..]), (1000, " 499"));
}
