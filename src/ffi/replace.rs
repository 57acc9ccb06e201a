//! Replacing every match, in one call.

use std::ffi::{c_int, c_void};

use super::any_regex::with_regex;
use super::boundary::{call_back, perform};
use super::callbacks::{BufferedWriter, Writer, stdrex_write_fn};
use super::flags;
use super::pointers;
use super::regex::stdrex_regex;
use super::span::stdrex_span;
use super::status::{Failure, stdrex_status};
use crate::engine::{Input, Span};
use crate::regex::{Regex, Replacing};
use crate::sanitizer;
use crate::text::Unit;

/// Receives a match and all its groups, and adds their replacement to the output itself. Returns
/// zero to go on.
pub type stdrex_substitute_fn = Option<
    unsafe extern "C" fn(context: *mut c_void, spans: *const stdrex_span, count: usize) -> c_int,
>;

/// Writes the text from `start` on, with each match replaced as `format` says: `$&`, `$1`,
/// `$<name>`, `` $` ``, `$'` and `$$`. A short result arrives in one call of `write`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_regex_replace(
    regex: *const stdrex_regex,
    text: *const c_void,
    len: usize,
    start: usize,
    flags: u32,
    format: *const c_void,
    format_len: usize,
    write: stdrex_write_fn,
    context: *mut c_void,
) -> stdrex_status {
    // SAFETY: the header's contract.
    perform(|| unsafe {
        let (any, writer) = (pointers::object(regex)?, Writer::new(write, context)?);
        let (flags, rules) = flags::for_replace(flags)?;
        with_regex!(any.regex, regex => {
            let format = pointers::array(format, format_len)?;
            replace(regex, &pointers::input(text, len, start, flags)?, format, rules, writer)
        })
    })
}

// Not inlined, so that the stack holds one buffer and not one for each size of unit.
#[inline(never)]
fn replace<U: Unit>(
    regex: &Regex<U>,
    input: &Input<U>,
    format: &[U],
    rules: Replacing,
    writer: Writer,
) -> Result<(), Failure> {
    let mut buffer = BufferedWriter::new(writer);
    let rest = regex.replace_to(
        input,
        format,
        rules,
        #[inline(always)]
        |units| buffer.write(units),
    )?;
    buffer.finish(rest)
}

/// Walks the text from `start` on, in order: `write` gets what did not match, and `substitute`
/// gets each match. Both get `context`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_regex_replace_with(
    regex: *const stdrex_regex,
    text: *const c_void,
    len: usize,
    start: usize,
    flags: u32,
    substitute: stdrex_substitute_fn,
    write: stdrex_write_fn,
    context: *mut c_void,
) -> stdrex_status {
    // SAFETY: the header's contract, and a `Span` is laid out as a `stdrex_span`.
    perform(|| unsafe {
        let (any, writer) = (pointers::object(regex)?, Writer::new(write, context)?);
        let (flags, rules) = flags::for_replace(flags)?;
        let substitute = substitute.ok_or(Failure::ARGUMENT)?;
        let substitute = |spans: &[Span]| substitute(context, spans.as_ptr().cast(), spans.len());
        with_regex!(any.regex, regex => writer.write(regex.replace_each(
            &pointers::input(text, len, start, flags)?,
            rules,
            regex.group_count() + 1,
            |units| writer.write(units),
            |spans, _, _| {
                sanitizer::written(spans);
                call_back(|| substitute(spans))
            },
        )?))
    })
}
