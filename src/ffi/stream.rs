//! Searching text that arrives in pieces.

use std::cell::RefCell;
use std::ffi::{c_int, c_void};
use std::sync::Arc;

use super::any_regex::AnyRegex;
use super::boundary::{call_back, perform};
use super::pointers::{self, Output};
use super::regex::stdrex_regex;
use super::span::stdrex_span;
use super::status::{Failure, stdrex_status};
use crate::regex::{Feeder, Found, Regex};
use crate::sanitizer;
use crate::text::Unit;

/// A search of text that is still arriving. One thread at a time may use it.
pub struct stdrex_stream {
    regex: Arc<stdrex_regex>,
    /// A callback may not feed its own stream.
    feeder: RefCell<AnyFeeder>,
}

enum AnyFeeder {
    One(Feeder<u8>),
    Two(Feeder<u16>),
    Four(Feeder<u32>),
}

/// Some matches of a stream, in order. All that it points to lasts only for the callback.
#[repr(C)]
pub struct stdrex_matches {
    /// A part of the text, which holds them and their groups.
    pub text: *const c_void,
    /// Where that part begins in the whole text.
    pub offset: u64,
    /// For each match, the whole and then every group, as offsets into `text`.
    pub spans: *const stdrex_span,
    /// One more than the regex has groups.
    pub spans_per_match: usize,
    /// How many matches there are; never zero.
    pub count: usize,
}

/// Receives matches. Returns zero to go on.
pub type stdrex_matches_fn =
    Option<unsafe extern "C" fn(context: *mut c_void, matches: *const stdrex_matches) -> c_int>;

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
        stream.set(Box::into_raw(Box::new(stdrex_stream { regex, feeder: feeder.into() })));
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

/// Adds `chunk` to the text, and hands `on_matches` each match that no further text could change.
/// They are those that stdrex_regex_next finds in the whole. After an error, the stream gives
/// STDREX_ERROR_ARGUMENT up to and including the next stdrex_stream_finish.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_stream_feed(
    stream: *mut stdrex_stream,
    chunk: *const c_void,
    len: usize,
    on_matches: stdrex_matches_fn,
    context: *mut c_void,
) -> stdrex_status {
    // SAFETY: the header's contract.
    perform(|| unsafe { Request { chunk: Some((chunk, len)), on_matches, context }.put_to(stream) })
}

/// Ends the text, and hands `on_matches` the last matches. The stream is then ready for a new text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_stream_finish(
    stream: *mut stdrex_stream,
    on_matches: stdrex_matches_fn,
    context: *mut c_void,
) -> stdrex_status {
    // SAFETY: the header's contract.
    perform(|| unsafe { Request { chunk: None, on_matches, context }.put_to(stream) })
}

/// The safety of each method is the header's contract.
struct Request {
    /// `None` at the end of the text.
    chunk: Option<(*const c_void, usize)>,
    on_matches: stdrex_matches_fn,
    context: *mut c_void,
}

impl Request {
    unsafe fn put_to(self, stream: *const stdrex_stream) -> Result<(), Failure> {
        // SAFETY: the caller's promise.
        unsafe {
            let stdrex_stream { regex, feeder } = pointers::object(stream)?;
            let feeder = &mut *feeder.try_borrow_mut().map_err(|_| Failure::ARGUMENT)?;
            match (&regex.regex, feeder) {
                (AnyRegex::One(regex), AnyFeeder::One(feeder)) => self.run(regex, feeder),
                (AnyRegex::Two(regex), AnyFeeder::Two(feeder)) => self.run(regex, feeder),
                (AnyRegex::Four(regex), AnyFeeder::Four(feeder)) => self.run(regex, feeder),
                _ => Err(Failure::INTERNAL),
            }
        }
    }

    unsafe fn run<U: Unit>(self, regex: &Regex<U>, feeder: &mut Feeder<U>) -> Result<(), Failure> {
        let on_matches = self.on_matches.ok_or(Failure::ARGUMENT)?;
        let spans_per_match = regex.group_count() + 1;
        let report = &mut |Found { text, base, spans }: Found<U>| {
            let matches = stdrex_matches {
                text: sanitizer::written(text).as_ptr().cast(),
                offset: base,
                spans: sanitizer::written(spans).as_ptr().cast(),
                spans_per_match,
                count: spans.len() / spans_per_match,
            };
            let matches = sanitizer::written(&matches);
            // SAFETY: the caller's promise, and a `Span` is laid out as a `stdrex_span`.
            call_back(|| unsafe { on_matches(self.context, matches) })
        };
        match self.chunk {
            Some((units, len)) => {
                // SAFETY: the caller's promise.
                let chunk = unsafe { pointers::array(units, len) }?;
                feeder.feed(&regex.searcher, chunk, report)
            }
            None => feeder.finish(&regex.searcher, report),
        }
    }
}
