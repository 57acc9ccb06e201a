//! Many regexes, searched in one pass.

use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::sync::Arc;

use super::boundary::{answer, perform};
use super::flags;
use super::pointers::{self, Output};
use super::regex::stdrex_regex;
use super::span::stdrex_span;
use super::status::{Failure, require, status_of, stdrex_status};
use super::unit_size::{UnitSize, with_unit};
use crate::engine::Span;
use crate::error::Error;
use crate::memory::try_with_capacity;
use crate::sanitizer;
use crate::strategy::{Searcher, SetSearcher, Winner};
use crate::text::Unit;

/// Regexes that are searched together, with the answers of a loop over them.
pub struct stdrex_set {
    members: Vec<Option<Arc<stdrex_regex>>>,
    unit_size: UnitSize,
    searcher: SetSearcher,
}

fn searcher_of<U: Unit>(member: &Option<Arc<stdrex_regex>>) -> Option<&Searcher<U>> {
    Some(&member.as_ref()?.regex.as_regex()?.searcher)
}

/// Makes a set of `count` regexes, which must have one size of unit, and gives the caller one
/// reference to it in `*set`. It holds its own reference to each. A null member matches nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_set_new(
    members: *const *const stdrex_regex,
    count: usize,
    set: *mut *const stdrex_set,
) -> stdrex_status {
    // SAFETY: the header's contract.
    perform(|| unsafe {
        let (given, set) = (pointers::array(members.cast(), count)?, Output::new(set)?);
        let mut members = try_with_capacity(count).map_err(Error::from)?;
        for &member in given {
            members.push(pointers::optional_reference::<stdrex_regex>(member)?);
        }
        let mut sizes = members.iter().flatten().map(|member| member.regex.unit_size());
        let unit_size = sizes.next().unwrap_or(UnitSize::One);
        require(sizes.all(|size| size == unit_size))?;
        let searcher = with_unit!(unit_size, U => SetSearcher::new::<U>(count, &|index| searcher_of(&members[index])));
        let searcher = searcher.map_err(Error::from)?;
        set.set(pointers::share(stdrex_set { members, unit_size, searcher }));
        Ok(())
    })
}

/// Adds a reference. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_set_retain(set: *const stdrex_set) {
    // SAFETY: the header's contract.
    unsafe { pointers::retain(set) };
}

/// Gives up a reference, and frees the set if it was the last. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_set_release(set: *const stdrex_set) {
    perform(|| {
        // SAFETY: the header's contract.
        unsafe { pointers::release(set) };
        Ok(())
    });
}

/// The number of members.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_set_size(
    set: *const stdrex_set,
    size: *mut usize,
) -> stdrex_status {
    // SAFETY: the header's contract.
    perform(|| unsafe {
        Output::new(size)?.set(pointers::object(set)?.members.len());
        Ok(())
    })
}

/// The member at `index`. The caller gets no reference: it lasts as long as the set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_set_member(
    set: *const stdrex_set,
    index: usize,
    member: *mut *const stdrex_regex,
) -> stdrex_status {
    // SAFETY: the header's contract.
    perform(|| unsafe {
        let found = pointers::object(set)?.members.get(index).ok_or(Failure::ARGUMENT)?;
        Output::new(member)?.set(found.as_ref().map_or(std::ptr::null(), Arc::as_ptr));
        Ok(())
    })
}

/// Finds the members for which stdrex_regex_search would find a match, or a partial one:
/// STDREX_OK if there is any. It writes the lowest `capacity` of their indices in ascending order,
/// and in `*count` how many it wrote. An error may leave some indices written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_set_search(
    set: *const stdrex_set,
    text: *const c_void,
    len: usize,
    start: usize,
    flags: u32,
    indices: *mut usize,
    capacity: usize,
    count: *mut usize,
) -> stdrex_status {
    // SAFETY: the header's contract.
    answer(|| unsafe {
        let (set, flags) = (pointers::object(set)?, flags::for_search(flags)?);
        let indices: &mut [MaybeUninit<usize>] = pointers::array_mut(indices.cast(), capacity)?;
        let (count, mut written) = (Output::new(count)?, 0);
        let mut report = |index: usize| {
            indices[written].write(index);
            written += 1;
            written < capacity
        };
        let outcome = with_unit!(set.unit_size, U => {
            let input = pointers::input::<U>(text, len, start, flags)?;
            let members = |index: usize| searcher_of(&set.members[index]);
            match capacity {
                0 => set.searcher.any(&members, &input)?,
                _ => set.searcher.all(&members, &input, &mut report)?,
            }
        });
        sanitizer::written(&indices[..written]);
        count.set(written);
        Ok(status_of(outcome))
    })
}

/// Gives the status and the spans of stdrex_regex_search on the first member that does not answer
/// STDREX_NO_MATCH. On a match, or a partial one, `*index` is that member's. Under
/// STDREX_MATCH_CONTINUOUS this is a lexer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_set_search_first(
    set: *const stdrex_set,
    text: *const c_void,
    len: usize,
    start: usize,
    flags: u32,
    index: *mut usize,
    spans: *mut stdrex_span,
    span_count: usize,
) -> stdrex_status {
    // SAFETY: the header's contract.
    unsafe { search_one(set, (text, len, start, flags), Winner::First, index, spans, span_count) }
}

/// The same for the member whose match starts first, or the lowest index of several.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_set_search_leftmost(
    set: *const stdrex_set,
    text: *const c_void,
    len: usize,
    start: usize,
    flags: u32,
    index: *mut usize,
    spans: *mut stdrex_span,
    span_count: usize,
) -> stdrex_status {
    // SAFETY: the header's contract.
    unsafe {
        search_one(set, (text, len, start, flags), Winner::Leftmost, index, spans, span_count)
    }
}

unsafe fn search_one(
    set: *const stdrex_set,
    (text, len, start, flags): (*const c_void, usize, usize, u32),
    winner: Winner,
    index: *mut usize,
    spans: *mut stdrex_span,
    span_count: usize,
) -> stdrex_status {
    // SAFETY: the header's contract, and a `Span` is laid out as a `stdrex_span`.
    answer(|| unsafe {
        let (set, flags) = (pointers::object(set)?, flags::for_search(flags)?);
        let spans: &mut [Span] = pointers::array_mut(spans.cast(), span_count)?;
        let index = Output::new(index)?;
        let (outcome, found) = with_unit!(set.unit_size, U => {
            let input = pointers::input::<U>(text, len, start, flags)?;
            set.searcher.one(&|index| searcher_of(&set.members[index]), &input, winner, spans)?
        });
        if outcome.is_found() {
            sanitizer::written(spans);
            index.set(found);
        }
        Ok(status_of(outcome))
    })
}
