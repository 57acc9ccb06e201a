//! Code units, and how they make up characters.
//!
//! Without `utf` a character is one code unit. With it, text is UTF-8, -16 or -32 by the unit's
//! size; a lone surrogate is itself, and an ill-formed byte or a value past U+10FFFF is U+FFFD.

use std::fmt::Debug;
use std::hash::Hash;

pub(crate) const REPLACEMENT: u32 = 0xFFFD;
pub(crate) const MAX_CODE_POINT: u32 = 0x10_FFFF;

mod sealed {
    pub trait Sealed {
        const MAX_VALUE: u32;

        /// Keeps the bits that fit.
        fn truncate(value: u32) -> Self;
    }
}

/// A code unit: `u8`, `u16` or `u32`.
pub trait Unit:
    sealed::Sealed + Copy + Default + Debug + Ord + Hash + Into<u32> + Send + Sync + 'static
{
}

macro_rules! unit {
    ($($type:ty),*) => {$(
        impl Unit for $type {}

        impl sealed::Sealed for $type {
            const MAX_VALUE: u32 = <$type>::MAX as u32;

            #[inline(always)]
            fn truncate(value: u32) -> Self {
                value as $type
            }
        }
    )*};
}
unit!(u8, u16, u32);

/// The character that starts at `at`, and its length in units. `at` must be inside the text.
#[inline(always)]
pub(crate) fn char_at<U: Unit>(text: &[U], at: usize, utf: bool) -> (u32, usize) {
    let first: u32 = text[at].into();
    if first < 0x80 || !utf {
        return (first, 1);
    }
    let second: u32 = text.get(at + 1).map_or(0, |&unit| unit.into());
    match size_of::<U>() {
        1 if (0xC2..0xE0).contains(&first) && is_continuation(second) => {
            ((first & 0x1F) << 6 | (second & 0x3F), 2)
        }
        1 => long_utf8(&text[at..]).unwrap_or((REPLACEMENT, 1)),
        2 if is_lead_surrogate(first) && is_trail_surrogate(second) => (pair(first, second), 2),
        _ if first > MAX_CODE_POINT => (REPLACEMENT, 1),
        _ => (first, 1),
    }
}

/// The character that ends at `at`, and its length in units. `at` must not be zero.
#[inline(always)]
pub(crate) fn char_before<U: Unit>(text: &[U], at: usize, utf: bool) -> (u32, usize) {
    let last: u32 = text[at - 1].into();
    if last < 0x80 || !utf {
        return (last, 1);
    }
    last_utf_char(&text[..at])
}

/// Apart, so that [`char_before`] is small enough to inline everywhere.
fn last_utf_char<U: Unit>(text: &[U]) -> (u32, usize) {
    char_at(text, char_start(text, text.len() - 1, true), true)
}

/// Whether the unit at `at` is of the kind that a well-formed character does not start with.
#[inline(always)]
pub(crate) fn continues_char<U: Unit>(text: &[U], at: usize) -> bool {
    match (size_of::<U>(), text.get(at)) {
        (1, Some(&unit)) => is_continuation(unit.into()),
        (2, Some(&unit)) => is_trail_surrogate(unit.into()),
        _ => false,
    }
}

/// The start of the character that holds the unit at `at`; the end of the text is its own start.
#[inline]
pub(crate) fn char_start<U: Unit>(text: &[U], at: usize, utf: bool) -> usize {
    if !utf || !continues_char(text, at) {
        return at;
    }
    let lead = (at.saturating_sub(3)..at).rev().find(|&index| !continues_char(text, index));
    lead.filter(|&lead| lead + char_at(text, lead, utf).1 > at).unwrap_or(at)
}

/// ECMA-262's AdvanceStringIndex: where to try next after failing, or matching nothing, at `at`.
/// Every search, iteration and split advances by this rule.
#[inline(always)]
pub(crate) fn next_index<U: Unit>(text: &[U], at: usize, utf: bool) -> usize {
    if !utf || at >= text.len() {
        return at + 1;
    }
    let start = char_start(text, at, utf);
    start + char_at(text, start, utf).1
}

/// The most units that one character takes.
#[inline(always)]
pub(crate) const fn longest_char<U: Unit>(utf: bool) -> usize {
    if utf { 4 / size_of::<U>() } else { 1 }
}

/// Whether `rest`, the end of a text, holds less than one character, so that more could follow.
pub(crate) fn is_cut_short<U: Unit>(rest: &[U], utf: bool) -> bool {
    let Some((&first, others)) = rest.split_first() else { return true };
    let needed = match (size_of::<U>(), first.into()) {
        _ if !utf => 1,
        (1, 0xC2..0xE0) | (2, 0xD800..0xDC00) => 2,
        (1, 0xE0..0xF0) => 3,
        (1, 0xF0..0xF5) => 4,
        _ => 1,
    };
    rest.len() < needed && others.iter().all(|&unit| is_continuation(unit.into()))
}

/// The length of `text` without a last character that is cut short.
#[inline]
pub(crate) fn whole_chars<U: Unit>(text: &[U], utf: bool) -> usize {
    let mut near_end = text.len().saturating_sub(longest_char::<U>(utf) - 1)..text.len();
    near_end.find(|&at| is_cut_short(&text[at..], utf)).unwrap_or(text.len())
}

/// One byte that stands for a unit of any width, so that one set of vector kernels serves them
/// all. A byte or an ASCII unit is its own; any other keeps its low seven bits.
#[inline(always)]
pub(crate) fn signature(unit: u32) -> u8 {
    unit.min(unit & 0x7F | 0x80) as u8
}

/// The memory of `units`.
#[inline(always)]
pub(crate) fn as_bytes<U: Unit>(units: &[U]) -> &[u8] {
    // SAFETY: a unit is an unsigned integer, so every one of its bytes is initialised.
    unsafe { std::slice::from_raw_parts(units.as_ptr().cast(), size_of_val(units)) }
}

/// The units of a character, and how many of the four are used.
pub(crate) fn encode<U: Unit>(ch: u32, utf: bool) -> ([U; 4], usize) {
    let tail = |shift: u32| 0x80 | (ch >> shift & 0x3F);
    let (units, len) = match (size_of::<U>(), ch) {
        _ if !utf => ([ch, 0, 0, 0], 1),
        (1, 0x80..0x800) => ([0xC0 | ch >> 6, tail(0), 0, 0], 2),
        (1, 0x800..0x1_0000) => ([0xE0 | ch >> 12, tail(6), tail(0), 0], 3),
        (1, 0x1_0000..) => ([0xF0 | ch >> 18, tail(12), tail(6), tail(0)], 4),
        (2, 0x1_0000..) => ([0xD7C0 + (ch >> 10), 0xDC00 | (ch & 0x3FF), 0, 0], 2),
        _ => ([ch, 0, 0, 0], 1),
    };
    (units.map(U::truncate), len)
}

/// ECMA-262's LineTerminator.
pub(crate) const LINE_TERMINATORS: [u32; 4] = [0x0A, 0x0D, 0x2028, 0x2029];

#[inline(always)]
pub(crate) fn is_line_terminator(ch: u32) -> bool {
    LINE_TERMINATORS.into_iter().any(|terminator| terminator == ch)
}

#[inline(always)]
fn is_continuation(unit: u32) -> bool {
    unit & 0xC0 == 0x80
}

#[inline(always)]
pub(crate) fn is_lead_surrogate(unit: u32) -> bool {
    (0xD800..0xDC00).contains(&unit)
}

#[inline(always)]
pub(crate) fn is_trail_surrogate(unit: u32) -> bool {
    (0xDC00..0xE000).contains(&unit)
}

#[inline(always)]
pub(crate) fn pair(lead: u32, trail: u32) -> u32 {
    0x1_0000 + ((lead & 0x3FF) << 10 | (trail & 0x3FF))
}

/// A well-formed sequence of three or four bytes at the start of `bytes`.
#[inline]
fn long_utf8<U: Unit>(bytes: &[U]) -> Option<(u32, usize)> {
    let first: u32 = bytes[0].into();
    let (len, least, mut ch) = match first {
        0xE0..0xF0 => (3, 0x800, first & 0x0F),
        0xF0..0xF5 => (4, 0x1_0000, first & 0x07),
        _ => return None,
    };
    for &byte in bytes.get(1..len)? {
        if !is_continuation(byte.into()) {
            return None;
        }
        ch = ch << 6 | (byte.into() & 0x3F);
    }
    (ch >= least && char::from_u32(ch).is_some()).then_some((ch, len))
}
