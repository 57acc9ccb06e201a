//! Prints the choices made for a pattern and a text, for those who work on them.

use std::fmt::{self, Write};

use super::learned::Tuned;
use super::plan::Kind;
use super::searcher::Searcher;
use crate::text::Unit;

impl<U: Unit> Searcher<U> {
    /// The pattern's analysis, and each plan that its searches so far have made.
    pub fn explain(&self, out: &mut impl Write) -> fmt::Result {
        let pattern = &self.pattern;
        writeln!(out, "{:#?}", pattern.summary)?;
        if pattern.tree.posix {
            let (ends, groups) = (pattern.greedy_is_exact, pattern.greedy_groups_are_exact);
            writeln!(out, "greedy matching gives POSIX's match: {ends}, and its groups: {groups}")?;
        }
        for kind in Kind::all() {
            let Some(Tuned { plan, trial, skipping }) = self.learned.plan(kind) else { continue };
            writeln!(out, "{kind:?}")?;
            writeln!(
                out,
                "  first engine: {}",
                match () {
                    () if trial.is_open() => "the backtracker, on trial",
                    () if trial.prefers_dfa() => "the DFA",
                    () => "the backtracker",
                }
            )?;
            writeln!(
                out,
                "  DFA: {}",
                match skipping {
                    _ if trial.has_ruled_out_dfa() => "ruled out",
                    Some(_) => "skips by the prefilter",
                    None => "reads all the text",
                }
            )?;
            writeln!(out, "  refuses by first or last unit: {}", plan.end_filter.is_some())?;
            writeln!(out, "  refuses lines by a scan: {}", plan.line_filter.is_some())?;
            writeln!(out, "  {:?}", plan.routine)?;
        }
        Ok(())
    }
}
