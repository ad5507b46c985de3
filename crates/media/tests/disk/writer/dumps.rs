//! Writes the containers that are little more than a list of sectors: AnaDisk, CPC DSK, CopyQM and Teledisk.

use crc::{CRC_16_TELEDISK, Crc};

use super::{Sector, State, Track};

fn word(number: usize) -> [u8; 2] {
    (number as u16).to_le_bytes()
}

fn sides(tracks: &[Track]) -> u8 {
    1 + u8::from(tracks.iter().any(|track| track.side == 1))
}

/// An AnaDisk dump.
pub fn anadisk(tracks: &[Track]) -> Vec<u8> {
    let mut image = Vec::new();
    for &Track { cylinder, side, ref sectors } in tracks {
        for sector in sectors {
            let data = if sector.state == State::NoData { &[] } else { &sector.data[..] };
            image.extend([cylinder, side, cylinder, side, sector.number, sector.size_code()]);
            image.extend(word(data.len()).iter().chain(data));
        }
    }
    image
}

/// A CPC DSK file. The tracks of a plain one must be alike.
pub fn cpc(tracks: &[Track], is_extended: bool) -> Vec<u8> {
    let size = |track: &Track| 256 + track.sectors.len() * track.sectors[0].data.len();
    let mut image = if is_extended { b"EXTENDED CPC DSK File".to_vec() } else { b"MV - CPCEMU Disk-File".to_vec() };
    image.resize(0x30, 0);
    image.extend([tracks.len() as u8 / sides(tracks), sides(tracks)].into_iter().chain(word(size(&tracks[0]))));
    image.extend(tracks.iter().filter(|_| is_extended).map(|track| (size(track) / 256) as u8));
    for &Track { cylinder, side, ref sectors } in tracks {
        image.resize(image.len().next_multiple_of(256), 0);
        image.extend(b"Track-Info\r\n\0\0\0\0");
        image.extend([cylinder, side, 0, 0, sectors[0].size_code(), sectors.len() as u8, 0, 0]);
        for sector in sectors {
            let status = if sector.state == State::BadCrc { 0x20 } else { u8::from(sector.state == State::NoData) };
            image.extend([cylinder, side, sector.number, sector.size_code(), status, status]);
            image.extend(word(if is_extended { sector.data.len() } else { 0 }));
        }
        image.resize(image.len().next_multiple_of(256), 0);
        image.extend(sectors.iter().flat_map(|sector| &sector.data));
    }
    image
}

/// A CopyQM file. The tracks must be alike.
pub fn copyqm(tracks: &[Track]) -> Vec<u8> {
    let sectors = || tracks.iter().flat_map(|track| &track.sectors);
    let crc = sectors().flat_map(|sector| &sector.data).fold(0_u32, |crc, &byte| {
        (0..8).fold((crc ^ u32::from(byte)) & !0xC0, |crc, _| crc >> 1 ^ ((crc & 1) * 0xEDB8_8320))
    });
    let mut image = vec![0; 0x85];
    image[..5].copy_from_slice(&[&b"CQ\x14"[..], &word(tracks[0].sectors[0].data.len())].concat());
    (image[0x10], image[0x12]) = (tracks[0].sectors.len() as u8, sides(tracks));
    (image[0x5A], image[0x6F]) = (tracks.len() as u8 / sides(tracks), 2);
    image[0x5C..0x60].copy_from_slice(&crc.to_le_bytes());
    image[0x84] = image.iter().fold(0, |sum: u8, &byte| sum.wrapping_sub(byte));
    image.extend(b"Hi");
    for sector in sectors() {
        let length = sector.data.len();
        let (count, data) =
            if sector.is_uniform() { (0x10000 - length, &sector.data[..1]) } else { (length, &*sector.data) };
        image.extend(word(count).iter().chain(data));
    }
    image
}

/// A Teledisk file that uses all three methods. If compressed, it is as by version 1, but with no string reused.
pub fn teledisk(tracks: &[Track], is_compressed: bool) -> Vec<u8> {
    let check = |bytes: &[u8]| Crc::<u16>::new(&CRC_16_TELEDISK).checksum(bytes) as u8;
    let mut body = b"\0\0\x02\0\0\0\0\0\0\0Hi".to_vec();
    for &Track { cylinder, side, ref sectors } in tracks {
        let header = [sectors.len() as u8, cylinder, side];
        body.extend(header.into_iter().chain([check(&header)]));
        for sector in sectors {
            let flags = if sector.state == State::NoData { 0x20 } else { 2 * u8::from(sector.state == State::BadCrc) };
            body.extend([cylinder, side, sector.number, sector.size_code(), flags, check(&sector.data)]);
            if sector.state != State::NoData {
                let data = teledisk_data(sector);
                body.extend(word(data.len()).into_iter().chain(data));
            }
        }
    }
    body.resize((body.len() + 1).next_multiple_of(2), 0xFF);
    let pair = |pair: &[u8]| [pair[0], pair[1] << 4, pair[1] >> 4];
    let block =
        |bytes: &[u8]| word(3 * bytes.len()).into_iter().chain(bytes.chunks(2).flat_map(pair)).collect::<Vec<u8>>();
    let (signature, body) =
        if is_compressed { (b"td", body.chunks(4096).flat_map(block).collect()) } else { (b"TD", body) };
    [&signature[..], &[0, 0, 11, 0, 3, 0x80, 0, 2, 0, 0], &body].concat()
}

fn teledisk_data(sector: &Sector) -> Vec<u8> {
    let data = &sector.data;
    match (sector.is_uniform(), sector.number % 2) {
        (true, 0) => [&[1], &word(data.len() / 2)[..], &data[..2]].concat(),
        (true, _) => [&[2, 3, (data.len() / 8) as u8], &data[..8]].concat(),
        (false, 0) => [&[0], &data[..]].concat(),
        (false, _) => [2].into_iter().chain(data.chunks(128).flat_map(|piece| [&[0, 128], piece].concat())).collect(),
    }
}
