//! Following the strings that no variable holds, which take string space for a while as they did in the original.

use crate::symbols::Pool;
use crate::{Access, Block, Builtin, Op, Service, Slot, Symbols};
use mundart_dialect::Keyword as K;

/// Makes `block` tell of each intermediate string when it is made, and when it is last used.
pub(super) fn follow_strings(block: &mut Block, symbols: &mut Symbols) {
    let (ops, sites) = (std::mem::take(&mut block.ops), std::mem::take(&mut block.sites));
    let operands: Vec<_> = ops.iter().map(Op::operands).chain([block.jump.operands()]).collect();
    let memory = |access, to, arguments: Vec<Slot>| Op::Call {
        service: Service::Memory(access),
        to,
        arguments: arguments.into(),
    };
    let (mut made, mut made_so_far) = (Vec::new(), 0);
    for (index, mut op) in ops.into_iter().enumerate() {
        let is_last_use = |slot: &mut Slot| {
            operands[index].contains(slot) && !operands[index + 1..].iter().any(|it| it.contains(slot))
        };
        let mut used: Vec<Slot> = made.extract_if(.., is_last_use).collect();
        used.reverse();
        let raw = new_string(&mut op).map(|to| {
            let raw = symbols.temporary(Pool::RawTexts, made_so_far);
            made_so_far += 1;
            (raw, std::mem::replace(to, raw))
        });
        let steps = match (&op, op.result()) {
            (Op::Call { service: Service::Memory(Access::Assign | Access::Bind), .. }, _) => vec![op],
            (Op::Call { service: Service::Memory(Access::Made), arguments, .. }, to) => {
                made.extend(to);
                vec![memory(Access::Made, to, [&arguments[..], &used].concat())]
            }
            _ if let Some((raw, to)) = raw => {
                made.push(to);
                vec![op, memory(Access::Made, Some(to), [&[raw], &used[..]].concat())]
            }
            _ if used.is_empty() => vec![op],
            // These count the room of their argument as free.
            (Op::Call { service: Service::Memory(Access::Free(..)), .. }, _)
            | (Op::Call { service: Service::Builtin(Builtin::Plain(K::Lset | K::Rset)), .. }, _) => {
                vec![memory(Access::Used, None, used), op]
            }
            _ => vec![op, memory(Access::Used, None, used)],
        };
        block.sites.extend(steps.iter().map(|_| sites[index]));
        block.ops.extend(steps);
    }
    if !made.is_empty() {
        made.reverse();
        block.ops.push(memory(Access::Used, None, made));
        block.sites.extend(sites.last());
    }
    block.sites.extend(sites.last());
}

/// The result of `op`, if the original takes string space for it.
fn new_string(op: &mut Op) -> Option<&mut Slot> {
    const MAKERS: [K; 9] = [K::Str, K::Hex, K::Oct, K::Space, K::String, K::Mki, K::Mks, K::Mkd, K::Input];
    match op {
        Op::Join { to, .. } | Op::Slice { to, .. } | Op::Tail { to, .. } => Some(to),
        Op::Character { to, .. } | Op::CharacterAt { to, .. } => Some(to),
        Op::Call { service: Service::Builtin(Builtin::Plain(keyword) | Builtin::Typed(keyword, _)), to, .. } => {
            to.as_mut().filter(|_| MAKERS.contains(keyword))
        }
        _ => None,
    }
}
