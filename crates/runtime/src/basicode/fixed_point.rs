//! `GOSUB 310`.

/// `number` with this many `decimals`, to the right in a field of `width`, or stars if it does not fit.
///
/// It rounds the seven digits that a single is good for, so 1.005 goes up although its binary value is a little less.
pub(super) fn spell(number: f64, width: u8, decimals: u8) -> Vec<u8> {
    let (width, decimals) = (usize::from(width), usize::from(decimals));
    let scientific = format!("{:.6e}", number.abs());
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or_default();
    let significand: u64 = mantissa.replace('.', "").parse().unwrap_or(0);
    let shift = exponent.parse().unwrap_or(0) - 6 + decimals as i32;
    let digits = match usize::try_from(shift) {
        _ if significand == 0 => String::new(),
        Ok(zeros) => format!("{significand}{}", "0".repeat(zeros)),
        Err(_) => {
            let unit = 10_u64.pow(shift.unsigned_abs().min(9));
            ((significand + unit / 2) / unit).to_string()
        }
    };
    let sign = if number < 0.0 && digits.contains(|digit| digit != '0') { "-" } else { "" };
    let digits = format!("{digits:0>0$}", decimals + 1);
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    let text = format!("{sign}{whole}{}{fraction}", if decimals > 0 { "." } else { "" });
    if text.len() > width { vec![b'*'; width] } else { format!("{text:>width$}").into() }
}

#[cfg(test)]
mod tests {
    #[test]
    fn rounds_in_decimal_and_fills_the_field() {
        for (number, width, decimals, wanted) in [
            (f64::from(1.005_f32), 5, 2, " 1.01"),
            (-0.001, 5, 2, " 0.00"),
            (-0.5, 4, 1, "-0.5"),
            (0.5, 2, 1, "**"),
            (1e-30, 3, 0, "  0"),
            (1e10, 14, 1, " 10000000000.0"),
            (0.0, 12, 8, "  0.00000000"),
            (1.0, 0, 0, ""),
        ] {
            assert_eq!(super::spell(number, width, decimals), wanted.as_bytes(), "{number}");
        }
    }
}
