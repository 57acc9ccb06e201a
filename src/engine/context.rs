//! What assertions and backreferences see of the text. Every engine asks here.

use std::ops::Index;

use super::input::{Flags, Input};
use crate::error::Fault;
use crate::syntax::{Assertion, Comparison, Tree};
use crate::text::{self, Unit};

/// All that an assertion needs to know about one side of a position.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Side(pub u8);

impl Side {
    pub const COUNT: usize = 1 << 5;
    /// Shifted left by the index of the word set.
    const WORD: u8 = 1;
    const LINE_EDGE: u8 = 1 << 2;
    const TEXT_EDGE: u8 = 1 << 3;
    const NO_BOUNDARY: u8 = 1 << 4;

    /// A character that is in every word set.
    pub const IN_ANY_WORD: Self = Self(Self::WORD | Self::WORD << 1);
    pub const LINE_TERMINATOR: Self = Self(Self::LINE_EDGE);

    pub fn of_char(tree: &Tree, ch: u32) -> Result<Self, Fault> {
        let mut bits = if text::is_line_terminator(ch) { Self::LINE_EDGE } else { 0 };
        for (index, set) in tree.word_sets.iter().enumerate() {
            if let Some(set) = *set
                && tree.set(set).contains(ch)?
            {
                bits |= Self::WORD << index;
            }
        }
        Ok(Self(bits))
    }

    pub fn of_edge(not_line: bool, not_word: bool) -> Self {
        let line = if not_line { 0 } else { Self::LINE_EDGE | Self::TEXT_EDGE };
        Self(line | if not_word { Self::NO_BOUNDARY } else { 0 })
    }

    #[inline]
    pub fn before<U: Unit>(tree: &Tree, input: &Input<U>, at: usize) -> Result<Self, Fault> {
        if at == 0 {
            let flags = input.flags;
            return Ok(Self::of_edge(flags.any(Flags::NOT_BOL), flags.any(Flags::NOT_BOW)));
        }
        Self::of_char(tree, text::char_before(input.text, at, tree.utf).0)
    }

    #[inline]
    pub fn after<U: Unit>(tree: &Tree, input: &Input<U>, at: usize) -> Result<Self, Fault> {
        if at == input.text.len() {
            let flags = input.flags;
            return Ok(Self::of_edge(flags.any(Flags::NOT_EOL), flags.any(Flags::NOT_EOW)));
        }
        Self::of_char(tree, text::char_at(input.text, at, tree.utf).0)
    }
}

pub(crate) fn holds_between(assertion: Assertion, before: Side, after: Side) -> bool {
    match assertion {
        Assertion::TextStart => before.0 & Side::TEXT_EDGE != 0,
        Assertion::TextEnd => after.0 & Side::TEXT_EDGE != 0,
        Assertion::LineStart => before.0 & Side::LINE_EDGE != 0,
        Assertion::LineEnd => after.0 & Side::LINE_EDGE != 0,
        Assertion::WordBoundary { words, negated } => {
            let differ = (before.0 ^ after.0) & Side::WORD << words != 0;
            (differ && (before.0 | after.0) & Side::NO_BOUNDARY == 0) != negated
        }
    }
}

/// Whether the assertion depends on what comes next.
pub(crate) fn looks_ahead(assertion: Assertion) -> bool {
    !matches!(assertion, Assertion::TextStart | Assertion::LineStart)
}

pub(crate) fn holds<U: Unit>(
    tree: &Tree,
    input: &Input<U>,
    assertion: Assertion,
    at: usize,
) -> Result<bool, Fault> {
    Ok(holds_between(assertion, Side::before(tree, input, at)?, Side::after(tree, input, at)?))
}

/// How a backreference compared, and where the comparison stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Repetition {
    pub matched: bool,
    pub stop: usize,
}

impl Repetition {
    /// The last unit that a forward comparison from `from` has asked for, if any.
    pub fn last_read(&self, from: usize) -> Option<usize> {
        if self.matched {
            self.stop.checked_sub(1).filter(|&last| last >= from)
        } else {
            Some(self.stop)
        }
    }

    /// The work done by a comparison that began at `from`, in steps.
    pub fn cost(&self, from: usize) -> usize {
        self.stop.abs_diff(from) / 4
    }
}

/// The text of a group, if it has both its ends.
#[inline(always)]
pub(crate) fn captured<'t, U>(
    text: &'t [U],
    slots: &impl Index<usize, Output = usize>,
    group: u32,
) -> Option<&'t [U]> {
    text.get(slots[2 * group as usize]..slots[2 * group as usize + 1])
}

/// Compares `captured` with the text that starts at `at`, or that ends there if `backward`.
pub(crate) fn repetition<U: Unit>(
    tree: &Tree,
    text: &[U],
    mut captured: &[U],
    mut at: usize,
    comparison: Comparison,
    backward: bool,
) -> Result<Repetition, Fault> {
    let utf = tree.utf;
    // Equal units are equal characters, so a long repetition goes by whole blocks.
    while let Some(block) = captured.first_chunk::<32>()
        && !backward
        && text[at..].first_chunk() == Some(block)
    {
        // How its last units decode may depend on what follows the block.
        let len = text::char_start(captured, block.len() - text::longest_char::<U>(utf), utf);
        (captured, at) = (&captured[len..], at + len);
    }
    while !captured.is_empty() {
        if at == if backward { 0 } else { text.len() } {
            return Ok(Repetition { matched: false, stop: at });
        }
        let ((wanted, wanted_len), (found, found_len)) = if backward {
            (text::char_before(captured, captured.len(), utf), text::char_before(text, at, utf))
        } else {
            (text::char_at(captured, 0, utf), text::char_at(text, at, utf))
        };
        if wanted != found
            && tree.canonical(wanted, comparison)? != tree.canonical(found, comparison)?
        {
            return Ok(Repetition { matched: false, stop: at });
        }
        (captured, at) = if backward {
            (&captured[..captured.len() - wanted_len], at - found_len)
        } else {
            (&captured[wanted_len..], at + found_len)
        };
    }
    Ok(Repetition { matched: true, stop: at })
}
