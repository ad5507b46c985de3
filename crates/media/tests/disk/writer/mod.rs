//! Writes disk images: a [`Floppy`] takes files and gives [`Track`]s, which a container turns into bytes.
//!
//! Each stage is open to tampering, so a test can plant a fault at the level where it would arise.

mod dumps;
mod hfe;
mod imd;

pub use dumps::{anadisk, copyqm, cpc, teledisk};
pub use hfe::{Cells, hfe};
pub use imd::imd;

/// The sectors of a track, and the bytes in each.
pub type TrackShape = (usize, usize);

/// The geometry of a disk.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub system: &'static [TrackShape],
    pub data: TrackShape,
    pub directory_blocks: usize,
}

pub const IBM_3740: Shape = Shape::new(&[(26, 128); 2], (26, 128));
pub const SCP_624K: Shape = Shape::new(&[(16, 256); 4], (16, 256));
pub const SCP_780K: Shape = Shape::new(&[(5, 1024); 4], (5, 1024));
pub const CPA_780K: Shape = Shape::new(&[(26, 128), (26, 128), (26, 128), (5, 1024)], (5, 1024));
pub const SCPX_780K: Shape = Shape::new(&[(16, 256), (16, 256), (5, 1024), (5, 1024)], (5, 1024));
pub const CPA_800K: Shape = Shape { directory_blocks: 3, ..Shape::new(&[], (5, 1024)) };

impl Shape {
    pub const fn new(system: &'static [TrackShape], data: TrackShape) -> Shape {
        Shape { system, data, directory_blocks: 2 }
    }

    fn is_eight_inch(self) -> bool {
        self.data == IBM_3740.data
    }

    fn block_size(self) -> usize {
        if self.is_eight_inch() { 1024 } else { 2048 }
    }
}

/// The names and sizes of the sample files, in the order in which they are written.
pub const SAMPLE: [(&str, usize); 6] = [
    ("HELLO.BAS", 256),
    ("BIG.DAT", 40_960),
    ("EMPTY", 0),
    ("FULL.COM", 16_384),
    ("ODD.TXT", 1000),
    ("LAST.BAS", 4096),
];

/// The contents of a sample file.
pub fn sample_data(name: &str) -> Vec<u8> {
    let index = SAMPLE.iter().position(|&(sample, _)| sample == name).expect("a sample file");
    noise(index as u32, SAMPLE[index].1)
}

/// Bytes that differ with the seed and do not repeat.
pub fn noise(seed: u32, length: usize) -> Vec<u8> {
    let states = std::iter::successors(Some(seed), |n| Some(n.wrapping_mul(1_664_525).wrapping_add(1_013_904_223)));
    states.skip(2).take(length).map(|state| state.to_be_bytes()[0]).collect()
}

/// Words in an order that differs with the seed, and the end of a text.
pub fn prose(seed: u32, length: usize) -> Vec<u8> {
    let word =
        |number: u8| noise(number.into(), 6).into_iter().map(|byte| b'A' + byte % 26).chain([b'a' + number % 26]);
    let sentence = |number: u8| (0..4).flat_map(move |index| word(number % 50 * 4 + index));
    noise(seed, length / 28 + 1).into_iter().flat_map(sentence).take(length - 1).chain([0x1A]).collect()
}

/// A CP/M file system.
pub struct Floppy {
    shape: Shape,
    /// The data area, in the order of its records.
    pub area: Vec<u8>,
    next_slot: usize,
    next_block: usize,
}

impl Floppy {
    /// A freshly formatted disk.
    pub fn new(shape: Shape) -> Floppy {
        let tracks = if shape.is_eight_inch() { 77 } else { 160 } - shape.system.len();
        let area = vec![0xE5; tracks * shape.data.0 * shape.data.1];
        Floppy { shape, area, next_slot: 0, next_block: shape.directory_blocks }
    }

    /// A disk with the [`SAMPLE`] files. `BIG.DAT` has slots 1 to 3, and each other file has one.
    pub fn sample(shape: Shape) -> Floppy {
        let mut floppy = Floppy::new(shape);
        for (name, _) in SAMPLE {
            floppy.add(name, &sample_data(name));
        }
        floppy
    }

    /// Writes a file of user 0.
    pub fn add(&mut self, name: &str, data: &[u8]) {
        let (stem, kind) = name.split_once('.').unwrap_or((name, ""));
        self.add_exactly(0, format!("{stem:8}{kind:3}").as_bytes(), data);
    }

    /// Writes a file under any 11 bytes.
    pub fn add_exactly(&mut self, user: u8, name: &[u8], data: &[u8]) {
        let extents: Vec<&[u8]> = if data.is_empty() { vec![data] } else { data.chunks(16_384).collect() };
        let (block_size, width) = (self.shape.block_size(), if self.shape.is_eight_inch() { 1 } else { 2 });
        for (number, extent) in extents.into_iter().enumerate() {
            let counts = [number % 32, extent.len() % 128, number / 32, extent.len().div_ceil(128)];
            let mut entry = [&[user], name, &counts.map(|count| count as u8)].concat();
            for block in extent.chunks(block_size) {
                self.area[self.next_block * block_size..][..block.len()].copy_from_slice(block);
                entry.extend(&self.next_block.to_le_bytes()[..width]);
                self.next_block += 1;
            }
            entry.resize(32, 0);
            self.slot(self.next_slot).copy_from_slice(&entry);
            self.next_slot += 1;
        }
    }

    /// The bytes of a directory slot.
    pub fn slot(&mut self, index: usize) -> &mut [u8] {
        &mut self.area[index * 32..][..32]
    }

    /// The tracks in CP/M's order, with noise for a system.
    pub fn tracks(&self) -> Vec<Track> {
        let Shape { system, data: (count, size), .. } = self.shape;
        let system = system.iter().map(|&(count, size)| (noise(99, count * size), size, 1));
        let skew = if self.shape.is_eight_inch() { 6 } else { 1 };
        let data = self.area.chunks(count * size).map(|bytes| (bytes.to_vec(), size, skew));
        let sides = if self.shape.is_eight_inch() { 1 } else { 2 };
        let track = |(index, (bytes, size, skew)): (usize, (Vec<u8>, usize, usize))| Track {
            cylinder: (index / sides) as u8,
            side: (index % sides) as u8,
            sectors: spread(&bytes, size, skew),
        };
        system.chain(data).enumerate().map(track).collect()
    }

    /// The raw image.
    pub fn raw(&self) -> Vec<u8> {
        let sectors: Vec<_> = self.tracks().into_iter().flat_map(|track| track.sectors).map(|s| s.data).collect();
        sectors.concat()
    }
}

/// Cuts a track into sectors, putting each `skew` places after the one before, or in the next free place.
fn spread(bytes: &[u8], size: usize, skew: usize) -> Vec<Sector> {
    let mut places = vec![None; bytes.len() / size];
    let mut place = 0;
    for data in bytes.chunks(size) {
        while places[place].is_some() {
            place = (place + 1) % places.len();
        }
        places[place] = Some(Sector { number: place as u8 + 1, data: data.to_vec(), state: State::Good });
        place = (place + skew) % places.len();
    }
    places.into_iter().flatten().collect()
}

/// One side of one cylinder.
#[derive(Clone)]
pub struct Track {
    pub cylinder: u8,
    pub side: u8,
    pub sectors: Vec<Sector>,
}

/// One sector of a track.
#[derive(Clone)]
pub struct Sector {
    pub number: u8,
    pub data: Vec<u8>,
    pub state: State,
}

/// How a sector is to be recorded.
#[derive(Clone, Copy, PartialEq)]
pub enum State {
    Good,
    DeletedMark,
    BadCrc,
    NoData,
    NoHeader,
}

impl Sector {
    fn is_uniform(&self) -> bool {
        self.data.iter().all(|&byte| byte == self.data[0])
    }

    fn size_code(&self) -> u8 {
        (self.data.len() / 128).ilog2() as u8
    }
}
