//! Writes HFE files.

use crc::{CRC_16_IBM_3740, Crc};

use super::{State, Track};

/// How the cells of a track are made and stored.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cells {
    Mfm,
    /// MFM whose index hole falls inside a sector.
    MfmAcrossIndex,
    /// MFM with the opcodes of version 3 strewn in.
    MfmWithOpcodes,
    Fm,
    /// FM at the rate of MFM.
    FmDoubled,
}

/// The HFE file of `tracks`, which must be whole cylinders.
pub fn hfe(tracks: &[Track], cells: Cells) -> Vec<u8> {
    let sides = usize::from(tracks[1].side) + 1;
    let mut image = if cells == Cells::MfmWithOpcodes { b"HXCHFEV3" } else { b"HXCPICFE" }.to_vec();
    image.extend([0, (tracks.len() / sides) as u8, sides as u8, 0xFF, 250, 0, 0, 0, 7, 1, 1, 0]);
    image.resize(1024, 0xFF);
    for (index, cylinder) in tracks.chunks(sides).enumerate() {
        let mut streams: Vec<Vec<u8>> = cylinder.iter().map(|track| stream(track, cells)).collect();
        let length = streams.iter().map(Vec::len).max().unwrap();
        streams.resize(2, Vec::new());
        streams.iter_mut().for_each(|stream| stream.resize(length.next_multiple_of(256), 0));
        let place = [image.len() / 512, length * 2].map(|number| (number as u16).to_le_bytes());
        image[512 + index * 4..][..4].copy_from_slice(place.as_flattened());
        for (front, back) in streams[0].chunks(256).zip(streams[1].chunks(256)) {
            image.extend([front, back].concat());
        }
    }
    image
}

/// One side's bytes as the file holds them.
fn stream(track: &Track, cells: Cells) -> Vec<u8> {
    let mut head = Head { is_fm: matches!(cells, Cells::Fm | Cells::FmDoubled), cells: Vec::new() };
    head.write_track(track);
    match cells {
        Cells::MfmAcrossIndex => head.cells.rotate_left(2003),
        Cells::FmDoubled => head.cells = head.cells.iter().flat_map(|&cell| [0, cell]).collect(),
        _ => {}
    }
    let pack = |cells: &[u8]| cells.iter().fold(0, |byte, cell| byte << 1 | cell);
    let with_opcodes = |cells: &[u8]| match cells.split_at_checked(16) {
        Some((whole, part @ [_, _, _, _, _])) => {
            vec![0xF0, pack(&whole[..8]), 0xF2, 72, pack(&whole[8..]), 0xF3, 3, pack(part)]
        }
        _ => vec![0xF4, 0xF1],
    };
    let bytes: Vec<u8> = match cells {
        Cells::MfmWithOpcodes => head.cells.chunks(21).flat_map(with_opcodes).take(32_767).collect(),
        _ => head.cells.chunks(8).map(pack).collect(),
    };
    bytes.into_iter().map(u8::reverse_bits).collect()
}

struct Head {
    is_fm: bool,
    cells: Vec<u8>,
}

impl Head {
    fn write_track(&mut self, track: &Track) {
        for sector in &track.sectors {
            let header = [track.cylinder, track.side, sector.number, sector.size_code()];
            self.write_field(0xFE, &header, sector.state == State::NoHeader);
            match sector.state {
                State::NoData => self.write(&vec![0x4E; sector.data.len()]),
                State::DeletedMark => self.write_field(0xF8, &sector.data, false),
                state => self.write_field(0xFB, &sector.data, state == State::BadCrc),
            }
        }
    }

    fn write_field(&mut self, mark: u8, bytes: &[u8], spoil_crc: bool) {
        self.write(&[0; 6]);
        let sync: &[u8] = if self.is_fm { &[] } else { &[0xA1; 3] };
        sync.iter().for_each(|&byte| self.write_byte(byte, 0xFB));
        self.write_byte(mark, if self.is_fm { 0xC7 } else { 0xFF });
        self.write(bytes);
        let crc = Crc::<u16>::new(&CRC_16_IBM_3740).checksum(&[sync, &[mark], bytes].concat());
        self.write(&(crc ^ u16::from(spoil_crc)).to_be_bytes());
        self.write(&[0x4E; 12]);
    }

    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_byte(byte, 0xFF));
    }

    /// Writes a byte, leaving out the clocks that `clocks` lacks.
    fn write_byte(&mut self, byte: u8, clocks: u8) {
        for bit in (0..8).rev() {
            let data = byte >> bit & 1;
            let has_clock = self.is_fm || (data == 0 && self.cells.last() != Some(&1));
            self.cells.extend([u8::from(has_clock) & clocks >> bit, data]);
        }
    }
}
