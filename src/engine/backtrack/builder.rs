//! Code in the making: the instructions that still wait, and the tables that they share.

use super::class::Class;
use super::code::{Code, Inst, Manner, One, Op, Role, Run};
use super::word_list::{Collector, MIN_WORDS};
use crate::charset::ByteSet;
use crate::compile::{Ending, Leaf, Pc, Program, Signatures};
use crate::engine::prefilter::Frequencies;
use crate::memory::{Boxed, OutOfMemory, TryGrow, try_filled, try_with_capacity};
use crate::syntax::UNBOUNDED;
use crate::vector::Interval;

/// Allocators keep blocks of up to a kilobyte at hand.
const FIRST_CAPACITY: usize = 1024 / size_of::<Inst>();
const NOT_YET: u32 = u32::MAX;
/// At this share of the text, about one word in four has a unit outside ASCII.
const RARE_NON_ASCII: f32 = 0.06;

/// What to make, and from what.
#[derive(Clone, Copy)]
pub(crate) struct Config<'a> {
    pub program: &'a Program,
    pub signatures: &'a Signatures<'a>,
    pub ending: Ending,
    /// With these the code looks ahead before it makes a choice, which takes longer to build.
    pub frequencies: Option<&'a Frequencies>,
    /// Without them, it still looks at the next character.
    pub quick_guards: bool,
    /// A failed attempt says something about later starts: no backreference sees where it began.
    pub may_skip: bool,
}

impl Config<'_> {
    /// Whether shortcuts pay that hand over at any unit outside ASCII.
    pub(super) fn expects_ascii(&self) -> bool {
        self.frequencies.is_some_and(|frequencies| frequencies.of(!ByteSet::ASCII) < RARE_NON_ASCII)
    }
}

/// How many more of each table are worth their memory and build time.
pub(super) struct Quotas {
    pub follows: usize,
    pub switches: usize,
    /// Places at which one is looked for, whether or not it pays.
    pub stencils: usize,
}

/// Takes one from a quota, unless none is left.
pub(super) fn spend(quota: &mut usize) -> bool {
    quota.checked_sub(1).inspect(|&left| *quota = left).is_some()
}

pub(super) struct Builder<'a> {
    pub config: Config<'a>,
    pub code: Code,
    pub quotas: Quotas,
    /// Only for a program that is large enough to hold a word list.
    word_lists: Option<Collector>,
    /// For each source instruction its number in the code, then for each set its class.
    numbers: Vec<u32>,
    /// The same for the forks that switches fall back on, once there is one.
    fallbacks: Vec<u32>,
}

impl<'a> Builder<'a> {
    #[inline]
    pub fn new(config: Config<'a>) -> Result<Self, OutOfMemory> {
        let Config { program, signatures, .. } = config;
        let code = Code {
            insts: try_with_capacity(program.insts.len().min(FIRST_CAPACITY))?,
            classes: Vec::new(),
        };
        let numbers = try_filled(program.insts.len() + signatures.tree.sets.len(), NOT_YET)?;
        let quotas = Quotas { follows: 128, switches: 512, stencils: 256 };
        let is_large = program.insts.len() > 4 * MIN_WORDS
            && (config.quick_guards || config.frequencies.is_some());
        let word_lists = is_large.then(|| Collector::new(program)).transpose()?;
        Ok(Self { config, code, quotas, word_lists, numbers, fallbacks: Vec::new() })
    }

    #[inline]
    pub fn enqueue(&mut self, source: Pc, role: Role) -> Result<Pc, OutOfMemory> {
        self.code.insts.try_push(Inst::new(Op::Waiting(role), source))?;
        Ok(Pc(self.code.insts.len() as u32 - 1))
    }

    /// Where the code for a source instruction is, or will be.
    #[inline]
    pub fn number(&mut self, source: Pc) -> Result<Pc, OutOfMemory> {
        if self.numbers[source.index()] == NOT_YET {
            self.numbers[source.index()] = self.enqueue(source, Role::Shared)?.0;
        }
        Ok(Pc(self.numbers[source.index()]))
    }

    /// The fork for the split at `source`, which all the switches over its chain share.
    pub fn fallback(&mut self, source: Pc) -> Result<Pc, OutOfMemory> {
        if self.fallbacks.is_empty() {
            self.fallbacks = try_filled(self.config.program.insts.len(), NOT_YET)?;
        }
        if self.fallbacks[source.index()] == NOT_YET {
            self.fallbacks[source.index()] = self.enqueue(source, Role::Fallback)?.0;
        }
        Ok(Pc(self.fallbacks[source.index()]))
    }

    /// The one instruction for all of the choice at `source`, if that is among many words.
    #[inline]
    pub fn word_list(&mut self, source: Pc) -> Result<Option<Op>, OutOfMemory> {
        let Some(collector) = &mut self.word_lists else { return Ok(None) };
        let Config { program, signatures, .. } = self.config;
        let Some(mut list) = collector.find(program, signatures, source)? else { return Ok(None) };
        for exit in &mut list.exits {
            *exit = self.number(*exit)?;
        }
        Ok(Some(Op::Words(Boxed::new(list)?)))
    }

    pub fn one(&mut self, leaf: Leaf) -> Result<One, OutOfMemory> {
        let (sure, undecided) = self.decide(leaf, true);
        Ok(One { sure, undecided, class: self.class(leaf, undecided)? })
    }

    pub fn run(&mut self, leaf: Leaf, min: u32, max: u32, opens: bool) -> Result<Run, OutOfMemory> {
        let (sure, undecided) = self.decide(leaf, min > 1 || max != UNBOUNDED);
        let (class, leads) = (self.class(leaf, undecided)?, opens && max == UNBOUNDED);
        let stops = self.config.frequencies.and_then(|_| Interval::of(!sure));
        let takes_anything = sure == ByteSet::FULL;
        let (manner, sure) = (Manner::Possessive, sure.into());
        Ok(Run {
            manner,
            sure,
            class,
            min,
            max,
            undecided,
            leads,
            takes_anything,
            stops,
            follow_set: None,
        })
    }

    /// The signatures that are members for certain, and whether others may be. Where characters
    /// are `counted`, only those of one unit are certain.
    pub fn decide(&self, leaf: Leaf, counted: bool) -> (ByteSet, bool) {
        let signatures = self.config.signatures;
        let (first, mut sure) = (signatures.first(leaf), signatures.sure(leaf));
        if !signatures.has_sequences() {
            return (sure, sure != first);
        }
        if counted {
            sure = sure & ByteSet::ASCII;
        }
        let all_or_none = sure | ByteSet::ASCII == ByteSet::FULL || first & ByteSet::ASCII == first;
        (sure, !all_or_none)
    }

    fn class(&mut self, leaf: Leaf, needed: bool) -> Result<u32, OutOfMemory> {
        let fresh = self.code.classes.len() as u32;
        if !needed {
            return Ok(NOT_YET);
        }
        if let Leaf::Set(set) = leaf {
            let known = &mut self.numbers[self.config.program.insts.len() + set.0 as usize];
            if *known != NOT_YET {
                return Ok(*known);
            }
            *known = fresh;
        }
        self.code.classes.try_push(Class::new(leaf))?;
        Ok(fresh)
    }
}
