//! The ways in which a number is written.

use mundart_numbers::Digits;

/// The digits that the standard format shows. A whole number and a mantissa can have one more.
const SHOWN: i32 = 7;
const ALL: i32 = 13;

#[derive(Clone)]
pub(super) struct Decimal(pub Digits);

impl Decimal {
    /// With `count` significant digits; halves go away from zero.
    pub(super) fn rounded(&self, count: i32) -> Decimal {
        let Digits { negative, mut digits, mut exponent } = self.0.clone();
        let goes_up = usize::try_from(count).ok().and_then(|count| digits.get(count)).is_some_and(|&next| next >= b'5');
        digits.truncate(count.max(0) as usize);
        while digits.pop_if(|last| *last == if goes_up { b'9' } else { b'0' }).is_some() {}
        match digits.last_mut() {
            Some(last) => *last += u8::from(goes_up),
            None if goes_up => (digits, exponent) = (vec![b'1'], exponent + 1),
            None => exponent = 0,
        }
        Decimal(Digits { negative: negative && !digits.is_empty(), digits, exponent })
    }

    pub(super) fn rounded_at(&self, decimals: i32) -> Decimal {
        self.rounded(self.0.exponent + decimals)
    }

    pub(super) fn sign(&self) -> &'static str {
        if self.0.negative { "-" } else { "" }
    }

    /// The digits before and after the point, without zeros at the outer ends.
    pub(super) fn parts(&self) -> (String, String) {
        let (digits, exponent) = (String::from_utf8_lossy(&self.0.digits), self.0.exponent);
        match usize::try_from(exponent) {
            _ if digits.is_empty() => Default::default(),
            Ok(whole) => (format!("{:0<whole$.whole$}", digits), digits.get(whole..).unwrap_or_default().into()),
            Err(_) => (String::new(), format!("{}{digits}", "0".repeat(-exponent as usize))),
        }
    }

    /// `d.ddde-x`, with `empty` where there are no decimals.
    fn floating(&self, empty: &str) -> Vec<u8> {
        let (whole, fraction) = Decimal(Digits { exponent: 1, ..self.0.clone() }).parts();
        let fraction = if fraction.is_empty() { empty } else { &fraction };
        format!("{}{whole}.{fraction}e{}", self.sign(), self.0.exponent - 1).into()
    }

    /// Section 1.8.1 of the manual.
    pub(super) fn standard(&self) -> Vec<u8> {
        let shown = self.rounded(if self.0.exponent > SHOWN { SHOWN + 1 } else { SHOWN });
        match shown.parts() {
            _ if shown.0.digits.is_empty() => b"0.".into(),
            (whole, fraction) if whole.len() > SHOWN as usize + 1 || fraction.len() > SHOWN as usize => {
                self.rounded(SHOWN + 1).floating("")
            }
            (whole, fraction) => format!("{}{whole}.{fraction}", self.sign()).into(),
        }
    }

    /// Every digit, and a point only if there are decimals.
    pub(super) fn exact(&self) -> Vec<u8> {
        match self.parts() {
            _ if self.0.exponent.abs() > ALL => self.floating("0"),
            (whole, fraction) if fraction.is_empty() => format!("{}{whole:0>1}", self.sign()).into(),
            (whole, fraction) => format!("{}{whole:0>1}.{fraction}", self.sign()).into(),
        }
    }

    /// The same, but always with a point, as ELAN writes a `REAL`.
    pub(super) fn elan(&self) -> Vec<u8> {
        let text = self.exact();
        if text.contains(&b'.') { text } else { [&text[..], b".0"].concat() }
    }

    /// The power of ten of its first digit.
    pub(super) fn power(&self) -> i32 {
        if self.0.digits.is_empty() { 0 } else { self.0.exponent - 1 }
    }

    /// `+d.ddde+xxx`, with as many digits as fit in `width`.
    pub(super) fn scientific(&self, width: usize) -> Vec<u8> {
        let Some(decimals) = width.checked_sub("+0.e+000".len()) else { return vec![b'*'; width] };
        let decimals = decimals.min(ALL as usize - 1);
        let rounded = self.rounded(decimals as i32 + 1);
        let (whole, fraction) = Decimal(Digits { exponent: 1, ..rounded.0.clone() }).parts();
        match rounded.0.digits[..] {
            [] => format!("{:width$}", " 0.0").into(),
            _ => format!("{:+<1}{whole}.{fraction:0<decimals$}e{:+04}", self.sign(), rounded.power()).into(),
        }
    }

    pub(super) fn fixed(&self, decimals: usize) -> String {
        let rounded = self.rounded_at(decimals as i32);
        let (whole, fraction) = rounded.parts();
        format!("{}{whole:0>1}.{fraction:0<decimals$}", rounded.sign())
    }
}
