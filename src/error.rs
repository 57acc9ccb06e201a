//! What can go wrong while compiling or matching.

use std::ffi::CStr;
use std::fmt;

use crate::memory::OutOfMemory;

/// The codes of `std::regex_constants::error_type`, and those that C++ reports in other ways.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An invalid collating element name.
    Collate,
    /// An invalid character class or property name.
    Ctype,
    /// An invalid escape, or a trailing backslash.
    Escape,
    /// A reference to a group that does not exist.
    Backref,
    /// An unclosed `[`.
    Brack,
    /// An unmatched parenthesis, or an invalid `(?`.
    Paren,
    /// An unclosed `{`.
    Brace,
    /// An invalid count between `{` and `}`.
    BadBrace,
    /// An invalid character range.
    Range,
    /// The pattern is past a limit, or memory ran out while compiling.
    Space,
    /// A quantifier with nothing to repeat.
    BadRepeat,
    /// A call met a limit on its work or was stopped, or a search with backreferences used up its
    /// work budget.
    Complexity,
    /// Memory ran out while matching, or a call met the limit on it.
    Stack,
    /// A member of the traits failed.
    Traits,
    /// The options contradict each other, or an argument is out of range.
    Argument,
}

/// An error with its kind, its place in the pattern and advice on mending it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    offset: Option<usize>,
    message: &'static str,
}

impl Error {
    pub(crate) const TOO_MANY_STATES: Self = Self::new(
        ErrorKind::Space,
        "the pattern expands past the limit on states; shorten it, or lower the counts of its repeats",
    );

    pub(crate) const fn new(kind: ErrorKind, message: &'static str) -> Self {
        Self { kind, offset: None, message }
    }

    pub(crate) const fn at(self, offset: usize) -> Self {
        Self { offset: Some(offset), ..self }
    }

    /// Which of the standard's errors this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Where in the pattern the fault lies, in code units, if it lies in one place.
    pub fn offset(&self) -> Option<usize> {
        self.offset
    }

    /// What is wrong and how to mend it.
    pub fn message(&self) -> &str {
        self.message
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.offset {
            Some(offset) => write!(f, "{} (at offset {offset})", self.message),
            None => f.write_str(self.message),
        }
    }
}

impl std::error::Error for Error {}

/// Only compiling converts this way; matching goes through `Fault`.
impl From<OutOfMemory> for Error {
    fn from(_: OutOfMemory) -> Self {
        Self::new(ErrorKind::Space, "out of memory while compiling the pattern")
    }
}

/// Why a search ended without an answer. One byte, so that results stay in registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    OutOfMemory,
    WorkBudget,
    Traits,
    MemoryLimit,
    StepLimit,
    TimeLimit,
    Stopped,
    BrokenStream,
}

impl Fault {
    /// The C interface hands it out too.
    pub const fn message(self) -> &'static CStr {
        match self {
            Self::OutOfMemory => c"out of memory while matching",
            Self::WorkBudget => {
                c"the search used up its work budget; simplify the repeats before the \
                  backreference, or raise the budget"
            }
            Self::Traits => c"a member of the traits failed",
            Self::MemoryLimit => c"the call needs more than the limit on memory allows",
            Self::StepLimit => c"the call went past the limit on steps",
            Self::TimeLimit => c"the call went past the limit on time",
            Self::Stopped => c"the call was ended by the stop flag of its limits",
            Self::BrokenStream => {
                c"the stream has missed text after an error; finish it to begin anew"
            }
        }
    }
}

impl From<OutOfMemory> for Fault {
    fn from(_: OutOfMemory) -> Self {
        Self::OutOfMemory
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        let kind = match fault {
            Fault::OutOfMemory | Fault::MemoryLimit => ErrorKind::Stack,
            Fault::WorkBudget | Fault::StepLimit | Fault::TimeLimit | Fault::Stopped => {
                ErrorKind::Complexity
            }
            Fault::Traits => ErrorKind::Traits,
            Fault::BrokenStream => ErrorKind::Argument,
        };
        Self::new(kind, fault.message().to_str().unwrap_or_default())
    }
}
