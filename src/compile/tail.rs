//! How far the end of the text can be from an instruction, where the rest of a match must reach it.

use arrayvec::ArrayVec;

use super::first_set::Ending;
use super::program::{Op, Pc, Program};
use crate::syntax::{Assertion, UNBOUNDED};

/// Instructions looked at. A loop uses them up.
const EFFORT: usize = 32;

/// The most characters that can lie between `pc` and the end of the text in a match.
pub(crate) fn longest_to_end(program: &Program, pc: Pc, ending: Ending) -> Option<u32> {
    let mut open = ArrayVec::<(Pc, u32), { EFFORT + 1 }>::from_iter([(pc, 0)]);
    let mut longest = 0;
    for _ in 0..EFFORT {
        let Some((pc, len)) = open.pop() else { return Some(longest) };
        let inst = program[pc];
        match inst.op {
            Op::Assert(Assertion::TextEnd) => longest = longest.max(len),
            Op::Match if ending == Ending::AtTextEnd => longest = longest.max(len),
            Op::Take { backward: false, .. } => open.push((inst.next, len.checked_add(1)?)),
            Op::Run { max, .. } if max != UNBOUNDED => {
                open.push((inst.next, len.checked_add(max)?))
            }
            Op::Split { other } => open.extend([(other, len), (inst.next, len)]),
            Op::Look { .. } => {
                open.push((program.required_lookahead(pc).unwrap_or(inst.next), len))
            }
            Op::Assert(_) | Op::Save { .. } | Op::Clear { .. } | Op::Jump => {
                open.push((inst.next, len));
            }
            _ => return None,
        }
    }
    None
}
