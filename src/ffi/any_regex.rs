//! A regex of any size of unit.

use crate::regex::Regex;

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
