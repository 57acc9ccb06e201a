//! The "C" locale, as constants.

use super::{CharTraits, ClassHandle, TraitsError, collating_names};
use crate::charset::ByteSet;
use crate::memory::try_collect;

/// The classes that every traits class knows ([re.grammar]).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StandardClass {
    Alnum,
    Alpha,
    Blank,
    Cntrl,
    Digit,
    Graph,
    Lower,
    Print,
    Punct,
    Space,
    Upper,
    Xdigit,
    Word,
}

pub(super) const CLASS_NAMES: [(&str, StandardClass); 15] = [
    ("d", StandardClass::Digit),
    ("s", StandardClass::Space),
    ("w", StandardClass::Word),
    ("alnum", StandardClass::Alnum),
    ("alpha", StandardClass::Alpha),
    ("blank", StandardClass::Blank),
    ("cntrl", StandardClass::Cntrl),
    ("digit", StandardClass::Digit),
    ("graph", StandardClass::Graph),
    ("lower", StandardClass::Lower),
    ("print", StandardClass::Print),
    ("punct", StandardClass::Punct),
    ("space", StandardClass::Space),
    ("upper", StandardClass::Upper),
    ("xdigit", StandardClass::Xdigit),
];

impl StandardClass {
    /// Names are case-blind.
    pub fn named(name: &[u32]) -> Option<Self> {
        let lowered = || name.iter().map(|&ch| to_lower(ch));
        let found = CLASS_NAMES.iter().find(|(known, _)| lowered().eq(widened(known)));
        found.map(|&(_, class)| class)
    }

    /// Under `icase`, each case stands for all letters ([re.traits]).
    pub fn under(self, icase: bool) -> Self {
        if icase && matches!(self, Self::Lower | Self::Upper) { Self::Alpha } else { self }
    }

    /// The members in the "C" locale.
    #[inline]
    pub fn ascii(self) -> ByteSet {
        const DIGIT: (u8, u8) = (b'0', b'9');
        const LOWER: (u8, u8) = (b'a', b'z');
        const UPPER: (u8, u8) = (b'A', b'Z');
        macro_rules! set {
            ($($range:expr),*) => { const { ByteSet::of_ranges(&[$($range),*]) } };
        }
        match self {
            Self::Alnum => set![DIGIT, UPPER, LOWER],
            Self::Alpha => set![UPPER, LOWER],
            Self::Blank => set![(b'\t', b'\t'), (b' ', b' ')],
            Self::Cntrl => set![(0, 0x1F), (0x7F, 0x7F)],
            Self::Digit => set![DIGIT],
            Self::Graph => set![(b'!', b'~')],
            Self::Lower => set![LOWER],
            Self::Print => set![(b' ', b'~')],
            Self::Punct => set![(b'!', b'/'), (b':', b'@'), (b'[', b'`'), (b'{', b'~')],
            Self::Space => set![(b'\t', b'\r'), (b' ', b' ')],
            Self::Upper => set![UPPER],
            Self::Xdigit => set![DIGIT, (b'A', b'F'), (b'a', b'f')],
            Self::Word => set![DIGIT, UPPER, (b'_', b'_'), LOWER],
        }
    }

    /// One bit for each class, so that handles can be united with `|`.
    pub(super) fn handle(self) -> ClassHandle {
        1 << self as u32
    }

    pub(super) fn all_in(handle: ClassHandle) -> impl Iterator<Item = Self> {
        CLASS_NAMES
            .iter()
            .map(|&(_, class)| class)
            .filter(move |class| class.handle() & handle != 0)
    }
}

pub(crate) fn widened(text: &str) -> impl Iterator<Item = u32> + Clone {
    text.chars().map(u32::from)
}

#[inline]
pub(crate) fn to_lower(ch: u32) -> u32 {
    u8::try_from(ch).map_or(ch, |byte| byte.to_ascii_lowercase().into())
}

/// Adds the other case of each ASCII letter.
#[inline]
pub(crate) fn with_both_cases(mut set: ByteSet) -> ByteSet {
    // Both cases lie in the second word, 32 bits apart.
    let letters = (set.0[1] | set.0[1] >> 32) & StandardClass::Upper.ascii().0[1];
    set.0[1] |= letters | letters << 32;
    set
}

#[inline]
pub(crate) fn digit_value(ch: u32, radix: u32) -> Option<u32> {
    char::from_u32(ch)?.to_digit(36).filter(|&value| value < radix)
}

/// A character names itself, and those of ASCII have POSIX's names too.
pub(crate) fn collating_element(name: &[u32]) -> Option<u32> {
    match *name {
        [ch] => Some(ch),
        _ => collating_names::lookup(name),
    }
}

pub(super) fn text_of(chars: impl IntoIterator<Item = u32>) -> Result<Vec<u32>, TraitsError> {
    try_collect(chars).map_err(|_| TraitsError)
}

/// The answers of the "C" locale, for traits that differ from it in only a few members.
///
/// To use the "C" locale itself, take `Traits::default()`, which is faster.
///
/// ```
/// use stdrex::{CharTraits, ClassicTraits};
///
/// let name: Vec<u32> = "tilde".chars().map(u32::from).collect();
/// assert_eq!(ClassicTraits.lookup_collatename(&name), Ok(vec![u32::from('~')]));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ClassicTraits;

impl CharTraits for ClassicTraits {
    fn translate(&self, ch: u32) -> Result<u32, TraitsError> {
        Ok(ch)
    }

    fn translate_nocase(&self, ch: u32) -> Result<u32, TraitsError> {
        Ok(to_lower(ch))
    }

    fn transform(&self, text: &[u32]) -> Result<Vec<u32>, TraitsError> {
        text_of(text.iter().copied())
    }

    fn transform_primary(&self, text: &[u32]) -> Result<Vec<u32>, TraitsError> {
        text_of(text.iter().copied().map(to_lower))
    }

    fn lookup_collatename(&self, name: &[u32]) -> Result<Vec<u32>, TraitsError> {
        text_of(collating_element(name))
    }

    fn lookup_classname(
        &self,
        name: &[u32],
        icase: bool,
    ) -> Result<Option<ClassHandle>, TraitsError> {
        Ok(StandardClass::named(name).map(|class| class.under(icase).handle()))
    }

    fn isctype(&self, ch: u32, class: ClassHandle) -> Result<bool, TraitsError> {
        let Ok(byte) = u8::try_from(ch) else { return Ok(false) };
        Ok(StandardClass::all_in(class).any(|class| class.ascii().contains(byte)))
    }

    fn value(&self, ch: u32, radix: u32) -> Result<Option<u32>, TraitsError> {
        Ok(digit_value(ch, radix))
    }
}
