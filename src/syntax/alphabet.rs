//! What the characters of a pattern mean: in the "C" locale, to the caller's traits, or in Unicode.

use std::sync::Arc;

use super::errors;
use super::tree::Comparison;
use crate::charset::{CharSet, Members};
use crate::error::Error;
use crate::memory::{TryGrow, try_collect};
use crate::options::Options;
use crate::text::MAX_CODE_POINT;
use crate::traits::classic::{self, StandardClass};
use crate::traits::{Rules, Tables, Translation};
use crate::unicode;

/// A class as the pattern spells it, before case folding and negation.
#[derive(Default)]
pub(super) struct Class {
    pub members: Members,
    /// Members that are not one character long.
    pub strings: Vec<Vec<u32>>,
    rules: Rules,
}

impl From<Members> for Class {
    fn from(members: Members) -> Self {
        Self { members, ..Self::default() }
    }
}

impl Class {
    #[inline]
    pub fn add_element(&mut self, element: &[u32]) -> Result<(), Error> {
        match *element {
            [ch] => self.members.add(ch)?,
            _ => self.strings.try_push(try_collect(element.iter().copied())?)?,
        }
        Ok(())
    }
}

/// `\d`, `\s`, `\w`, or the negation of one.
#[derive(Clone, Copy)]
pub(super) struct ClassEscape {
    pub class: StandardClass,
    negated: bool,
    /// The class's short name.
    letter: u8,
}

impl ClassEscape {
    pub const COUNT: usize = 6;
    pub const WORD: Self = Self { class: StandardClass::Word, negated: false, letter: b'w' };

    #[inline]
    pub fn of(letter: u8) -> Option<Self> {
        let class = match letter {
            b'd' | b'D' => StandardClass::Digit,
            b's' | b'S' => StandardClass::Space,
            b'w' | b'W' => StandardClass::Word,
            _ => return None,
        };
        Some(Self {
            class,
            negated: letter.is_ascii_uppercase(),
            letter: letter.to_ascii_lowercase(),
        })
    }

    /// A number below [`Self::COUNT`] that tells the escapes apart.
    #[inline]
    pub fn index(self) -> usize {
        let pair = match self.class {
            StandardClass::Digit => 0,
            StandardClass::Space => 2,
            _ => 4,
        };
        pair + usize::from(self.negated)
    }

    /// What the escape matches, given the members of its class.
    #[inline]
    pub fn apply_to(self, mut members: Members, max: u32) -> Result<Members, Error> {
        if self.negated {
            members.invert(max)?;
        }
        Ok(members)
    }
}

#[derive(Clone, Copy)]
enum Authority<'p> {
    Classic,
    Traits(&'p Arc<Tables>),
    Unicode,
}

/// Errors from here have no offset; the caller adds it.
#[derive(Clone, Copy)]
pub(super) struct Alphabet<'p> {
    authority: Authority<'p>,
    collate: bool,
    unicode_words: bool,
    /// The largest character.
    pub max: u32,
}

impl<'p> Alphabet<'p> {
    pub fn new(options: &'p Options, max_unit: u32) -> Self {
        let &Options { collate, unicode_words, .. } = options;
        if options.implies_unicode() {
            let authority = Authority::Unicode;
            return Self { authority, collate: false, unicode_words, max: MAX_CODE_POINT };
        }
        let authority = options.traits.tables().map_or(Authority::Classic, Authority::Traits);
        Self { authority, collate, unicode_words, max: max_unit }
    }

    #[inline]
    pub fn is_unicode(&self) -> bool {
        matches!(self.authority, Authority::Unicode)
    }

    #[inline]
    pub fn is_classic(&self) -> bool {
        matches!(self.authority, Authority::Classic)
    }

    #[inline]
    pub fn digit_value(&self, ch: u32, radix: u32) -> Result<Option<u32>, Error> {
        match self.authority {
            Authority::Traits(tables) => Ok(tables.source.value(ch, radix)?),
            _ => Ok(classic::digit_value(ch, radix)),
        }
    }

    #[inline]
    fn translation(&self, icase: bool) -> Option<Translation> {
        if icase { Some(Translation::Nocase) } else { self.collate.then_some(Translation::Plain) }
    }

    /// Also makes the tables that the comparison reads, so that matching bytes calls no traits.
    pub fn comparison(&self, icase: bool) -> Result<Comparison, Error> {
        Ok(match (self.authority, self.translation(icase)) {
            (Authority::Traits(tables), Some(translation)) => {
                tables.low_forms(translation)?;
                if icase { Comparison::TranslateNocase } else { Comparison::Translate }
            }
            (Authority::Classic, _) if icase => Comparison::TranslateNocase,
            (Authority::Unicode, _) if icase => {
                unicode::require_data()?;
                Comparison::SimpleCaseFold
            }
            _ => Comparison::Exact,
        })
    }

    /// Whether every character matches only itself.
    #[inline]
    pub fn is_exact(&self, icase: bool) -> bool {
        !icase && !self.collate
    }

    #[inline(always)]
    pub fn add_escape(
        &self,
        class: &mut Class,
        escape: ClassEscape,
        icase: bool,
    ) -> Result<(), Error> {
        let mut members = Members::from(escape.class.ascii());
        match (self.authority, escape.class) {
            (Authority::Traits(tables), _) => {
                let name = [escape.letter.into()];
                let known = class.rules.add_class(tables, &name, icase, escape.negated)?;
                return require(known, errors::UNKNOWN_CLASS);
            }
            (Authority::Unicode, _) if self.unicode_words => {
                members = unicode::posix_class(escape.class)?;
            }
            (Authority::Unicode, StandardClass::Space) => members = unicode::white_space()?,
            // ECMA-262's WordCharacters takes in what folds to one, before `\W` negates it.
            (Authority::Unicode, StandardClass::Word) if icase => {
                unicode::add_other_cases(&mut members)?;
            }
            _ => {}
        }
        Ok(class.members.absorb(escape.apply_to(members, self.max)?)?)
    }

    /// Adds `[:name:]`, or all that it does not match, and returns the weight of that.
    pub fn add_named(
        &self,
        class: &mut Class,
        name: &[u32],
        icase: bool,
        negated: bool,
    ) -> Result<usize, Error> {
        let standard = || StandardClass::named(name).ok_or(errors::UNKNOWN_CLASS);
        let members = match self.authority {
            Authority::Classic => standard()?.ascii().into(),
            Authority::Unicode => unicode::posix_class(standard()?)?,
            Authority::Traits(tables) => {
                let known = class.rules.add_class(tables, name, icase, negated)?;
                return require(known, errors::UNKNOWN_CLASS).map(|()| 0);
            }
        };
        let weight = members.weight();
        self.add_members(class, members, icase, negated).map(|()| weight)
    }

    /// Adds `members`, or all that they do not match.
    pub fn add_members(
        &self,
        class: &mut Class,
        mut members: Members,
        icase: bool,
        negated: bool,
    ) -> Result<(), Error> {
        if negated {
            if icase {
                self.add_other_cases(&mut members)?;
            }
            members.invert(self.max)?;
        }
        Ok(class.members.absorb(members)?)
    }

    /// The characters of `[.name.]`.
    pub fn collating_element(&self, name: &[u32]) -> Result<Vec<u32>, Error> {
        let element = match self.authority {
            Authority::Traits(tables) => tables.source.lookup_collatename(name)?,
            _ => try_collect(classic::collating_element(name))?,
        };
        let valid = !element.is_empty() && element.iter().all(|&ch| ch <= self.max);
        require(valid, errors::UNKNOWN_COLLATING_ELEMENT).map(|()| element)
    }

    /// Adds `[=name=]`.
    pub fn add_equivalents(&self, class: &mut Class, name: &[u32]) -> Result<(), Error> {
        let element = self.collating_element(name)?;
        let Authority::Traits(tables) = self.authority else {
            let mut cases = Members::default();
            cases.add(element[0])?;
            self.add_other_cases(&mut cases)?;
            return Ok(class.members.unite(&cases)?);
        };
        require(class.rules.add_equivalents(tables, &element)?, errors::NO_PRIMARY_KEY)?;
        if element.len() > 1 {
            class.strings.try_push(element)?;
        }
        Ok(())
    }

    pub fn add_range(
        &self,
        class: &mut Class,
        ends: (&[u32], &[u32]),
        icase: bool,
    ) -> Result<(), Error> {
        if let (Authority::Traits(tables), true) = (self.authority, self.collate) {
            let translation = if icase { Translation::Nocase } else { Translation::Plain };
            require(class.rules.add_range(tables, ends, translation)?, errors::REVERSED_RANGE)?;
            // The only elements of several characters that are known to lie in it are its ends.
            let mut long_ends = [ends.0, ends.1].into_iter().filter(|end| end.len() > 1);
            return long_ends.try_for_each(|end| class.add_element(end));
        }
        let (&[first], &[last]) = ends else { return Err(errors::CLASS_IN_RANGE) };
        if !(self.collate && icase) {
            require(first <= last, errors::REVERSED_RANGE)?;
            return Ok(class.members.add_range(first, last)?);
        }
        // [re.grammar] compares the lower cases of the ends and of the character.
        let (low, high) = (classic::to_lower(first), classic::to_lower(last));
        if low > high {
            return require(first <= last, errors::REVERSED_RANGE);
        }
        let mut range = Members::default();
        range.add_range(low, high)?;
        range.low = range.low & !StandardClass::Upper.ascii();
        Ok(class.members.unite(&range)?)
    }

    /// The single characters that the class matches. Negation comes after case folding, as in
    /// ECMA-262's CharacterSetMatcher.
    #[inline(always)]
    pub fn finish(&self, class: Class, icase: bool, negated: bool) -> Result<CharSet, Error> {
        let Class { mut members, rules, .. } = class;
        if let Authority::Traits(tables) = self.authority {
            let translation = self.translation(icase);
            if translation.is_some() || !rules.is_empty() {
                return Ok(rules.finish(tables, members, translation, negated, self.max)?);
            }
        } else if icase {
            self.add_other_cases(&mut members)?;
        }
        if negated {
            members.invert(self.max)?;
        }
        Ok(members.finish())
    }

    #[inline]
    fn add_other_cases(&self, members: &mut Members) -> Result<(), Error> {
        if self.is_unicode() {
            return unicode::add_other_cases(members);
        }
        members.low = classic::with_both_cases(members.low);
        Ok(())
    }
}

fn require(condition: bool, otherwise: Error) -> Result<(), Error> {
    if condition { Ok(()) } else { Err(otherwise) }
}
