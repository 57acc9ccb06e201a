//! Full case mappings (UnicodeData.txt, and SpecialCasing.txt without its conditions), from the
//! tables of Rust's standard library.

use arrayvec::ArrayVec;

use super::HAS_DATA;

pub(crate) const LONGEST_MAPPING: usize = 3;

pub(crate) type Mapping = ArrayVec<u32, LONGEST_MAPPING>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Case {
    Lower,
    Upper,
    /// That of the first letter of a word.
    Title,
}

/// Without Unicode's data only ASCII letters change.
pub(crate) fn in_case(ch: u32, case: Case) -> Mapping {
    let one = |ch: u32| [ch].into_iter().collect();
    let Some(known) = char::from_u32(ch) else { return one(ch) };
    match case {
        Case::Lower if known.is_ascii() || !HAS_DATA => one(known.to_ascii_lowercase().into()),
        _ if known.is_ascii() || !HAS_DATA => one(known.to_ascii_uppercase().into()),
        Case::Lower => known.to_lowercase().map(u32::from).collect(),
        Case::Upper => known.to_uppercase().map(u32::from).collect(),
        Case::Title => own_title_case(ch).map_or_else(|| capitalized(known), one),
    }
}

/// The standard library has no title case. It differs from a capitalized upper case in digraphs,
/// in Georgian, and in Greek letters with an iota below.
fn own_title_case(ch: u32) -> Option<u32> {
    match ch {
        0x01C4..=0x01CC => Some(0x01C5 + (ch - 0x01C4) / 3 * 3),
        0x01F1..=0x01F3 => Some(0x01F2),
        0x10D0..=0x10FF => Some(ch),
        0x1F80..=0x1FAF => Some(ch | 8),
        0x1FB3 | 0x1FBC | 0x1FC3 | 0x1FCC | 0x1FF3 | 0x1FFC => Some(ch & !0xF | 0xC),
        _ => None,
    }
}

/// The upper case, lowered after its first letter: `ß` gives `Ss`.
fn capitalized(ch: char) -> Mapping {
    const CAPITAL_IOTA: char = '\u{399}';
    const IOTA_BELOW: char = '\u{345}';
    let mut is_inside = false;
    let lowered = ch.to_uppercase().map(|upper| {
        match std::mem::replace(&mut is_inside, upper != '\u{2BC}') {
            true if upper == CAPITAL_IOTA => IOTA_BELOW,
            true => upper.to_lowercase().next().unwrap_or(upper),
            false => upper,
        }
    });
    lowered.map(u32::from).collect()
}
