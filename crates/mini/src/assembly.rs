//! Translation into 8080 assembly, in the manner of the book's figure 2.2-2.
//!
//! Each instruction becomes the same few lines wherever it stands, and gets a label whether or not a jump wants one.
//! That makes a compiler of one pass: the assembler finds out where the labels are.

use crate::{ASTRAY, HALTED, Instruction, Operation, Program};

/// Where the book keeps the data. The longest program ends well below.
const DATA: usize = 0x1100;

const RUN_TIME: &str = include_str!("run_time.asm");

impl Program {
    /// A whole CP/M program in Intel's mnemonics that does the same.
    pub fn to_8080(&self) -> String {
        let mut text = String::from("\torg 0100H\n\tlxi sp,stack\n\n");
        for (address, instruction) in self.placed() {
            text += &format!("; {instruction}\n{}:\t{}\n", label(address), self.sequence(instruction).join("\n\t"));
        }
        text += &format!("; past the last instruction\n{}:\tlxi d,emess\n\tjmp finish\n\n", label(self.end()));
        text += RUN_TIME;
        text += &format!("hmess:\tdb '{HALTED}',0\nemess:\tdb '{ASTRAY}',0\n\n; The data.\n\torg {DATA:04X}H\n");
        for row in self.data.chunks(8) {
            let bytes: Vec<_> = row.iter().map(|byte| format!("{byte:03X}H")).collect();
            text += &format!("\tdb {}\n", bytes.join(","));
        }
        text + "\tend\n"
    }

    fn sequence(&self, Instruction { operation, operand }: Instruction) -> Vec<String> {
        let (cell, target) = (DATA + usize::from(operand), label(self.target(operand)));
        let (load, store) = (&format!("lda {cell:04X}H"), &format!("sta {cell:04X}H"));
        let lines: &[&str] = match operation {
            Operation::Load => &[load, "sta akku"],
            Operation::Store => &["lda akku", store],
            Operation::Add => &[load, "mov b,a", "lda akku", "add b", "sta akku"],
            Operation::Negate => &["lda akku", "cma", "sta akku"],
            Operation::Jump => &[&format!("jmp {target}")],
            Operation::JumpIfNotZero => &["lda akku", "ora a", &format!("jnz {target}")],
            Operation::OutHex => &[load, "call prac"],
            Operation::GetHex => &["call gethex", store],
            Operation::NewLine => &["call crlf"],
            Operation::Character => &[load, "mov c,a", "call co"],
            Operation::Halt => &["lxi d,hmess", "jmp finish"],
        };
        lines.iter().map(ToString::to_string).collect()
    }
}

fn label(address: usize) -> String {
    format!("L{address:04X}H")
}
