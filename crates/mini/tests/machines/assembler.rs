//! An assembler of two passes, for as much of the 8080 as the compiler uses.

use std::collections::HashMap;

type Symbols<'a> = HashMap<&'a str, u16>;

/// Each byte with its address.
pub fn assemble(source: &str) -> Vec<(u16, u8)> {
    let (symbols, _) = pass(source, &|_| 0);
    pass(source, &|name| symbols[name]).1
}

fn pass<'a>(source: &'a str, look_up: &dyn Fn(&str) -> u16) -> (Symbols<'a>, Vec<(u16, u8)>) {
    let value = |text: &str| match (text.starts_with(|first: char| first.is_ascii_digit()), text.strip_suffix('H')) {
        (true, Some(digits)) => u16::from_str_radix(digits, 16).unwrap(),
        (true, None) => text.parse().unwrap(),
        (false, _) => look_up(text),
    };
    let (mut symbols, mut code, mut address) = (Symbols::new(), Vec::new(), 0);
    for row in source.lines().map(|row| row.split(';').next().unwrap().trim_end()) {
        let (label, statement) = row.split_once('\t').unwrap_or((row, ""));
        let (mnemonic, operands) = statement.split_once(' ').unwrap_or((statement, ""));
        if !label.is_empty() {
            let meaning = if mnemonic == "equ" { value(operands) } else { address };
            assert!(symbols.insert(label.trim_end_matches(':'), meaning).is_none(), "{label} is defined twice");
        }
        match mnemonic {
            "" | "equ" | "end" => {}
            "org" => {
                assert!(value(operands) >= address, "code and data overlap");
                address = value(operands);
            }
            "ds" => address += value(operands),
            _ => {
                for byte in encode(mnemonic, &operands.split(',').collect::<Vec<_>>(), &value) {
                    code.push((address, byte));
                    address += 1;
                }
            }
        }
    }
    (symbols, code)
}

fn encode(mnemonic: &str, operands: &[&str], value: &dyn Fn(&str) -> u16) -> Vec<u8> {
    let register = |index: usize| "bcdehlma".find(operands[index]).unwrap() as u8;
    let pair =
        || ["b", "d", "h", "sp"].iter().position(|&name| name == operands[0].replace("psw", "sp")).unwrap() as u8;
    let byte = |text: &str| u8::try_from(value(text)).unwrap();
    let with_byte = |code: u8| vec![code, byte(operands[operands.len() - 1])];
    let with_word = |code: u8| [&[code][..], &value(operands[operands.len() - 1]).to_le_bytes()].concat();
    let item =
        |text: &&str| text.strip_prefix('\'').map_or_else(|| vec![byte(text)], |text| text.replace('\'', "").into());
    match mnemonic {
        "db" => operands.iter().flat_map(item).collect(),
        "mov" => vec![0x40 | register(0) << 3 | register(1)],
        "mvi" => with_byte(0x06 | register(0) << 3),
        "inr" => vec![0x04 | register(0) << 3],
        "dcr" => vec![0x05 | register(0) << 3],
        "add" => vec![0x80 | register(0)],
        "ora" => vec![0xB0 | register(0)],
        "lxi" => with_word(0x01 | pair() << 4),
        "inx" => vec![0x03 | pair() << 4],
        "dad" => vec![0x09 | pair() << 4],
        "ldax" => vec![0x0A | pair() << 4],
        "pop" => vec![0xC1 | pair() << 4],
        "push" => vec![0xC5 | pair() << 4],
        "rlc" => vec![0x07],
        "cma" => vec![0x2F],
        "ret" => vec![0xC9],
        "rz" => vec![0xC8],
        "rc" => vec![0xD8],
        "sui" => with_byte(0xD6),
        "ani" => with_byte(0xE6),
        "cpi" => with_byte(0xFE),
        "sta" => with_word(0x32),
        "lda" => with_word(0x3A),
        "jmp" => with_word(0xC3),
        "jnz" => with_word(0xC2),
        "jz" => with_word(0xCA),
        "jc" => with_word(0xDA),
        "call" => with_word(0xCD),
        _ => panic!("unknown mnemonic {mnemonic}"),
    }
}
