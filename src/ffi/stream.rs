//! Searching text that arrives in pieces.

use std::cell::RefCell;
use std::ffi::{c_int, c_void};
use std::ptr;
use std::sync::Arc;

use super::any_regex::AnyRegex;
use super::boundary::{call_back, perform};
use super::pointers::{self, Output};
use super::ranges::{Ranges, stdrex_range};
use super::regex::stdrex_regex;
use super::status::{Failure, stdrex_status};
use crate::engine::Output as _;
use crate::error::Fault;
use crate::memory::try_filled;
use crate::regex::{Feeder, Found, Regex};
use crate::sanitizer;
use crate::text::Unit;

/// A search of text that is still arriving. One thread at a time may use it.
pub struct stdrex_stream {
    regex: Arc<stdrex_regex>,
    /// A callback may not feed its own stream.
    state: RefCell<(AnyFeeder, Vec<stdrex_range>)>,
}

enum AnyFeeder {
    One(Feeder<u8>),
    Two(Feeder<u16>),
    Four(Feeder<u32>),
}

/// Receives a match and all its groups, which last only for the call, and the offset of the match
/// in the whole text. Returns zero to go on.
pub type stdrex_match_fn = Option<
    unsafe extern "C" fn(
        context: *mut c_void,
        groups: *const stdrex_range,
        count: usize,
        offset: u64,
    ) -> c_int,
>;

/// Makes a stream, which holds a reference to `regex`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_stream_new(
    regex: *const stdrex_regex,
    stream: *mut *mut stdrex_stream,
) -> stdrex_status {
    // SAFETY: the header's contract.
    perform(|| unsafe {
        let (regex, stream) = (pointers::optional_reference(regex)?, Output::new(stream)?);
        let regex = regex.ok_or(Failure::ARGUMENT)?;
        let feeder = match &regex.regex {
            AnyRegex::One(regex) => AnyFeeder::One(Feeder::new(&regex.searcher)?),
            AnyRegex::Two(regex) => AnyFeeder::Two(Feeder::new(&regex.searcher)?),
            AnyRegex::Four(regex) => AnyFeeder::Four(Feeder::new(&regex.searcher)?),
        };
        let unset = stdrex_range { first: ptr::null(), last: ptr::null(), matched: false };
        let groups =
            try_filled(regex.tree().group_count as usize + 1, unset).map_err(Fault::from)?;
        let state = RefCell::new((feeder, groups));
        stream.set(Box::into_raw(Box::new(stdrex_stream { regex, state })));
        Ok(())
    })
}

/// Frees a stream. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_stream_free(stream: *mut stdrex_stream) {
    perform(|| {
        // SAFETY: the header's contract.
        unsafe { pointers::free(stream) };
        Ok(())
    });
}

/// Adds `chunk` to the text, and hands `on_match` each match that no further text could change.
/// They are those that stdrex_regex_next finds in the whole. After an error, the stream gives
/// STDREX_ERROR_ARGUMENT up to and including the next stdrex_stream_finish.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_stream_feed(
    stream: *mut stdrex_stream,
    chunk: *const c_void,
    len: usize,
    on_match: stdrex_match_fn,
    context: *mut c_void,
) -> stdrex_status {
    // SAFETY: the header's contract.
    perform(|| unsafe { Request { chunk: Some((chunk, len)), on_match, context }.put_to(stream) })
}

/// Ends the text, and hands `on_match` the last matches. The stream is then ready for a new text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_stream_finish(
    stream: *mut stdrex_stream,
    on_match: stdrex_match_fn,
    context: *mut c_void,
) -> stdrex_status {
    // SAFETY: the header's contract.
    perform(|| unsafe { Request { chunk: None, on_match, context }.put_to(stream) })
}

/// The safety of each method is the header's contract.
struct Request {
    /// `None` at the end of the text.
    chunk: Option<(*const c_void, usize)>,
    on_match: stdrex_match_fn,
    context: *mut c_void,
}

impl Request {
    unsafe fn put_to(self, stream: *const stdrex_stream) -> Result<(), Failure> {
        // SAFETY: the caller's promise.
        unsafe {
            let stdrex_stream { regex, state } = pointers::object(stream)?;
            let (feeder, groups) = &mut *state.try_borrow_mut().map_err(|_| Failure::ARGUMENT)?;
            match (&regex.regex, feeder) {
                (AnyRegex::One(regex), AnyFeeder::One(feeder)) => self.run(regex, feeder, groups),
                (AnyRegex::Two(regex), AnyFeeder::Two(feeder)) => self.run(regex, feeder, groups),
                (AnyRegex::Four(regex), AnyFeeder::Four(feeder)) => self.run(regex, feeder, groups),
                _ => Err(Failure::INTERNAL),
            }
        }
    }

    unsafe fn run<U: Unit>(
        self,
        regex: &Regex<U>,
        feeder: &mut Feeder<U>,
        groups: &mut [stdrex_range],
    ) -> Result<(), Failure> {
        let on_match = self.on_match.ok_or(Failure::ARGUMENT)?;
        let report = &mut |Found { text, spans, offset }: Found<U>| {
            let mut ranges = Ranges { text: ptr::from_ref(text), ranges: groups };
            for (group, &span) in spans.iter().enumerate() {
                ranges.set(group, span);
                sanitizer::written(text.get(span.start..span.end).unwrap_or_default());
            }
            sanitizer::written(&*groups);
            // SAFETY: the caller's promise, and the groups outlive the call.
            call_back(|| unsafe { on_match(self.context, groups.as_ptr(), groups.len(), offset) })
        };
        match self.chunk {
            // SAFETY: the caller's promise.
            Some((units, len)) => {
                feeder.feed(&regex.searcher, unsafe { pointers::array(units, len) }?, report)
            }
            None => feeder.finish(&regex.searcher, report),
        }
    }
}
