//! Drawing on the picture.

use mundart_display::{Colour, Display, Ink, Pen, Picture, Point};

const PEN: Pen = Pen::new(Colour::White);
const ERASER: Pen = PEN.with_ink(Ink::Erase);
const INVERTER: Pen = PEN.with_ink(Ink::Invert);

fn blank() -> Picture {
    Display::new(1, 1).picture().clone()
}

/// The pixels that `draw` changes on a blank picture, row by row.
fn drawn(draw: impl FnOnce(&mut Picture)) -> Vec<Point> {
    let mut picture = blank();
    draw(&mut picture);
    lit(&picture)
}

fn lit(picture: &Picture) -> Vec<Point> {
    let all = (0..Picture::HEIGHT).flat_map(|y| (0..Picture::WIDTH).map(move |x| (x, y)));
    all.filter(|&at| picture.pixel(at) != Some(picture.background())).collect()
}

fn legible(picture: &Picture) -> String {
    picture.lift_text().1.iter().map(|label| char::from(label.character)).collect()
}

#[test]
fn a_line_includes_both_ends() {
    assert_eq!(drawn(|p| p.line((1, 1), (4, 2), PEN)), [(1, 1), (2, 1), (3, 2), (4, 2)]);
    assert_eq!(drawn(|p| p.line((1, 4), (2, 1), PEN)), [(2, 1), (2, 2), (1, 3), (1, 4)]);
    assert_eq!(drawn(|p| p.line((7, 7), (7, 7), PEN)), [(7, 7)]);
}

#[test]
fn a_line_can_be_erased_from_its_other_end() {
    let mut picture = blank();
    for end in (-9..9).flat_map(|x| (-9..9).map(move |y| (50 + x, 50 + y))) {
        picture.line((50, 50), end, PEN);
        picture.line(end, (50, 50), ERASER);
    }
    assert_eq!(lit(&picture), []);
}

#[test]
fn dashes_count_from_the_start_even_outside_the_picture() {
    let pen = PEN.with_dashes(0b1101_0000_0000_0000);
    assert_eq!(drawn(|p| p.line((17, 0), (0, 0), pen)), [(0, 0), (1, 0), (14, 0), (16, 0), (17, 0)]);
    assert_eq!(drawn(|p| p.line((-1601, 0), (9, 0), pen)), [(0, 0), (2, 0)]);
}

#[test]
fn huge_shapes_are_clipped_exactly() {
    let (min, max) = (i32::MIN, i32::MAX);
    assert_eq!(drawn(|p| p.line((min, min), (max, max), PEN)), Vec::from_iter((0..240).map(|n| (n, n))));
    assert_eq!(drawn(|p| p.circle((0, min), (1 << 31) + 5, PEN)), Vec::from_iter((0..320).map(|x| (x, 5))));

    let mut picture = blank();
    for corner in [(min, min), (min, max), (max, min), (max, max), (0, max), (min, 0)] {
        picture.point(corner, PEN);
        picture.line(corner, (max, min), PEN);
        picture.arc(corner, u32::MAX, max, min, PEN);
        picture.text(corner, b"far away", PEN);
    }
    assert_eq!(lit(&picture), []);
}

#[test]
fn circles_are_round_closed_and_touch_each_pixel_once() {
    assert_eq!(drawn(|p| p.circle((9, 9), 0, INVERTER)), [(9, 9)]);
    for radius in [1, 2, 4, 11, 50] {
        let points = drawn(|p| p.circle((60, 60), radius, PEN));
        assert_eq!(points, drawn(|p| p.circle((60, 60), radius, INVERTER)));
        for &(x, y) in &points {
            assert!((f64::from(x - 60).hypot(f64::from(y - 60)) - f64::from(radius)).abs() <= 0.5);
            assert!(points.iter().filter(|other| x.abs_diff(other.0).max(y.abs_diff(other.1)) == 1).count() >= 2);
        }
    }
}

#[test]
fn arcs_run_anticlockwise() {
    assert_eq!(drawn(|p| p.arc((5, 5), 1, 0, 90, PEN)), [(5, 4), (6, 5)]);
    assert_eq!(drawn(|p| p.arc((5, 5), 1, 270, 0, PEN)), [(6, 5), (5, 6)]);
    assert_eq!(drawn(|p| p.arc((5, 5), 1, 90, 450, PEN)).len(), 4);
}

#[test]
fn inks_work_against_the_background() {
    let mut picture = blank();
    picture.clear(Colour::Blue);
    let inks = [Ink::Invert, Ink::Invert, Ink::Set, Ink::Erase].map(|ink| {
        picture.point((0, 0), Pen::new(Colour::Red).with_ink(ink));
        picture.pixel((0, 0)).unwrap()
    });
    assert_eq!(inks, [Colour::Red, Colour::Blue, Colour::Red, Colour::Blue]);
}

#[test]
fn every_visible_character_can_be_lifted_off() {
    let characters: Vec<u8> = (0x21..=0x7E).chain(0xA1..=0xFF).filter(|&code| code != 0xAD).collect();
    let mut picture = blank();
    for (row, line) in (0..).zip(characters.chunks(40)) {
        picture.text((0, row * 9), line, PEN);
    }
    assert_eq!(legible(&picture), String::from_iter(characters.into_iter().map(char::from)));
    assert_eq!(lit(&picture.lift_text().0), []);
}

#[test]
fn text_is_legible_until_it_is_erased_or_covered() {
    let mut picture = blank();
    picture.text((0, 0), b"ABCD", PEN);
    picture.line((0, 3), (40, 3), PEN);
    assert_eq!(legible(&picture), "ABCD");
    picture.text((0, 0), b"A", ERASER);
    for y in 0..8 {
        picture.line((8, y), (15, y), ERASER);
        picture.line((16, y), (23, y), PEN);
    }
    assert_eq!(legible(&picture), "D");
    picture.text((16, 0), b"X", ERASER);
    assert_eq!(legible(&picture), "XD");
}
