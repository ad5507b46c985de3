//! Numbers as decimal digits: what the formats hand to printing, and get from reading.

/// How a format's numbers look in print.
pub(crate) struct Style {
    /// Significant digits shown.
    pub digits: i32,
    /// The letter before an exponent.
    pub exponent_letter: u8,
    /// Below .01, a number is written without an exponent if it needs at most this many decimals.
    pub most_decimals: i32,
    /// Whether the stars of a `PRINT USING` field also fill the blank of a trailing sign.
    pub starred_sign: bool,
}

impl Style {
    /// What the formats have in common unless they say otherwise.
    pub const fn with_digits(digits: i32) -> Self {
        Self { digits, exponent_letter: b'E', most_decimals: 0, starred_sign: false }
    }
}

/// The magnitude `digits × 10^exponent`. Zero has the exponent 0 before any digit is dropped.
#[derive(Clone, Copy)]
pub(crate) struct Decimal {
    pub digits: u64,
    pub exponent: i32,
}

/// How many of a number's significant digits are wanted.
#[derive(Clone, Copy)]
pub(crate) enum Precision {
    /// All that the format shows.
    Full,
    /// At most this many. It may be zero or less: the number is then rounded to a place above its first digit.
    Digits(i32),
    /// None beyond this many places after the point.
    Decimals(i32),
}

impl Precision {
    /// How many digits to round away from a full set whose last digit counts `10^exponent`.
    pub fn surplus(self, style: &Style, exponent: i32) -> i32 {
        match self {
            Self::Full => 0,
            Self::Digits(digits) => (style.digits - digits).max(0),
            Self::Decimals(decimals) => (-exponent - decimals).max(0),
        }
    }
}

/// An unsigned number as it was written.
#[derive(Clone, Copy, Default)]
pub(crate) struct Numeral<'a> {
    /// The digits before the exponent, with any point and blanks among them.
    pub text: &'a [u8],
    /// How many of the digits follow the point.
    pub decimals: i32,
    /// The number after `E` or `D`.
    pub exponent: i32,
}

impl Numeral<'_> {
    /// The values of the digits, from the first that is not zero.
    pub fn digits(&self) -> impl Iterator<Item = u8> {
        self.text.iter().filter(|byte| byte.is_ascii_digit()).map(|byte| byte - b'0').skip_while(|&digit| digit == 0)
    }
}

/// The ASCII digits of a whole number. Zero has none.
pub(crate) struct Digits {
    buffer: [u8; Self::MOST],
    start: usize,
}

impl Digits {
    const MOST: usize = u64::MAX.ilog10() as usize + 1;

    pub fn of(mut n: u64) -> Self {
        let mut digits = Self { buffer: [0; Self::MOST], start: Self::MOST };
        while n > 0 {
            digits.start -= 1;
            digits.buffer[digits.start] = b'0' + (n % 10) as u8;
            n /= 10;
        }
        digits
    }

    pub fn as_bytes(&self) -> &[u8] {
        &self.buffer[self.start..]
    }
}

/// Appends `count` zeros, or nothing if `count` is negative.
pub(crate) fn push_zeros(count: i32, out: &mut Vec<u8>) {
    out.extend((0..count).map(|_| b'0'));
}

/// Appends an exponent such as `E+07`.
pub(crate) fn push_exponent(style: &Style, exponent: i32, out: &mut Vec<u8>) {
    let digits = Digits::of(exponent.unsigned_abs().into());
    out.extend([style.exponent_letter, if exponent < 0 { b'-' } else { b'+' }]);
    push_zeros(2 - digits.as_bytes().len() as i32, out);
    out.extend(digits.as_bytes());
}
