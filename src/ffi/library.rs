//! What belongs to no object: the version, the limits and escaping.

use std::ffi::{c_char, c_void};

use super::boundary::perform;
use super::callbacks::{Writer, stdrex_write_fn};
use super::options::grammar_of;
use super::pointers::{self, Output};
use super::status::{Failure, stdrex_status};
use super::unit_size::{UnitSize, with_unit};
use crate::syntax::{escape_for, limits};

/// Limit: the length of a pattern, in code units.
pub const STDREX_LIMIT_PATTERN_LENGTH: u32 = 0;
/// Limit: the depth of groups in groups.
pub const STDREX_LIMIT_NESTING: u32 = 1;
/// Limit: the number of capturing groups.
pub const STDREX_LIMIT_GROUPS: u32 = 2;
/// Limit: a number between `{` and `}`.
pub const STDREX_LIMIT_REPEAT_COUNT: u32 = 3;

/// The version of the library that is running, such as "1.2.3": a C string that lasts for good.
#[unsafe(no_mangle)]
pub extern "C" fn stdrex_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The largest value allowed by one of STDREX_LIMIT_*. A pattern past it does not compile.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_limit(which: u32, value: *mut usize) -> stdrex_status {
    perform(|| {
        // SAFETY: the header's contract.
        unsafe { Output::new(value) }?.set(match which {
            STDREX_LIMIT_PATTERN_LENGTH => limits::MAX_PATTERN_LENGTH,
            STDREX_LIMIT_NESTING => limits::MAX_NESTING,
            STDREX_LIMIT_GROUPS => limits::MAX_GROUPS as usize,
            STDREX_LIMIT_REPEAT_COUNT => limits::MAX_COUNT as usize,
            _ => return Err(Failure::ARGUMENT),
        });
        Ok(())
    })
}

/// Writes a pattern that matches exactly `text`, in the grammar that `syntax` names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_escape(
    text: *const c_void,
    len: usize,
    unit_size: u32,
    syntax: u32,
    write: stdrex_write_fn,
    context: *mut c_void,
) -> stdrex_status {
    // SAFETY: the header's contract.
    perform(|| unsafe {
        let (writer, grammar) = (Writer::new(write, context)?, grammar_of(syntax)?);
        with_unit!(UnitSize::new(unit_size)?, U => {
            writer.write(&escape_for::<U>(pointers::array(text, len)?, grammar)?)
        })
    })
}
