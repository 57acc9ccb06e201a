//! Patterns such as `(\w)\1`, in which a backreference lies a fixed way after its group. Hardly any
//! start passes the test that the two begin alike, however common the characters are.

use crate::compile::{Op, Pc, Program};
use crate::syntax::Tree;

/// Instructions looked at, and groups kept in mind.
const EFFORT: usize = 64;
const MAX_GROUPS: usize = 10;

/// Two offsets from the start of a match at which it has the same unit.
#[derive(Clone, Copy)]
pub(crate) struct EqualPair {
    pub first: u8,
    pub second: u8,
}

impl EqualPair {
    pub fn find(tree: &Tree, program: &Program) -> Option<Self> {
        // Ill-formed text can repeat a character in other units.
        if tree.utf {
            return None;
        }
        let (mut pc, mut offset, mut saved) = (Pc::ENTRY, 0u8, [None; 2 * MAX_GROUPS]);
        for _ in 0..EFFORT {
            match program[pc].op {
                Op::Take { backward: false, .. } => offset = offset.checked_add(1)?,
                Op::Run { min, max, .. } if min == max => {
                    offset = offset.checked_add(min.try_into().ok()?)?;
                }
                Op::Save { slot, .. } => *saved.get_mut(slot as usize)? = Some(offset),
                Op::Backref { group, backward: false, like: Some(_), .. } => {
                    return Some(Self {
                        first: (*saved.get(2 * group as usize)?)?,
                        second: offset,
                    });
                }
                Op::Assert(_) | Op::Look { .. } | Op::Jump => {}
                _ => return None,
            }
            pc = program[pc].next;
        }
        None
    }
}
