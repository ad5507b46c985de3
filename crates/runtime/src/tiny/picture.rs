//! The pictures of RDK BASIC's extension. The origin is at the bottom left, and angles go anticlockwise.

use crate::{Done, Machine, Stop};
use mundart_dialect::ErrorKind;
use mundart_display::{Colour, Ink, Mode, Pen, Picture};
use mundart_syntax::ast::Tiny as T;

pub(super) const PLAIN: Pen = Pen::new(Colour::White);
/// What `LINE` chooses: solid, dotted, dashed, both in turn, erasing and complementing.
const PATTERNS: [Pen; 6] = [
    PLAIN,
    PLAIN.with_dashes(0x8888),
    PLAIN.with_dashes(0xF8F8),
    PLAIN.with_dashes(0xFF18),
    PLAIN.with_ink(Ink::Erase),
    PLAIN.with_ink(Ink::Invert),
];

impl Machine {
    pub(super) fn draw(&mut self, operation: T, arguments: &[i32]) -> Done {
        if let (T::Pattern, &[number]) = (operation, arguments) {
            let pattern = usize::try_from(number).ok().and_then(|number| PATTERNS.get(number));
            self.tiny.pen = *pattern.ok_or_else(|| Stop::illegal("the patterns are 0 to 5"))?;
            return Ok(());
        }
        let (pen, display) = (self.tiny.pen, self.display()?);
        if operation == T::ClearPicture || display.mode() == Mode::Text {
            display.graphics_mode(Colour::Black);
        }
        let (picture, point) = (display.picture_mut(), |x: i32, y: i32| (x, Picture::HEIGHT - 1 - y));
        match (operation, arguments) {
            (T::ClearPicture, []) => {}
            (T::Plot, &[x, y]) => picture.point(point(x, y), pen.with_dashes(Pen::SOLID)),
            (T::Vector, &[x, y, to_x, to_y]) => picture.line(point(x, y), point(to_x, to_y), pen),
            (T::Circle, &[x, y, radius, start, end]) => {
                picture.arc(point(x, y), radius.unsigned_abs(), start, end, pen)
            }
            _ => {
                return Err(Stop::error(ErrorKind::Internal, format!("the runtime has no {operation:?} of this form")));
            }
        }
        Ok(())
    }
}
