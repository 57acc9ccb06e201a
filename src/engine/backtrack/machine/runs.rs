//! Repeats of one character. A run is scanned by signatures as far as they decide, and its
//! choices take one frame however long it is.

use super::{Halt, Machine};
use crate::compile::Pc;
use crate::engine::backtrack::WORK_PER_STEP;
use crate::engine::backtrack::code::Run;
use crate::engine::backtrack::stack::Frame;
use crate::error::Fault;
use crate::text::{self, Unit};
use crate::vector::Reader;

/// A scan covers this many units for one unit of work.
const UNITS_PER_WORK: usize = 8;

/// A run at its longest.
struct Extent {
    /// Where its first `min` characters end, if it has that many.
    floor: Option<usize>,
    /// Some of its characters were not decided by their signatures.
    decoded: bool,
}

impl<U: Unit, R: Reader> Machine<'_, U, R> {
    #[inline(always)]
    fn limit(&self, most: usize) -> usize {
        self.at + most.min(self.text.len() - self.at)
    }

    #[inline(always)]
    fn scan_to(&mut self, end: usize) {
        self.work += (end.abs_diff(self.at) / UNITS_PER_WORK) as u64;
        self.at = end;
    }

    #[inline(always)]
    fn is_at_non_ascii(&self) -> bool {
        self.text.get(self.at).is_some_and(|&unit| unit.into() >= 0x80)
    }

    #[inline(always)]
    pub(super) fn fixed(&mut self, run: &Run) -> bool {
        let count = run.min as usize;
        self.advance_if(self.reader.has_run(&run.sure, self.at, count), count)
    }

    /// Moves to the end of the longest run.
    #[inline(always)]
    fn extend(&mut self, run: &Run, wants_floor: bool) -> Result<Extent, Fault> {
        let (from, min) = (self.at, run.min as usize);
        self.scan_to(self.reader.run_end(&run.sure, from, self.limit(run.most())));
        let mut extent =
            Extent { floor: (self.at - from >= min).then_some(from + min), decoded: false };
        if run.undecided && self.is_at_non_ascii() {
            let (tree, class) = (self.job.tree, &self.code.classes[run.class as usize]);
            // Where the count matters every unit so far was a character.
            let resume = text::char_start(self.text, self.at, tree.utf).max(from);
            let taken = resume - from;
            let (end, count) = class.take(tree, self.text, resume, run.most() - taken)?;
            if taken < min && taken + count >= min {
                let floor = if wants_floor {
                    class.take(tree, self.text, resume, min - taken)?.0
                } else {
                    end
                };
                extent.floor = Some(floor);
            }
            (self.at, extent.decoded) = (end, count > 0);
            self.work += count as u64 * WORK_PER_STEP;
        }
        if run.leads {
            self.skip_to = self.at;
        }
        Ok(extent)
    }

    #[inline(always)]
    pub(super) fn possessive(&mut self, run: &Run) -> Result<bool, Fault> {
        Ok(self.extend(run, false)?.floor.is_some())
    }

    #[inline(always)]
    pub(super) fn greedy(&mut self, pc: Pc, run: &Run, always_yields: bool) -> Result<bool, Halt> {
        let Extent { floor: Some(floor), decoded } = self.extend(run, true)? else {
            return Ok(false);
        };
        if always_yields || decoded {
            self.push(Frame::GiveBack { pc, at: self.at, floor })?;
        }
        Ok(true)
    }

    /// Moves to the last place in `floor..end` at which the rest could match.
    #[inline(always)]
    pub(super) fn give_back(
        &mut self,
        pc: Pc,
        follow: u32,
        floor: usize,
        end: usize,
    ) -> Result<bool, Halt> {
        self.at = end;
        loop {
            let fit = match self.code.follows.get(follow as usize) {
                Some(follow) => self.reader.last_fit(follow, floor, self.at),
                None => (self.at > floor).then(|| self.at - 1),
            };
            self.scan_to(fit.unwrap_or(floor));
            match fit {
                None => return Ok(false),
                Some(at) if self.is_boundary(at) => {
                    return self.push(Frame::GiveBack { pc, at, floor });
                }
                Some(_) => {}
            }
        }
    }

    /// Moves to the first place at which the rest could match, or the run may have to end.
    #[inline(always)]
    pub(super) fn lazy(
        &mut self,
        pc: Pc,
        run: &Run,
        follow: u32,
        mut left: usize,
    ) -> Result<bool, Halt> {
        if let Some(follow) = self.code.follows.get(follow as usize) {
            let from = self.at;
            let stop = self.reader.run_until(&run.sure, follow, from, self.limit(left));
            self.scan_to(text::char_start(self.text, stop, self.job.tree.utf).max(from));
            left -= self.at - from;
        }
        self.push(Frame::TakeMore { pc, at: self.at, left })
    }

    #[inline(always)]
    pub(super) fn take_more(
        &mut self,
        pc: Pc,
        run: &Run,
        follow: u32,
        at: usize,
        left: usize,
    ) -> Result<bool, Halt> {
        self.at = at;
        match self.text.get(at) {
            _ if left == 0 => {}
            Some(&unit) if run.sure.contains(text::signature(unit.into())) => {
                self.at += text::char_at(self.text, at, self.job.tree.utf).1;
            }
            _ if run.undecided && self.is_at_non_ascii() => {
                self.at =
                    self.code.classes[run.class as usize].take(self.job.tree, self.text, at, 1)?.0;
            }
            _ => {}
        }
        if self.at > at {
            return self.lazy(pc, run, follow, left - 1);
        }
        if run.leads {
            self.skip_to = at;
        }
        Ok(false)
    }
}
