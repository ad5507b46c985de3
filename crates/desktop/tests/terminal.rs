//! The terminal view, as a terminal emulator sees it.

use mundart_desktop::TerminalView;
use mundart_display::{Colour, Colours, Display, Pen, Terminal};
use vt100::Color;

const PEN: Pen = Pen::new(Colour::White);

/// A display of 40 by 25, and a terminal that shows it.
struct Bench {
    display: Display,
    view: TerminalView,
    terminal: vt100::Parser,
}

impl Bench {
    fn new(columns: u16, rows: u16) -> Self {
        let view = TerminalView::new(columns.into(), rows.into());
        Self { display: Display::new(40, 25), view, terminal: vt100::Parser::new(rows, columns, 100) }
    }

    fn with_picture(columns: u16, rows: u16) -> Self {
        let mut bench = Self::new(columns, rows);
        bench.display.graphics_mode(Colour::Black);
        bench
    }

    fn draw(&mut self) -> &vt100::Screen {
        self.terminal.process(&self.view.draw(&self.display));
        self.terminal.screen()
    }

    fn lines(&mut self) -> Vec<String> {
        self.draw().rows(0, u16::MAX).map(|line| line.trim_end().to_owned()).collect()
    }

    fn write(&mut self, text: &[u8]) {
        self.display.write(Terminal::basicode(), text);
    }
}

#[test]
fn only_changes_are_sent() {
    let mut bench = Bench::new(80, 25);
    bench.write(b"Gr\xfc\xdf");
    assert_eq!(bench.lines()[0], "Grüß");
    assert_eq!(bench.view.draw(&bench.display), b"");
    bench.write(b"e");
    assert_eq!(bench.view.draw(&bench.display), b"e");
}

#[test]
fn earlier_output_moves_into_the_history() {
    let mut bench = Bench::new(80, 25);
    bench.terminal.process(b"$ mundart game\r\n");
    assert_eq!(bench.lines().concat(), "");
    bench.terminal.screen_mut().set_scrollback(100);
    assert!(bench.terminal.screen().contents().starts_with("$ mundart game"));
}

#[test]
fn colours_are_the_terminals_own_until_one_is_chosen() {
    let mut bench = Bench::new(80, 25);
    bench.display.screen_mut().set_colours(Colours::PLAIN.reversed());
    bench.write(b"a");
    let cell = bench.draw().cell(0, 0).unwrap();
    assert_eq!((cell.fgcolor(), cell.bgcolor(), cell.inverse()), (Color::Default, Color::Default, true));

    bench.display.text_mode(Colours { foreground: Colour::Yellow, background: Colour::Blue });
    let cell = bench.draw().cell(0, 0).unwrap();
    assert_eq!((cell.fgcolor(), cell.bgcolor(), cell.inverse()), (Color::Idx(226), Color::Idx(21), false));
}

#[test]
fn a_short_terminal_follows_the_cursor() {
    let mut bench = Bench::new(40, 24);
    for number in 1..=30 {
        bench.write(format!("\r\n{number:40}").as_bytes());
        bench.draw();
    }
    assert!(bench.lines().iter().eq(bench.display.text().lines().skip(1)));
    assert_eq!(bench.draw().cursor_position(), (23, 39));
    bench.display.screen_mut().set_cursor(0, 0);
    assert!(bench.lines().iter().eq(bench.display.text().lines().take(24)));
}

#[test]
fn a_picture_is_braille_in_its_own_shape() {
    let mut bench = Bench::with_picture(80, 24);
    bench.display.picture_mut().line((0, 0), (319, 0), PEN);
    bench.display.picture_mut().point((319, 239), PEN);
    let lines = bench.lines();
    assert_eq!(lines[0], "⠉".repeat(64));
    assert_eq!(lines[23], format!("{:>64}", "⢀"));
}

#[test]
fn text_on_a_picture_stays_text() {
    let mut bench = Bench::with_picture(80, 24);
    bench.display.picture_mut().text((40, 16), b"High score", PEN);
    bench.display.picture_mut().text((40, 24), b"42", PEN);
    let lines = bench.lines();
    assert_eq!(lines[2..4], ["        High score", "        42"]);
    assert!(lines.concat().is_ascii());
}

#[test]
fn leaving_puts_a_visible_cursor_below_the_picture() {
    let mut bench = Bench::with_picture(80, 24);
    assert_eq!(bench.view.leave(), b"");
    bench.display.picture_mut().line((9, 0), (9, 99), PEN);
    assert!(bench.draw().hide_cursor());
    bench.terminal.process(&bench.view.leave());
    assert!(!bench.terminal.screen().hide_cursor());
    assert_eq!(bench.terminal.screen().cursor_position(), (10, 0));
}

#[test]
fn a_new_size_is_drawn_afresh_however_odd() {
    let mut bench = Bench::with_picture(80, 24);
    bench.display.picture_mut().text((-3, 236), &[b'x'; 50], PEN);
    for (columns, rows) in [(0, 0), (1, 50), (usize::MAX, 1), (7, 3), (161, 61)] {
        bench.view.resize(columns, rows);
        assert!(bench.view.draw(&bench.display).contains(&b'x'));
        bench.view.draw(&Display::new(40, 25));
    }
}
