//! A program, written out for people.

use crate::{Instruction, Program};

impl Program {
    /// What the reader made of the file, one row for each instruction: its address, its two bytes and their meaning.
    /// The cells that do not start as zero follow.
    pub fn tokens(&self) -> String {
        let code = self.placed().map(|(address, it)| {
            format!("{address:02X}  {:02X} {:02X}  {}\n", it.operation as u8, it.operand, meaning(it))
        });
        let data = self.preset().map(|(address, value)| format!("{address:02X}  {value:02X}     DATA\n"));
        code.chain(data).collect()
    }

    /// The instruction at `address` with its meaning, if there is one.
    pub fn describe(&self, address: u8) -> Option<String> {
        let (_, instruction) = self.placed().find(|it| it.0 == address.into())?;
        Some(format!("{address:02X}  {instruction}  {}", meaning(instruction)))
    }

    /// A text that reads as this program again, with each address and meaning as a comment.
    pub fn listing(&self) -> String {
        let code = self.placed().map(|(address, it)| format!("{it}  ; {address:02X}  {}\n", meaning(it)));
        let data = self.preset().map(|(address, value)| match char::from(value) {
            shown @ '!'..='~' => format!("DATA {address:02X} {value:02X}  ; {shown}\n"),
            _ => format!("DATA {address:02X} {value:02X}\n"),
        });
        code.chain(data).collect()
    }
}

/// The book's notation, in which brackets mark the address of a cell.
fn meaning(Instruction { operation, operand }: Instruction) -> String {
    match operation.name() {
        name if operation.ignores_operand() => name.into(),
        name if operation.is_jump() => format!("{name} {operand:02X}"),
        name => format!("{name} ({operand:02X})"),
    }
}
