//! Translation into SCP BASIC.
//!
//! `A` is the accumulator and `M` the data. The instruction at address n becomes line 1000 + n, so a jump needs no
//! table of labels.

use crate::{ASTRAY, HALTED, Instruction, Operation, Program};

const FIRST_DATA_LINE: usize = 100;
const FIRST_CODE_LINE: usize = 1000;

const PROLOGUE: &str = "10 DEFINT A-Z:DIM M(255):WIDTH 255\n";

/// The run-time part. 2000 prints `B`, 2100 reads `B`, and 2200 reads one digit into `K`.
///
/// As in the book, digits are printed as small letters. Every key is echoed, those below `0` are skipped, and any other
/// makes some digit.
const RUN_TIME: &str = r#"2000 H$="0123456789abcdef":PRINT MID$(H$,B\16+1,1);MID$(H$,B MOD 16+1,1);:RETURN
2100 GOSUB 2200:B=16*K:GOSUB 2200:B=B+K:RETURN
2200 K$=INPUT$(1):PRINT K$;:K=ASC(K$):IF K<48 THEN 2200
2210 IF K>57 THEN K=K-7
2220 K=K AND 15:RETURN
"#;

/// The line of the translation that the instruction at `address` becomes.
pub fn line_of_address(address: u8) -> u16 {
    FIRST_CODE_LINE as u16 + u16::from(address)
}

/// The other way round, unless `line` belongs to the translation alone.
pub fn address_of_line(line: u16) -> Option<u8> {
    line.checked_sub(FIRST_CODE_LINE as u16)?.try_into().ok()
}

/// Translates an expression about the machine: `A` is the accumulator, `(0A)` a cell and `0A` a byte, and a byte that
/// stands alone means its cell. They can be added, subtracted and compared, and joined by `AND` and `OR`.
pub fn expression(text: &str) -> Option<String> {
    let text = text.trim().to_ascii_uppercase();
    let is_byte = |word: &[u8]| word != b"A" && word.len() <= 2 && word.iter().all(u8::is_ascii_hexdigit);
    let words: Vec<_> =
        text.as_bytes().chunk_by(|a, b| a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric()).collect();
    let translated = |&word: &&[u8]| match String::from_utf8_lossy(word) {
        digits if is_byte(word) && words.len() == 1 => Some(format!("M(&H{digits})")),
        digits if is_byte(word) => Some(format!("&H{digits}")),
        bracket if bracket == "(" => Some("M(".into()),
        other => ["A", "AND", "OR", ")", "+", "-", "=", "<", ">", " "].contains(&&*other).then(|| other.into()),
    };
    words.iter().map(translated).collect::<Option<String>>().filter(|it| !it.is_empty())
}

impl Program {
    /// A program in SCP BASIC that does the same, with one line for each instruction.
    pub fn to_basic(&self) -> String {
        let mut text = String::from(PROLOGUE);
        for (address, value) in self.preset() {
            text += &format!("{} M(&H{address:02X})=&H{value:02X}\n", FIRST_DATA_LINE + address);
        }
        for (address, instruction) in self.placed() {
            text += &format!("{} {} '{instruction}\n", FIRST_CODE_LINE + address, self.statement(instruction));
        }
        text + &format!("{} PRINT \"{ASTRAY}\":END\n{RUN_TIME}", FIRST_CODE_LINE + self.end())
    }

    fn statement(&self, Instruction { operation, operand }: Instruction) -> String {
        let (cell, line) = (format!("M(&H{operand:02X})"), FIRST_CODE_LINE + self.target(operand));
        match operation {
            Operation::Load => format!("A={cell}"),
            Operation::Store => format!("{cell}=A"),
            Operation::Add => format!("A=(A+{cell}) AND 255"),
            Operation::Negate => "A=A XOR 255".into(),
            Operation::Jump => format!("GOTO {line}"),
            Operation::JumpIfNotZero => format!("IF A<>0 THEN {line}"),
            Operation::OutHex => format!("B={cell}:GOSUB 2000"),
            Operation::GetHex => format!("GOSUB 2100:{cell}=B"),
            Operation::NewLine => "PRINT".into(),
            Operation::Character => format!("PRINT CHR$({cell});"),
            Operation::Halt => format!("PRINT \"{HALTED}\":END"),
        }
    }
}
