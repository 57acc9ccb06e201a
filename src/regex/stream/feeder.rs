//! What a stream keeps between chunks, and how it goes on with the next.
//!
//! A chunk is searched where it lies. Only its head is copied, behind the text that was kept, until
//! the search has moved on far enough to need none of that.

use std::mem;

use crate::compile::LeftContext;
use crate::engine::{Flags, Input, Outcome, Span};
use crate::error::Fault;
use crate::memory::TryGrow;
use crate::strategy::{Pending, Searcher, Session, Settled};
use crate::text::{self, Unit};

/// The least of a chunk that is copied at once. Most matches that straddle a cut end within it.
const HEAD: usize = 128;
/// An attempt that has read less than this is made again, which is cheaper than following it.
const LONG_ATTEMPT: usize = 16;

/// Matches are handed over about so many spans at a time, since a call to C costs half a search.
const BATCH_SPANS: usize = 64;

/// Some matches in a part of the text.
pub(crate) struct Found<'a, U> {
    pub text: &'a [U],
    /// Where that begins in the whole.
    pub base: u64,
    /// The groups of each match in turn.
    pub spans: &'a [Span],
}

type Report<'a, U, E> = &'a mut dyn FnMut(Found<U>) -> Result<(), E>;

pub(crate) struct Feeder<U> {
    context: LeftContext,
    /// The end of the text so far.
    kept: Vec<U>,
    /// Beyond this length, it is worth seeing whether less would do.
    trim_at: usize,
    search: Search,
    /// A call has ended early, so some of the text was never searched.
    is_broken: bool,
}

/// How far the search has come, in the text that it was last given.
#[derive(Default)]
struct Search {
    /// Where that text begins in the whole.
    base: u64,
    start: usize,
    /// [`Flags::AFTER_EMPTY`] or none.
    flags: Flags,
    pending: Pending,
    batch: Vec<Span>,
}

impl<U: Unit> Feeder<U> {
    pub fn new(searcher: &Searcher<U>) -> Result<Self, Fault> {
        let (kept, trim_at, search, is_broken) = Default::default();
        Ok(Self { context: searcher.left_context()?, kept, trim_at, search, is_broken })
    }

    pub fn feed<E: From<Fault>>(
        &mut self,
        searcher: &Searcher<U>,
        chunk: &[U],
        report: Report<U, E>,
    ) -> Result<(), E> {
        if mem::replace(&mut self.is_broken, true) {
            return Err(Fault::BrokenStream.into());
        }
        let session = &mut searcher.session(chunk.len());
        let most = session.meter.room() / size_of::<U>();
        let mut taken = 0;
        while taken < chunk.len() {
            let rest = chunk.len() - taken;
            if rest > HEAD && self.kept.len() - self.first_needed(&self.kept) <= taken {
                self.search.move_to(self.search.base + self.kept.len() as u64 - taken as u64);
                self.search.advance(session, chunk, rest, report)?;
                let first = self.first_needed(chunk);
                self.search.move_to(self.search.base + first as u64);
                self.kept.clear();
                self.keep(&chunk[first..], most)?;
                break;
            }
            if self.kept.len() >= self.trim_at.min(most) {
                self.trim();
            }
            let room = most.saturating_sub(self.kept.len()).max(1);
            let piece = &chunk[taken..][..rest.min(self.kept.len().max(HEAD)).min(room)];
            self.keep(piece, most)?;
            self.search.advance(session, &self.kept, piece.len(), report)?;
            taken += piece.len();
        }
        self.is_broken = false;
        Ok(())
    }

    pub fn finish<E: From<Fault>>(
        &mut self,
        searcher: &Searcher<U>,
        report: Report<U, E>,
    ) -> Result<(), E> {
        let (text, mut search) = (mem::take(&mut self.kept), mem::take(&mut self.search));
        self.trim_at = 0;
        if mem::take(&mut self.is_broken) {
            return Err(Fault::BrokenStream.into());
        }
        let all = Settled { start: usize::MAX, end: text.len() };
        search.report_matches(&mut searcher.session(text.len()), &text, all, report)
    }

    fn first_needed(&self, text: &[U]) -> usize {
        self.context.start(text, self.search.start)
    }

    fn keep(&mut self, units: &[U], most: usize) -> Result<(), Fault> {
        let len = self.kept.len() + units.len();
        if len > most {
            return Err(Fault::MemoryLimit);
        }
        if len > self.kept.capacity() {
            let more = len.saturating_mul(2).min(most) - self.kept.len();
            self.kept.try_reserve_exact(more).map_err(|_| Fault::OutOfMemory)?;
        }
        self.kept.extend_from_slice(units);
        if self.kept.capacity() > 8 * len.max(HEAD * HEAD) {
            self.kept.shrink_to(2 * len);
        }
        Ok(())
    }

    fn trim(&mut self) {
        let first = self.first_needed(&self.kept);
        self.search.move_to(self.search.base + first as u64);
        self.kept.drain(..first);
        self.trim_at = 2 * self.kept.len() + HEAD;
    }
}

impl Search {
    /// From now on it is given the text from `base` on.
    fn move_to(&mut self, base: u64) {
        if base != self.base {
            self.start = (self.base + self.start as u64 - base) as usize;
            (self.base, self.pending) = (base, Pending::default());
        }
    }

    /// Reports the matches that have become certain with the last `fresh` units of `text`.
    fn advance<U: Unit, E: From<Fault>>(
        &mut self,
        session: &mut Session<U>,
        text: &[U],
        fresh: usize,
        report: Report<U, E>,
    ) -> Result<(), E> {
        let input = Input { text, start: self.start, flags: self.flags };
        let read = text.len() - fresh - self.start;
        if read > fresh.max(LONG_ATTEMPT) && session.goes_on(&mut self.pending, &input)? {
            return Ok(());
        }
        self.pending = Pending::default();
        self.report_matches(session, text, session.settled(&input)?, report)
    }

    fn report_matches<U: Unit, E: From<Fault>>(
        &mut self,
        session: &mut Session<U>,
        text: &[U],
        settled: Settled,
        report: Report<U, E>,
    ) -> Result<(), E> {
        let groups = session.tree().group_count as usize + 1;
        let len = groups * (BATCH_SPANS / groups).max(1);
        self.batch.try_resize(len, Span::UNMATCHED).map_err(Fault::from)?;
        session.begin_text(text.len() - self.start);
        loop {
            let mut filled = 0;
            let result = self.fill_batch(session, text, settled, &mut filled);
            if filled > 0 {
                report(Found { text, base: self.base, spans: &self.batch[..filled] })?;
            }
            if result.map(|()| filled < len)? {
                return Ok(());
            }
        }
    }

    /// It leaves room only if there are no more matches.
    #[inline(never)]
    fn fill_batch<U: Unit>(
        &mut self,
        session: &mut Session<U>,
        text: &[U],
        Settled { start: reach, end: cut }: Settled,
        filled: &mut usize,
    ) -> Result<(), Fault> {
        let tree = session.tree();
        let groups = tree.group_count as usize + 1;
        while let Some(spans) = self.batch.get_mut(*filled..*filled + groups) {
            let (is_settled, start, flags) = (self.start < reach, self.start, self.flags);
            let outcome = match is_settled {
                true => {
                    session.search_in_line(&Input { text: &text[..cut], start, flags }, spans)?
                }
                false => {
                    session.search(&Input { text, start, flags: flags | Flags::HARD }, spans)?
                }
            };
            let Span { start, end } = spans[0];
            match outcome {
                Outcome::Match if start < reach || !is_settled => {
                    self.flags = if start == end { Flags::AFTER_EMPTY } else { Flags::NONE };
                    (self.start, *filled) = (end, *filled + groups);
                    continue;
                }
                _ if reach == usize::MAX => {}
                // A match that is certain would have been found.
                Outcome::NoMatch if is_settled && cut == text.len() => self.skip_to(reach),
                _ if is_settled => {
                    self.skip_to(reach);
                    continue;
                }
                Outcome::Partial => self.skip_to(start),
                _ => self.skip_to(text::whole_chars(text, tree.utf)),
            }
            break;
        }
        Ok(())
    }

    fn skip_to(&mut self, start: usize) {
        if start > self.start {
            (self.start, self.flags) = (start, Flags::NONE);
        }
    }
}
