//! The conditions of a search, a replace or a split. Bits 4 and 7 are the C++ adapter's.

use super::status::{Failure, require};
use crate::engine::Flags;
use crate::regex::Replacing;
use crate::regex::format::Dialect;

/// `^` does not match at offset 0.
pub const STDREX_MATCH_NOT_BOL: u32 = 0x1;
/// `$` does not match at the end of the text.
pub const STDREX_MATCH_NOT_EOL: u32 = 0x2;
/// `\b` does not match at offset 0.
pub const STDREX_MATCH_NOT_BOW: u32 = 0x4;
/// `\b` does not match at the end of the text.
pub const STDREX_MATCH_NOT_EOW: u32 = 0x8;
/// The match is not empty.
pub const STDREX_MATCH_NOT_NULL: u32 = 0x20;
/// The match begins where the search does.
pub const STDREX_MATCH_CONTINUOUS: u32 = 0x40;
/// Replace and format: the format is sed's, with `&` and `\1`.
pub const STDREX_FORMAT_SED: u32 = 0x100;
/// Replace: text that did not match is left out.
pub const STDREX_FORMAT_NO_COPY: u32 = 0x200;
/// Replace: only the first match is replaced.
pub const STDREX_FORMAT_FIRST_ONLY: u32 = 0x400;
/// Search: a match that the end of the text cut short gives STDREX_PARTIAL.
pub const STDREX_MATCH_PARTIAL: u32 = 0x800;
/// Search: the match runs from the search's start to the end of the text.
pub const STDREX_MATCH_WHOLE: u32 = 0x1000;
/// Search: an empty match was just found at the start. Try for a longer one there, then search on
/// from the next character, as C++'s iterators do.
pub const STDREX_RESUME_AFTER_EMPTY: u32 = 0x2000;
/// Search: begin one character after the start, as JavaScript does after an empty match.
pub const STDREX_RESUME_SKIP_ONE: u32 = 0x4000;
/// Search: the text is a window, and more follows it. The result may be STDREX_NEED_AFTER.
pub const STDREX_WINDOW_MORE_AFTER: u32 = 0x8000;
/// Search: the text is a window, and more precedes it. The result may be STDREX_NEED_BEFORE.
pub const STDREX_WINDOW_MORE_BEFORE: u32 = 0x10000;
/// Iterate, replace, format and split: give JavaScript's results instead of C++'s.
pub const STDREX_JAVASCRIPT: u32 = 0x20000;
/// Search: STDREX_PARTIAL whenever more text could change the answer, even where there is a match.
pub const STDREX_MATCH_PARTIAL_HARD: u32 = 0x40000;
/// Replace and format: the format is Perl's, with `${1}`, `${name}`, `\n`, `\U` and `\u`.
pub const STDREX_FORMAT_PERL: u32 = 0x80000;

// The engines take these bits as they are.
const _: () = assert!(
    STDREX_MATCH_NOT_BOL == Flags::NOT_BOL.0
        && STDREX_MATCH_NOT_EOL == Flags::NOT_EOL.0
        && STDREX_MATCH_NOT_BOW == Flags::NOT_BOW.0
        && STDREX_MATCH_NOT_EOW == Flags::NOT_EOW.0
        && STDREX_MATCH_NOT_NULL == Flags::NOT_NULL.0
        && STDREX_MATCH_CONTINUOUS == Flags::CONTINUOUS.0
        && STDREX_MATCH_PARTIAL == Flags::PARTIAL.0
        && STDREX_MATCH_PARTIAL_HARD == Flags::HARD.0
        && STDREX_MATCH_WHOLE == Flags::WHOLE.0
        && STDREX_RESUME_AFTER_EMPTY == Flags::AFTER_EMPTY.0
        && STDREX_RESUME_SKIP_ONE == Flags::SKIP_ONE.0
        && STDREX_WINDOW_MORE_AFTER == Flags::MORE_AFTER.0
        && STDREX_WINDOW_MORE_BEFORE == Flags::MORE_BEFORE.0
);

/// What every function that matches accepts.
const COMMON: u32 = STDREX_MATCH_NOT_BOL
    | STDREX_MATCH_NOT_EOL
    | STDREX_MATCH_NOT_BOW
    | STDREX_MATCH_NOT_EOW
    | STDREX_MATCH_NOT_NULL
    | STDREX_MATCH_CONTINUOUS;
pub(super) const RESUME: u32 = STDREX_RESUME_AFTER_EMPTY | STDREX_RESUME_SKIP_ONE;
const SEARCH: u32 = COMMON
    | RESUME
    | STDREX_MATCH_PARTIAL
    | STDREX_MATCH_PARTIAL_HARD
    | STDREX_MATCH_WHOLE
    | STDREX_WINDOW_MORE_AFTER
    | STDREX_WINDOW_MORE_BEFORE;
const DIALECTS: u32 = STDREX_FORMAT_SED | STDREX_FORMAT_PERL | STDREX_JAVASCRIPT;

#[inline(always)]
pub(super) fn for_search(flags: u32) -> Result<Flags, Failure> {
    require(flags & !SEARCH == 0).map(|()| Flags(flags))
}

/// Also says whether the split is JavaScript's.
pub(super) fn for_split(flags: u32) -> Result<(Flags, bool), Failure> {
    require(flags & !(COMMON | STDREX_JAVASCRIPT) == 0)?;
    Ok((Flags(flags & COMMON), flags & STDREX_JAVASCRIPT != 0))
}

#[inline(always)]
pub(super) fn for_format(flags: u32) -> Result<Dialect, Failure> {
    match flags {
        0 => Ok(Dialect::EcmaScript),
        STDREX_FORMAT_SED => Ok(Dialect::Sed),
        STDREX_FORMAT_PERL => Ok(Dialect::Perl),
        STDREX_JAVASCRIPT => Ok(Dialect::JavaScript),
        _ => Err(Failure::ARGUMENT),
    }
}

#[inline(always)]
pub(super) fn for_replace(flags: u32) -> Result<(Flags, Replacing), Failure> {
    require(flags & !(COMMON | DIALECTS | STDREX_FORMAT_NO_COPY | STDREX_FORMAT_FIRST_ONLY) == 0)?;
    let rules = Replacing {
        dialect: for_format(flags & DIALECTS)?,
        no_copy: flags & STDREX_FORMAT_NO_COPY != 0,
        first_only: flags & STDREX_FORMAT_FIRST_ONLY != 0,
    };
    Ok((Flags(flags & COMMON), rules))
}
