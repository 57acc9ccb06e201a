//! A whole search: one walk from each start in turn.

use super::automaton::Memo;
use super::scratch::Scratch;
use super::walk::{Goal, Quota, Stop, Walk};
use crate::compile::Pc;
use crate::engine::input::{Flags, Input, Outcome, Span};
use crate::error::Fault;
use crate::limits::Meter;
use crate::sync::Spare;
use crate::syntax::Tree;
use crate::text::{self, Unit};

impl Memo {
    /// If the quota is used up it returns `None`, having moved `input.start` past the starts that
    /// it has ruled out.
    pub fn search<U: Unit>(
        &self,
        tree: &Tree,
        input: &mut Input<U>,
        quota: Quota,
        meter: &Meter,
        spans: &mut [Span],
    ) -> Result<Option<Outcome>, Fault> {
        let scratch = &mut *Scratch::borrow();
        scratch.begin(self, input.start)?;
        let mut walk = Walk::new(tree, self, scratch, *input, quota, meter);
        match attempts(&mut walk, meter, spans) {
            Ok(outcome) => Ok(Some(outcome)),
            Err(Stop::NeedAfter) => Ok(Some(input.unfinished(walk.input.start, spans))),
            Err(Stop::NeedBefore) => Ok(Some(Outcome::NeedBefore)),
            Err(Stop::Fault(fault)) => Err(fault),
            Err(Stop::Quota) => {
                input.start = walk.input.start;
                Ok(None)
            }
        }
    }
}

fn attempts<U: Unit>(
    walk: &mut Walk<U>,
    meter: &Meter,
    spans: &mut [Span],
) -> Result<Outcome, Stop> {
    let (Input { text, flags, .. }, memo, utf) = (walk.input, walk.memo, walk.tree.utf);
    let one_attempt = walk.input.is_anchored() || memo.summary.anchored;
    // A character that the end of the text cuts short may yet become a first one.
    let edge = text::whole_chars(text, utf);
    loop {
        let start = walk.input.start;
        meter.spend(1)?;
        walk.scratch.slots[0] = start;
        if (start >= edge || memo.starts.contains(text::signature(text[start].into())))
            && let Some(end) = walk.run(Goal::Match, Pc::ENTRY, start)?
        {
            walk.scratch.slots[1] = end;
            walk.fill_lookaround_groups()?;
            Span::copy_slots(&walk.scratch.slots, spans);
            return Ok(Outcome::Match);
        }
        if flags.any(Flags::PARTIAL) && walk.wanted_more && start < text.len() {
            Span::copy_slots(&[start, text.len()], spans);
            return Ok(Outcome::Partial);
        }
        if one_attempt {
            return Ok(Outcome::NoMatch);
        }
        if walk.input.is_open_at(start, utf) {
            return Err(Stop::NeedAfter);
        }
        if start == text.len() {
            return Ok(Outcome::NoMatch);
        }
        walk.input.start = text::next_index(text, start, utf);
        walk.scratch.advance_to(memo, walk.input.start);
    }
}
