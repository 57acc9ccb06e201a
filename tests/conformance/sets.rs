//! Sets, against a loop over their members.

use stdrex::testing::Tuning;
use stdrex::{MatchFlags, Options, Regex, RegexSet, Subject};

use crate::model::generate::Tally;
use crate::model::sets::{ask_members, ask_set, check_set};

const SETS: u64 = 400;

fn set_of(patterns: &[&str], options: &Options) -> RegexSet {
    RegexSet::new(patterns.iter().map(|pattern| Regex::with_options(pattern, options).unwrap()))
        .unwrap()
}

#[test]
fn random_sets_agree_with_the_loop() {
    let mut tally = Tally::default();
    for seed in 0..SETS * 10_u64.pow(crate::extra_depth() as u32) {
        check_set(&mut fastrand::Rng::with_seed(seed), &mut tally);
    }
    assert!(tally.answered > tally.asked * 9 / 10, "too many searches failed: {tally:?}");
    assert!(tally.matched > tally.asked / 3, "too few subjects match: {tally:?}");
}

#[test]
fn all_short_texts_agree_with_the_loop_under_every_flag() {
    use MatchFlags as F;
    let patterns = [
        "",
        "a",
        "ab",
        "a*",
        "a+b",
        "a+b?",
        "^a",
        "^$",
        "b$",
        r"\ba",
        r"a\b",
        r"\B",
        r"\b$",
        "(?m)^b",
        "(?m)a$",
        r"(.)\1",
        "a(?=b)",
        "(?<!a)b",
        "a*+a",
        r"a\Kb",
        "(?:a|b){2,3}",
        "(?:a?){2}b",
        "[^a]{3}",
        "(?:^|b)+a",
        r"(?:\b|a)*\n",
        r"[^\s\S]",
    ];
    let flags = [F::NOT_BOL, F::NOT_EOL, F::NOT_BOW, F::NOT_EOW, F::NOT_NULL, F::CONTINUOUS];
    let spell =
        |len, number: usize| (0..len).map(move |place| b"ab\n\xE9"[number >> (2 * place) & 3]);
    let texts = (0..4).flat_map(|len| (0..1 << (2 * len)).map(move |number| spell(len, number)));
    let texts: Vec<Vec<u8>> = texts.map(Iterator::collect).collect();
    for (name, tuning) in
        Tuning::all().into_iter().filter(|(name, _)| ["warm", "cramped"].contains(name))
    {
        let set = set_of(&patterns, &Options::new().perl_syntax(true).tuning(tuning));
        for (text, flags) in texts.iter().flat_map(|text| {
            flags.into_iter().chain([F::default()]).map(move |flags| (text, flags))
        }) {
            for start in 0..=text.len() {
                let subject = Subject::new(text).start_at(start).flags(flags);
                assert_eq!(
                    ask_set(&set, subject),
                    ask_members(&set, subject),
                    "{name}: {subject:?}"
                );
            }
        }
    }
}

#[test]
fn counts_are_kept_where_the_sieve_loosens_them() {
    let set = set_of(
        &["^a{2,20}$", "^a{20}$", "^(?:a{5}){4,}$", "^.{7}$", "^a{0,100000}$"],
        &Options::new(),
    );
    for (len, expected) in [
        (1, &[4][..]),
        (7, &[0, 3, 4]),
        (19, &[0, 4]),
        (20, &[0, 1, 2, 4]),
        (21, &[4]),
        (100_005, &[2]),
    ] {
        assert_eq!(set.matching(&"a".repeat(len)).unwrap(), expected, "{len}");
    }
}

#[test]
fn the_leftmost_match_is_the_one_that_is_reported_first() {
    let set = set_of(&["b", "a.*z", r"x.*\Kq", r"(y)\1"], &Options::new().perl_syntax(true));
    let leftmost =
        |text| set.leftmost(text).unwrap().map(|(index, found)| (index, found.whole().range()));
    assert_eq!(leftmost("ab--z"), Some((1, 0..5)));
    assert_eq!(leftmost("x-b-q"), Some((0, 2..3)));
    assert_eq!(leftmost("y---b"), Some((0, 4..5)));
    assert_eq!(leftmost("y-b-yy"), Some((0, 2..3)));
    assert_eq!(leftmost("y-a-x"), None);
}

#[test]
fn an_empty_set_matches_nothing() {
    let set = set_of(&[], &Options::new());
    assert!(set.is_empty() && !set.is_match("").unwrap());
    assert!(set.first_whole("").unwrap().is_none() && set.leftmost("a").unwrap().is_none());
}
