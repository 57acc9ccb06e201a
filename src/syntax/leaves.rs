//! The nodes that match one character. Leaves that are spelt alike share a set.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, DefaultHasher};

use super::alphabet::{Alphabet, Class, ClassEscape};
use super::tree::{Assertion, Node, SetId};
use crate::charset::{CharSet, Members};
use crate::error::Error;
use crate::memory::{OutOfMemory, SmallStack, TryGrow};

/// This many leaves are found by a scan, so that small patterns hash nothing.
const SCANNED: usize = 12;

/// Enough sets for most patterns, in one allocation.
const RESERVED_SETS: usize = 8;

/// A map that costs nothing until it is used.
pub(super) type LazyMap<K, V> = HashMap<K, V, BuildHasherDefault<DefaultHasher>>;

/// A leaf's spelling, and whether `icase` bears on it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'p> {
    Char(u32, bool),
    Escape(ClassEscape, bool),
    Source(&'p [u32], bool),
    AllBut(&'static [u32]),
}

pub(super) struct Leaves<'p> {
    pub alphabet: Alphabet<'p>,
    pub sets: Vec<CharSet>,
    pub word_sets: [Option<SetId>; 2],
    first: SmallStack<(Key<'p>, Node), SCANNED>,
    later: LazyMap<Key<'p>, Node>,
}

impl<'p> Leaves<'p> {
    #[inline]
    pub fn new(alphabet: Alphabet<'p>) -> Self {
        let (first, later) = (SmallStack::new(), LazyMap::default());
        Self { alphabet, sets: Vec::new(), word_sets: [None; 2], first, later }
    }

    #[inline]
    pub fn literal(&mut self, ch: u32, icase: bool) -> Result<Node, Error> {
        match self.alphabet.representative(ch, icase) {
            None => Ok(Node::Char(ch)),
            Some(representative) => self.variants(representative, icase),
        }
    }

    fn variants(&mut self, ch: u32, icase: bool) -> Result<Node, Error> {
        self.shared(Key::Char(ch, icase), |alphabet| {
            let mut class = Class::default();
            class.members.add(ch)?;
            alphabet.finish(class, icase, false)
        })
    }

    pub fn escape(&mut self, escape: ClassEscape, icase: bool) -> Result<Node, Error> {
        let icase = icase && !self.alphabet.is_classic();
        self.shared(Key::Escape(escape, icase), |alphabet| {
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
        self.find(Key::Source(source, icase))
    }

    /// The single characters of a class that the pattern spells as `source`.
    #[inline]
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

    #[inline]
    fn find(&self, key: Key<'p>) -> Option<Node> {
        match self.first.iter().find(|(known, _)| *known == key) {
            Some(&(_, node)) => Some(node),
            None if self.later.is_empty() => None,
            None => self.later.get(&key).copied(),
        }
    }

    #[inline]
    fn shared(
        &mut self,
        key: Key<'p>,
        make: impl FnOnce(&Alphabet) -> Result<CharSet, Error>,
    ) -> Result<Node, Error> {
        if let Some(node) = self.find(key) {
            return Ok(node);
        }
        let set = make(&self.alphabet)?;
        // An escape stays a set whatever it holds, since `\b` refers to that of `\w`.
        let node = match set.single() {
            Some(ch) if !matches!(key, Key::Escape(..)) => Node::Char(ch),
            _ => Node::Set(self.add(set)?),
        };
        self.remember(key, node)?;
        Ok(node)
    }

    #[inline]
    fn remember(&mut self, key: Key<'p>, node: Node) -> Result<(), OutOfMemory> {
        if self.first.len() < SCANNED {
            self.first.push((key, node));
        } else {
            self.later.try_reserve(1)?;
            self.later.insert(key, node);
        }
        Ok(())
    }

    #[inline]
    fn add(&mut self, set: CharSet) -> Result<SetId, OutOfMemory> {
        if self.sets.is_empty() {
            self.sets.try_reserve_exact(RESERVED_SETS)?;
        }
        self.sets.try_push(set)?;
        Ok(SetId(self.sets.len() as u32 - 1))
    }
}
