//! Result codes. Their numbers never change.

use std::cell::Cell;
use std::ffi::{CStr, c_char};

use crate::engine::Outcome;
use crate::error::{Error, ErrorKind, Fault};

/// What a function returns: zero for success, below zero for an error, above for another answer.
pub type stdrex_status = i32;

/// Success; for a search, a match.
pub const STDREX_OK: stdrex_status = 0;
/// There is no match, or no such name.
pub const STDREX_NO_MATCH: stdrex_status = 1;
/// Under STDREX_MATCH_PARTIAL or STDREX_MATCH_PARTIAL_HARD: more text could complete a match, or
/// change it. Only span 0 is written.
pub const STDREX_PARTIAL: stdrex_status = 2;
/// Under STDREX_WINDOW_MORE_AFTER: the answer depends on text after the window.
pub const STDREX_NEED_AFTER: stdrex_status = 3;
/// Under STDREX_WINDOW_MORE_BEFORE: the answer depends on text before the window.
pub const STDREX_NEED_BEFORE: stdrex_status = 4;

/// An invalid collating element name.
pub const STDREX_ERROR_COLLATE: stdrex_status = -1;
/// An invalid character class or property name.
pub const STDREX_ERROR_CTYPE: stdrex_status = -2;
/// An invalid escape, or a trailing backslash.
pub const STDREX_ERROR_ESCAPE: stdrex_status = -3;
/// A reference to a group that does not exist.
pub const STDREX_ERROR_BACKREF: stdrex_status = -4;
/// An unclosed `[`.
pub const STDREX_ERROR_BRACK: stdrex_status = -5;
/// An unmatched parenthesis, or an invalid `(?`.
pub const STDREX_ERROR_PAREN: stdrex_status = -6;
/// An unclosed `{`.
pub const STDREX_ERROR_BRACE: stdrex_status = -7;
/// An invalid count between `{` and `}`.
pub const STDREX_ERROR_BADBRACE: stdrex_status = -8;
/// An invalid character range.
pub const STDREX_ERROR_RANGE: stdrex_status = -9;
/// The pattern is past a limit, or memory ran out while compiling.
pub const STDREX_ERROR_SPACE: stdrex_status = -10;
/// A quantifier with nothing to repeat.
pub const STDREX_ERROR_BADREPEAT: stdrex_status = -11;
/// A call met a limit on its work or was stopped, or a search with backreferences used up its work
/// budget.
pub const STDREX_ERROR_COMPLEXITY: stdrex_status = -12;
/// Memory ran out while matching, or a call met the limit on it.
pub const STDREX_ERROR_STACK: stdrex_status = -13;
/// A member of the traits vtable failed.
pub const STDREX_ERROR_TRAITS: stdrex_status = -14;
/// An argument is null, out of range or unknown, or the options contradict each other.
pub const STDREX_ERROR_ARGUMENT: stdrex_status = -15;
/// A callback returned nonzero.
pub const STDREX_ERROR_STOPPED: stdrex_status = -16;
/// A fault in stdrex itself. Please report it.
pub const STDREX_ERROR_INTERNAL: stdrex_status = -17;

/// What a status means, as a C string that lasts for good. Never null.
#[unsafe(no_mangle)]
pub extern "C" fn stdrex_status_message(status: stdrex_status) -> *const c_char {
    message_of(status).as_ptr()
}

thread_local!(static LAST_FAULT: Cell<Option<Fault>> = const { Cell::new(None) });

/// As stdrex_status_message, for the error that a call on this thread has just returned. It says
/// more, such as which limit was met.
#[unsafe(no_mangle)]
pub extern "C" fn stdrex_last_error_message(status: stdrex_status) -> *const c_char {
    let fault = LAST_FAULT.get().filter(|&fault| Failure::from(Error::from(fault)).0 == status);
    fault.map_or_else(|| message_of(status), Fault::message).as_ptr()
}

pub(super) fn message_of(status: stdrex_status) -> &'static CStr {
    match status {
        STDREX_OK => c"success",
        STDREX_NO_MATCH => c"no match",
        STDREX_PARTIAL => c"more text could complete a match",
        STDREX_NEED_AFTER => c"the answer depends on text after the window",
        STDREX_NEED_BEFORE => c"the answer depends on text before the window",
        STDREX_ERROR_COLLATE => c"invalid collating element name",
        STDREX_ERROR_CTYPE => c"invalid character class name",
        STDREX_ERROR_ESCAPE => c"invalid escape, or a trailing backslash",
        STDREX_ERROR_BACKREF => c"reference to a group that does not exist",
        STDREX_ERROR_BRACK => c"mismatched [ and ]",
        STDREX_ERROR_PAREN => c"mismatched ( and )",
        STDREX_ERROR_BRACE => c"mismatched { and }",
        STDREX_ERROR_BADBRACE => c"invalid count between { and }",
        STDREX_ERROR_RANGE => c"invalid character range",
        STDREX_ERROR_SPACE => c"the pattern is past a limit, or memory ran out while compiling it",
        STDREX_ERROR_BADREPEAT => c"a quantifier has nothing to repeat",
        STDREX_ERROR_COMPLEXITY => {
            c"the call used up its work budget, or met another limit on its work"
        }
        STDREX_ERROR_STACK => c"out of memory while matching, or past the limit on it",
        STDREX_ERROR_TRAITS => c"a member of the traits failed",
        STDREX_ERROR_ARGUMENT => c"an argument is null, out of range, unknown or contradictory",
        STDREX_ERROR_STOPPED => c"a callback asked to stop",
        STDREX_ERROR_INTERNAL => c"a fault in stdrex itself; please report it",
        _ => c"unknown status",
    }
}

#[inline(always)]
pub(super) fn status_of(outcome: Outcome) -> stdrex_status {
    match outcome {
        Outcome::Match => STDREX_OK,
        Outcome::NoMatch => STDREX_NO_MATCH,
        Outcome::Partial => STDREX_PARTIAL,
        Outcome::NeedAfter => STDREX_NEED_AFTER,
        Outcome::NeedBefore => STDREX_NEED_BEFORE,
    }
}

/// A status below zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Failure(pub stdrex_status);

impl Failure {
    pub(super) const ARGUMENT: Self = Self(STDREX_ERROR_ARGUMENT);
    pub(super) const STOPPED: Self = Self(STDREX_ERROR_STOPPED);
    pub(super) const INTERNAL: Self = Self(STDREX_ERROR_INTERNAL);
}

/// Being cold keeps each check one branch; otherwise they are merged into slower arithmetic.
#[cold]
pub(super) fn refusal() -> Failure {
    Failure::ARGUMENT
}

/// Checks a condition on the arguments.
#[inline(always)]
pub(super) fn require(condition: bool) -> Result<(), Failure> {
    if condition { Ok(()) } else { Err(refusal()) }
}

impl From<Error> for Failure {
    #[cold]
    fn from(error: Error) -> Self {
        Self(match error.kind() {
            ErrorKind::Collate => STDREX_ERROR_COLLATE,
            ErrorKind::Ctype => STDREX_ERROR_CTYPE,
            ErrorKind::Escape => STDREX_ERROR_ESCAPE,
            ErrorKind::Backref => STDREX_ERROR_BACKREF,
            ErrorKind::Brack => STDREX_ERROR_BRACK,
            ErrorKind::Paren => STDREX_ERROR_PAREN,
            ErrorKind::Brace => STDREX_ERROR_BRACE,
            ErrorKind::BadBrace => STDREX_ERROR_BADBRACE,
            ErrorKind::Range => STDREX_ERROR_RANGE,
            ErrorKind::Space => STDREX_ERROR_SPACE,
            ErrorKind::BadRepeat => STDREX_ERROR_BADREPEAT,
            ErrorKind::Complexity => STDREX_ERROR_COMPLEXITY,
            ErrorKind::Stack => STDREX_ERROR_STACK,
            ErrorKind::Traits => STDREX_ERROR_TRAITS,
            ErrorKind::Argument => STDREX_ERROR_ARGUMENT,
        })
    }
}

impl From<Fault> for Failure {
    #[cold]
    fn from(fault: Fault) -> Self {
        LAST_FAULT.set(Some(fault));
        Error::from(fault).into()
    }
}
