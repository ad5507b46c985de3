//! Which pixels make up a line or a circle.
//!
//! A shape is not walked from end to end. Each column or row of the picture is asked where the shape crosses it, and
//! the answer is worked out exactly in wide integers. That has three consequences:
//!
//! - The cost is bounded by the picture's size, however far away the shape reaches.
//! - Clipping moves no pixel, and a line has the same pixels from either end, so it can always be erased.
//! - No pixel comes twice, so inverting works.
//!
//! The other coordinate of a pixel may still lie outside the picture. The caller drops those.

use crate::{Picture, Point};

/// The pixels of a line, each with its number of steps from `from`.
pub(crate) fn line(from: Point, to: Point) -> impl Iterator<Item = (Point, u32)> {
    // Turn a steep line on its side, so that there is one pixel for each x.
    let steep = from.1.abs_diff(to.1) > from.0.abs_diff(to.0);
    let turn = move |(x, y): Point| if steep { (y, x) } else { (x, y) };
    let (width, _) = turn((Picture::WIDTH, Picture::HEIGHT));
    let (from, to) = (turn(from), turn(to));

    let (left, right) = (from.min(to), from.max(to));
    let run = i128::from(left.0.abs_diff(right.0).max(1));
    let rise = i128::from(right.1) - i128::from(left.1);
    (left.0.max(0)..=right.0.min(width - 1)).map(move |x| {
        let climbed = (2 * rise * i128::from(x.abs_diff(left.0)) + run).div_euclid(2 * run);
        let y = (i128::from(left.1) + climbed) as i32;
        (turn((x, y)), x.abs_diff(from.0))
    })
}

/// The pixels of a circle.
pub(crate) fn circle(centre: Point, radius: u32) -> Vec<Point> {
    let mut points = Vec::new();
    // Columns find the flat top and bottom, rows the steep sides. A pixel on a diagonal belongs to its column.
    for x in 0..Picture::WIDTH {
        let along = x.abs_diff(centre.0);
        if let Some(across) = half_chord(radius, along).filter(|&across| across >= along) {
            points.extend(either_side(centre.1, across).map(|y| (x, y)));
        }
    }
    for y in 0..Picture::HEIGHT {
        let along = y.abs_diff(centre.1);
        if let Some(across) = half_chord(radius, along).filter(|&across| across > along) {
            points.extend(either_side(centre.0, across).map(|x| (x, y)));
        }
    }
    points
}

/// The direction from `centre` to `point` as it looks on the screen: degrees anticlockwise from the right.
pub(crate) fn direction(centre: Point, point: Point) -> f64 {
    let right = f64::from(point.0) - f64::from(centre.0);
    let up = f64::from(centre.1) - f64::from(point.1);
    up.atan2(right).to_degrees()
}

/// Half the length of the chord at `distance` from the centre, to the nearest pixel.
fn half_chord(radius: u32, distance: u32) -> Option<u32> {
    let square = u64::from(radius).pow(2).checked_sub(u64::from(distance).pow(2))?;
    let root = square.isqrt();
    u32::try_from(root + u64::from(square - root * root > root)).ok()
}

/// The coordinates that are `distance` away from `middle`.
fn either_side(middle: i32, distance: u32) -> impl Iterator<Item = i32> {
    let after = middle.checked_add_unsigned(distance).filter(|_| distance > 0);
    middle.checked_sub_unsigned(distance).into_iter().chain(after)
}
