//! Atomic groups in linear time (Fujinami and Hasuo, "Efficient Matching with Memoization for
//! Regexes with Look-around and Atomic Grouping").
//!
//! A path that leaves an atomic group and then fails takes the group's other choices with it. So
//! the failure of a state inside is recorded with its *cuts*: how many of the groups around it were
//! left first. A later visit drops the choices of just as many.

use crate::compile::{Op, Pc, Program};
use crate::memory::{OutOfMemory, TryGrow, try_filled};

const NOT_REACHED: u32 = u32::MAX;

/// For each state, the atomic groups around it, up to the nearest lookaround.
pub(super) fn depths(nfa: &Program) -> Result<Vec<u32>, OutOfMemory> {
    let mut depths = try_filled(nfa.insts.len(), NOT_REACHED)?;
    let mut open = try_filled(1, (Pc::ENTRY, 0))?;
    while let Some((pc, depth)) = open.pop() {
        if std::mem::replace(&mut depths[pc.index()], depth) != NOT_REACHED {
            continue;
        }
        for next in nfa[pc].successors() {
            open.try_push(match nfa[pc].op {
                Op::Atomic { .. } => (next, depth + 1),
                Op::Cut { .. } => (next, depth - 1),
                Op::Look { body, .. } if next == body => (next, 0),
                _ => (next, depth),
            })?;
        }
    }
    depths.iter_mut().filter(|depth| **depth == NOT_REACHED).for_each(|depth| *depth = 0);
    Ok(depths)
}
