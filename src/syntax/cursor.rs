//! A position in the pattern's characters.

/// Stands for every character outside ASCII, none of which is syntax.
const NOT_ASCII: u8 = 0x80;

/// The character as a byte that `match` can compare with ASCII literals.
#[inline]
pub(super) fn symbol(ch: u32) -> u8 {
    ch.min(NOT_ASCII.into()) as u8
}

#[derive(Clone, Copy)]
pub(super) struct Cursor<'p> {
    chars: &'p [u32],
    pub at: usize,
}

impl<'p> Cursor<'p> {
    pub fn new(chars: &'p [u32]) -> Self {
        Self { chars, at: 0 }
    }

    #[inline]
    pub fn rest(&self) -> &'p [u32] {
        &self.chars[self.at..]
    }

    /// What has been read from `start` on.
    #[inline]
    pub fn since(&self, start: usize) -> &'p [u32] {
        &self.chars[start..self.at]
    }

    #[inline]
    pub fn current(&self) -> Option<u32> {
        self.chars.get(self.at).copied()
    }

    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.peek_past(0)
    }

    #[inline]
    pub fn peek_past(&self, skipped: usize) -> Option<u8> {
        self.chars.get(self.at + skipped).copied().map(symbol)
    }

    #[inline]
    pub fn take(&mut self) -> Option<u32> {
        let ch = self.current()?;
        self.at += 1;
        Some(ch)
    }

    pub fn take_while(&mut self, test: impl Fn(u8) -> bool) -> &'p [u32] {
        let start = self.at;
        while self.peek().is_some_and(&test) {
            self.at += 1;
        }
        self.since(start)
    }

    #[inline]
    pub fn sees(&self, text: &str) -> bool {
        text.bytes().enumerate().all(|(index, byte)| self.peek_past(index) == Some(byte))
    }

    /// Steps over `text` if it comes next.
    #[inline]
    pub fn eat(&mut self, text: &str) -> bool {
        let seen = self.sees(text);
        if seen {
            self.at += text.len();
        }
        seen
    }
}
