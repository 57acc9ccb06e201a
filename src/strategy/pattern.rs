//! What a regex holds whatever texts it meets. No part changes once it is made.

use std::sync::Arc;

use once_cell::race::OnceBox;

use crate::charset::ByteSet;
use crate::compile::{self, Ending, Facts, FirstSet, Form, Pc, Program, Signatures, Summary};
use crate::engine::backtrack::{Config, Routine};
use crate::engine::posix::{self, Agreement};
use crate::engine::prefilter::{self, Prefilter};
use crate::engine::{Flags, Input};
use crate::error::Error;
use crate::limits::{self, Limits};
use crate::memory::OutOfMemory;
use crate::options::Options;
use crate::syntax::{Nodes, Tree};
use crate::text::Unit;
use crate::tuning::{Tuning, WarmUp};
use crate::vector::Kernels;

/// Instructions looked at to find the units with which a match can start.
pub(super) const START_EFFORT: usize = 128;

/// Up to this size, code is made only for a search that needs it. That takes so little time and
/// memory that no limit on a call has to count it.
const MAX_DEFERRED_SIZE: usize = 2048;

/// Code that takes little time to make. It serves any search, until a plan has better.
pub(super) struct Quick<U: Unit> {
    pub routine: Routine<U>,
    /// The signatures with which a match can start.
    pub starts: ByteSet,
    len: usize,
}

pub(super) struct Pattern<U: Unit> {
    pub tree: Tree,
    /// The nodes before rewriting, where POSIX's groups depend on them.
    pub as_written: Option<Nodes>,
    pub summary: Summary,
    /// The first match in the order of the alternatives is the right one, groups and all.
    pub greedy_is_exact: bool,
    /// The groups of that match are right, if its end is.
    pub greedy_groups_are_exact: bool,
    quick: OnceBox<Quick<U>>,
    /// About how many instructions it has, and the states that writing out its counts would add.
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
            (true, true) => {
                posix::put_longest_first(&mut tree.nodes, &facts);
                Agreement::of(&tree, &facts)?
            }
            (true, false) => Agreement::Nothing,
        };
        let rewrites = tuning.rewrites && !(tree.posix && facts.summary.has_backrefs);
        let as_written = if rewrites { compile::rewrite(&mut tree, &facts)? } else { None };
        if as_written.is_some() {
            facts = Facts::of(&tree)?;
        }
        let summary = if tuning.bounds { facts.summary } else { facts.summary.without_bounds() };
        let mut pattern = Self {
            greedy_is_exact: agreement == Agreement::Everything,
            greedy_groups_are_exact: agreement >= Agreement::Groups,
            as_written: as_written.filter(|_| agreement == Agreement::Nothing),
            code_len: summary.size.min(2 * tree.nodes.written_len()),
            counted_states: summary.size.saturating_sub(3 * tree.nodes.written_len()),
            work_budget: options.work_budget,
            limits: options.limits.clone().filter(|limits| limits.binds_calls()),
            tree,
            summary,
            quick: OnceBox::new(),
            kernels: if tuning.vectors { Kernels::best() } else { Kernels::Portable },
            tuning,
        };
        if summary.size > MAX_DEFERRED_SIZE {
            pattern.code_len = pattern.quick.get_or_try_init(|| pattern.compile(&facts))?.len;
        }
        Ok(pattern)
    }

    #[inline(always)]
    pub fn quick(&self) -> Result<&Quick<U>, OutOfMemory> {
        self.quick.get_or_try_init(|| self.compile(&Facts::of(&self.tree)?))
    }

    /// Whether the tree shows that nothing matches, where that spares compiling it.
    #[inline(always)]
    pub fn refuses_uncompiled(&self, input: &Input<U>) -> bool {
        let asks = self.quick.get().is_none() || self.tuning.warm_up == WarmUp::Never;
        asks && self.tuning.prefilter && prefilter::lacks_required_literal(&self.tree, input)
    }

    #[inline(never)]
    fn compile(&self, facts: &Facts) -> Result<Box<Quick<U>>, OutOfMemory> {
        let Self { tree, summary, tuning, .. } = self;
        let form = Form::Compact { groups: true, top_level: false, unrolls: tuning.rewrites };
        let (program, signatures) =
            (&compile::build(tree, facts, form)?, &Signatures::new::<U>(tree)?);
        let opening = self.first_set(program, signatures);
        let config = Config {
            program,
            signatures,
            ending: Ending::Checked,
            frequencies: None,
            quick_guards: tuning.guards,
            may_skip: tuning.guards && may_skip(program, summary),
        };
        let prefilter = (!opening.at_end).then(|| Prefilter::for_first_unit(opening.next));
        let routine = Routine::new(config, prefilter, summary, self.kernels)?;
        Ok(Box::new(Quick { routine, starts: opening.next, len: program.insts.len() }))
    }

    #[inline]
    pub fn first_set(&self, program: &Program, signatures: &Signatures) -> FirstSet {
        match self.tuning.prefilter {
            true => FirstSet::at(program, signatures, Ending::Checked, Pc::ENTRY, START_EFFORT),
            false => FirstSet::ANYTHING,
        }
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

    /// Whether a search that follows an empty match first tries for a longer one there. After `\K`
    /// the match may not have been an empty attempt, so JavaScript's step would skip a start.
    #[inline(always)]
    pub fn tries_longer(&self, flags: Flags) -> bool {
        flags.any(Flags::AFTER_EMPTY) || flags.any(Flags::SKIP_ONE) && self.summary.resets_start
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
