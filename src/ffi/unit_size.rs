//! The width of a code unit, which C chooses at run time and Rust at compile time.

use crate::error::{Error, ErrorKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum UnitSize {
    One,
    Two,
    Four,
}

impl UnitSize {
    pub(super) fn new(bytes: u32) -> Result<Self, Error> {
        match bytes {
            0 | 1 => Ok(Self::One),
            2 => Ok(Self::Two),
            4 => Ok(Self::Four),
            _ => Err(Error::new(ErrorKind::Argument, "the unit size must be 1, 2 or 4")),
        }
    }
}

/// Evaluates `$body` with `$unit` as the integer type of a [`UnitSize`].
macro_rules! with_unit {
    ($size:expr, $unit:ident => $body:expr) => {
        match $size {
            UnitSize::One => {
                type $unit = u8;
                $body
            }
            UnitSize::Two => {
                type $unit = u16;
                $body
            }
            UnitSize::Four => {
                type $unit = u32;
                $body
            }
        }
    };
}
pub(super) use with_unit;
