//! The caller's traits, and what they have answered so far.
//!
//! Each table is made when a pattern first needs it, and serves every later pattern. No lock is
//! held during a callback, so a callback may itself use a regex.

use once_cell::race::OnceBox;

use super::classic::{CLASS_NAMES, widened};
use super::memo::Memo;
use super::{CharTraits, ClassHandle};
use crate::charset::{ByteSet, CharSet, Members};
use crate::error::Fault;
use crate::memory::{TryGrow, try_collect, try_with_capacity};
use crate::text::MAX_CODE_POINT;

const PLANE_BITS: u32 = 16;
const PLANES: usize = (MAX_CODE_POINT >> PLANE_BITS) as usize + 1;

/// A range longer than this is translated through the tables of whole planes, so that the traits
/// are asked once however many such ranges there are.
const LONG_RANGE: u32 = 2048;

pub(super) type SortKey = Vec<u32>;

/// `translate` or `translate_nocase`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Translation {
    Plain,
    Nocase,
}

/// A class, and its members below 256.
#[derive(Clone, Copy)]
pub(super) struct KnownClass {
    pub handle: ClassHandle,
    pub low: ByteSet,
}

/// The characters below 256 that translation changes, and what each becomes.
struct LowChanges {
    set: ByteSet,
    forms: Vec<(u8, u32)>,
}

#[derive(Default)]
struct Translated {
    low: OnceBox<Vec<u32>>,
    low_changes: OnceBox<LowChanges>,
    high: Memo,
    /// The characters of each plane that translation changes, with what they become.
    changes: [OnceBox<Vec<(u32, u32)>>; PLANES],
    low_keys: OnceBox<Vec<SortKey>>,
}

pub(crate) struct Tables {
    pub source: Box<dyn CharTraits>,
    translated: [Translated; 2],
    low_primary_keys: OnceBox<Vec<SortKey>>,
    /// By standard name, then by `icase`.
    classes: [[OnceBox<Option<KnownClass>>; 2]; CLASS_NAMES.len()],
}

impl Tables {
    pub fn new(source: Box<dyn CharTraits>) -> Self {
        Self {
            source,
            translated: Default::default(),
            low_primary_keys: OnceBox::new(),
            classes: Default::default(),
        }
    }

    #[inline]
    pub fn translate(&self, ch: u32, translation: Translation) -> Result<u32, Fault> {
        if let Some(&form) = self.low_forms(translation)?.get(ch as usize) {
            return Ok(form);
        }
        self.translated[translation as usize].high.get_or_ask(ch, || self.ask(ch, translation))
    }

    /// What each character below 256 is translated to.
    #[inline]
    pub fn low_forms(&self, translation: Translation) -> Result<&[u32], Fault> {
        low_table(&self.translated[translation as usize].low, |ch| self.ask(ch, translation))
    }

    /// The characters below 256 that are translated to one of `forms`.
    pub(super) fn low_preimage(
        &self,
        forms: &CharSet,
        translation: Translation,
    ) -> Result<ByteSet, Fault> {
        let changes = self.translated[translation as usize].low_changes.get_or_try_init(|| {
            let all = (0..=u8::MAX).zip(self.low_forms(translation)?.iter().copied());
            let forms = try_collect(all.filter(|&(byte, form)| form != byte.into()))?;
            let set = forms.iter().map(|&(byte, _)| byte).collect();
            Ok::<_, Fault>(Box::new(LowChanges { set, forms }))
        })?;
        let mut preimage = forms.low & !changes.set;
        for &(byte, form) in &changes.forms {
            if forms.contains(form)? {
                preimage.insert(byte);
            }
        }
        Ok(preimage)
    }

    /// The translations of all the members. Values past U+10FFFF in a long range are not asked
    /// about: there can be billions, and none is a character.
    pub(super) fn image(
        &self,
        mut members: Members,
        translation: Translation,
    ) -> Result<Members, Fault> {
        let (mut image, mut unchanged, mut changed) = <(Members, Members, Members)>::default();
        for byte in members.low.iter() {
            image.add(self.translate(byte.into(), translation)?)?;
        }
        for &(first, last) in members.high_ranges() {
            if last - first < LONG_RANGE {
                for ch in first..=last {
                    image.add(self.ask(ch, translation)?)?;
                }
                continue;
            }
            unchanged.add_range(first, last)?;
            for plane in first >> PLANE_BITS..=last.min(MAX_CODE_POINT) >> PLANE_BITS {
                let changes = self.changes(plane, translation)?.iter();
                for &(ch, form) in changes.filter(|(ch, _)| (first..=last).contains(ch)) {
                    changed.add(ch)?;
                    image.add(form)?;
                }
            }
        }
        if unchanged.weight() > 0 {
            unchanged.subtract(&changed)?;
            image.unite(&unchanged)?;
        }
        Ok(image)
    }

    /// The key by which a range under `collate` orders this text.
    pub(super) fn sort_key(
        &self,
        text: &[u32],
        translation: Translation,
    ) -> Result<SortKey, Fault> {
        let mut translated = try_with_capacity(text.len())?;
        for &ch in text {
            translated.push(self.translate(ch, translation)?);
        }
        Ok(self.source.transform(&translated)?)
    }

    pub(super) fn low_sort_keys(&self, translation: Translation) -> Result<&[SortKey], Fault> {
        let cell = &self.translated[translation as usize].low_keys;
        low_table(cell, |ch| self.sort_key(&[ch], translation))
    }

    pub(super) fn low_primary_keys(&self) -> Result<&[SortKey], Fault> {
        low_table(&self.low_primary_keys, |ch| Ok(self.source.transform_primary(&[ch])?))
    }

    pub(super) fn class(&self, name: &[u32], icase: bool) -> Result<Option<KnownClass>, Fault> {
        let ask = || self.ask_class(name, icase);
        match CLASS_NAMES.iter().position(|(known, _)| widened(known).eq(name.iter().copied())) {
            Some(index) => {
                let cell = &self.classes[index][usize::from(icase)];
                cell.get_or_try_init(|| ask().map(Box::new)).copied()
            }
            None => ask(),
        }
    }

    fn ask_class(&self, name: &[u32], icase: bool) -> Result<Option<KnownClass>, Fault> {
        let Some(handle) = self.source.lookup_classname(name, icase)? else { return Ok(None) };
        let mut low = ByteSet::EMPTY;
        for byte in 0..=u8::MAX {
            if self.source.isctype(byte.into(), handle)? {
                low.insert(byte);
            }
        }
        Ok(Some(KnownClass { handle, low }))
    }

    fn ask(&self, ch: u32, translation: Translation) -> Result<u32, Fault> {
        Ok(match translation {
            Translation::Plain => self.source.translate(ch)?,
            Translation::Nocase => self.source.translate_nocase(ch)?,
        })
    }

    fn changes(&self, plane: u32, translation: Translation) -> Result<&Vec<(u32, u32)>, Fault> {
        self.translated[translation as usize].changes[plane as usize].get_or_try_init(|| {
            let mut changes = Vec::new();
            for ch in plane << PLANE_BITS..(plane + 1) << PLANE_BITS {
                let form = self.ask(ch, translation)?;
                if form != ch {
                    changes.try_push((ch, form))?;
                }
            }
            Ok(Box::new(changes))
        })
    }
}

/// The table in `cell`, which `ask` fills with an entry for each character below 256.
#[inline]
fn low_table<T>(
    cell: &OnceBox<Vec<T>>,
    ask: impl Fn(u32) -> Result<T, Fault>,
) -> Result<&[T], Fault> {
    let table = cell.get_or_try_init(|| {
        let mut table = try_with_capacity(256)?;
        for ch in 0..256 {
            table.push(ask(ch)?);
        }
        Ok::<_, Fault>(Box::new(table))
    });
    table.map(Vec::as_slice)
}
