//! FIRST sets: what must come next in the text for a match to go on from an instruction.

use super::program::{Op, Pc, Program};
use super::signatures::Signatures;
use crate::charset::ByteSet;
use crate::syntax::Assertion;

/// A walk gives up, and assumes that anything may follow, beyond this many open choices.
const MAX_OPEN_CHOICES: usize = 24;

/// What the end of the program asks of a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Anywhere,
    AtTextEnd,
    /// It depends on the search, so nothing is assumed, nor of `\b` at the ends of the text.
    Checked,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct FirstSet {
    /// The signatures that the next unit may have.
    pub next: ByteSet,
    /// The text may end here.
    pub at_end: bool,
    /// Some path succeeds whatever the text holds, so no earlier choice is ever resumed.
    pub certain: bool,
}

#[derive(Clone, Copy, Default)]
struct Path {
    pc: Pc,
    /// The loop whose iteration this path began, and so cannot leave.
    entered: Option<u32>,
    conditional: bool,
    /// The atomic groups that this path has entered and not left.
    atomic_depth: u16,
}

impl FirstSet {
    pub const ANYTHING: Self = Self { next: ByteSet::FULL, at_end: true, certain: false };

    /// Looks at no more than `effort` instructions.
    pub fn at(
        program: &Program,
        signatures: &Signatures,
        ending: Ending,
        pc: Pc,
        effort: usize,
    ) -> Self {
        let mut first_set = Self { next: ByteSet::EMPTY, at_end: false, certain: false };
        let mut open = [Path::default(); MAX_OPEN_CHOICES];
        let (mut path, mut waiting) = (Path { pc, ..Path::default() }, 0);
        for _ in 0..effort {
            let inst = &program[path.pc];
            if let Op::Split { other } = inst.op {
                let Some(place) = open.get_mut(waiting) else { break };
                *place = Path { pc: other, ..path };
                waiting += 1;
            }
            let like = if let Op::Backref { like, .. } = inst.op { like } else { None };
            if let Some(stand_in) = like.or_else(|| program.required_lookahead(path.pc)) {
                path = Path { pc: stand_in, conditional: true, ..Path::default() };
            } else if first_set.passes(inst.op, &mut path, signatures, ending) {
                path.pc = inst.next;
            } else if waiting > 0 && !first_set.certain {
                waiting -= 1;
                path = open[waiting];
            } else {
                return first_set;
            }
        }
        Self::ANYTHING
    }

    /// Adds what `op` admits, and says whether the path goes on without consuming.
    #[inline]
    fn passes(&mut self, op: Op, path: &mut Path, signatures: &Signatures, ending: Ending) -> bool {
        match op {
            Op::Take { leaf, backward: false } => self.next |= signatures.first(leaf),
            Op::Run { leaf, min, .. } => {
                self.next |= signatures.first(leaf);
                return min == 0;
            }
            Op::Assert(Assertion::TextEnd) => self.at_end = true,
            Op::Assert(Assertion::LineEnd) => {
                self.next |= signatures.line_terminators();
                self.at_end = true;
            }
            Op::Match if ending == Ending::AtTextEnd => self.at_end = true,
            Op::Atomic { .. } => {
                path.atomic_depth += 1;
                return true;
            }
            Op::Cut { .. } if path.atomic_depth > 0 => {
                path.atomic_depth -= 1;
                return true;
            }
            // A choice inside an atomic group is settled at its end, whatever follows.
            Op::Match | Op::LookMatch { .. } | Op::Cut { .. } => {
                let accepts = op != Op::Match || ending == Ending::Anywhere;
                *self = Self { certain: accepts && !path.conditional, ..Self::ANYTHING };
            }
            Op::Take { .. } | Op::Backref { .. } => *self = Self::ANYTHING,
            Op::Fail => {}
            Op::Leave { register } if path.entered == Some(register) => {}
            Op::Assert(_) | Op::Look { .. } | Op::Leave { .. } | Op::Count { .. } => {
                path.conditional = true;
                return true;
            }
            Op::Enter { register, optional: true } => {
                path.entered = Some(register);
                return true;
            }
            Op::Split { .. } | Op::Save { .. } | Op::Clear { .. } | Op::Enter { .. } | Op::Jump => {
                return true;
            }
        }
        false
    }
}
