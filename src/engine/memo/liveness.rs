//! Finds the states whose fate cannot depend on the groups so far, because every path from them to
//! a backreference sets that group anew. They are memoized even in a pattern with backreferences.

use crate::compile::{Op, Program};
use crate::memory::{OutOfMemory, try_filled};

/// Deeper loops than this many passes can settle are taken to keep every group live.
const MAX_PASSES: usize = 32;

/// One bit for each slot. The last stands for all the higher ones, and is never cleared.
fn bit(slot: usize) -> u64 {
    1 << slot.min(63)
}

fn overwrites(slots: impl Iterator<Item = usize>) -> u64 {
    slots.take_while(|&slot| slot < 63).map(bit).sum()
}

/// For each state, the slots that a backreference may read before they are written.
pub(super) fn live_slots(nfa: &Program) -> Result<Vec<u64>, OutOfMemory> {
    let len = nfa.insts.len();
    let mut live = try_filled(len, 0)?;
    for _ in 0..MAX_PASSES {
        let mut changed = false;
        // A sequence may be numbered in either direction.
        for index in (0..len).chain((0..len).rev()) {
            let inst = &nfa.insts[index];
            let later = inst.successors().fold(0, |slots, next| slots | live[next.index()]);
            let here = match inst.op {
                Op::Backref { group, .. } => {
                    later | bit(2 * group as usize) | bit(2 * group as usize + 1)
                }
                Op::Save { slot, .. } => later & !overwrites(std::iter::once(slot as usize)),
                Op::Clear { groups, .. } => later & !overwrites(groups.slots()),
                _ => later,
            };
            changed |= std::mem::replace(&mut live[index], here) != here;
        }
        if !changed {
            return Ok(live);
        }
    }
    live.fill(!0);
    Ok(live)
}
