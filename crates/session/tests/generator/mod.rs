//! Random programs. They are mostly sensible, so that they run for a while, but they cross every limit that the
//! engines guard: whole numbers that grow or turn fractional, bad subscripts, overflow, and jumps out of loops.

mod vocabulary;

use fastrand::Rng;
pub use vocabulary::{BASIC_80, PC100, TDL, Vocabulary};

const TEXTS: &[&str] = &["A$", "B$", "T$(1)"];
const RELATIONS: &[&str] = &["<", "<=", "=", "<>", ">", ">="];

const BODY_LINES: usize = 14;
const SUBROUTINE: usize = 800;

pub struct Generator {
    rng: Rng,
    words: &'static Vocabulary,
}

impl Generator {
    pub fn new(seed: u64, words: &'static Vocabulary) -> Self {
        Self { rng: Rng::with_seed(seed), words }
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn subscript(&mut self) -> String {
        match self.rng.u8(..8) {
            0 if self.words.is_extended => self.number(1),
            0 => format!("ABS({}) AND 7", self.pick(self.words.counters)),
            1..4 => self.rng.u8(..6).to_string(),
            _ => self.pick(self.words.counters).into(),
        }
    }

    fn place(&mut self) -> String {
        match self.rng.u8(..8) {
            0 => format!("{}({})", self.pick(self.words.arrays), self.subscript()),
            1 => format!("M({},{})", self.subscript(), self.subscript()),
            _ => self.pick(self.words.numbers).into(),
        }
    }

    fn number(&mut self, depth: u8) -> String {
        match self.rng.u8(..if depth == 0 { 4 } else { 13 }) {
            0 => self.pick(self.words.constants).into(),
            1 => self.rng.u8(1..10).to_string(),
            2 | 3 if depth == 0 => self.pick(self.words.numbers).into(),
            2 | 3 => self.place(),
            4 | 5 => format!("{}({})", self.pick(self.words.functions), self.number(depth - 1)),
            6 => format!("{}({})", self.pick(&["LEN", "ASC", "VAL"]), self.text(depth - 1)),
            7 => format!("INT({}/{})", self.number(depth - 1), self.pick(&["2", "7", "-3", "B", "I"])),
            _ => format!("({}{}{})", self.number(depth - 1), self.pick(self.words.operators), self.number(depth - 1)),
        }
    }

    fn text(&mut self, depth: u8) -> String {
        match self.rng.u8(..if depth == 0 { 2 } else { 8 }) {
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
        match self.rng.u8(..6) {
            0 => format!("{}{}{}", self.text(1), self.pick(RELATIONS), self.text(1)),
            1 => self.number(2),
            _ => format!("{}{}{}", self.number(1), self.pick(RELATIONS), self.number(1)),
        }
    }

    fn target(&mut self) -> usize {
        100 + 10 * self.rng.usize(..BODY_LINES)
    }

    fn simple(&mut self) -> String {
        match self.rng.u8(..16) {
            0 | 1 => format!("PRINT {};{}", self.number(2), self.text(1)),
            2 => format!("{}={}", self.pick(TEXTS), self.text(2)),
            3 => format!("{0}={0}+{1}", self.pick(TEXTS), self.text(1)),
            4 if self.words.is_extended => {
                format!("SWAP {},{}", self.pick(&["A", "V(I)", "J"]), self.pick(&["B", "V(2)", "M(1,1)"]))
            }
            5 if self.words.is_extended => format!("READ {}", self.place()),
            6 if self.words.is_extended => {
                self.pick(&["RESTORE", "DEFINT C", "DEFSNG C", "DEF FNA(X)=X*X", "ERASE V", "MID$(A$,1)=B$"]).into()
            }
            7..10 => {
                let variable = self.pick(self.words.numbers);
                format!("{variable}={variable}{}{}", self.pick(&["+", "-", "*"]), self.number(0))
            }
            _ => format!("{}={}", self.place(), self.number(2)),
        }
    }

    fn statement(&mut self, open: &mut Vec<String>) -> String {
        match self.rng.u8(..20) {
            0..3 => {
                let counter = self.pick(self.words.counters);
                open.push(format!("NEXT {}", if self.rng.bool() { counter } else { "" }));
                let range = self.pick(&[
                    "1 TO 5",
                    "0 TO J",
                    "4 TO 1 STEP -1",
                    "0 TO 2 STEP .5",
                    "1 TO 9 STEP B",
                    "3 TO 1",
                    "1 TO 3.5",
                    "5 TO X/2 STEP -2",
                ]);
                format!("FOR {counter}={range}")
            }
            3 if self.words.is_extended => {
                open.push("N=N+1:WEND".into());
                "N=0:WHILE N<3".into()
            }
            4..7 => open.pop().unwrap_or_else(|| self.simple()),
            7 => format!("IF {} THEN {}", self.condition(), self.target()),
            8 if self.words.is_extended => {
                format!("IF {} THEN {} ELSE {}", self.condition(), self.simple(), self.simple())
            }
            8 | 9 => format!("IF {} THEN {}", self.condition(), self.simple()),
            10 => format!("GOSUB {SUBROUTINE}"),
            11 => format!("ON {} {} {},{SUBROUTINE}", self.subscript(), self.pick(&["GOTO", "GOSUB"]), self.target()),
            _ => format!("{}:{}", self.simple(), self.simple()),
        }
    }

    pub fn program(&mut self) -> String {
        let trap = if self.words.is_extended && self.rng.u8(..4) > 0 { "ON ERROR GOTO 900" } else { "REM" };
        let mut lines =
            vec![format!("10 {trap}"), "20 DEF FNA(X)=X+A:B=1:I=2:J=3:X=1:A$=\"START\":DATA 1,2,3,2.5,4,1E9,5".into()];
        let mut open = Vec::new();
        lines.extend((0..BODY_LINES).map(|index| format!("{} {}", 100 + 10 * index, self.statement(&mut open))));
        lines.extend(open.iter().rev().zip(500..).map(|(end, number)| format!("{number} {end}")));
        lines.push(format!("700 PRINT {};V(1);M(1,1);A$;B$", self.words.numbers.join(";")));
        lines.extend(["710 Z=Z+1:IF Z<6 THEN 100", "720 END"].map(String::from));
        lines.push(format!("{SUBROUTINE} {}:RETURN", self.simple()));
        lines.push("900 PRINT \"E\";ERR;ERL;:RESUME NEXT".into());
        lines.join("\n")
    }
}
