//! Typing at an original.

use mundart_numbers::{Function, Operator};
use std::io::{self, Write};
use std::process::{Command, Stdio};
use std::thread;

/// Starts `command`, types `script`, and gives the screen.
pub fn run(command: &[String], script: &str) -> io::Result<String> {
    let mut child =
        Command::new(&command[0]).args(&command[1..]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let keyboard = child.stdin.take();
    let output = thread::scope(|scope| {
        scope.spawn(|| keyboard.map(|mut keyboard| keyboard.write_all(script.as_bytes())));
        child.wait_with_output()
    })?;
    Ok(String::from_utf8_lossy(&output.stdout).replace('\r', ""))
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
