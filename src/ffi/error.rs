//! The details of a failed compile.

use std::ffi::c_char;
use std::fmt::{self, Write};

use super::span::STDREX_UNSET;
use super::status::{Failure, message_of, stdrex_status};
use crate::error::Error;
use crate::text::{self, REPLACEMENT, Unit};

/// The size of a message, with its NUL.
pub const STDREX_MESSAGE_SIZE: usize = 512;

/// Units of the pattern shown on each side of a fault. Both sides fit a line of 80 columns.
const CONTEXT: usize = 32;

/// Why a pattern did not compile. It owns nothing and needs no clean-up.
#[repr(C)]
pub struct stdrex_error {
    /// What the function returned.
    pub status: stdrex_status,
    /// Where in the pattern the fault lies, or STDREX_UNSET.
    pub offset: usize,
    /// What is wrong and how to mend it, as a C string in UTF-8. If there is an offset, two more
    /// lines show the pattern around it and a `^` under the place.
    pub message: [c_char; STDREX_MESSAGE_SIZE],
}

impl stdrex_error {
    pub(super) fn of_failure(failure: Failure) -> Self {
        let text = message_of(failure.0).to_str().unwrap_or_default();
        Self::new(failure, None, format_args!("{text}"))
    }

    pub(super) fn in_pattern<U: Unit>(error: &Error, pattern: &[U]) -> Self {
        let place = Place { pattern, offset: error.offset() };
        Self::new(error.clone().into(), error.offset(), format_args!("{error}{place}"))
    }

    fn new(failure: Failure, offset: Option<usize>, text: fmt::Arguments) -> Self {
        let mut message = Message { bytes: [0; STDREX_MESSAGE_SIZE], len: 0 };
        // A message that does not fit is cut short.
        let _ = message.write_fmt(text);
        let message = message.bytes.map(|byte| byte as c_char);
        Self { status: failure.0, offset: offset.unwrap_or(STDREX_UNSET), message }
    }
}

/// Whole characters, with room left for a NUL.
struct Message {
    bytes: [u8; STDREX_MESSAGE_SIZE],
    len: usize,
}

impl Write for Message {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let end = self.len + text.len();
        let room =
            self.bytes[..STDREX_MESSAGE_SIZE - 1].get_mut(self.len..end).ok_or(fmt::Error)?;
        room.copy_from_slice(text.as_bytes());
        self.len = end;
        Ok(())
    }
}

/// Shows as a line of the pattern and a line with a caret, or as nothing if there is no offset.
struct Place<'p, U> {
    pattern: &'p [U],
    offset: Option<usize>,
}

impl<U: Unit> fmt::Display for Place<'_, U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(offset) = self.offset else { return Ok(()) };
        let len = self.pattern.len();
        let mut at = text::char_start(self.pattern, offset.min(len).saturating_sub(CONTEXT), true);
        let lead = if at > 0 { "  ..." } else { "  " };
        let mut column = lead.len();
        write!(f, "\n{lead}")?;
        while at < len.min(offset + CONTEXT) {
            let (ch, units) = text::char_at(self.pattern, at, true);
            f.write_char(visible(ch))?;
            at += units;
            column += usize::from(at <= offset);
        }
        write!(f, "{}\n{:column$}^", if at < len { "..." } else { "" }, "")
    }
}

/// One column that a terminal will print.
fn visible(ch: u32) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    let shown = match ch {
        0..0x20 => CONTROL_PICTURES + ch,
        0x7F..0xA0 => REPLACEMENT,
        _ => ch,
    };
    char::from_u32(shown).unwrap_or(char::REPLACEMENT_CHARACTER)
}
