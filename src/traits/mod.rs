//! What a character is: C++'s `regex_traits`, behind one interface.

use std::fmt;
use std::sync::Arc;

/// A character class, in whatever form the traits that returned it understand.
pub type ClassHandle = u64;

/// A member of the traits failed; the compile or search that called it ends with an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TraitsError;

/// The members of C++'s `regex_traits`. Characters are code units, widened without sign.
pub trait CharTraits: Send + Sync {
    /// The form in which characters are compared under `collate`.
    fn translate(&self, ch: u32) -> Result<u32, TraitsError>;
    /// The form in which characters are compared under `icase`.
    fn translate_nocase(&self, ch: u32) -> Result<u32, TraitsError>;
    /// A sort key.
    fn transform(&self, text: &[u32]) -> Result<Vec<u32>, TraitsError>;
    /// A sort key that ignores case and accents; empty if there is none.
    fn transform_primary(&self, text: &[u32]) -> Result<Vec<u32>, TraitsError>;
    /// The characters of a collating element; empty if the name is unknown.
    fn lookup_collatename(&self, name: &[u32]) -> Result<Vec<u32>, TraitsError>;
    /// The class of this name, if there is one.
    fn lookup_classname(
        &self,
        name: &[u32],
        icase: bool,
    ) -> Result<Option<ClassHandle>, TraitsError>;
    /// Whether `ch` belongs to a class that `lookup_classname` returned.
    fn isctype(&self, ch: u32, class: ClassHandle) -> Result<bool, TraitsError>;
    /// The value of a digit in base 8, 10 or 16.
    fn value(&self, ch: u32, radix: u32) -> Result<Option<u32>, TraitsError>;
}

/// Shared traits, with the tables made from them so far. The default is the "C" locale.
#[derive(Clone, Default)]
pub struct Traits(Option<Arc<dyn CharTraits>>);

impl Traits {
    /// Wraps the caller's own traits.
    pub fn new(traits: impl CharTraits + 'static) -> Self {
        Self(Some(Arc::new(traits)))
    }
}

impl fmt::Debug for Traits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Traits").finish_non_exhaustive()
    }
}
