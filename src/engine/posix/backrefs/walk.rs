//! One search, on an explicit stack.

use super::BackrefSearcher;
use super::known::{GroupSet, Known, Situation, group_set, members};
use crate::compile::{Leaf, Pc};
use crate::engine::posix::graph::Op;
use crate::engine::posix::rest::{Rest, Rests};
use crate::engine::{Flags, Input, Outcome, Span, context};
use crate::error::Fault;
use crate::limits::Meter;
use crate::memory::{OutOfMemory, TryGrow};
use crate::sync::spare;
use crate::syntax::{Assertion, Comparison, Tree};
use crate::text::{self, Unit};

/// Remembering starts past this many steps for each unit examined. Ordinary patterns stay below.
const STEPS_PER_UNIT_UNAIDED: u64 = 48;
/// What it costs to look up a choice, and each capture that bears on it.
const STEPS_PER_RECALL: usize = 48;
const STEPS_PER_CAPTURE: usize = 4;
/// All is forgotten past this many entries, and this many more for each unit that the current
/// attempt may revisit, which keeps memory linear.
const MIN_KNOWN: usize = 1 << 19;
const KNOWN_PER_UNIT: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Place {
    pc: Pc,
    at: usize,
    /// How many of the innermost iterations under way have consumed nothing yet.
    empty_iterations: u32,
}

/// What to do with the best rest of the walk above this frame.
#[derive(Clone, Copy)]
pub(super) enum Frame {
    Prepend {
        pc: Pc,
        at: usize,
    },
    Restore {
        group: u32,
        span: Span,
    },
    /// Try this successor of a choice too.
    Retry {
        place: Place,
        rank: u32,
    },
    /// The best of the successors tried before, which wins a tie.
    Rival(Rest),
    Remember(Situation),
}

pub(super) struct Scratch {
    /// What the groups hold that a backreference reads.
    groups: [Span; GroupSet::BITS as usize],
    stack: Vec<Frame>,
    rests: Rests,
}

impl Default for Scratch {
    fn default() -> Self {
        Self {
            groups: [Span::UNMATCHED; GroupSet::BITS as usize],
            stack: Vec::new(),
            rests: Rests::default(),
        }
    }
}

spare!(Scratch, |scratch| {
    scratch.stack.capacity() * size_of::<Frame>() + scratch.rests.allocated_bytes()
});

enum Step {
    Go(Place),
    Return(Option<Rest>),
    End(Outcome),
}

pub(super) struct Walk<'a, U> {
    searcher: &'a BackrefSearcher,
    scratch: &'a mut Scratch,
    meter: &'a Meter,
    tree: &'a Tree,
    /// Its start is that of the current attempt.
    input: Input<'a, U>,
    /// No spans are wanted, so the first acceptance ends the search.
    any_match: bool,
    budget: u64,
    steps: u64,
    /// The stretch of text examined so far.
    origin: usize,
    furthest: usize,
    known: Option<Known<'a, U>>,
    /// Some path failed only because the text ended.
    wanted_more: bool,
}

impl<'a, U: Unit> Walk<'a, U> {
    pub fn new(
        searcher: &'a BackrefSearcher,
        scratch: &'a mut Scratch,
        tree: &'a Tree,
        input: Input<'a, U>,
        budget: u64,
        meter: &'a Meter,
    ) -> Self {
        scratch.groups.fill(Span::UNMATCHED);
        scratch.stack.clear();
        scratch.rests.clear();
        let (origin, furthest) = (input.start, input.start);
        let (any_match, steps, known, wanted_more) = Default::default();
        Self {
            searcher,
            scratch,
            meter,
            tree,
            input,
            any_match,
            budget,
            steps,
            origin,
            furthest,
            known,
            wanted_more,
        }
    }

    /// Tries each start in turn.
    pub fn attempts(&mut self, spans: &mut [Span]) -> Result<Outcome, Fault> {
        self.any_match = spans.is_empty();
        let (text, one_attempt) =
            (self.input.text, self.input.is_anchored() || self.searcher.anchored);
        loop {
            let start = self.input.start;
            self.meter.spend(1)?;
            if self.needs_after(start) {
                return Ok(self.input.unfinished(start, spans));
            }
            let first = text.get(start).map(|&unit| text::signature(unit.into()));
            if first.is_none_or(|first| self.searcher.starts.contains(first)) {
                match self.attempt(spans)? {
                    Outcome::NoMatch => {}
                    outcome => return Ok(outcome),
                }
            }
            if self.wanted_more && start < text.len() {
                Span::copy_slots(&[start, text.len()], spans);
                return Ok(Outcome::Partial);
            }
            if one_attempt || start == text.len() {
                return Ok(Outcome::NoMatch);
            }
            self.input.start = text::next_index(text, start, self.tree.utf);
        }
    }

    fn attempt(&mut self, spans: &mut [Span]) -> Result<Outcome, Fault> {
        let (pc, at) = (self.searcher.graph.entry, self.input.start);
        let mut step = Step::Go(Place { pc, at, empty_iterations: 0 });
        loop {
            step = match step {
                Step::Go(place) => self.execute(place)?,
                Step::Return(best) => match (self.scratch.stack.pop(), best) {
                    (Some(frame), _) => self.resume(frame, best)?,
                    (None, None) => return Ok(Outcome::NoMatch),
                    (None, Some(parse)) => {
                        self.scratch.rests.write(parse, at, spans);
                        return Ok(Outcome::Match);
                    }
                },
                Step::End(Outcome::NeedAfter) => return Ok(self.input.unfinished(at, spans)),
                Step::End(outcome) => return Ok(outcome),
            };
        }
    }

    #[inline]
    fn spend(&mut self, count: usize) -> Result<(), Fault> {
        let count = count + self.scratch.rests.compared.take();
        self.steps += count as u64;
        if self.steps > self.budget { Err(Fault::WorkBudget) } else { self.meter.spend(count) }
    }

    fn bytes(&self) -> usize {
        let Scratch { stack, rests, .. } = &*self.scratch;
        size_of_val(&stack[..]) + rests.bytes() + self.known.as_ref().map_or(0, Known::bytes)
    }

    #[inline]
    fn execute(&mut self, place: Place) -> Result<Step, Fault> {
        self.spend(1)?;
        let (Place { pc, at, empty_iterations }, state) = (place, self.searcher.graph[place.pc]);
        let mut next = Place { pc: state.next, ..place };
        match state.op {
            Op::Take(leaf) => return self.take(leaf, next),
            Op::Assert(assertion) => return self.assert(assertion, next),
            Op::Backref { group, comparison } => return self.repeat_group(group, comparison, next),
            Op::Branch { .. } | Op::Again { .. } => return self.choose(place),
            Op::Accept => return self.accept(at),
            Op::BeginIteration => next.empty_iterations += 1,
            Op::EndIteration { if_empty } if empty_iterations > 0 => {
                next = Place { pc: if_empty, at, empty_iterations: empty_iterations - 1 };
            }
            Op::EndIteration { .. } => {}
            Op::Run(_) => unreachable!("not part of a forward graph"),
            Op::Open(_) | Op::Close(_) | Op::Enter | Op::Leave => {
                self.capture(state.op, at)?;
                self.scratch.stack.try_push(Frame::Prepend { pc, at })?;
            }
        }
        Ok(Step::Go(next))
    }

    fn capture(&mut self, op: Op, at: usize) -> Result<(), OutOfMemory> {
        let Scratch { groups, stack, .. } = self.scratch;
        let changed = match op {
            Op::Open(opened) => opened.first..opened.end,
            Op::Close(group) => group..group + 1,
            _ => return Ok(()),
        };
        for group in members(self.searcher.referenced & group_set(changed.clone())) {
            let span = &mut groups[group as usize];
            stack.try_push(Frame::Restore { group, span: *span })?;
            *span = match op {
                Op::Close(_) => Span { end: at, ..*span },
                _ if group == changed.start => Span { start: at, ..Span::UNMATCHED },
                _ => Span::UNMATCHED,
            };
        }
        Ok(())
    }

    /// Whether the character at `at` may reach past the window.
    #[inline]
    fn needs_after(&self, at: usize) -> bool {
        self.input.is_open_at(at, self.tree.utf)
    }

    /// Fails, noting whether more text could have changed that.
    #[inline]
    fn fail_reading(&mut self, at: usize) -> Step {
        self.wanted_more |= self.input.flags.any(Flags::PARTIAL)
            && text::is_cut_short(&self.input.text[at..], self.tree.utf);
        Step::Return(None)
    }

    #[inline]
    fn take(&mut self, leaf: Leaf, Place { pc, at, .. }: Place) -> Result<Step, Fault> {
        if self.needs_after(at) {
            return Ok(Step::End(Outcome::NeedAfter));
        }
        if at < self.input.text.len() {
            let (ch, len) = text::char_at(self.input.text, at, self.tree.utf);
            if leaf.admits(self.tree, ch)? {
                return Ok(Step::Go(Place { pc, at: at + len, empty_iterations: 0 }));
            }
        }
        Ok(self.fail_reading(at))
    }

    fn assert(&mut self, assertion: Assertion, next: Place) -> Result<Step, Fault> {
        let near_start = next.at < text::longest_char::<U>(self.tree.utf);
        Ok(if near_start && self.input.flags.any(Flags::MORE_BEFORE) {
            Step::End(Outcome::NeedBefore)
        } else if context::looks_ahead(assertion) && self.needs_after(next.at) {
            Step::End(Outcome::NeedAfter)
        } else if context::holds(self.tree, &self.input, assertion, next.at)? {
            Step::Go(next)
        } else {
            Step::Return(None)
        })
    }

    fn repeat_group(
        &mut self,
        group: u32,
        comparison: Comparison,
        next: Place,
    ) -> Result<Step, Fault> {
        let (text, span) = (self.input.text, self.scratch.groups[group as usize]);
        let Some(captured) = text.get(span.start..span.end) else { return Ok(Step::Return(None)) };
        let found = context::repetition(self.tree, text, captured, next.at, comparison, false)?;
        self.spend(found.cost(next.at))?;
        Ok(match found.matched {
            _ if found.last_read(next.at).is_some_and(|last| self.needs_after(last)) => {
                Step::End(Outcome::NeedAfter)
            }
            true if captured.is_empty() => Step::Go(next),
            true => Step::Go(Place { pc: next.pc, at: found.stop, empty_iterations: 0 }),
            false => self.fail_reading(found.stop),
        })
    }

    fn accept(&mut self, at: usize) -> Result<Step, Fault> {
        Ok(if self.input.flags.any(Flags::WHOLE) && self.needs_after(at) {
            Step::End(Outcome::NeedAfter)
        } else if !self.input.accepts(self.input.start, at) {
            Step::Return(None)
        } else if self.any_match {
            Step::End(Outcome::Match)
        } else {
            Step::Return(Some(self.prepend(Op::Accept, at, Rest::NOTHING)?))
        })
    }

    #[inline]
    fn choose(&mut self, place: Place) -> Result<Step, Fault> {
        self.meter.allow(self.bytes())?;
        self.furthest = self.furthest.max(place.at);
        let examined = (self.furthest - self.origin + 16) as u64;
        if (self.known.is_some() || self.steps > STEPS_PER_UNIT_UNAIDED * examined)
            && let Some(best) = self.recall(place)?
        {
            return Ok(Step::Return(best));
        }
        self.try_successor(place, 0)
    }

    /// The best rest of a choice, if it is known; otherwise arranges to remember it.
    fn recall(&mut self, place: Place) -> Result<Option<Option<Rest>>, Fault> {
        let Place { pc, at, empty_iterations } = place;
        let live = self.searcher.live[pc.index()];
        self.spend(STEPS_PER_RECALL + STEPS_PER_CAPTURE * live.count_ones() as usize)?;
        let known = self.known.get_or_insert_default();
        if known.len() > MIN_KNOWN + KNOWN_PER_UNIT * (self.furthest - self.input.start) {
            known.forget();
        }
        let captures = known.number(self.input.text, &self.scratch.groups, live)?;
        let situation = Situation { pc, at, empty_iterations, captures };
        let best = known.get(situation);
        if best.is_none() {
            self.scratch.stack.try_push(Frame::Remember(situation))?;
        }
        Ok(best)
    }

    #[inline]
    fn try_successor(&mut self, place: Place, rank: u32) -> Result<Step, Fault> {
        let (graph, stack) = (&self.searcher.graph, &mut self.scratch.stack);
        if graph.successor(place.pc, rank + 1).is_some() {
            stack.try_push(Frame::Retry { place, rank: rank + 1 })?;
        }
        let successor = graph.successor(place.pc, rank);
        Ok(successor.map_or(Step::Return(None), |pc| Step::Go(Place { pc, ..place })))
    }

    #[inline]
    fn resume(&mut self, frame: Frame, mut best: Option<Rest>) -> Result<Step, Fault> {
        match (frame, best) {
            (Frame::Prepend { pc, at }, Some(rest)) => {
                best = Some(self.prepend(self.searcher.graph[pc].op, at, rest)?);
            }
            (Frame::Prepend { .. }, None) => {}
            (Frame::Restore { group, span }, _) => self.scratch.groups[group as usize] = span,
            (Frame::Retry { place, rank }, _) => {
                best.map_or(Ok(()), |rest| self.add_rival(rest))?;
                return self.try_successor(place, rank);
            }
            (Frame::Rival(rival), _) => {
                let beats_rival = |&rest: &Rest| self.scratch.rests.compare(rest, rival).is_gt();
                best = best.filter(beats_rival).or(Some(rival));
            }
            (Frame::Remember(situation), _) => {
                self.known.get_or_insert_default().insert(situation, best)?;
            }
        }
        Ok(Step::Return(best))
    }

    /// Rivals that would lie side by side meet at once, so a plain loop needs no stack.
    fn add_rival(&mut self, rest: Rest) -> Result<(), OutOfMemory> {
        let Scratch { stack, rests, .. } = self.scratch;
        match stack.last_mut() {
            Some(Frame::Rival(rival)) if rests.compare(rest, *rival).is_gt() => *rival = rest,
            Some(Frame::Rival(_)) => {}
            _ => stack.try_push(Frame::Rival(rest))?,
        }
        Ok(())
    }

    fn prepend(&mut self, op: Op, at: usize, mut rest: Rest) -> Result<Rest, OutOfMemory> {
        let (Scratch { stack, rests, .. }, known) = (&mut *self.scratch, &mut self.known);
        if rests.is_crowded(stack.len() + known.as_ref().map_or(0, Known::len)) {
            rests.collect(|visit| {
                let rivals = stack.iter_mut().filter_map(|frame| match frame {
                    Frame::Rival(rival) => Some(rival),
                    _ => None,
                });
                let known = known.iter_mut().flat_map(Known::rests);
                rivals.chain(known).chain([&mut rest]).for_each(visit);
            })?;
        }
        rests.prepend(op, at, rest)
    }
}
