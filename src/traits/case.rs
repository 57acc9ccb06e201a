//! The other case of a letter. Traits have no member for it, so it is the letter of the wanted
//! class that `translate_nocase` equates with the given one.

use super::tables::{KnownClass, Tables, Translation};
use crate::error::Fault;

/// `İ` and `ı`, which Turkish pairs with `i` and `I`.
const TURKISH_LETTERS: [u32; 2] = [0x130, 0x131];

impl Tables {
    /// No character above `max` is offered to the traits.
    pub(super) fn in_case(&self, ch: u32, upper: bool, max: u32) -> Result<u32, Fault> {
        let class = |name: &[u8; 5]| self.class(&name.map(u32::from), false);
        let (Some(lowers), Some(uppers)) = (class(b"lower")?, class(b"upper")?) else {
            return Ok(ch);
        };
        let (given, wanted) = if upper { (lowers, uppers) } else { (uppers, lowers) };
        if !self.is_in(ch, given)? {
            return Ok(ch);
        }
        let form = self.translate(ch, Translation::Nocase)?;
        let known = char::from_u32(ch).unwrap_or_default();
        let usual = if upper { known.to_uppercase().next() } else { known.to_lowercase().next() };
        let likely = [form].into_iter().chain(usual.map(u32::from)).chain(TURKISH_LETTERS);
        for other in likely.chain(wanted.low.iter().map(u32::from)).filter(|&other| other <= max) {
            if self.translate(other, Translation::Nocase)? == form && self.is_in(other, wanted)? {
                return Ok(other);
            }
        }
        Ok(ch)
    }

    fn is_in(&self, ch: u32, class: KnownClass) -> Result<bool, Fault> {
        match u8::try_from(ch) {
            Ok(byte) => Ok(class.low.contains(byte)),
            Err(_) => Ok(self.source.isctype(ch, class.handle)?),
        }
    }
}
