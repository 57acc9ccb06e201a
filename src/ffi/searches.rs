//! The bodies of the search functions, one for each size of unit. Each needs far fewer registers
//! than one for all would, and has its caller's signature so that the call is a jump.

use std::ffi::c_void;
use std::ptr::slice_from_raw_parts;

use super::boundary::answer;
use super::ranges::{Ranges, stdrex_range};
use super::regex::{AnyRegex, stdrex_regex};
use super::search::{input, stdrex_span};
use super::status::{Failure, status_of, stdrex_status};
use super::{flags, pointers};
use crate::engine::Span;

type Search<Item> = unsafe extern "C" fn(
    &stdrex_regex,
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
            any: &stdrex_regex,
            text: *const c_void,
            len: usize,
            start: usize,
            flags: u32,
            items: *mut $item,
            count: usize,
        ) -> stdrex_status {
            let $variant(regex) = &any.regex else { return Failure::INTERNAL.0 };
            // SAFETY: the header's contract, and a `Span` is laid out as a `stdrex_span`.
            answer(|| unsafe {
                let input = input(text, len, start, flags::for_search(flags)?)?;
                let $text = slice_from_raw_parts(text.cast::<$unit>(), len);
                let $items = pointers::array_mut(items.cast(), count)?;
                Ok(status_of(regex.searcher.search_into(input, $output)?))
            })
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
    pub fn with(regex: &AnyRegex) -> Self {
        match regex {
            AnyRegex::One(_) => searches!(AnyRegex::One, u8),
            AnyRegex::Two(_) => searches!(AnyRegex::Two, u16),
            AnyRegex::Four(_) => searches!(AnyRegex::Four, u32),
        }
    }
}
