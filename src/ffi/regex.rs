//! A compiled pattern: making it, sharing it, and asking about its groups.

use std::ffi::c_void;

use super::any_regex::{AnyRegex, with_regex};
use super::boundary::{answer, perform};
use super::callbacks::{BufferedWriter, Writer, stdrex_write_fn};
use super::error::stdrex_error;
use super::limits::stdrex_limits;
use super::options::{self, stdrex_options};
use super::pointers::{self, Output};
use super::searches::Searches;
use super::status::{Failure, STDREX_NO_MATCH, STDREX_OK, stdrex_status};
use super::unit_size::UnitSize;
use crate::options::Options;
use crate::regex::{Regex, format};
use crate::syntax::{GroupName, Tree};
use crate::text::Unit;

/// A compiled pattern.
pub struct stdrex_regex {
    pub(super) searches: Searches,
    pub(super) regex: AnyRegex,
}

impl stdrex_regex {
    pub(super) fn tree(&self) -> &Tree {
        with_regex!(self.regex, regex => regex.searcher.tree())
    }
}

/// Compiles a pattern, and gives the caller one reference to it in `*regex`. Null `options` mean
/// ECMAScript on bytes in the "C" locale. On failure `*error` is filled in, unless it is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_regex_new(
    pattern: *const c_void,
    len: usize,
    options: *const stdrex_options,
    regex: *mut *const stdrex_regex,
    error: *mut stdrex_error,
) -> stdrex_status {
    // SAFETY: the two functions have one contract.
    unsafe { stdrex_regex_new_limited(pattern, len, options, std::ptr::null(), regex, error) }
}

/// The same, for a regex that keeps a copy of `limits`. Null stands for none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_regex_new_limited(
    pattern: *const c_void,
    len: usize,
    options: *const stdrex_options,
    limits: *const stdrex_limits,
    regex: *mut *const stdrex_regex,
    error: *mut stdrex_error,
) -> stdrex_status {
    let mut details = None;
    // SAFETY: the header's contract.
    let status = perform(|| unsafe {
        let regex = Output::new(regex)?;
        let (options, unit_size) = options::read(options, limits).inspect_err(|error| {
            details = Some(stdrex_error::in_pattern::<u8>(error, &[]));
        })?;
        let mut request = Request { pattern, len, options, details: &mut details };
        regex.set(match unit_size {
            UnitSize::One => request.compile(AnyRegex::One),
            UnitSize::Two => request.compile(AnyRegex::Two),
            UnitSize::Four => request.compile(AnyRegex::Four),
        }?);
        Ok(())
    });
    if status == STDREX_OK {
        return status;
    }
    // SAFETY: the header's contract.
    if let Ok(error) = unsafe { Output::new(error) } {
        error.set(details.unwrap_or_else(|| stdrex_error::of_failure(Failure(status))));
    }
    status
}

/// A pattern whose type of unit is not yet known.
struct Request<'d> {
    pattern: *const c_void,
    len: usize,
    options: Options,
    details: &'d mut Option<stdrex_error>,
}

impl Request<'_> {
    unsafe fn compile<U: Unit>(
        &mut self,
        wrap: impl FnOnce(Regex<U>) -> AnyRegex,
    ) -> Result<*const stdrex_regex, Failure> {
        // SAFETY: the header's contract.
        let pattern = unsafe { pointers::array(self.pattern, self.len) }?;
        let regex = Regex::with_options(pattern, &self.options)
            .inspect_err(|error| *self.details = Some(stdrex_error::in_pattern(error, pattern)))?;
        let regex = wrap(regex);
        let searches = Searches::choose(&regex, self.options.traits.tables().is_some());
        Ok(pointers::share(stdrex_regex { searches, regex }))
    }
}

/// Adds a reference. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_regex_retain(regex: *const stdrex_regex) {
    // SAFETY: the header's contract.
    unsafe { pointers::retain(regex) };
}

/// Gives up a reference, and frees the regex if it was the last. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_regex_release(regex: *const stdrex_regex) {
    perform(|| {
        // SAFETY: the header's contract.
        unsafe { pointers::release(regex) };
        Ok(())
    });
}

/// The number of capturing groups, not counting the whole match.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_regex_group_count(
    regex: *const stdrex_regex,
    count: *mut usize,
) -> stdrex_status {
    // SAFETY: the header's contract.
    perform(|| unsafe {
        Output::new(count)?.set(pointers::object(regex)?.tree().group_count as usize);
        Ok(())
    })
}

/// The number of named groups. Groups in different alternatives may share a name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_regex_name_count(
    regex: *const stdrex_regex,
    count: *mut usize,
) -> stdrex_status {
    // SAFETY: the header's contract.
    perform(|| unsafe {
        Output::new(count)?.set(pointers::object(regex)?.tree().names.len());
        Ok(())
    })
}

/// Of the named groups in order, the one at `index`: writes its name, and gives its number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_regex_name(
    regex: *const stdrex_regex,
    index: usize,
    group: *mut usize,
    write: stdrex_write_fn,
    context: *mut c_void,
) -> stdrex_status {
    fn write_name<U: Unit>(_: &Regex<U>, named: &GroupName, writer: Writer) -> Result<(), Failure> {
        let mut buffer = BufferedWriter::new(writer);
        named.name.iter().try_for_each(|&unit| buffer.write(&[U::truncate(unit)]))?;
        buffer.flush()
    }
    perform(|| {
        // SAFETY: the header's contract.
        let (any, group, writer) = unsafe {
            (pointers::object(regex)?, Output::new(group)?, Writer::new(write, context)?)
        };
        let named = any.tree().names.get(index).ok_or(Failure::ARGUMENT)?;
        with_regex!(any.regex, regex => write_name(regex, named, writer))?;
        group.set(named.group as usize);
        Ok(())
    })
}

/// The number of the first group that bears `name` and is numbered `from` or higher, or else
/// STDREX_NO_MATCH.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_regex_find_group(
    regex: *const stdrex_regex,
    name: *const c_void,
    len: usize,
    from: usize,
    group: *mut usize,
) -> stdrex_status {
    fn find<U: Unit>(regex: &Regex<U>, name: &[U], from: usize) -> Option<usize> {
        format::groups_named(&regex.searcher.tree().names, name).find(|&group| group >= from)
    }
    // SAFETY: the header's contract.
    answer(|| unsafe {
        let (any, group) = (pointers::object(regex)?, Output::new(group)?);
        let found = with_regex!(any.regex, regex => find(regex, pointers::array(name, len)?, from));
        let Some(found) = found else { return Ok(STDREX_NO_MATCH) };
        group.set(found);
        Ok(STDREX_OK)
    })
}
