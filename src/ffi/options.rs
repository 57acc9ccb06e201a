//! How a pattern is to be read.

use super::limits::{self, stdrex_limits};
use super::pointers;
use super::traits::stdrex_traits;
use super::unit_size::UnitSize;
use crate::error::{Error, ErrorKind};
use crate::options::{Grammar, Options, Switches};

/// Syntax: ignores case.
pub const STDREX_ICASE: u32 = 0x1;
/// Syntax: makes every group non-capturing.
pub const STDREX_NOSUBS: u32 = 0x2;
/// Syntax: builds the fast engines at the first search instead of waiting for reuse.
pub const STDREX_OPTIMIZE: u32 = 0x4;
/// Syntax: orders ranges such as `[a-z]` by the traits' collation.
pub const STDREX_COLLATE: u32 = 0x8;
/// Grammar: ECMA-262, as modified by the C++ standard. The default.
pub const STDREX_ECMASCRIPT: u32 = 0x10;
/// Grammar: POSIX basic.
pub const STDREX_BASIC: u32 = 0x20;
/// Grammar: POSIX extended.
pub const STDREX_EXTENDED: u32 = 0x40;
/// Grammar: extended, with awk's escapes.
pub const STDREX_AWK: u32 = 0x80;
/// Grammar: basic, in which a newline separates alternatives.
pub const STDREX_GREP: u32 = 0x100;
/// Grammar: extended, in which a newline separates alternatives.
pub const STDREX_EGREP: u32 = 0x200;
/// Syntax: `^` and `$` match at the ends of each line.
pub const STDREX_MULTILINE: u32 = 0x400;
/// Syntax: `.` also matches line terminators (JavaScript's `s`).
pub const STDREX_DOTALL: u32 = 0x800;
/// Syntax: pattern and text are UTF-8, -16 or -32, read by code point (JavaScript's `u`).
pub const STDREX_UNICODE: u32 = 0x1000;
/// Syntax: STDREX_UNICODE, with set operations and strings in classes (JavaScript's `v`).
pub const STDREX_UNICODE_SETS: u32 = 0x2000;
/// Syntax: STDREX_UNICODE, in which `\w`, `\d`, `\s` and `\b` know every script (UTS #18).
pub const STDREX_UNICODE_WORDS: u32 = 0x4000;
/// Syntax: adds PCRE2's syntax to the ECMAScript grammar: `(?i)`, `\A`, `\K`, `x++` and the rest.
pub const STDREX_PERL_SYNTAX: u32 = 0x8000;

/// The core takes these bits as they are.
const SWITCHES: u32 = STDREX_ICASE
    | STDREX_NOSUBS
    | STDREX_OPTIMIZE
    | STDREX_COLLATE
    | STDREX_MULTILINE
    | STDREX_DOTALL
    | STDREX_UNICODE
    | STDREX_UNICODE_SETS
    | STDREX_UNICODE_WORDS
    | STDREX_PERL_SYNTAX;
pub(super) const GRAMMARS: u32 =
    STDREX_ECMASCRIPT | STDREX_BASIC | STDREX_EXTENDED | STDREX_AWK | STDREX_GREP | STDREX_EGREP;

const fn invalid(message: &'static str) -> Error {
    Error::new(ErrorKind::Argument, message)
}

/// How to compile. Zero is the default of every field but `size`.
#[repr(C)]
pub struct stdrex_options {
    /// `sizeof(stdrex_options)`, which lets later versions add fields.
    pub size: usize,
    /// Bytes in a code unit: 1, 2 or 4. Zero means 1.
    pub unit_size: u32,
    /// At most one grammar, and any syntax options, joined with `|`.
    pub syntax: u32,
    /// The most steps that one search may take if the pattern has backreferences. The default
    /// grows with the subject.
    pub work_budget: u64,
    /// Null for the "C" locale. The regex keeps what it needs, so the traits may then be released.
    pub traits: *const stdrex_traits,
}

pub(super) fn grammar_of(syntax: u32) -> Result<Grammar, Error> {
    match syntax & GRAMMARS {
        _ if syntax & !(GRAMMARS | SWITCHES) != 0 => {
            Err(invalid("the syntax options hold an unknown bit"))
        }
        0 | STDREX_ECMASCRIPT => Ok(Grammar::EcmaScript),
        STDREX_BASIC => Ok(Grammar::Basic),
        STDREX_EXTENDED => Ok(Grammar::Extended),
        STDREX_AWK => Ok(Grammar::Awk),
        STDREX_GREP => Ok(Grammar::Grep),
        STDREX_EGREP => Ok(Grammar::Egrep),
        _ => Err(invalid("the syntax options name more than one grammar; choose one")),
    }
}

/// Null stands for the defaults.
pub(super) unsafe fn read(
    given: *const stdrex_options,
    limits: *const stdrex_limits,
) -> Result<(Options, UnitSize), Error> {
    // SAFETY: the header's contract.
    let mut read = unsafe { read_options(given) }?;
    if !limits.is_null() {
        // SAFETY: the header's contract.
        let limits = unsafe { limits::read(limits) }
            .map_err(|_| invalid("the size field of the limits must be sizeof(stdrex_limits)"))?;
        read.0 = read.0.limits(limits);
    }
    Ok(read)
}

unsafe fn read_options(given: *const stdrex_options) -> Result<(Options, UnitSize), Error> {
    if given.is_null() {
        return Ok((Options::new(), UnitSize::One));
    }
    // SAFETY: the header's contract.
    let given = unsafe { pointers::sized(given) }
        .map_err(|_| invalid("the size field of the options must be sizeof(stdrex_options)"))?;
    let unit_size = UnitSize::new(given.unit_size)?;
    let mut options =
        Options::new().grammar(grammar_of(given.syntax)?).with_switches(Switches(given.syntax));
    if given.work_budget != 0 {
        options = options.work_budget(given.work_budget);
    }
    if !given.traits.is_null() {
        // SAFETY: the header's contract.
        let traits = unsafe { pointers::object(given.traits) }.ok();
        let traits = traits.and_then(|traits| traits.for_unit(unit_size));
        options = options.traits(traits.ok_or(invalid("the traits are for another unit size"))?);
    }
    Ok((options, unit_size))
}
