//! Picks the engines for each search.
//!
//! Construction makes only quick code for the backtracker. Once a regex has been used enough, each
//! thread that uses it gets a cache, which samples the text and then holds tuned code and whatever
//! automata have been needed. `docs/architecture.md` shows the order in which engines are tried.

mod automata;
mod budget;
mod cache;
mod fallback;
mod pattern;
mod plan;
mod pool;
mod posix;
mod route;
mod scout;
mod screen;
mod trial;
mod window;

use std::cell::RefMut;
use std::sync::atomic::{AtomicUsize, Ordering};

use cache::Cache;
use pattern::Pattern;
use pool::Pool;
pub(crate) use route::Session;

use crate::engine::{Input, Outcome, Output, Span};
use crate::error::{Error, Fault};
use crate::options::Options;
use crate::syntax::Tree;
use crate::text::Unit;
use crate::tuning::WarmUp;

/// Tuning, and the trial after it, cost about as much as this many short searches with quick code.
const CALLS_BEFORE_CACHE: usize = 100;
/// A search counts as one more for each so many units of its text.
const UNITS_PER_CALL: usize = 128;
/// One search of so many units pays for tuning by itself.
const LONG_TEXT: usize = 4096;

pub(crate) struct Searcher<U: Unit> {
    pattern: Pattern<U>,
    caches: Pool<Cache<U>>,
    /// Stops growing at the threshold, so threads do not go on writing to it.
    used: AtomicUsize,
}

impl<U: Unit> Searcher<U> {
    #[inline]
    pub fn new(tree: Tree, options: &Options) -> Result<Self, Error> {
        let pattern = Pattern::new(tree, options)?;
        Ok(Self { pattern, caches: Pool::new(), used: AtomicUsize::new(0) })
    }

    pub fn tree(&self) -> &Tree {
        &self.pattern.tree
    }

    /// On a match, writes as many spans as fit and as there are groups; on a partial match, the
    /// first. With no spans it only says whether there is a match, which is quicker.
    #[inline(always)]
    pub fn search(&self, input: &Input<U>, spans: &mut [Span]) -> Result<Outcome, Fault> {
        self.search_into(*input, spans)
    }

    #[inline(always)]
    pub fn search_into(&self, input: Input<U>, mut output: impl Output) -> Result<Outcome, Fault> {
        match self.caches.get() {
            Some(mut cache) => Session::new(&self.pattern, &mut cache).search(input, output),
            None => {
                output.fill_by(self.pattern.groups(), move |spans| self.search_cold(&input, spans))
            }
        }
    }

    #[cold]
    #[inline(never)]
    fn search_cold(&self, input: &Input<U>, spans: &mut [Span]) -> Result<Outcome, Fault> {
        self.with_session(input.text.len() - input.start, |session| session.route(input, spans))
    }

    /// For several searches in a row, over `len` units of text in all.
    #[inline]
    pub fn with_session<R>(&self, len: usize, body: impl FnOnce(&mut Session<U>) -> R) -> R {
        let mut passing;
        let mut kept = self.caches.get().or_else(|| self.cache_if_earned(len));
        let cache = match &mut kept {
            Some(cache) => cache,
            None => {
                passing = Cache::EMPTY;
                if len >= LONG_TEXT && self.pattern.tuning.warm_up != WarmUp::Never {
                    passing.start_sampling();
                }
                &mut passing
            }
        };
        body(&mut Session::new(&self.pattern, cache))
    }

    /// A first use earns none however long its text, so a regex that is used once stays small.
    #[inline(never)]
    fn cache_if_earned(&self, len: usize) -> Option<RefMut<'_, Cache<U>>> {
        let used = self.used.load(Ordering::Relaxed);
        let earned = match self.pattern.tuning.warm_up {
            WarmUp::WithUse if used < CALLS_BEFORE_CACHE => {
                let calls =
                    if len < LONG_TEXT { 1 + len / UNITS_PER_CALL } else { CALLS_BEFORE_CACHE };
                self.used.store(used + calls, Ordering::Relaxed);
                false
            }
            WarmUp::WithUse | WarmUp::AtOnce => true,
            WarmUp::Never => false,
        };
        earned.then(|| self.caches.get_or_make(Cache::tuning)).flatten()
    }
}
