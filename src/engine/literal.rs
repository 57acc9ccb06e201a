//! Knuth, Morris and Pratt's search, for a pattern that is one long literal. The other engines
//! take the length of the pattern times that of the text when both repeat themselves.

use super::input::{Input, Span};
use crate::compile::{Leaf, Signatures};
use crate::error::Fault;
use crate::limits::Meter;
use crate::memory::{OutOfMemory, TryGrow, try_filled};
use crate::syntax::Node;
use crate::text::Unit;

pub(crate) struct LongLiteral {
    /// In lower case, if `folds`.
    units: Vec<u32>,
    /// ASCII letters match in either case.
    folds: bool,
    /// For each prefix, the length of the longest other prefix that it ends with.
    borders: Vec<u32>,
}

fn is_letter(unit: u32) -> bool {
    u8::try_from(unit).is_ok_and(|byte| byte.is_ascii_alphabetic())
}

impl LongLiteral {
    /// The DFA does as well on a shorter literal.
    pub const MIN_LEN: usize = 64;

    pub fn new(signatures: &Signatures) -> Result<Option<Self>, OutOfMemory> {
        let nodes = &signatures.tree.nodes;
        let Node::Concat(items) = nodes.get(nodes.root) else { return Ok(None) };
        let (mut units, mut folds, mut has_exact_letter) = (Vec::new(), false, false);
        for &item in nodes.children(items) {
            let Some(literal) = Leaf::of(nodes.get(item)).and_then(|leaf| signatures.literal(leaf))
            else {
                return Ok(None);
            };
            let (folded, letter) = (literal.fold != 0, is_letter(literal.units[0]));
            folds |= folded;
            has_exact_letter |= letter && !folded;
            if literal.open || folded && !letter || folds && has_exact_letter {
                return Ok(None);
            }
            units.try_extend(&literal.units[..literal.len])?;
        }
        if units.len() < Self::MIN_LEN {
            return Ok(None);
        }
        let mut literal = Self { borders: try_filled(units.len() + 1, 0)?, units, folds };
        for len in 2..=literal.units.len() {
            let shorter = literal.borders[len - 1] as usize;
            literal.borders[len] = literal.extend(shorter, literal.units[len - 1]) as u32;
        }
        Ok(Some(literal))
    }

    /// How much of the literal is matched after one more unit.
    fn extend(&self, mut matched: usize, unit: u32) -> usize {
        while self.units[matched] != unit {
            if matched == 0 {
                return 0;
            }
            matched = self.borders[matched] as usize;
        }
        matched + 1
    }

    /// The search must not be anchored.
    pub fn find<U: Unit>(&self, input: &Input<U>, meter: &Meter) -> Result<Option<Span>, Fault> {
        let mut matched = 0;
        for (at, &unit) in input.text.iter().enumerate().skip(input.start) {
            meter.spend(1)?;
            let unit = unit.into();
            matched = self
                .extend(matched, if self.folds && is_letter(unit) { unit | 0x20 } else { unit });
            if matched == self.units.len() {
                return Ok(Some(Span { start: at + 1 - matched, end: at + 1 }));
            }
        }
        Ok(None)
    }
}
