//! What the parsers refuse, each limit beside the error that names it.

use crate::error::{Error, ErrorKind};
use crate::limits::max_states;
use crate::options::Options;

/// In code units. A list of 200,000 words fits, and every position fits 32 bits.
pub(crate) const MAX_PATTERN_LENGTH: usize = 1 << 22;
pub(super) const PATTERN_TOO_LONG: Error = Error::new(
    ErrorKind::Space,
    "the pattern is past the length limit of 4,194,304 code units; split it into several",
);

/// Groups in groups, classes in classes, or quantifiers on quantifiers. Nested repeats cost each
/// character time in proportion to their depth, and generated patterns stay within a few hundred.
pub(crate) const MAX_NESTING: usize = 1000;
pub(super) const NESTED_TOO_DEEPLY: Error = Error::new(
    ErrorKind::Space,
    "the pattern is past the nesting limit of 1,000 levels; remove needless parentheses",
);

/// Every match reports every group, which at this limit takes a megabyte.
pub(crate) const MAX_GROUPS: u32 = 65_535;
pub(super) const TOO_MANY_GROUPS: Error = Error::new(
    ErrorKind::Space,
    "the pattern is past the limit of 65,535 groups; use (?:...) or the nosubs option",
);

/// The largest `int`, which keeps a count apart from `UNBOUNDED`.
pub(crate) const MAX_COUNT: u32 = i32::MAX as u32;
pub(super) const COUNT_TOO_LARGE: Error = Error::new(
    ErrorKind::BadBrace,
    "the count is past the limit of 2,147,483,647; for no upper bound write {n,}",
);

/// What Unicode case folding of one class counts towards [`MAX_EXPANSION`]. It can visit every
/// cased character, however short the class.
pub(super) const FOLDING_COST: usize = 64;

/// What `\w` and its kin count in a class under `unicode_words`: about the ranges of `\w`.
pub(super) const WORD_CLASS_COST: usize = 800;

/// A few characters can stand for much: `\p{L}` for 700 ranges, `\p{RGI_Emoji}` for thousands of
/// strings, `\k<name>` for many groups. This caps the ranges, characters and references so made
/// and combined, which bounds the time and memory that parsing takes.
pub(super) const MAX_EXPANSION: usize = 1 << 23;
pub(super) const EXPANDS_TOO_FAR: Error = Error::new(
    ErrorKind::Space,
    "the pattern's classes and named references are past the expansion limit of 8,388,608 items; \
     use fewer large properties",
);

/// A pattern's states are known only once it has been read. So that a caller's limit on them bounds
/// the reading too, a length or an expansion past this may be only a few times that limit.
const ALWAYS_READ: usize = 1 << 19;
const READ_PER_STATE: usize = 4;

#[inline]
pub(super) fn check_reading(items: usize, options: &Options) -> Result<(), Error> {
    let allowed = || max_states(options.limits.as_deref()).unwrap_or(usize::MAX);
    if items > ALWAYS_READ && items / READ_PER_STATE > allowed() {
        return Err(Error::TOO_MANY_STATES);
    }
    Ok(())
}
