//! Formats that no table lists, but that would suit an image: its shape with each usual number of system tracks, skew
//! and block size.

use super::container::Medium;
use super::format::{self, Format, RECORD};
use super::layout::Layout;
use super::sectors::Geometry;

const NAME: &str = "unknown";
/// How far into a raw image of unknown shape a directory is looked for, and how large the image may be.
const FARTHEST_DIRECTORY: usize = 32 << 10;
const LARGEST_FLOPPY: usize = 1500 << 10;

/// Whether `format` is one of these.
pub fn is_made_up(format: &Format) -> bool {
    format.name() == NAME
}

/// The formats for `medium`, whose tracks have these shapes.
pub fn formats(medium: &Medium, shapes: &[Geometry]) -> Vec<Format> {
    let mut shapes = shapes[..shapes.len().min(1)].to_vec();
    let mut starts = Vec::new();
    if let Medium::Raw(image) = medium
        && image.len() <= LARGEST_FLOPPY
    {
        for layout in Format::all().iter().map(Layout::plain) {
            if layout.raw_size() == image.len()
                && layout.format.boot_tracks.0 == 0
                && !shapes.contains(&layout.geometry)
            {
                shapes.push(layout.geometry);
            }
        }
        // Without a skew, the shape of the tracks makes no difference.
        let records = image.len() / RECORD;
        let found = 0..records.min(FARTHEST_DIRECTORY / RECORD);
        let found = found.filter(|record| matches!(image[record * RECORD..], [0, b'!'..=b'~', ..]));
        starts.extend(found.map(|record| format!("seclen 128 sectrk 1 tracks {records} boottrk {record}")));
    }
    for Geometry { cylinders, sides, sectors, size, .. } in shapes {
        let shape = format!("seclen {size} sectrk {sectors} tracks {}", cylinders * sides);
        let orders: &[&str] = if sides == 2 && starts.is_empty() { &["alt", "outout", "outback"] } else { &["alt"] };
        for (system, order) in (0..=6).flat_map(|system| orders.iter().map(move |order| (system, order))) {
            starts.extend(
                (1..=7.min(sectors - 1)).map(|skew| format!("{shape} boottrk {system} skew {skew} sides {order}")),
            );
        }
    }
    let words = starts
        .iter()
        .flat_map(|start| [1024, 2048, 4096].map(|size| format!("{start} blocksize {size} maxdir 64 rare")));
    words.filter_map(|words| format::define(NAME, words.split(' ')).ok()).collect()
}
