//! Matching, searching, iterating and splitting.

use std::ffi::{c_int, c_void};

use super::any_regex::with_regex;
use super::boundary::{answer, call_back, perform};
use super::flags::{
    self, STDREX_JAVASCRIPT, STDREX_MATCH_WHOLE, STDREX_RESUME_AFTER_EMPTY, STDREX_RESUME_SKIP_ONE,
};
use super::pointers;
use super::ranges::stdrex_range;
use super::regex::stdrex_regex;
use super::searches;
use super::span::stdrex_span;
use super::status::{Failure, STDREX_OK, STDREX_PARTIAL, require, stdrex_status};
use crate::engine::{Input, Span};
use crate::regex::{Regex, ecma};
use crate::text::Unit;

/// The place that an iteration has reached. Set both fields once, and leave them to
/// stdrex_regex_next after that.
#[repr(C)]
pub struct stdrex_cursor {
    /// Where the next search begins.
    pub start: usize,
    /// The flags of a search, and optionally STDREX_JAVASCRIPT.
    pub flags: u32,
}

/// Receives one item of a split. Returns zero to go on.
pub type stdrex_span_fn =
    Option<unsafe extern "C" fn(context: *mut c_void, span: stdrex_span) -> c_int>;

/// Finds the leftmost match at or after `start`: STDREX_OK or STDREX_NO_MATCH, unless a flag
/// allows another answer. `^`, `\b` and lookbehind see the text before `start`.
///
/// Span 0 is the whole match and span n is group n. Only the first `span_count` are worked out and
/// written, and none past the last group. Zero asks only whether there is a match, which is faster.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_regex_search(
    regex: *const stdrex_regex,
    text: *const c_void,
    len: usize,
    start: usize,
    flags: u32,
    spans: *mut stdrex_span,
    span_count: usize,
) -> stdrex_status {
    // SAFETY: the header's contract.
    unsafe {
        match pointers::object(regex) {
            Ok(any) => (any.searches.spans)(&any.regex, text, len, start, flags, spans, span_count),
            Err(failure) => failure.0,
        }
    }
}

/// The same search, with its results as pointers into the text. They are laid out as C++'s
/// `sub_match` of pointers is. A partial match fills them all, and none is `matched`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_regex_search_ranges(
    regex: *const stdrex_regex,
    text: *const c_void,
    len: usize,
    start: usize,
    flags: u32,
    ranges: *mut stdrex_range,
    range_count: usize,
) -> stdrex_status {
    // SAFETY: the header's contract.
    unsafe {
        match pointers::object(regex) {
            Ok(any) => {
                (any.searches.ranges)(&any.regex, text, len, start, flags, ranges, range_count)
            }
            Err(failure) => failure.0,
        }
    }
}

/// Matches all of the text: a search from offset 0 under STDREX_MATCH_WHOLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_regex_match(
    regex: *const stdrex_regex,
    text: *const c_void,
    len: usize,
    flags: u32,
    spans: *mut stdrex_span,
    span_count: usize,
) -> stdrex_status {
    // SAFETY: the two functions have one contract.
    unsafe {
        stdrex_regex_search(regex, text, len, 0, flags | STDREX_MATCH_WHOLE, spans, span_count)
    }
}

/// Searches from the cursor and moves it past the match, so that a loop finds every match once.
/// `span_count` must be at least 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_regex_next(
    regex: *const stdrex_regex,
    text: *const c_void,
    len: usize,
    cursor: *mut stdrex_cursor,
    spans: *mut stdrex_span,
    span_count: usize,
) -> stdrex_status {
    // SAFETY: the header's contract; span 0 is read only after the search has written it.
    answer(|| unsafe {
        require(span_count > 0)?;
        let cursor = pointers::object_mut(cursor)?;
        let flags = cursor.flags & !STDREX_JAVASCRIPT;
        let regex = &pointers::object(regex)?.regex;
        let status = searches::within(regex, text, len, cursor.start, flags, spans, span_count)?;
        if status == STDREX_OK || status == STDREX_PARTIAL {
            let found = pointers::object(spans)?;
            cursor.start = found.end;
            cursor.flags &= !flags::RESUME;
            if found.start == found.end || status == STDREX_PARTIAL {
                let javascript = cursor.flags & STDREX_JAVASCRIPT != 0;
                cursor.flags |=
                    if javascript { STDREX_RESUME_SKIP_ONE } else { STDREX_RESUME_AFTER_EMPTY };
            }
        }
        Ok(status)
    })
}

/// Hands `emit` the text between matches, `limit` items at most.
///
/// As C++'s regex_token_iterator does, it leaves out an empty item after the last match. Under
/// STDREX_JAVASCRIPT it keeps that item, an empty match at either end of an item splits nothing,
/// and each match's groups come between the items.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_regex_split(
    regex: *const stdrex_regex,
    text: *const c_void,
    len: usize,
    flags: u32,
    limit: usize,
    emit: stdrex_span_fn,
    context: *mut c_void,
) -> stdrex_status {
    // SAFETY: the header's contract.
    perform(|| unsafe {
        let (any, (flags, javascript)) = (pointers::object(regex)?, flags::for_split(flags)?);
        let emit = emit.ok_or(Failure::ARGUMENT)?;
        let emit = |span: Span| call_back(|| emit(context, span.into()));
        with_regex!(any.regex, regex => split(regex, pointers::input(text, len, 0, flags)?, javascript, limit, emit))
    })
}

fn split<U: Unit>(
    regex: &Regex<U>,
    input: Input<U>,
    javascript: bool,
    limit: usize,
    emit: impl Fn(Span) -> Result<(), Failure>,
) -> Result<(), Failure> {
    if javascript {
        return ecma::split_to(&input, regex, limit, emit);
    }
    regex.fields(input).take(limit).try_for_each(|field| emit(field?))
}
