//! Finds stretches of a pattern with a fixed width, such as `\d{4}-\d\d`, which one vector test
//! can match in place of several instructions.

use arrayvec::ArrayVec;

use super::builder::{Builder, spend};
use super::code::{FixedWidth, InnerSave, LITERAL_BYTES, MARKABLE_SLOTS, Role};
use crate::compile::{Op, Pc};
use crate::memory::{Boxed, OutOfMemory};
use crate::vector::Stencil;

/// The time of what a [`FixedWidth`] stands for, and its own, in those of the simplest instruction.
const LITERAL_COST: usize = 1;
const RUN_COST: usize = 2;
const STENCIL_COST: usize = 2;

/// Source instructions looked at, since jumps and empty runs fill no stencil.
const EFFORT: usize = 128;

/// The longest stretch from `first` on, if it pays. Moves `next` past it.
pub(super) fn find(
    builder: &mut Builder,
    first: Pc,
    role: Role,
    next: &mut Pc,
) -> Result<Option<Boxed<FixedWidth>>, OutOfMemory> {
    let (program, signatures) = (builder.config.program, builder.config.signatures);
    let (mut source, mut is_open) = (first, false);
    let may_be_open = role != Role::Fallback && builder.config.expects_ascii();
    if !matches!(program[source].op, Op::Take { .. } | Op::Run { .. })
        || !spend(&mut builder.quotas.stencils)
    {
        return Ok(None);
    }
    let mut fixed_width =
        FixedWidth { stencil: Stencil::new(), saves: ArrayVec::new(), otherwise: None };
    // The end of the last character, and the saves before it. Later ones are left to marks.
    let (mut end, mut saves) = (source, 0);
    let (mut cost, mut literal_room) = (0, 0);
    for _ in 0..EFFORT {
        let inst = program[source];
        source = inst.next;
        let (leaf, count) = match inst.op {
            Op::Take { leaf, backward: false } => (leaf, 1),
            Op::Run { leaf, min, max, .. } if min == max => (leaf, min as usize),
            Op::Jump => continue,
            Op::Save { slot, undo: false } if slot < MARKABLE_SLOTS as u32 => {
                let save = InnerSave { slot: slot as u8, offset: fixed_width.stencil.len() as u8 };
                literal_room = 0;
                if fixed_width.saves.try_push(save).is_ok() { continue } else { break }
            }
            _ => break,
        };
        let (members, undecided) = builder.decide(leaf, true);
        if undecided && !may_be_open || !fixed_width.stencil.push(members, count) {
            break;
        }
        is_open |= undecided;
        (end, saves) = (source, fixed_width.saves.len());
        (cost, literal_room) = match (inst.op, signatures.literal(leaf)) {
            (Op::Run { .. }, _) => (cost + RUN_COST, 0),
            (_, None) => (cost + LITERAL_COST, 0),
            _ if literal_room > 0 => (cost, literal_room - 1),
            _ => (cost + LITERAL_COST, LITERAL_BYTES / signatures.unit_size - 1),
        };
    }
    // Wide units must first be narrowed.
    if cost <= STENCIL_COST + signatures.unit_size / 2 {
        return Ok(None);
    }
    fixed_width.saves.truncate(saves);
    fixed_width.otherwise = is_open.then(|| builder.enqueue(first, Role::Fallback)).transpose()?;
    *next = end;
    Boxed::new(fixed_width).map(Some)
}
