//! Offsets into a text.

use crate::engine::Span;

/// cbindgen copies this name, which C defines too.
const SIZE_MAX: usize = usize::MAX;

/// No offset: both ends of a group that took no part in the match.
pub const STDREX_UNSET: usize = SIZE_MAX;
/// For a split that returns every item.
#[allow(dead_code, reason = "only callers need it")]
pub const STDREX_NO_LIMIT: usize = SIZE_MAX;

/// A part of a text: from `start`, up to but without `end`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct stdrex_span {
    /// The offset of its first unit.
    pub start: usize,
    /// The offset just past its last unit.
    pub end: usize,
}

// The engines write the caller's spans in place.
const _: () = assert!(size_of::<Span>() == size_of::<stdrex_span>());
const _: () = assert!(Span::UNMATCHED.end == STDREX_UNSET);

impl From<Span> for stdrex_span {
    fn from(Span { start, end }: Span) -> Self {
        Self { start, end }
    }
}
