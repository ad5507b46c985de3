//! Running an original, and typing at it.

use mundart_numbers::{Function, Operator};
use std::io::{self, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread;

/// How to start an original.
#[derive(Clone, Copy)]
pub struct Original<'a> {
    /// A program and its arguments.
    pub command: &'a [String],
    /// The folder that it runs in, and has for a disk.
    pub disk: &'a Path,
}

impl Original<'_> {
    /// Starts it with `more` arguments, types `script`, and gives the screen.
    pub fn run(self, more: &[&str], script: &str) -> io::Result<String> {
        let mut command = Command::new(&self.command[0]);
        command.args(&self.command[1..]).args(more).current_dir(self.disk);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let keyboard = child.stdin.take();
        let output = thread::scope(|scope| {
            scope.spawn(|| keyboard.map(|mut keyboard| keyboard.write_all(script.as_bytes())));
            child.wait_with_output()
        })?;
        Ok(String::from_utf8_lossy(&output.stdout).replace('\r', ""))
    }
}

pub fn symbol(operator: Operator) -> char {
    match operator {
        Operator::Add => '+',
        Operator::Subtract => '-',
        Operator::Multiply => '*',
        Operator::Divide => '/',
        Operator::Power => '^',
    }
}

pub fn keyword(function: Function) -> &'static str {
    match function {
        Function::Settle | Function::SettleLimit | Function::SettleInteger => "",
        Function::Negate => "-",
        Function::Abs => "ABS",
        Function::Floor => "INT",
        Function::Truncate => "FIX",
        Function::Sqrt => "SQR",
        Function::Log => "LOG",
        Function::Exp => "EXP",
        Function::Sin => "SIN",
        Function::Cos => "COS",
        Function::Tan => "TAN",
        Function::Atan => "ATN",
        Function::Cot => "COT",
        Function::Asin => "ASN",
        Function::Acos => "ACS",
        Function::Log10 => "LGT",
        Function::Degrees => "DEG",
        Function::Radians => "RAD",
    }
}
