//! Unicode's properties and case folding, as ECMA-262 uses them.
//!
//! `scripts/unicode/generate.mjs` writes the tables in `data/`. Without the `unicode` feature
//! nothing reaches them, so they are not linked, and what needs them is an error.

mod case;
#[rustfmt::skip]
#[path = "data/index.rs"]
mod index;
mod mapping;
mod names;
mod property;
#[cfg(all(test, feature = "unicode"))]
mod tests;

pub(crate) use case::{add_other_cases, fold};
pub(crate) use mapping::{Case, LONGEST_MAPPING, Mapping, in_case};
pub(crate) use property::{Property, Spelling};

use crate::charset::Members;
use crate::error::{Error, ErrorKind};
use crate::text::{self, MAX_CODE_POINT};
use crate::traits::classic::StandardClass;

/// The version of Unicode that properties and case folding follow: major, minor and update.
pub const UNICODE_VERSION: (u8, u8, u8) = index::VERSION;

const HAS_DATA: bool = cfg!(feature = "unicode");

const ZERO_WIDTH_JOINERS: [u32; 2] = [0x200C, 0x200D];
const BYTE_ORDER_MARK: u32 = 0xFEFF;

#[inline(always)]
pub(crate) fn require_data() -> Result<(), Error> {
    const NO_DATA: Error = Error::new(
        ErrorKind::Ctype,
        "this needs Unicode data, which was left out of this build of stdrex; rebuild it with the \
         cargo feature `unicode` (in CMake, STDREX_UNICODE)",
    );
    if HAS_DATA { Ok(()) } else { Err(NO_DATA) }
}

/// `\s`: ECMA-262's WhiteSpace and LineTerminator. It needs no data.
pub(crate) fn white_space() -> Result<Members, Error> {
    let mut members = Members::from(StandardClass::Space.ascii());
    for &ch in index::SPACE_SEPARATORS.iter().chain(&text::LINE_TERMINATORS) {
        members.add(ch)?;
    }
    members.add(BYTE_ORDER_MARK)?;
    Ok(members)
}

/// The "standard recommendation" of UTS #18, annex C.
pub(crate) fn posix_class(class: StandardClass) -> Result<Members, Error> {
    require_data()?;
    let (properties, negated): (&[&str], _) = match class {
        StandardClass::Alnum => (&["Alphabetic", "Nd"], false),
        StandardClass::Alpha => (&["Alphabetic"], false),
        StandardClass::Blank => (&["Zs"], false),
        StandardClass::Cntrl => (&["Cc"], false),
        StandardClass::Digit => (&["Nd"], false),
        StandardClass::Graph => (&["White_Space", "Cc", "Cs", "Cn"], true),
        StandardClass::Lower => (&["Lowercase"], false),
        StandardClass::Print => (&["Zl", "Zp", "Cc", "Cs", "Cn"], true),
        StandardClass::Punct => (&["P"], false),
        StandardClass::Space => (&["White_Space"], false),
        StandardClass::Upper => (&["Uppercase"], false),
        StandardClass::Xdigit => (&["Nd", "Hex_Digit"], false),
        StandardClass::Word => return Ok(Property::word().members()?),
    };
    let mut members = Members::default();
    for name in properties {
        members.absorb(Property::known(name).members()?)?;
    }
    if class == StandardClass::Blank {
        members.add('\t'.into())?;
    }
    if negated {
        members.invert(MAX_CODE_POINT)?;
    }
    Ok(members)
}

/// ECMA-262's IdentifierStartChar if `is_first`, else its IdentifierPartChar.
pub(crate) fn is_identifier_char(ch: u32, is_first: bool) -> Result<bool, Error> {
    if let Ok(byte @ ..0x80) = u8::try_from(ch) {
        let is_start = byte.is_ascii_alphabetic() || byte == b'$' || byte == b'_';
        return Ok(is_start || !is_first && byte.is_ascii_digit());
    }
    require_data()?;
    let property = Property::known(if is_first { "ID_Start" } else { "ID_Continue" });
    Ok(property.contains(ch) || !is_first && ZERO_WIDTH_JOINERS.contains(&ch))
}
