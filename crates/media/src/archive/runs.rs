//! The run-length code that lies beneath both squeezing and crunching.
//!
//! ```text
//! 90 00    the byte 90
//! 90 n     the byte before, until there are n of it
//! ```

const MARK: u8 = 0x90;

/// Expands the bytes that are pushed into it.
#[derive(Default)]
pub struct Runs {
    /// The output so far.
    pub data: Vec<u8>,
    /// The bytes taken in. A count of 1 gives no output, so a limit on `data` alone would not bound the work.
    pushed: usize,
    repeated: u8,
    awaits_count: bool,
}

impl Runs {
    /// Takes the next byte of the code.
    pub fn push(&mut self, byte: u8) {
        self.pushed += 1;
        match (std::mem::take(&mut self.awaits_count), byte) {
            (false, MARK) => self.awaits_count = true,
            (false, _) => {
                self.repeated = byte;
                self.data.push(byte);
            }
            (true, 0) => self.data.push(MARK),
            (true, count) => self.data.resize(self.data.len() + usize::from(count) - 1, self.repeated),
        }
    }

    /// Whether the output has outgrown `limit`, or the input any code for so much.
    pub fn exceeds(&self, limit: usize) -> bool {
        self.data.len().max(self.pushed / 2) > limit
    }
}
