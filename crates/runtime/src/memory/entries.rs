//! What the entry of a variable or an array looks like in each of the originals.

use mundart_dialect::Entries;
use mundart_ir::Variable;
use mundart_syntax::ast::Type;

const TOP_BIT: u8 = 0x80;

/// The bytes that a value takes, alone or in an array.
pub(super) fn value_size(entries: Entries, ty: Type, in_array: bool) -> usize {
    match (entries, ty) {
        (Entries::SixBytes, _) => 6,
        (Entries::FiveBytes, _) if !in_array || matches!(ty, Type::Single | Type::Double) => 5,
        _ => crate::value::stored_size(ty),
    }
}

/// The bytes that tell whose entry it is.
pub(super) fn label(entries: Entries, Variable { name, ty }: &Variable, is_function: bool) -> Vec<u8> {
    let letter =
        |index: usize, is_marked| name.as_bytes().get(index).unwrap_or(&0) | if is_marked { TOP_BIT } else { 0 };
    let (size, rest) = (crate::value::stored_size(*ty) as u8, name.as_bytes().get(2..).unwrap_or_default());
    match entries {
        Entries::LongNames => [size, letter(0, is_function), letter(1, false), rest.len() as u8]
            .into_iter()
            .chain(rest.iter().map(|letter| letter | TOP_BIT))
            .collect(),
        Entries::Typed => vec![size, letter(1, false), letter(0, is_function)],
        Entries::SixBytes => vec![letter(1, *ty == Type::Text), letter(0, is_function)],
        Entries::FiveBytes => {
            vec![letter(0, is_function || *ty == Type::Integer), letter(1, matches!(ty, Type::Text | Type::Integer))]
        }
    }
}

/// What stands before the elements of an array: its label, its size, and its extents from the last to the first.
pub(super) fn array_header(entries: Entries, name: &Variable, extents: &[usize], bytes: usize) -> Vec<u8> {
    let mut header = label(entries, name, false);
    let is_6502 = entries == Entries::FiveBytes;
    let size = 1 + 2 * extents.len() + bytes + if is_6502 { header.len() + 2 } else { 0 };
    header.extend((size as u16).to_le_bytes());
    header.push(extents.len() as u8);
    let order = if is_6502 { u16::to_be_bytes } else { u16::to_le_bytes };
    header.extend(extents.iter().rev().flat_map(|&extent| order(extent as u16)));
    header
}
