//! A *barrier* is a character that no part of the pattern takes. No attempt gets past one, so for
//! all attempts before it, the text may as well end there.

use super::pattern::Pattern;
use crate::charset::ByteSet;
use crate::compile::{Leaf, Signatures};
use crate::engine::{Flags, Input, Outcome};
use crate::memory::OutOfMemory;
use crate::syntax::{Comparison, Node};
use crate::text::{self, Unit};

/// How far from the edge one search looks for a barrier.
const NEAR_EDGE: usize = 64;

/// What a signature tells of an attempt that would reach the edge.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sign {
    /// It starts after this. Only ASCII is a barrier, so that no text is cut inside a character.
    Barrier,
    /// It may start here, if only with half a character.
    Start,
    Nothing,
}

pub(super) struct Barriers {
    signs: [Sign; 256],
    are_any: bool,
}

impl Barriers {
    pub fn of<U: Unit>(pattern: &Pattern<U>) -> Result<Self, OutOfMemory> {
        let signatures = Signatures::new::<U>(&pattern.tree)?;
        let taken = pattern.tree.nodes.all().iter().map(|&node| match node {
            Node::Backref { comparison, .. } if comparison != Comparison::Exact => ByteSet::FULL,
            _ => Leaf::of(node).map_or(ByteSet::EMPTY, |leaf| signatures.first(leaf)),
        });
        let units = taken.fold(ByteSet::ASCII, |units, taken| units & !taken);
        let starts = pattern.quick()?.starts | !ByteSet::ASCII;
        let signs = std::array::from_fn(|signature| match signature as u8 {
            signature if units.contains(signature) => Sign::Barrier,
            signature if starts.contains(signature) => Sign::Start,
            _ => Sign::Nothing,
        });
        Ok(Self { signs, are_any: !units.is_empty() })
    }

    #[inline(always)]
    fn sign<U: Unit>(&self, unit: U) -> Sign {
        self.signs[usize::from(text::signature(unit.into()))]
    }

    /// The place just after the last barrier from `floor` on.
    #[inline]
    pub fn after_last<U: Unit>(&self, text: &[U], floor: usize) -> Option<usize> {
        if !self.are_any {
            return None;
        }
        let is_barrier = |&unit: &U| self.sign(unit) == Sign::Barrier;
        Some(floor + text[floor..].iter().rposition(is_barrier)? + 1)
    }

    /// A usual search with the same matches as a partial one or a window, and what it means if that
    /// finds none.
    #[inline(always)]
    pub fn usual_search<'t, U: Unit>(
        &self,
        pattern: &Pattern<U>,
        input: &Input<'t, U>,
    ) -> Option<(Input<'t, U>, Outcome)> {
        let (Input { text, start, flags }, summary) = (*input, &pattern.summary);
        let margin = text::longest_char::<U>(pattern.tree.utf);
        if flags.any(Flags::MORE_BEFORE) && start < summary.behind_len.saturating_add(margin) {
            return None;
        }
        let usual = Input { flags: flags.without(Flags::EDGES), ..*input };
        let floor = text.len().saturating_sub(NEAR_EDGE).max(start);
        if flags.any(Flags::MORE_AFTER) {
            // A match of nothing, or of all, could tell that the text has been cut.
            if summary.min_len == 0 || flags.any(Flags::WHOLE) {
                return None;
            }
            let is_last = input.is_anchored() || summary.anchored;
            let usual = Input { text: &text[..self.after_last(text, floor)?], ..usual };
            return Some((usual, if is_last { Outcome::NoMatch } else { Outcome::NeedAfter }));
        }
        if flags.any(Flags::HARD) {
            return None;
        }
        let last =
            text[floor..].iter().map(|&unit| self.sign(unit)).rfind(|&sign| sign != Sign::Nothing);
        last.map_or(floor == start, |sign| sign == Sign::Barrier)
            .then_some((usual, Outcome::NoMatch))
    }
}
