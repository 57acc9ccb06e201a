//! What a character is: C++'s `regex_traits`, behind one interface.

mod case;
pub(crate) mod classic;
mod collating_names;
#[cfg(unix)]
mod locale;
mod memo;
mod rules;
mod tables;

use std::fmt;
use std::sync::Arc;

pub use classic::ClassicTraits;
pub(crate) use rules::Rules;
pub(crate) use tables::{Tables, Translation};

use crate::error::{Error, ErrorKind, Fault};
use crate::text::Unit;

const UNKNOWN_LOCALE: Error =
    Error::new(ErrorKind::Argument, "no locale of this name is installed; `locale -a` lists them");

/// A character class, in whatever form the traits that returned it understand.
pub type ClassHandle = u64;

/// A member of the traits failed; the compile or search that called it ends with an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TraitsError;

impl fmt::Display for TraitsError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Error::from(Fault::Traits).fmt(f)
    }
}

impl std::error::Error for TraitsError {}

impl From<TraitsError> for Fault {
    fn from(_: TraitsError) -> Self {
        Self::Traits
    }
}

impl From<TraitsError> for Error {
    fn from(_: TraitsError) -> Self {
        Fault::Traits.into()
    }
}

/// The members of C++'s `regex_traits`. Characters are code units, widened without sign.
///
/// Answers are cached, so a member must always give the same one; a failure is never cached.
/// Members are called by any thread that compiles a pattern. For units wider than a byte they are
/// also called by any thread that searches, about characters from 256 up.
///
/// A member that is left out answers as [`ClassicTraits`] does.
pub trait CharTraits: Send + Sync {
    /// The form in which characters are compared under `collate`.
    fn translate(&self, ch: u32) -> Result<u32, TraitsError> {
        ClassicTraits.translate(ch)
    }

    /// The form in which characters are compared under `icase`.
    fn translate_nocase(&self, ch: u32) -> Result<u32, TraitsError> {
        ClassicTraits.translate_nocase(ch)
    }

    /// A sort key.
    fn transform(&self, text: &[u32]) -> Result<Vec<u32>, TraitsError> {
        ClassicTraits.transform(text)
    }

    /// A sort key that ignores case and accents; empty if there is none.
    fn transform_primary(&self, text: &[u32]) -> Result<Vec<u32>, TraitsError> {
        ClassicTraits.transform_primary(text)
    }

    /// The characters of a collating element; empty if the name is unknown.
    fn lookup_collatename(&self, name: &[u32]) -> Result<Vec<u32>, TraitsError> {
        ClassicTraits.lookup_collatename(name)
    }

    /// The class of this name, if there is one.
    fn lookup_classname(
        &self,
        name: &[u32],
        icase: bool,
    ) -> Result<Option<ClassHandle>, TraitsError> {
        ClassicTraits.lookup_classname(name, icase)
    }

    /// Whether `ch` belongs to a class that `lookup_classname` returned.
    fn isctype(&self, ch: u32, class: ClassHandle) -> Result<bool, TraitsError> {
        ClassicTraits.isctype(ch, class)
    }

    /// The value of a digit in base 8, 10 or 16.
    fn value(&self, ch: u32, radix: u32) -> Result<Option<u32>, TraitsError> {
        ClassicTraits.value(ch, radix)
    }
}

/// Shared traits, with the tables made from them so far. The default is the "C" locale.
#[derive(Clone, Default)]
pub struct Traits(Option<Arc<Tables>>);

impl Traits {
    /// Wraps the caller's own traits.
    pub fn new(traits: impl CharTraits + 'static) -> Self {
        Self(Some(Arc::new(Tables::new(Box::new(traits)))))
    }

    /// The traits of one of the C library's locales, for patterns made of `U`: bytes are read as
    /// `char`, and wider units as `wchar_t`. The empty name is the environment's locale.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Argument`] if there is no such locale. Outside Unix only "C" and "POSIX" exist.
    pub fn from_locale<U: Unit>(name: &str) -> Result<Self, Error> {
        match name {
            "C" | "POSIX" => Ok(Self::default()),
            #[cfg(unix)]
            _ => {
                locale::Locale::open(name, size_of::<U>() > 1).map(Self::new).ok_or(UNKNOWN_LOCALE)
            }
            #[cfg(not(unix))]
            _ => Err(UNKNOWN_LOCALE),
        }
    }

    /// Nothing in the "C" locale, which needs no callback.
    pub(crate) fn tables(&self) -> Option<&Arc<Tables>> {
        self.0.as_ref()
    }

    #[inline]
    pub(crate) fn translate(&self, ch: u32, translation: Translation) -> Result<u32, Fault> {
        match (&self.0, translation) {
            (Some(tables), _) => tables.translate(ch, translation),
            (None, Translation::Plain) => Ok(ch),
            (None, Translation::Nocase) => Ok(classic::to_lower(ch)),
        }
    }

    /// The upper or lower case of `ch`, among the characters up to `max`.
    pub(crate) fn in_case(&self, ch: u32, upper: bool, max: u32) -> Result<u32, Fault> {
        match &self.0 {
            Some(tables) => tables.in_case(ch, upper, max),
            None if upper => {
                Ok(u8::try_from(ch).map_or(ch, |byte| byte.to_ascii_uppercase().into()))
            }
            None => Ok(classic::to_lower(ch)),
        }
    }
}

impl fmt::Debug for Traits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Traits").finish_non_exhaustive()
    }
}
