//! What the programs of each dialect are made of.

pub struct Vocabulary {
    pub numbers: &'static [&'static str],
    pub counters: &'static [&'static str],
    pub arrays: &'static [&'static str],
    pub constants: &'static [&'static str],
    pub operators: &'static [&'static str],
    pub functions: &'static [&'static str],
    /// It has the statements of BASIC-80. Without `ON ERROR` each error is the end, so such programs risk fewer.
    pub is_extended: bool,
}

#[rustfmt::skip]
pub const BASIC_80: Vocabulary = Vocabulary {
    numbers: &["A", "B", "C", "I", "J", "K%", "L%", "D#", "X"],
    counters: &["I", "J", "K%", "X"],
    arrays: &["V", "V", "W%", "Y#"],
    constants: &[
        "0", "1", "1", "2", "3", "5", "7", "10", "255", "4097", "32767", "8388608!", "16777215!",
        ".5", ".1", "2.5", "1E+30", "1E-30", "3#", ".1#",
    ],
    operators: &["+", "+", "+", "-", "-", "*", "*", "/", "^", "\\", " MOD ", " AND ", " OR ", " XOR ", "<", "=", ">="],
    functions: &[
        "INT", "INT", "ABS", "SGN", "FIX", "SQR", "SIN", "LOG", "CINT", "CSNG", "CDBL", "RND", "FNA", "-", "NOT ",
    ],
    is_extended: true,
};

pub const TDL: Vocabulary = Vocabulary {
    numbers: &["A", "B", "C", "D", "E", "F", "A", "C", "D", "X"],
    counters: &["I", "J", "I", "J", "X"],
    arrays: &["V", "W"],
    constants: &["0", "1", "2", "4097", "8388608", "16777215", ".5", ".1", "2.5", "1/3", "1E+9", "1E-9"],
    operators: &["+", "+", "+", "-", "-", "*", "*", "/3+", "/7-", "/", "<", "=", ">="],
    functions: &["INT", "INT", "ABS", "SGN", "SIN", "COS", "RND", "FNA", "-"],
    is_extended: false,
};

pub const PC100: Vocabulary =
    Vocabulary { numbers: &["A", "B", "C", "D", "E", "F", "A", "C", "K%", "X"], arrays: &["V", "V", "W%"], ..TDL };
