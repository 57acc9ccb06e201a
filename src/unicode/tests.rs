//! The tables against V8's answers on every code point, as `scripts/unicode/record.mjs` took them.

use super::*;
use crate::traits::classic::widened;

const RECORD: &str = include_str!("data/v8.txt");

fn recorded(label: &str) -> &'static str {
    RECORD.lines().find_map(|line| line.strip_prefix(label)?.strip_prefix(' ')).unwrap()
}

fn digest(numbers: impl IntoIterator<Item = u32>) -> u32 {
    numbers.into_iter().fold(0x811C_9DC5, |hash, number| (hash ^ number).wrapping_mul(0x0100_0193))
}

fn ranges_of(mut members: Members) -> Vec<(u32, u32)> {
    let mut ranges: Vec<_> = members.low.iter().map(|byte| (byte.into(), byte.into())).collect();
    ranges.extend(members.high_ranges());
    let runs = ranges.chunk_by(|before, after| before.1 + 1 == after.0);
    runs.map(|run| (run[0].0, run[run.len() - 1].1)).collect()
}

fn digest_of(members: Members, strings: Vec<Vec<u32>>) -> String {
    let ends = ranges_of(members).into_iter().flat_map(<[u32; 2]>::from);
    digest(ends.chain([strings.into_iter().map(digest).fold(0, u32::wrapping_add)])).to_string()
}

fn property(spelling: &str) -> Option<Property> {
    let parts: Vec<Vec<u32>> = spelling.split('=').map(|part| widened(part).collect()).collect();
    Property::named(&parts[0], parts.get(1).map(Vec::as_slice), Spelling::Exact).unwrap()
}

#[test]
fn the_record_is_of_the_same_version() {
    assert_eq!(recorded("unicode"), format!("{}.{}", UNICODE_VERSION.0, UNICODE_VERSION.1));
}

#[test]
fn every_property_has_the_recorded_members() {
    let lines = RECORD.lines().filter(|line| line.starts_with(|ch: char| ch.is_ascii_digit()));
    let mut checked = 0;
    for (expected, spellings) in lines.filter_map(|line| line.split_once(' ')) {
        for spelling in spellings.split(' ') {
            let property = property(spelling).unwrap_or_else(|| panic!("{spelling} is unknown"));
            let mut strings = Vec::new();
            property.add_strings(&mut strings).unwrap();
            assert_eq!(digest_of(property.members().unwrap(), strings), expected, "{spelling}");
            checked += 1;
        }
    }
    assert!(checked > 900, "only {checked} spellings are recorded");
}

#[test]
fn names_outside_ecmascript_are_refused() {
    for spelling in recorded("refused").split(' ') {
        assert!(property(spelling).is_none(), "{spelling}");
    }
}

#[test]
fn word_characters_are_those_of_their_five_properties() {
    let mut united = Members::default();
    for name in ["Alphabetic", "M", "Nd", "Pc", "Join_Control"] {
        united.absorb(Property::known(name).members().unwrap()).unwrap();
    }
    assert_eq!(ranges_of(Property::word().members().unwrap()), ranges_of(united));
}

#[test]
fn white_space_has_the_recorded_members() {
    assert_eq!(digest_of(white_space().unwrap(), Vec::new()), recorded("spaces"));
}

#[test]
fn every_code_point_folds_as_recorded() {
    let pairs = (0..=MAX_CODE_POINT).map(|ch| [ch, fold(ch)]).filter(|[ch, lowest]| ch != lowest);
    assert_eq!(digest(pairs.flatten()).to_string(), recorded("cases"));
}

#[test]
fn a_range_takes_in_exactly_what_folds_into_it() {
    let cased: Vec<_> =
        (0..0x2_0000).filter(|&ch| fold(ch) != ch).flat_map(|ch| [ch, fold(ch)]).collect();
    for (&first, len) in cased.iter().step_by(7).zip([0, 1, 2, 40, 700].into_iter().cycle()) {
        let mut members = Members::default();
        members.add_range(first, first + len).unwrap();
        let mut expected = members.clone();
        let folded: std::collections::HashSet<_> = (first..=first + len).map(fold).collect();
        for &ch in cased.iter().filter(|&&ch| folded.contains(&fold(ch))) {
            expected.add(ch).unwrap();
        }
        add_other_cases(&mut members).unwrap();
        assert_eq!(ranges_of(members), ranges_of(expected), "{first:X} and {len} more");
    }
}
