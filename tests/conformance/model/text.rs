//! UTF in each unit, by way of the standard library.

use stdrex::Unit;

const REPLACEMENT: u32 = 0xFFFD;

pub trait Encoding: Unit + TryFrom<u32> {
    /// Runs of units that are not well-formed.
    const ILL_FORMED: &[&[Self]];

    fn encode(text: &str) -> Vec<Self>;

    /// Each character with its length in units.
    fn decode(units: &[Self]) -> Vec<(u32, usize)>;

    /// Without UTF a character is one unit. Nothing if one does not fit.
    fn encode_as(text: &str, utf: bool) -> Option<Vec<Self>> {
        if utf {
            return Some(Self::encode(text));
        }
        text.chars().map(|ch| Self::try_from(ch.into()).ok()).collect()
    }
}

impl Encoding for u8 {
    const ILL_FORMED: &[&[u8]] =
        &[b"\xE9", b"\x80", b"\xC3", b"\xF0\x9F\x98", b"\xC1\xA1", b"\xED\xA0\x80", b"\xFF"];

    fn encode(text: &str) -> Vec<u8> {
        text.into()
    }

    fn decode(units: &[u8]) -> Vec<(u32, usize)> {
        let chars = units.utf8_chunks().flat_map(|chunk| {
            let valid = chunk.valid().chars().map(|ch| (ch.into(), ch.len_utf8()));
            valid.chain(chunk.invalid().iter().map(|_| (REPLACEMENT, 1)))
        });
        chars.collect()
    }
}

impl Encoding for u16 {
    const ILL_FORMED: &[&[u16]] = &[&[0xD83D], &[0xDE00], &[0xDE00, 0xD83D]];

    fn encode(text: &str) -> Vec<u16> {
        text.encode_utf16().collect()
    }

    fn decode(units: &[u16]) -> Vec<(u32, usize)> {
        let chars = char::decode_utf16(units.iter().copied()).map(|decoded| match decoded {
            Ok(ch) => (ch.into(), ch.len_utf16()),
            Err(lone) => (lone.unpaired_surrogate().into(), 1),
        });
        chars.collect()
    }
}

impl Encoding for u32 {
    const ILL_FORMED: &[&[u32]] = &[&[0xD83D, 0xDE00], &[0x11_0061], &[0x8000_0061], &[u32::MAX]];

    fn encode(text: &str) -> Vec<u32> {
        text.chars().map(u32::from).collect()
    }

    fn decode(units: &[u32]) -> Vec<(u32, usize)> {
        units
            .iter()
            .map(|&unit| (if unit > char::MAX.into() { REPLACEMENT } else { unit }, 1))
            .collect()
    }
}
