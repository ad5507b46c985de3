//! Random programs. They are mostly sensible, so that they run for a while, but they cross every limit that the
//! engines guard: whole numbers that grow or turn fractional, bad subscripts, overflow, and jumps out of loops.

mod vocabulary;

use fastrand::Rng;
pub use vocabulary::{BASIC_80, PC100, TDL, Vocabulary};

const TEXTS: &[&str] = &["A$", "B$", "T$(1)"];
const RELATIONS: &[&str] = &["<", "<=", "=", "<>", ">", ">="];

const BODY_LINES: usize = 14;
const SUBROUTINES: &[&str] = &["800", "820", "840", "860"];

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

    /// Picks a `risky` one often where errors are trapped, and rarely where they end the program.
    fn venture(&mut self, safe: &[&'static str], risky: &[&'static str]) -> &'static str {
        let dares = self.rng.u8(..if self.words.is_extended { 2 } else { 10 }) == 0;
        self.pick(if dares { risky } else { safe })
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
            6 => format!("{}({})", self.venture(&["LEN", "VAL"], &["ASC"]), self.text(depth - 1)),
            7 => format!("INT({}/{})", self.number(depth - 1), self.venture(&["2", "8", "7", "-3"], &["B", "I"])),
            _ => format!("({}{}{})", self.number(depth - 1), self.pick(self.words.operators), self.number(depth - 1)),
        }
    }

    fn text(&mut self, depth: u8) -> String {
        match self.rng.u8(..if depth == 0 { 2 } else { 8 }) {
            0 => self.pick(&["\"\"", "\"A\"", "\"AB\"", "\"12.5\"", "\"HELLO\""]).into(),
            1 => self.pick(TEXTS).into(),
            2 => {
                let (text, lift) = (self.text(depth - 1), self.venture(&["1+"], &[""]));
                format!("MID$({text},{lift}{},{})", self.subscript(), self.subscript())
            }
            3 => format!("{}({},{})", self.pick(&["LEFT$", "RIGHT$"]), self.text(depth - 1), self.subscript()),
            4 => format!("STR$({})", self.number(depth - 1)),
            5 => format!("CHR$(65+{})", self.subscript()),
            _ => format!("{}+{}", self.text(depth - 1), self.text(depth - 1)),
        }
    }

    fn condition(&mut self) -> String {
        match self.rng.u8(..8) {
            0 => format!("{}{}{}", self.text(1), self.pick(RELATIONS), self.text(1)),
            6 | 7 => format!("{} {} {}", self.condition(), self.pick(&["AND", "OR"]), self.condition()),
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
            5 => format!("RESTORE:READ {},{},{}", self.place(), self.place(), self.pick(&["B$", "C", "D"])),
            6 if self.words.is_extended => {
                let others = ["RESTORE", "DEFINT C", "DEFSNG C", "DEF FNA(X)=X*X", "MID$(A$,1)=B$"];
                self.pick(&[&others[..], &["ERASE V", "ERASE V:DIM V(J+2)"]].concat()).into()
            }
            7..10 => {
                let variable = self.pick(self.words.numbers);
                format!("{variable}={variable}{}{}", self.pick(&["+", "-", "*"]), self.number(0))
            }
            _ => format!("{}={}", self.place(), self.number(2)),
        }
    }

    /// A subscript that moves in step with `K`, or stands still.
    fn linear(&mut self) -> &'static str {
        self.venture(&["K", "K", "3", "K+1"], &["K+J", "K*2", "I*K", "10-K", "K+K-I", "K*K", "J", "J+I"])
    }

    /// A statement with no call of the runtime, so that a loop round it is held in registers.
    fn swept(&mut self) -> String {
        let (array, at, other) = (self.pick(self.words.arrays), self.linear(), self.linear());
        match self.rng.u8(..17) {
            12 | 13 => format!("GOSUB {}", self.pick(SUBROUTINES)),
            14 => {
                format!("FOR L={0} TO {1}:A=A+M(K+L,L+1):NEXT L", self.pick(&["-1", "0"]), self.pick(&["1", "2", "I"]))
            }
            15 => format!("IF K>1 AND V({at})<9 OR J=K THEN {}", self.venture(&["A=A+1"], &["K=K+3", "K=K-J"])),
            0 => format!("{array}({at})=K*{}", self.number(0)),
            1 => format!("{array}({at})=V({other})+1"),
            2 => format!("A=A+M({at},{other})*V(K)"),
            3 => format!("M({at},{other})=A-K"),
            4 => format!("{}=MID$(A$,{at},1):B$=B$+C$", self.pick(&["C$", "C$", "C$(K)"])),
            5 => format!("A=A+ASC({})", self.venture(&["CHR$(K)", "C$+\"!\""], &["C$", "MID$(A$,K,1)"])),
            6 => format!("C$={}", self.character()),
            7 => format!("J=J+{}", self.venture(&["0", "K-K"], &["1", "-1", "K", "J"])),
            8 => format!("IF {}{}{} THEN A=A+1", self.character(), self.pick(RELATIONS), self.character()),
            9 => format!("IF K{}{} THEN C=K*{}+V({at})", self.pick(RELATIONS), self.number(0), self.number(0)),
            10 => format!("IF V({at})>{} THEN {}", self.number(0), self.target()),
            16 => format!("C=INT(({at}-{})/{})", self.number(0), self.pick(&["3", "7", "256", "9973", "1"])),
            _ => format!("C=ABS({at}-X)+{}", self.number(0)),
        }
    }

    fn character(&mut self) -> &'static str {
        self.pick(&["C$", "C$", "C$(K)", "CHR$(K+80)", "CHR$(0)", "LEFT$(B$,1)", "MID$(A$,K+1,1)", "\"T\"", "\"\""])
    }

    fn statement(&mut self, open: &mut Vec<String>) -> String {
        match self.rng.u8(..25) {
            20.. => {
                let range =
                    self.venture(&["1 TO 4", "5 TO 1 STEP -1", "1 TO 10 STEP 4"], &["0 TO 9", "J TO 11", "I TO J"]);
                let body: Vec<_> = (0..self.rng.u8(1..4)).map(|_| self.swept()).collect();
                format!("FOR K={range}\n{}\nNEXT K", body.join("\n"))
            }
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
            10 | 12 => format!("GOSUB {}", self.pick(SUBROUTINES)),
            11 => format!("ON {} {} {},800", self.subscript(), self.pick(&["GOTO", "GOSUB"]), self.target()),
            13 => format!("ON {} GOSUB {}", self.subscript(), SUBROUTINES.join(",")),
            _ => format!("{}:{}", self.simple(), self.simple()),
        }
    }

    /// A line of the subroutine before those that are `deeper`.
    fn within_subroutine(&mut self, deeper: &[&'static str]) -> String {
        match self.rng.u8(..16) {
            0 | 1 => format!("IF {} THEN RETURN", self.condition()),
            2..5 if !deeper.is_empty() => format!("GOSUB {}", self.pick(deeper)),
            5 => format!("FOR L=1 TO 3:IF L={} THEN RETURN\nNEXT L", self.subscript()),
            12 => format!("FOR {0}=2 TO 0 STEP -1:C=C+M({0}+1,I-1):NEXT {0}", self.pick(&["L", "L", "K"])),
            6 => format!("IF Y<3 THEN Y=Y+1:GOSUB {}:Y=Y-1", self.pick(SUBROUTINES)),
            7 => format!("IF {} THEN {}", self.condition(), self.target()),
            8..12 => format!("{}={}", self.pick(&["A", "C", "V(I)", "M(I,J)"]), self.pick(&["A+1", "V(K)-J", "K*2"])),
            _ => self.simple(),
        }
    }

    pub fn program(&mut self) -> String {
        let trap = if self.words.is_extended && self.rng.u8(..4) > 0 { "ON ERROR GOTO 900" } else { "REM" };
        let mut lines =
            vec![format!("10 {trap}"), "20 DEF FNA(X)=X+A:B=1:I=2:J=3:X=1:A$=\"START\":DATA 1,2,3,2.5,4,1E9,5".into()];
        lines.push(format!("30 {}", self.pick(&["REM", "DIM V(12),M(11,10)", "DIM V(J+6)"])));
        let mut open = Vec::new();
        for first in (100..).step_by(10).take(BODY_LINES) {
            lines.extend(
                self.statement(&mut open).lines().zip(first..).map(|(line, number)| format!("{number} {line}")),
            );
        }
        lines.extend(open.iter().rev().zip(500..).map(|(end, number)| format!("{number} {end}")));
        lines.push(format!("700 PRINT {};V(1);V(4);M(1,1);M(3,4);A$;B$;C$;C$(2)", self.words.numbers.join(";")));
        lines.extend(["710 Z=Z+1:IF Z<6 THEN 100", "720 END"].map(String::from));
        for (index, first) in (800..).step_by(20).take(SUBROUTINES.len()).enumerate() {
            let body = (0..self.rng.u8(1..4)).map(|_| self.within_subroutine(&SUBROUTINES[index + 1..]) + "\n");
            let body = body.collect::<String>() + "RETURN";
            lines.extend(body.lines().zip(first..).map(|(line, number)| format!("{number} {line}")));
        }
        lines.push("900 PRINT \"E\";ERR;ERL;:RESUME NEXT".into());
        lines.join("\n")
    }
}
