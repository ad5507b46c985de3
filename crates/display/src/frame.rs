//! Finished pixels, for a window or a file.

use crate::Colour;

/// A PNG file has this many pixels each way for one of ours, because viewers blur an image that they enlarge.
const PNG_SCALE: usize = 2;

/// An image of square RGB pixels. It is never empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    width: usize,
    pixels: Vec<[u8; 3]>,
    border: [u8; 3],
}

impl Frame {
    pub(crate) fn new(width: usize, pixels: &[Colour], border: Colour) -> Self {
        let palette = Colour::ALL.map(Colour::rgb);
        Self { width, pixels: pixels.iter().map(|&colour| palette[colour as usize]).collect(), border: border.rgb() }
    }

    /// The number of pixels across.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of pixels down.
    pub fn height(&self) -> usize {
        self.pixels.len() / self.width
    }

    /// The rows of pixels, from the top.
    pub fn rows(&self) -> impl Iterator<Item = &[[u8; 3]]> {
        self.pixels.chunks(self.width)
    }

    /// One pixel, counted from the top left.
    pub fn pixel(&self, x: usize, y: usize) -> Option<[u8; 3]> {
        self.rows().nth(y)?.get(x).copied()
    }

    /// The colour for any room that is left around the image.
    pub fn border(&self) -> [u8; 3] {
        self.border
    }

    /// A PNG file of the image at twice its size.
    pub fn png(&self) -> Vec<u8> {
        // The encoder refuses only an empty image or a failing writer, and neither can occur.
        self.encode().unwrap_or_default()
    }

    fn encode(&self) -> Result<Vec<u8>, png::EncodingError> {
        let mut data = Vec::new();
        for row in self.rows() {
            let wide: Vec<_> = row.iter().flat_map(|&pixel| [pixel; PNG_SCALE]).collect();
            data.extend(wide.as_flattened().repeat(PNG_SCALE));
        }

        let mut file = Vec::new();
        let [width, height] = [self.width, self.height()].map(|side| (side * PNG_SCALE) as u32);
        let mut encoder = png::Encoder::new(&mut file, width, height);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_filter(png::Filter::Up);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&data)?;
        writer.finish()?;
        Ok(file)
    }
}
