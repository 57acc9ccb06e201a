//! The bodies of the search functions, one for each size of unit. Each needs far fewer registers
//! than one for all would, and has its caller's signature so that the call is a jump.

use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::ptr::slice_from_raw_parts;

use super::any_regex::AnyRegex;
use super::boundary::{answer, stop_panics};
use super::ranges::{Ranges, stdrex_range};
use super::span::stdrex_span;
use super::status::{Failure, status_of, stdrex_status};
use super::{flags, pointers};
use crate::engine::Span;
use crate::sanitizer;

pub(super) type Search<Item> = unsafe extern "C" fn(
    &AnyRegex,
    *const c_void,
    usize,
    usize,
    u32,
    *mut Item,
    usize,
) -> stdrex_status;

pub(super) struct Searches {
    pub spans: Search<stdrex_span>,
    pub ranges: Search<stdrex_range>,
}

/// A [`Search`] with the regex of `$variant`, whose `Output` is made from the text and the items.
macro_rules! search {
    ($variant:path, $unit:ty, $item:ty, |$text:pat_param, $items:ident| $output:expr) => {{
        unsafe extern "C" fn search(
            any: &AnyRegex,
            text: *const c_void,
            len: usize,
            start: usize,
            flags: u32,
            items: *mut $item,
            count: usize,
        ) -> stdrex_status {
            let $variant(regex) = any else { return Failure::INTERNAL.0 };
            // SAFETY: the header's contract, and a `Span` is laid out as a `stdrex_span`.
            stop_panics(|| unsafe {
                let input = pointers::input(text, len, start, flags::for_search(flags)?)?;
                let $text = slice_from_raw_parts(text.cast::<$unit>(), len);
                let $items = pointers::array_mut(items.cast(), count)?;
                Ok(status_of(regex.searcher.search_into(input, $output)?))
            })
            .unwrap_or_else(|failure| failure.0)
        }
        search
    }};
}

macro_rules! searches {
    ($variant:path, $unit:ty) => {
        Searches {
            spans: search!($variant, $unit, stdrex_span, |_, spans| spans as &mut [Span]),
            ranges: search!($variant, $unit, stdrex_range, |text, ranges| Ranges { text, ranges }),
        }
    };
}

impl Searches {
    /// Most searches call no callback and have no sanitizer to inform, and so need no more of the
    /// boundary than that panics stop.
    pub fn choose(regex: &AnyRegex, has_traits: bool) -> Self {
        if has_traits || sanitizer::is_present() {
            Self { spans: across_boundary, ranges: across_boundary }
        } else {
            Self::bare(regex)
        }
    }

    fn bare(regex: &AnyRegex) -> Self {
        match regex {
            AnyRegex::One(_) => searches!(AnyRegex::One, u8),
            AnyRegex::Two(_) => searches!(AnyRegex::Two, u16),
            AnyRegex::Four(_) => searches!(AnyRegex::Four, u32),
        }
    }
}

/// A form in which a search gives its groups.
pub(super) trait Group: Sized {
    fn search(searches: Searches) -> Search<Self>;
}

impl Group for stdrex_span {
    fn search(searches: Searches) -> Search<Self> {
        searches.spans
    }
}

impl Group for stdrex_range {
    fn search(searches: Searches) -> Search<Self> {
        searches.ranges
    }
}

unsafe extern "C" fn across_boundary<Item: Group>(
    regex: &AnyRegex,
    text: *const c_void,
    len: usize,
    start: usize,
    flags: u32,
    items: *mut Item,
    count: usize,
) -> stdrex_status {
    // SAFETY: the header's contract.
    answer(|| unsafe { within(regex, text, len, start, flags, items, count) })
}

/// A search from within the body of a C function.
#[inline(always)]
pub(super) unsafe fn within<Item: Group>(
    regex: &AnyRegex,
    text: *const c_void,
    len: usize,
    start: usize,
    flags: u32,
    items: *mut Item,
    count: usize,
) -> Result<stdrex_status, Failure> {
    // SAFETY: the header's contract. The search has checked the array unless it failed.
    unsafe {
        match Item::search(Searches::bare(regex))(regex, text, len, start, flags, items, count) {
            failed @ ..0 => Err(Failure(failed)),
            status => {
                sanitizer::written(pointers::array::<MaybeUninit<Item>>(items.cast(), count)?);
                Ok(status)
            }
        }
    }
}
