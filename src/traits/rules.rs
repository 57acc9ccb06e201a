//! Sets that the caller's traits define, by the rules at the end of [re.grammar].
//!
//! Members below 256 are settled from the tables at once. The others are asked about when the text
//! first shows them.

use std::sync::Arc;

use super::ClassHandle;
use super::memo::Memo;
use super::tables::{SortKey, Tables, Translation};
use crate::charset::{ByteSet, CharSet, Deferred, High, Members};
use crate::error::Fault;
use crate::memory::TryGrow;

enum Rule {
    Class { handle: ClassHandle, negated: bool },
    Between { first: SortKey, last: SortKey, translation: Translation },
    Equivalent(SortKey),
}

/// The parts of a bracket expression other than the characters that it lists.
#[derive(Default)]
pub(crate) struct Rules {
    low: ByteSet,
    list: Vec<Rule>,
}

impl Rules {
    /// Returns false if the traits do not know the name.
    pub fn add_class(
        &mut self,
        tables: &Tables,
        name: &[u32],
        icase: bool,
        negated: bool,
    ) -> Result<bool, Fault> {
        let Some(class) = tables.class(name, icase)? else { return Ok(false) };
        let low = if negated { !class.low } else { class.low };
        self.add(low, Rule::Class { handle: class.handle, negated })
    }

    /// Adds a range under `collate`. Returns false if its ends are in the wrong order.
    pub fn add_range(
        &mut self,
        tables: &Tables,
        (first, last): (&[u32], &[u32]),
        translation: Translation,
    ) -> Result<bool, Fault> {
        let ends = (tables.sort_key(first, translation)?, tables.sort_key(last, translation)?);
        if ends.0 > ends.1 {
            // A range that only translation reverses, as `icase` does `[Z-a]`, is merely empty.
            return Ok(tables.source.transform(first)? <= tables.source.transform(last)?);
        }
        let (first, last) = ends;
        let low = select(tables.low_sort_keys(translation)?, |key| (&first..=&last).contains(&key));
        self.add(low, Rule::Between { first, last, translation })
    }

    /// Returns false if the element has no primary key.
    pub fn add_equivalents(&mut self, tables: &Tables, element: &[u32]) -> Result<bool, Fault> {
        let wanted = tables.source.transform_primary(element)?;
        if wanted.is_empty() {
            return Ok(false);
        }
        let low = select(tables.low_primary_keys()?, |key| *key == wanted);
        self.add(low, Rule::Equivalent(wanted))
    }

    fn add(&mut self, low: ByteSet, rule: Rule) -> Result<bool, Fault> {
        self.low |= low;
        self.list.try_push(rule)?;
        Ok(true)
    }

    /// The characters up to `max` that meet a rule or translate as one of `listed` does; or, if
    /// `negated`, all the others.
    pub fn finish(
        self,
        tables: &Arc<Tables>,
        listed: Members,
        translation: Option<Translation>,
        negated: bool,
        max: u32,
    ) -> Result<CharSet, Fault> {
        let (forms, listed_low) = match translation {
            None => {
                let low = listed.low;
                (listed.finish(), low)
            }
            Some(translation) => {
                let forms = tables.image(listed, translation)?.finish();
                let low = tables.low_preimage(&forms, translation)?;
                (forms, low)
            }
        };
        let low = self.low | listed_low;
        let high = if max <= u8::MAX.into() {
            High::Ranges(Vec::new())
        } else {
            let (tables, rules, memo) = (Arc::clone(tables), self.list, Memo::default());
            High::Deferred(Arc::new(WideSet { tables, forms, translation, rules, negated, memo }))
        };
        Ok(CharSet { low: if negated { !low } else { low }, high })
    }

    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }
}

/// The characters below 256 whose entry in `table` passes `test`.
fn select<T>(table: &[T], test: impl Fn(&T) -> bool) -> ByteSet {
    (0..=u8::MAX).zip(table).filter(|(_, entry)| test(entry)).map(|(byte, _)| byte).collect()
}

struct WideSet {
    tables: Arc<Tables>,
    /// The listed characters, translated.
    forms: CharSet,
    translation: Option<Translation>,
    rules: Vec<Rule>,
    negated: bool,
    memo: Memo,
}

impl WideSet {
    fn is_listed(&self, ch: u32) -> Result<bool, Fault> {
        self.forms.contains(match self.translation {
            Some(translation) => self.tables.translate(ch, translation)?,
            None => ch,
        })
    }

    fn meets_a_rule(&self, ch: u32) -> Result<bool, Fault> {
        let source = &self.tables.source;
        for rule in &self.rules {
            let met = match rule {
                Rule::Class { handle, negated } => source.isctype(ch, *handle)? != *negated,
                Rule::Between { first, last, translation } => {
                    (first..=last).contains(&&self.tables.sort_key(&[ch], *translation)?)
                }
                Rule::Equivalent(key) => source.transform_primary(&[ch])? == *key,
            };
            if met {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl Deferred for WideSet {
    fn contains(&self, ch: u32) -> Result<bool, Fault> {
        // Translations are cached with the traits, so a set of letters needs no cache of its own.
        let found = self.is_listed(ch)?
            || !self.rules.is_empty()
                && self.memo.get_or_ask(ch, || self.meets_a_rule(ch).map(u32::from))? != 0;
        Ok(found != self.negated)
    }
}
