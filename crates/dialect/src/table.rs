//! A dialect's keywords, with the indexes that reading a large program needs.

use crate::Spelling;

/// Marks the lack of a row. No table is that long.
const NONE: u8 = u8::MAX;

/// A table of keywords. It is also a slice of its rows.
#[derive(Debug)]
pub struct Keywords {
    rows: &'static [Spelling],
    /// For each byte, the first row that starts with it.
    first: [u8; 256],
    /// For each row, the next one that starts with the same byte.
    next: [u8; 256],
    /// For the low byte of each token of one byte, and then of two, its first row.
    by_token: [[u8; 256]; 2],
}

impl Keywords {
    pub(crate) const fn new(rows: &'static [Spelling]) -> Self {
        assert!(rows.len() <= NONE as usize);
        let mut table = Self { rows, first: [NONE; 256], next: [NONE; 256], by_token: [[NONE; 256]; 2] };
        let mut row = rows.len();
        while row > 0 {
            row -= 1;
            let (initial, [high, low]) = (rows[row].text.as_bytes()[0] as usize, rows[row].token.to_be_bytes());
            (table.next[row], table.first[initial]) = (table.first[initial], row as u8);
            table.by_token[(high != 0) as usize][low as usize] = row as u8;
        }
        table
    }

    /// The rows that start with `initial`, in their order.
    pub fn starting_with(&self, initial: u8) -> impl Iterator<Item = &'static Spelling> {
        let (rows, first) = (self.rows, self.first[usize::from(initial)]);
        std::iter::successors(Some(first), |&row| Some(self.next[usize::from(row)]))
            .map_while(move |row| rows.get(usize::from(row)))
    }

    /// The first row that is stored as `token`.
    pub fn stored_as(&self, token: u16) -> Option<&'static Spelling> {
        let [high, low] = token.to_be_bytes();
        let row = self.by_token[usize::from(high != 0)][usize::from(low)];
        self.rows.get(usize::from(row)).filter(|spelling| spelling.token == token)
    }
}

impl std::ops::Deref for Keywords {
    type Target = [Spelling];

    fn deref(&self) -> &[Spelling] {
        self.rows
    }
}
