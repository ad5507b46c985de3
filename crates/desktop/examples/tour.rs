//! Shows a text screen and a picture, and plays a chord.
//!
//! In a window, each key is named on the screen, F1 and F2 choose text and picture, and Escape ends the tour. With no
//! display, the two appear in turn on a terminal of 80 by 24.

use mundart_desktop::{Event, Speaker, TerminalView, Window};
use mundart_display::{Colour, Colours, Display, Ink, Pen, Terminal};
use std::io::{self, Write};
use std::thread;
use std::time::Duration;

fn main() -> io::Result<()> {
    let speaker = Speaker::open();
    if let Some(speaker) = &speaker {
        for frequency in [440.0, 554.4, 659.3] {
            speaker.play(frequency, Duration::from_millis(300), 0.5);
        }
    }
    let mut display = Display::new(40, 25);
    match Window::open(mundart_desktop::Look::titled("mundart")) {
        Some(window) => in_window(window, &mut display),
        None => in_terminal(&mut display)?,
    }
    Ok(())
}

fn in_window(mut window: Window, display: &mut Display) {
    write_text(display);
    loop {
        window.show(display, true);
        for event in window.pump(Duration::MAX) {
            match event {
                Event::Closed | Event::Escape => return,
                Event::Function(1) => write_text(display),
                Event::Function(2) => draw_picture(display),
                other => {
                    let latin_1: Vec<_> = format!("{other:?} ").chars().map(|c| c.try_into().unwrap_or(b'?')).collect();
                    display.write(Terminal::basicode(), &latin_1);
                }
            }
        }
    }
}

fn in_terminal(display: &mut Display) -> io::Result<()> {
    let mut view = TerminalView::new(80, 24);
    let mut stdout = io::stdout();
    for scene in [write_text, draw_picture] {
        scene(display);
        stdout.write_all(&view.draw(display))?;
        stdout.flush()?;
        thread::sleep(Duration::from_secs(2));
    }
    stdout.write_all(&view.leave())
}

fn write_text(display: &mut Display) {
    let colours = Colours { foreground: Colour::White, background: Colour::Blue };
    display.text_mode(colours);
    let write = |display: &mut Display, text: &[u8]| display.write(Terminal::basicode(), text);
    write(display, &Vec::from_iter((b' '..=b'~').chain(0xA0..=0xFF).chain(*b"\r\n\n")));
    for foreground in Colour::ALL {
        display.screen_mut().set_colours(Colours { foreground, background: Colour::Black }.reversed());
        write(display, format!(" {} ", foreground as u8).as_bytes());
    }
    display.screen_mut().set_colours(colours);
    write(display, b"\r\n\n");
}

fn draw_picture(display: &mut Display) {
    let white = Pen::new(Colour::White);
    display.graphics_mode(Colour::Black);
    let picture = display.picture_mut();
    picture.text((8, 0), b"Circles, lines and text", white);
    picture.line((-1000, 120), (1000, 120), white.with_dashes(0xFF00));
    picture.circle((100, 120), 90, Pen::new(Colour::Yellow));
    picture.arc((100, 120), 60, 0, 270, Pen::new(Colour::Cyan));
    for step in 0..6 {
        picture.line((319, 20), (200 + 20 * step, 110), Pen::new(Colour::Magenta));
    }
    for y in 170..220 {
        picture.line((210, y), (309, y), Pen::new(Colour::Green));
    }
    picture.text((236, 190), b"Erased", white.with_ink(Ink::Erase));
}
