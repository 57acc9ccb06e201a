//! POSIX's leftmost-longest match and its groups, on every engine.

mod pattern;
mod reference;

use std::ops::Range;

use fastrand::Rng;
use pattern::Generator;
use reference::{Conditions, Groups};
use stdrex::testing::Tuning;
use stdrex::{Captures, Grammar, MatchFlags, Options, Partial, Regex, Subject};

/// Set `STDREX_POSIX_PATTERNS` for a longer run.
fn pattern_count() -> u64 {
    std::env::var("STDREX_POSIX_PATTERNS").map_or(800, |count| count.parse().expect("a number"))
}

fn extended() -> Options {
    Options::new().grammar(Grammar::Extended)
}

fn on_every_engine(pattern: &str) -> Vec<(&'static str, Regex)> {
    let compile = |tuning| Regex::with_options(pattern, &extended().tuning(tuning));
    let all = Tuning::all().into_iter();
    all.map(|(name, tuning)| (name, compile(tuning).expect(pattern))).collect()
}

fn ranges(captures: Captures) -> Groups {
    captures.iter().map(|group| group.map(|group| group.range())).collect()
}

fn random_text(rng: &mut Rng, len: usize) -> String {
    let alphabet = rng.choice([&b"ab"[..], b"aab", b"aaab", b"aabbc"]).unwrap();
    (0..len).map(|_| char::from(*rng.choice(alphabet).unwrap())).collect()
}

fn random_conditions(rng: &mut Rng, len: usize) -> Conditions {
    let start = if rng.u8(..5) == 0 { rng.usize(..=len) } else { 0 };
    let [not_bol, not_eol, not_null, continuous, whole] = [(); 5].map(|()| rng.u8(..8) == 0);
    Conditions { start, not_bol, not_eol, not_null, continuous, whole }
}

/// The groups of a match, after checking that the searches which ask for less agree.
fn search(regex: &Regex, text: &str, conditions: Conditions) -> Option<Groups> {
    let mut flags = MatchFlags::default();
    for (on, flag) in [
        (conditions.not_bol, MatchFlags::NOT_BOL),
        (conditions.not_eol, MatchFlags::NOT_EOL),
        (conditions.not_null, MatchFlags::NOT_NULL),
        (conditions.continuous, MatchFlags::CONTINUOUS),
    ] {
        flags |= if on { flag } else { MatchFlags::default() };
    }
    let subject = Subject::new(text).start_at(conditions.start).flags(flags);
    if conditions.whole {
        let groups = regex.whole_captures(subject).unwrap().map(ranges);
        assert_eq!(regex.is_whole_match(subject), Ok(groups.is_some()));
        return groups;
    }
    let groups = regex.captures(subject).unwrap().map(ranges);
    let whole = regex.find(subject).unwrap().map(|found| found.range());
    assert_eq!(whole, groups.as_ref().and_then(|groups| groups[0].clone()));
    assert_eq!(regex.is_match(subject), Ok(groups.is_some()));
    groups
}

fn compare_with_reference(backrefs: bool) {
    let (mut cases, mut matches) = (0, 0);
    for seed in 0..pattern_count() {
        let mut rng = Rng::with_seed(2 * seed + u64::from(backrefs));
        let (pattern, group_count) = Generator::pattern(&mut rng, backrefs);
        let engines = on_every_engine(&pattern.to_string());
        for len in [0, 1, 2, 3, 3, 4, 4, 5, 6, 8] {
            let (text, conditions) = (random_text(&mut rng, len), random_conditions(&mut rng, len));
            cases += 1;
            let Ok(expected) =
                reference::search(&pattern, group_count, text.as_bytes(), conditions)
            else {
                continue;
            };
            matches += usize::from(expected.is_some());
            for (engine, regex) in &engines {
                let found = search(regex, &text, conditions);
                assert_eq!(found, expected, "{pattern} on {text:?}, {engine}, {conditions:?}");
            }
        }
    }
    assert!(matches > cases / 2, "only {matches} of {cases} cases were matches");
}

#[test]
fn groups_follow_the_definition() {
    compare_with_reference(false);
}

#[test]
fn backreferences_follow_the_definition() {
    compare_with_reference(true);
}

/// A reference to an empty group changes nothing but the engine.
#[test]
fn the_engines_agree_on_texts_too_long_for_the_reference() {
    for seed in 0..pattern_count() / 20 {
        let mut rng = Rng::with_seed(seed);
        let pattern = format!("()(({}|[abc])*)", Generator::pattern(&mut rng, false).0);
        let text = random_text(&mut rng, 600);
        let [plain, referring] = ["", "\\1"].map(|tail| {
            let options = extended().work_budget(u64::MAX);
            let regex = Regex::with_options(format!("{pattern}{tail}"), &options).unwrap();
            regex.captures(&text).unwrap().map(ranges)
        });
        assert_eq!(plain, referring, "{pattern} on {text}");
    }
}

#[track_caller]
fn assert_groups(pattern: &str, text: &str, expected: &[Range<usize>]) {
    for (engine, regex) in on_every_engine(pattern) {
        let found = search(&regex, text, Conditions::default()).expect("a match");
        assert_eq!(found.into_iter().flatten().collect::<Vec<_>>(), expected, "{engine}");
    }
}

#[test]
fn each_group_in_turn_is_longest() {
    assert_groups("(a|ab)(c|bcd)(d*)", "abcd", &[0..4, 0..2, 2..3, 3..4]);
    assert_groups("((a|ab)(c|bcd))(d*)", "abcd", &[0..4, 0..4, 0..1, 1..4, 4..4]);
}

#[test]
fn the_end_of_the_match_is_not_the_end_of_the_text() {
    assert_groups("a|(ab)$|(a)b", "abc", &[0..2, 0..1]);
    assert_groups("a|(ab)$|(a)b", "ab", &[0..2, 0..2]);
}

#[test]
fn a_list_of_words_gives_the_longest() {
    let list = "(in|i|into|int|a|an|and|ant|any|at)";
    assert_groups(&format!("<{list}"), "<intone", &[0..5, 1..5]);
    assert_groups(&format!("{list}(to|o)?(n*)"), "intone", &[0..5, 0..4, 4..5]);
}

#[test]
fn an_empty_iteration_is_taken_only_when_nothing_else_will_do() {
    assert_groups("(a*)*", "b", &[0..0, 0..0]);
    assert_groups("(a*)*", "aa", &[0..2, 0..2]);
    assert_groups("(a*){2}", "aa", &[0..2, 2..2]);
    assert_groups(r"(a*)*b\1", "aba", &[0..3, 0..1]);
    assert_groups(r"(a*)*b\1", "ab", &[0..2, 1..1]);
}

#[test]
fn a_reference_to_an_unset_group_fails() {
    for pattern in [r"^(c)?ab\1", r"^(a(b)*)*\2$"] {
        for (engine, regex) in on_every_engine(pattern) {
            assert_eq!(regex.is_match("abab"), Ok(false), "{pattern}, {engine}");
        }
    }
}

#[test]
fn groups_hold_whole_characters() {
    for pattern in ["(.|..)(.?)(.*)", r"(.|..)(.?)(.*)()\4"] {
        let regex = Regex::with_options(pattern, &extended().unicode(true)).unwrap();
        let groups = ranges(regex.captures(b"\xC3\xA9\xE6\xB0\xB4\xFFa").unwrap().unwrap());
        assert_eq!(groups[..4], [0..7, 0..5, 5..6, 6..7].map(Some));
    }
}

#[test]
fn a_backreference_can_be_cut_short() {
    let regex = Regex::with_options(r"(a|ab)c*\1d", &extended()).unwrap();
    let found = regex.find_partial("xxabca").unwrap();
    assert!(matches!(found, Some(Partial::Incomplete(tail)) if tail.range() == (2..6)));
    assert!(regex.find_partial("abcb").unwrap().is_none());
}

#[test]
fn a_long_backreference_compares_characters() {
    let regex = Regex::with_options(r"^(.*)-\1", &extended().unicode(true)).unwrap();
    for padding in 20..70 {
        let twice = |first: &[u8], second: &[u8]| {
            let head = b"x".repeat(padding);
            regex.is_match(&[&head, first, b"-", &head, second].concat()).unwrap()
        };
        assert!(twice("水é".as_bytes(), "水é".as_bytes()));
        assert!(!twice("水".as_bytes(), "氵".as_bytes()));
        assert!(!twice(b"\xE6\xB0\xFF", b"\xE6\xB0\xB4"));
    }
}
