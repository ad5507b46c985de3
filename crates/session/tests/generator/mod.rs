//! Random programs. They are mostly sensible, so that they run for a while, but they cross every limit that the
//! engines guard: whole numbers that grow or turn fractional, bad subscripts, overflow, and jumps out of loops.

use fastrand::Rng;

const NUMBERS: &[&str] = &["A", "B", "C", "I", "J", "K%", "L%", "D#", "X"];
const COUNTERS: &[&str] = &["I", "J", "K%", "X"];
const TEXTS: &[&str] = &["A$", "B$", "T$(1)"];
const CONSTANTS: &[&str] = &[
    "0",
    "1",
    "1",
    "2",
    "3",
    "5",
    "7",
    "10",
    "255",
    "4097",
    "32767",
    "8388608!",
    "16777215!",
    ".5",
    ".1",
    "2.5",
    "1E+30",
    "1E-30",
    "3#",
    ".1#",
];
const OPERATORS: &[&str] =
    &["+", "+", "+", "-", "-", "*", "*", "/", "^", "\\", " MOD ", " AND ", " OR ", " XOR ", "<", "=", ">="];
const FUNCTIONS: &[&str] =
    &["INT", "INT", "ABS", "SGN", "FIX", "SQR", "SIN", "LOG", "CINT", "CSNG", "CDBL", "RND", "FNA", "-", "NOT "];
const RELATIONS: &[&str] = &["<", "<=", "=", "<>", ">", ">="];

const BODY_LINES: usize = 14;
const SUBROUTINE: usize = 800;

pub struct Generator(Rng);

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self(Rng::with_seed(seed))
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.0.usize(..choices.len())]
    }

    fn subscript(&mut self) -> String {
        match self.0.u8(..8) {
            0 => self.number(1),
            1..4 => self.0.u8(..6).to_string(),
            _ => self.pick(COUNTERS).into(),
        }
    }

    fn place(&mut self) -> String {
        match self.0.u8(..8) {
            0 => format!("{}({})", self.pick(&["V", "V", "W%", "Y#"]), self.subscript()),
            1 => format!("M({},{})", self.subscript(), self.subscript()),
            _ => self.pick(NUMBERS).into(),
        }
    }

    fn number(&mut self, depth: u8) -> String {
        match self.0.u8(..if depth == 0 { 4 } else { 12 }) {
            0 => self.pick(CONSTANTS).into(),
            1 => self.0.u8(1..10).to_string(),
            2 | 3 if depth == 0 => self.pick(NUMBERS).into(),
            2 | 3 => self.place(),
            4 | 5 => format!("{}({})", self.pick(FUNCTIONS), self.number(depth - 1)),
            6 => format!("{}({})", self.pick(&["LEN", "ASC", "VAL"]), self.text(depth - 1)),
            _ => format!("({}{}{})", self.number(depth - 1), self.pick(OPERATORS), self.number(depth - 1)),
        }
    }

    fn text(&mut self, depth: u8) -> String {
        match self.0.u8(..if depth == 0 { 2 } else { 8 }) {
            0 => self.pick(&["\"\"", "\"A\"", "\"AB\"", "\"12.5\"", "\"HELLO\""]).into(),
            1 => self.pick(TEXTS).into(),
            2 => format!("MID$({},{},{})", self.text(depth - 1), self.subscript(), self.subscript()),
            3 => format!("{}({},{})", self.pick(&["LEFT$", "RIGHT$"]), self.text(depth - 1), self.subscript()),
            4 => format!("STR$({})", self.number(depth - 1)),
            5 => format!("CHR$(65+{})", self.subscript()),
            _ => format!("{}+{}", self.text(depth - 1), self.text(depth - 1)),
        }
    }

    fn condition(&mut self) -> String {
        match self.0.u8(..6) {
            0 => format!("{}{}{}", self.text(1), self.pick(RELATIONS), self.text(1)),
            1 => self.number(2),
            _ => format!("{}{}{}", self.number(1), self.pick(RELATIONS), self.number(1)),
        }
    }

    fn target(&mut self) -> usize {
        100 + 10 * self.0.usize(..BODY_LINES)
    }

    fn simple(&mut self) -> String {
        match self.0.u8(..16) {
            0 | 1 => format!("PRINT {};{}", self.number(2), self.text(1)),
            2 | 3 => format!("{}={}", self.pick(TEXTS), self.text(2)),
            4 => format!("SWAP {},{}", self.pick(&["A", "V(I)", "J"]), self.pick(&["B", "V(2)", "M(1,1)"])),
            5 => format!("READ {}", self.place()),
            6 => self.pick(&["RESTORE", "DEFINT C", "DEFSNG C", "DEF FNA(X)=X*X", "ERASE V", "MID$(A$,1)=B$"]).into(),
            7..10 => {
                let variable = self.pick(NUMBERS);
                format!("{variable}={variable}{}{}", self.pick(&["+", "-", "*"]), self.number(0))
            }
            _ => format!("{}={}", self.place(), self.number(2)),
        }
    }

    fn statement(&mut self, open: &mut Vec<String>) -> String {
        match self.0.u8(..20) {
            0..3 => {
                let counter = self.pick(COUNTERS);
                open.push(format!("NEXT {}", if self.0.bool() { counter } else { "" }));
                let range =
                    self.pick(&["1 TO 5", "0 TO J", "4 TO 1 STEP -1", "0 TO 2 STEP .5", "1 TO 9 STEP B", "3 TO 1"]);
                format!("FOR {counter}={range}")
            }
            3 => {
                open.push("N=N+1:WEND".into());
                "N=0:WHILE N<3".into()
            }
            4..7 => open.pop().unwrap_or_else(|| self.simple()),
            7 => format!("IF {} THEN {}", self.condition(), self.target()),
            8 | 9 => format!("IF {} THEN {} ELSE {}", self.condition(), self.simple(), self.simple()),
            10 => format!("GOSUB {SUBROUTINE}"),
            11 => format!("ON {} {} {},{SUBROUTINE}", self.subscript(), self.pick(&["GOTO", "GOSUB"]), self.target()),
            _ => format!("{}:{}", self.simple(), self.simple()),
        }
    }

    pub fn program(&mut self) -> String {
        let trap = if self.0.u8(..4) > 0 { "ON ERROR GOTO 900" } else { "REM" };
        let mut lines = vec![format!("10 {trap}"), "20 DEF FNA(X)=X+A:B=1:A$=\"START\":DATA 1,2,3,2.5,4,1E9,5".into()];
        let mut open = Vec::new();
        lines.extend((0..BODY_LINES).map(|index| format!("{} {}", 100 + 10 * index, self.statement(&mut open))));
        lines.extend(open.iter().rev().zip(500..).map(|(end, number)| format!("{number} {end}")));
        lines.push("700 PRINT A;B;C;I;J;K%;L%;D#;X;V(1);M(1,1);A$;B$:Z=Z+1:IF Z<6 THEN 100 ELSE END".into());
        lines.push(format!("{SUBROUTINE} {}:RETURN", self.simple()));
        lines.push("900 PRINT \"E\";ERR;ERL;:RESUME NEXT".into());
        lines.join("\n")
    }
}
