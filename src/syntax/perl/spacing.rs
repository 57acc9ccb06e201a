//! The text of a pattern that stands for nothing: comments, empty quotes and white space.

use crate::error::Error;
use crate::syntax::errors;
use crate::syntax::parser::Parser;

/// Unicode's Pattern_White_Space, which `(?x)` ignores.
fn is_white_space(ch: u32) -> bool {
    matches!(ch, 0x09..=0x0D | 0x20 | 0x85 | 0x200E | 0x200F | 0x2028 | 0x2029)
}

impl Parser<'_> {
    /// Steps over all that is ignored between two terms.
    #[inline]
    pub(super) fn skip_ignored(&mut self) -> Result<(), Error> {
        let (cursor, extended) = (&mut self.cursor, self.builder.modes().extended);
        loop {
            let at = cursor.at;
            match cursor.peek() {
                Some(b'\\') if cursor.eat("\\E") || cursor.eat("\\Q\\E") => {}
                Some(b'(') if cursor.eat("(?#") => {
                    cursor.take_while(|next| next != b')');
                    cursor.take().ok_or(errors::UNCLOSED_COMMENT.at(at))?;
                }
                Some(b'#') if extended => _ = cursor.take_while(|next| next != b'\n'),
                _ if extended && cursor.current().is_some_and(is_white_space) => cursor.at += 1,
                _ => return Ok(()),
            }
        }
    }

    /// Steps over the spaces and tabs that may pad what stands between braces.
    pub(super) fn skip_blanks(&mut self) {
        self.cursor.take_while(|next| next == b' ' || next == b'\t');
    }

    pub(super) fn spaced_number(&mut self, radix: u32) -> Result<Option<u32>, Error> {
        self.skip_blanks();
        let number = self.number(radix)?;
        self.skip_blanks();
        Ok(number)
    }
}
