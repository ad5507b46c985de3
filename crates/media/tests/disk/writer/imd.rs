//! Writes ImageDisk files.

use super::{State, Track};

/// The ImageDisk file of `tracks`. Those of side 1 carry the optional cylinder and head maps.
pub fn imd(tracks: &[Track]) -> Vec<u8> {
    let mut image = b"IMD 1.18: 01/01/1987 12:00:00\r\nA test\x1A".to_vec();
    for track in tracks {
        let sectors: Vec<_> = track.sectors.iter().filter(|sector| sector.state != State::NoHeader).collect();
        let head = if track.side == 1 { 0xC1 } else { 0 };
        image.extend([5, track.cylinder, head, sectors.len() as u8, track.sectors[0].size_code()]);
        image.extend(sectors.iter().map(|sector| sector.number));
        if track.side == 1 {
            image.extend(vec![track.cylinder; sectors.len()]);
            image.extend(vec![0; sectors.len()]);
        }
        for sector in sectors {
            let kind = match sector.state {
                State::Good => 1,
                State::DeletedMark => 3,
                State::BadCrc => 5,
                State::NoData | State::NoHeader => 0,
            };
            if kind == 0 {
                image.push(kind);
            } else if sector.is_uniform() {
                image.extend([kind + 1, sector.data[0]]);
            } else {
                image.push(kind);
                image.extend(&sector.data);
            }
        }
    }
    image
}
