//! The nodes that match one character. Leaves that are spelt alike share a set.

use std::collections::HashMap;

use foldhash::fast::FixedState;

use super::alphabet::{Alphabet, Class, ClassEscape};
use super::cursor::symbol;
use super::tree::{Assertion, Node, SetId};
use crate::charset::{ByteSet, CharSet, Members};
use crate::error::Error;
use crate::memory::{OutOfMemory, TryGrow};
use crate::traits::classic;
use crate::unicode;

/// Sets of bytes, and those of the "C" locale, are cheap to make. So this many are shared by
/// comparing their members, and small patterns hash nothing.
const SCANNED: usize = 12;

/// Enough sets for most patterns, in one allocation.
const RESERVED_SETS: usize = 8;

const LETTERS: usize = 26;
const NOT_MADE: SetId = SetId(u32::MAX);

/// A map that costs nothing until it is used.
pub(super) type LazyMap<K, V> = HashMap<K, V, FixedState>;

/// A leaf's spelling, and whether `icase` bears on it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'p> {
    Char(u32, bool),
    Escape(usize, bool),
    Source(&'p [u32], bool),
    AllBut(&'static [u32]),
}

pub(super) struct Leaves<'p> {
    pub alphabet: Alphabet<'p>,
    pub sets: Vec<CharSet>,
    pub word_sets: [Option<SetId>; 2],
    /// The "C" locale's commonest sets: each letter under `icase`, then each class escape.
    common: [SetId; LETTERS + ClassEscape::COUNT],
    spelt: LazyMap<Key<'p>, Node>,
}

impl<'p> Leaves<'p> {
    #[inline]
    pub fn new(alphabet: Alphabet<'p>) -> Self {
        Self {
            alphabet,
            sets: Vec::new(),
            word_sets: [None; 2],
            common: [NOT_MADE; LETTERS + ClassEscape::COUNT],
            spelt: LazyMap::default(),
        }
    }

    /// The characters that compare equal to `ch` under `icase` or `collate`.
    #[inline(always)]
    pub fn variants(&mut self, ch: u32, icase: bool) -> Result<Node, Error> {
        match symbol(ch) {
            _ if !self.alphabet.is_classic() => self.looked_up_variants(ch, icase),
            letter if icase && letter.is_ascii_alphabetic() => {
                let cases = || Ok(classic::with_both_cases(ByteSet::of(letter)).into());
                self.common(usize::from(letter.to_ascii_lowercase() - b'a'), cases)
            }
            _ => Ok(Node::Char(ch)),
        }
    }

    #[inline(always)]
    fn common(
        &mut self,
        index: usize,
        make: impl FnOnce() -> Result<Members, Error>,
    ) -> Result<Node, Error> {
        if self.common[index] == NOT_MADE {
            self.common[index] = self.add(make()?.finish())?;
        }
        Ok(Node::Set(self.common[index]))
    }

    fn looked_up_variants(&mut self, ch: u32, icase: bool) -> Result<Node, Error> {
        let ch = if self.alphabet.is_unicode() { unicode::fold(ch) } else { ch };
        self.shared(Key::Char(ch, icase), |alphabet| {
            let mut class = Class::default();
            class.members.add(ch)?;
            alphabet.finish(class, icase, false)
        })
    }

    #[inline]
    pub fn escape(&mut self, escape: ClassEscape, icase: bool) -> Result<Node, Error> {
        if !self.alphabet.is_classic() {
            return self.looked_up_escape(escape, icase);
        }
        let max = self.alphabet.max;
        self.common(LETTERS + escape.index(), || escape.apply_to(escape.class.ascii().into(), max))
    }

    fn looked_up_escape(&mut self, escape: ClassEscape, icase: bool) -> Result<Node, Error> {
        self.shared(Key::Escape(escape.index(), icase), |alphabet| {
            let mut class = Class::default();
            alphabet.add_escape(&mut class, escape, icase)?;
            alphabet.finish(class, false, false)
        })
    }

    /// A dot.
    pub fn all_but(&mut self, excluded: &'static [u32]) -> Result<Node, Error> {
        self.shared(Key::AllBut(excluded), |alphabet| {
            let mut members = Members::default();
            for &ch in excluded.iter().filter(|&&ch| ch <= alphabet.max) {
                members.add(ch)?;
            }
            members.invert(alphabet.max)?;
            Ok(members.finish())
        })
    }

    /// The leaf that was made for this text of the pattern, if there is one.
    pub fn known(&self, source: &'p [u32], icase: bool) -> Option<Node> {
        self.find(&Key::Source(source, icase))
    }

    /// The single characters of a class that the pattern spells as `source`.
    #[inline(always)]
    pub fn class(
        &mut self,
        source: &'p [u32],
        class: Class,
        icase: bool,
        negated: bool,
    ) -> Result<Node, Error> {
        self.shared(Key::Source(source, icase), |alphabet| alphabet.finish(class, icase, negated))
    }

    pub fn word_boundary(&mut self, icase: bool, negated: bool) -> Result<Node, Error> {
        let Node::Set(set) = self.escape(ClassEscape::WORD, icase)? else {
            unreachable!("an escape is always a set");
        };
        let words = u8::from(self.word_sets[0].is_some_and(|first| first != set));
        self.word_sets[usize::from(words)] = Some(set);
        Ok(Node::Assert(Assertion::WordBoundary { words, negated }))
    }

    #[inline(always)]
    fn shared(
        &mut self,
        key: Key<'p>,
        make: impl FnOnce(&Alphabet) -> Result<CharSet, Error>,
    ) -> Result<Node, Error> {
        let is_cheap = self.alphabet.is_classic() || self.alphabet.max <= u8::MAX.into();
        let is_hashed = !is_cheap || self.sets.len() >= SCANNED;
        if is_hashed && let Some(node) = self.find(&key) {
            return Ok(node);
        }
        let set = make(&self.alphabet)?;
        let node = match set.single() {
            // An escape stays a set whatever it holds, since `\b` refers to that of `\w`.
            Some(ch) if !matches!(key, Key::Escape(..)) => Node::Char(ch),
            _ => match self.sets.iter().take(SCANNED).position(|known| known.equals(&set)) {
                Some(index) => Node::Set(SetId(index as u32)),
                None => Node::Set(self.add(set)?),
            },
        };
        if is_hashed {
            self.remember(key, node)?;
        }
        Ok(node)
    }

    #[inline(never)]
    fn find(&self, key: &Key<'p>) -> Option<Node> {
        self.spelt.get(key).copied()
    }

    #[inline(never)]
    fn remember(&mut self, key: Key<'p>, node: Node) -> Result<(), OutOfMemory> {
        self.spelt.try_reserve(1)?;
        self.spelt.insert(key, node);
        Ok(())
    }

    #[inline(always)]
    fn add(&mut self, set: CharSet) -> Result<SetId, OutOfMemory> {
        if self.sets.is_empty() {
            self.sets.try_reserve_exact(RESERVED_SETS)?;
        }
        self.sets.try_push(set)?;
        Ok(SetId(self.sets.len() as u32 - 1))
    }
}
