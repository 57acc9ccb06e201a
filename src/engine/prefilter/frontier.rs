//! Inner literals of an alternation or a loop, such as the `:` and `.` of `\w+:\w+|\d+\.\d+`.
//!
//! The piece's instructions are flooded from its entry, always past the commonest literal. Every
//! match passes through each frontier of the flood, and the rarest frontier is kept.

use super::Frequencies;
use super::selection::damped;
use crate::charset::ByteSet;
use crate::compile::{Op, Pc, Program, Signatures};
use crate::memory::{OutOfMemory, TryGrow, try_collect, try_filled};
use crate::syntax::Assertion;

/// The flood stops at a frontier of this many places, or once it has passed as many.
const MAX_PLACES: usize = 96;
/// How many characters from a place tell how common it is.
const LITERAL_LEN: usize = 12;
/// A frontier further in has a longer way back, so it must be this much rarer.
const GAIN: f32 = 0.7;

pub(super) struct Frontier {
    pub places: Vec<Pc>,
    /// The signatures of all that the piece can consume before them.
    pub before: ByteSet,
    /// As in [`Prefixes`](crate::compile::Prefixes).
    pub omits_text_start: bool,
    /// A rough estimate of the share of the text at which one of the places fits.
    pub rate: f32,
}

struct Flood<'a> {
    program: &'a Program,
    signatures: &'a Signatures<'a>,
    frequencies: &'a Frequencies,
    exit: Option<Pc>,
    reached: Vec<bool>,
    open: Vec<Pc>,
    /// Each with its frequency.
    places: Vec<(Pc, f32)>,
    before: ByteSet,
    omits_text_start: bool,
}

impl Frontier {
    /// The rarest between `entry` and `exit`, or the end of the pattern or of a lookahead.
    pub fn find(
        program: &Program,
        signatures: &Signatures,
        frequencies: &Frequencies,
        entry: Pc,
        exit: Option<Pc>,
    ) -> Result<Option<Self>, OutOfMemory> {
        let mut flood = Flood {
            program,
            signatures,
            frequencies,
            exit,
            reached: try_filled(program.insts.len(), false)?,
            open: vec![entry],
            places: Vec::new(),
            before: ByteSet::EMPTY,
            omits_text_start: false,
        };
        let (mut best, mut best_rate) = (None, f32::MAX);
        for _ in 0..MAX_PLACES {
            if !flood.spread()? {
                break;
            }
            let rate: f32 = flood.places.iter().map(|place| place.1).sum();
            if rate < GAIN * best_rate {
                let places = try_collect(flood.places.iter().map(|place| place.0))?;
                let Flood { before, omits_text_start, .. } = flood;
                (best, best_rate) = (Some(Self { places, before, omits_text_start, rate }), rate);
            }
            flood.pass_commonest()?;
        }
        Ok(best)
    }
}

impl Flood<'_> {
    /// Follows the open ways up to the characters that they must take. Says whether that leaves a
    /// frontier.
    fn spread(&mut self) -> Result<bool, OutOfMemory> {
        while let Some(pc) = self.open.pop() {
            if Some(pc) == self.exit || self.places.len() > MAX_PLACES {
                return Ok(false);
            }
            if std::mem::replace(&mut self.reached[pc.index()], true) {
                continue;
            }
            let inst = self.program[pc];
            match inst.op {
                Op::Match | Op::LookMatch { .. } | Op::Take { backward: true, .. } => {
                    return Ok(false);
                }
                Op::Take { .. } | Op::Run { min: 1.., .. } => {
                    let rate = frequency_at(self.program, self.signatures, self.frequencies, pc);
                    self.places.try_push((pc, rate))?;
                }
                Op::Assert(Assertion::TextStart) => self.omits_text_start = true,
                Op::Fail => {}
                Op::Split { other } => self.open.try_extend(&[other, inst.next])?,
                _ => self.pass(pc)?,
            }
        }
        Ok(!self.places.is_empty())
    }

    fn pass_commonest(&mut self) -> Result<(), OutOfMemory> {
        let places = self.places.iter().enumerate();
        let Some((index, _)) = places.max_by(|a, b| a.1.1.total_cmp(&b.1.1)) else { return Ok(()) };
        let (pc, _) = self.places.swap_remove(index);
        self.pass(pc)
    }

    fn pass(&mut self, pc: Pc) -> Result<(), OutOfMemory> {
        self.before |= match self.program[pc].op {
            Op::Take { leaf, .. } | Op::Run { leaf, .. } => self.signatures.anywhere(leaf),
            Op::Backref { .. } => ByteSet::FULL,
            _ => ByteSet::EMPTY,
        };
        self.open.try_push(self.program[pc].next)
    }
}

/// How often the characters from `pc` up to the next choice occur, by the rarest three of them.
pub(super) fn frequency_at(
    program: &Program,
    signatures: &Signatures,
    frequencies: &Frequencies,
    mut pc: Pc,
) -> f32 {
    let mut rarest = [1.0f32; 3];
    for _ in 0..LITERAL_LEN {
        let inst = program[pc];
        let (Op::Take { leaf, .. } | Op::Run { leaf, min: 1.., .. }) = inst.op else { break };
        let mut share = frequencies.of(signatures.first(leaf));
        for kept in &mut rarest {
            (*kept, share) = (kept.min(share), kept.max(share));
        }
        if matches!(inst.op, Op::Run { min, max, .. } if min < max) {
            break;
        }
        pc = program.skip_saves(inst.next);
    }
    rarest[0] * damped(rarest[1] * rarest[2])
}
