//! What a regex holds from its construction on, and never changes.

use std::sync::Arc;

use crate::charset::ByteSet;
use crate::compile::{self, Ending, Facts, FirstSet, Form, Pc, Program, Signatures, Summary};
use crate::engine::backtrack::{Config, Routine};
use crate::engine::posix::Agreement;
use crate::engine::prefilter::Prefilter;
use crate::engine::{Flags, Input};
use crate::error::Error;
use crate::limits::{self, Limits};
use crate::memory::Boxed;
use crate::options::Options;
use crate::syntax::{Nodes, Tree};
use crate::text::Unit;
use crate::tuning::{Tuning, WarmUp};
use crate::vector::Kernels;

/// Instructions looked at to find the units with which a match can start.
pub(super) const START_EFFORT: usize = 128;

pub(super) struct Pattern<U: Unit> {
    pub tree: Tree,
    /// The nodes before rewriting, where POSIX's groups depend on them.
    pub as_written: Option<Nodes>,
    pub summary: Summary,
    /// The first match in the order of the alternatives is the right one, groups and all.
    pub greedy_is_exact: bool,
    /// The groups of that match are right, if its end is.
    pub greedy_groups_are_exact: bool,
    /// The signatures with which a match can start.
    pub starts: ByteSet,
    /// Serves any search, until a plan has better. It is boxed since a new regex is moved often.
    pub quick: Boxed<Routine<U>>,
    /// Its instructions, and the states that writing out its counts would add.
    pub code_len: usize,
    pub counted_states: usize,
    pub kernels: Kernels,
    pub tuning: Tuning,
    pub work_budget: Option<u64>,
    /// Its own, if they bind calls.
    pub limits: Option<Arc<Limits>>,
}

impl<U: Unit> Pattern<U> {
    #[inline]
    pub fn new(mut tree: Tree, options: &Options) -> Result<Self, Error> {
        let mut tuning = options.tuning;
        if options.optimize && tuning.warm_up == WarmUp::WithUse {
            tuning.warm_up = WarmUp::AtOnce;
        }
        let mut facts = Facts::of(&tree)?;
        facts.check_size(limits::max_states(options.limits.as_deref()))?;
        let agreement = match (tree.posix, tuning.greedy_posix) {
            (false, _) => Agreement::Everything,
            (true, true) => Agreement::of(&tree, &facts)?,
            (true, false) => Agreement::Nothing,
        };
        let rewrites = tuning.rewrites && !(tree.posix && facts.summary.has_backrefs);
        let as_written = if rewrites { compile::rewrite(&mut tree, &facts)? } else { None };
        if as_written.is_some() {
            facts = Facts::of(&tree)?;
        }
        let summary = if tuning.bounds { facts.summary } else { facts.summary.without_bounds() };
        let program =
            &compile::build(&tree, &facts, Form::Compact { groups: true, top_level: false })?;
        let signatures = &Signatures::new::<U>(&tree)?;
        let ending = Ending::Checked;
        let opening = match tuning.prefilter {
            true => FirstSet::at(program, signatures, ending, Pc::ENTRY, START_EFFORT),
            false => FirstSet::ANYTHING,
        };
        let may_skip = tuning.guards && may_skip(program, &summary);
        let kernels = if tuning.vectors { Kernels::best() } else { Kernels::Portable };
        let quick = Boxed::new(Routine::new(
            Config {
                program,
                signatures,
                ending,
                frequencies: None,
                quick_guards: tuning.guards,
                may_skip,
            },
            (!opening.at_end).then(|| Prefilter::for_first_unit(opening.next)),
            &summary,
            kernels,
        )?)?;
        Ok(Self {
            greedy_is_exact: agreement == Agreement::Everything,
            greedy_groups_are_exact: agreement >= Agreement::Groups,
            as_written: as_written.filter(|_| agreement == Agreement::Nothing),
            starts: opening.next,
            code_len: program.insts.len(),
            counted_states: summary.size.saturating_sub(3 * tree.nodes.all().len()),
            work_budget: options.work_budget,
            limits: options.limits.clone().filter(|limits| limits.binds_calls()),
            tree,
            summary,
            quick,
            kernels,
            tuning,
        })
    }

    /// Whether the length of the text alone shows that nothing matches.
    #[inline(always)]
    pub fn rules_out(&self, input: &Input<U>) -> bool {
        let len = input.text.len() - input.start;
        len < self.summary.min_len || len > self.summary.max_len && input.flags.any(Flags::WHOLE)
    }

    /// The whole match included.
    #[inline(always)]
    pub fn groups(&self) -> usize {
        self.tree.group_count as usize + 1
    }

    pub fn suits_dfa(&self) -> bool {
        self.tuning.dfa && !self.summary.has_backrefs && !self.summary.has_lookaround
    }
}

/// See [`Config::may_skip`].
#[inline]
pub(super) fn may_skip(program: &Program, summary: &Summary) -> bool {
    !(summary.has_backrefs && program.opens_with_group())
}
