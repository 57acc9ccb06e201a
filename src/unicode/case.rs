//! Simple case folding (CaseFolding.txt, statuses C and S).
//!
//! Only equality of folded characters is ever observed, so the table does not say which way they
//! fold. It links the characters that fold alike into a cycle, each to the next higher one.

use super::{HAS_DATA, require_data};
use crate::charset::Members;
use crate::error::Error;

/// A character and the next in its cycle, as two little-endian words. Sorted by character.
type Link = [u8; 8];

const LINKS: &[Link] = include_bytes!("data/cases.bin").as_chunks().0;

fn source(link: &Link) -> u32 {
    u64::from_le_bytes(*link) as u32
}

fn target(link: &Link) -> u32 {
    (u64::from_le_bytes(*link) >> 32) as u32
}

fn next_case(ch: u32) -> u32 {
    LINKS.binary_search_by_key(&ch, source).map_or(ch, |index| target(&LINKS[index]))
}

/// The lowest of the characters that fold as `ch` does.
#[inline]
pub(crate) fn fold(mut ch: u32) -> u32 {
    if !HAS_DATA {
        return ch;
    }
    if let Ok(byte @ ..0x80) = u8::try_from(ch) {
        return byte.to_ascii_uppercase().into();
    }
    loop {
        match next_case(ch) {
            higher if higher > ch => ch = higher,
            lowest => return lowest,
        }
    }
}

/// Adds every character that folds as a member does.
pub(crate) fn add_other_cases(members: &mut Members) -> Result<(), Error> {
    require_data()?;
    let given = std::mem::take(members).finish();
    let lows = given.low.iter().map(|byte| (byte.into(), byte.into()));
    for (first, last) in lows.chain(given.known_ranges().iter().copied()) {
        members.add_range(first, last)?;
        let links = &LINKS[LINKS.partition_point(|link| source(link) < first)..];
        for link in links.iter().take_while(|link| source(link) <= last) {
            // The next member in the cycle will carry on from there.
            let mut other = target(link);
            while !(first..=last).contains(&other) && given.contains(other) == Ok(false) {
                members.add(other)?;
                other = next_case(other);
            }
        }
    }
    Ok(())
}
