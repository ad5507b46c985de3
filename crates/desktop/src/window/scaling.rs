//! Fitting a frame into a window.
//!
//! The frame is enlarged by a whole number, so that all its pixels stay sharp and of one size, and is centred on its
//! border colour. Only a window smaller than the frame loses pixels.

use mundart_display::Frame;

/// The width and height of `frame` in square pixels. On a screen of 80 columns, a pixel was twice as high as wide.
pub(super) fn proportions(frame: &Frame) -> [usize; 2] {
    [frame.width(), if frame.width() > 2 * frame.height() { 2 * frame.height() } else { frame.height() }]
}

/// Fills `buffer`, which has rows of `width` pixels in the form `0x00RRGGBB`.
pub(super) fn fit(frame: &Frame, buffer: &mut [u32], width: usize) {
    let Some(height) = buffer.len().checked_div(width) else { return };
    let [own_width, own_height] = proportions(frame);
    let (shown_width, shown_height) = match (width / own_width).min(height / own_height) {
        0 => (width.min(height * own_width / own_height), height.min(width * own_height / own_width)),
        scale => (scale * own_width, scale * own_height),
    };
    let (left, top) = ((width - shown_width) / 2, (height - shown_height) / 2);

    buffer.fill(pack(frame.border()));
    let mut line = vec![0; shown_width];
    for (y, row) in frame.rows().enumerate() {
        for (x, &pixel) in row.iter().enumerate() {
            line[x * shown_width / frame.width()..(x + 1) * shown_width / frame.width()].fill(pack(pixel));
        }
        for shown_y in y * shown_height / frame.height()..(y + 1) * shown_height / frame.height() {
            buffer[(top + shown_y) * width + left..][..shown_width].copy_from_slice(&line);
        }
    }
}

fn pack([red, green, blue]: [u8; 3]) -> u32 {
    u32::from_be_bytes([0, red, green, blue])
}

#[cfg(test)]
mod tests {
    use super::*;
    use mundart_display::Display;

    /// The first and last white pixel and their number, when a window shows a white frame of 8 by 9.
    fn white_in(width: usize, height: usize) -> Option<(usize, usize, usize)> {
        let mut buffer = vec![1; width * height];
        fit(&Display::new(1, 1).render(), &mut buffer, width);
        assert!(!buffer.contains(&1));
        let white: Vec<_> = (0..buffer.len()).filter(|&index| buffer[index] == 0xFF_FFFF).collect();
        Some((*white.first()?, *white.last()?, white.len()))
    }

    #[test]
    fn a_frame_grows_by_a_whole_number_and_is_centred() {
        assert_eq!(white_in(100, 22), Some((242, 1957, 16 * 18)));
    }

    #[test]
    fn a_frame_shrinks_to_any_window() {
        assert_eq!(white_in(100, 5), Some((48, 451, 4 * 5)));
        assert_eq!(white_in(1, 1), None);
        assert_eq!(white_in(0, 0), None);
    }
}
