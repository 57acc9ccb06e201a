//! A regex of any size of unit.

use std::any::Any;

use super::unit_size::UnitSize;
use crate::regex::Regex;
use crate::text::Unit;

pub(super) enum AnyRegex {
    One(Regex<u8>),
    Two(Regex<u16>),
    Four(Regex<u32>),
}

/// Evaluates `$body` with `$regex` as the `&Regex<U>` inside an [`AnyRegex`].
macro_rules! with_regex {
    ($any:expr, $regex:ident => $body:expr) => {
        match &$any {
            $crate::ffi::any_regex::AnyRegex::One($regex) => $body,
            $crate::ffi::any_regex::AnyRegex::Two($regex) => $body,
            $crate::ffi::any_regex::AnyRegex::Four($regex) => $body,
        }
    };
}
pub(super) use with_regex;

impl AnyRegex {
    pub fn unit_size(&self) -> UnitSize {
        match self {
            Self::One(_) => UnitSize::One,
            Self::Two(_) => UnitSize::Two,
            Self::Four(_) => UnitSize::Four,
        }
    }

    /// `None` if it has another size of unit.
    pub fn as_regex<U: Unit>(&self) -> Option<&Regex<U>> {
        with_regex!(self, regex => (regex as &dyn Any).downcast_ref())
    }
}
