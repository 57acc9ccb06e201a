//! The shortcuts give the answers of the plain engine.

use stdrex::testing::Tuning;
use stdrex::{Grammar, Options, Regex, Subject};

use crate::model::shapes::{SHAPES, check_variant};

const VARIANTS_PER_SHAPE: usize = 8;

#[test]
fn each_shortcut_agrees_with_the_plain_engine() {
    let mut random = fastrand::Rng::with_seed(1);
    let variants = VARIANTS_PER_SHAPE * 10_usize.pow(crate::extra_depth() as u32);
    for shape in SHAPES {
        let matches: usize = (0..variants).map(|_| check_variant(&mut random, shape)).sum();
        assert!(matches > 0, "{shape} never matches");
    }
}

#[test]
fn a_reference_repeats_an_ill_formed_byte_at_the_end_of_the_text() {
    for (name, tuning) in Tuning::all().into_iter().filter(|_| cfg!(feature = "unicode")) {
        let regex = Regex::with_options(r"(.)\1", &Options::new().unicode(true).tuning(tuning));
        let found = regex.unwrap().find(b"\xEF\xBF\xBD\xFF").unwrap();
        assert_eq!(found.map(|found| found.range()), Some(0..4), "{name}");
    }
}

#[test]
fn a_whole_match_never_begins_after_a_start_inside_a_character() {
    let pattern = format!(r"(?:{}(a)|(\w)(-)?)*?(\w)?", "()".repeat(29));
    for (name, tuning) in Tuning::all().into_iter().filter(|_| cfg!(feature = "unicode")) {
        let options = Options::new().unicode(true).tuning(tuning);
        let regex = Regex::with_options(&pattern, &options).unwrap();
        for start in [2, 2, 2, 1] {
            let found = regex.whole_captures(Subject::new("éa-").start_at(start)).unwrap();
            assert_eq!(found.is_some(), start == 2, "{name}");
        }
    }
}

#[test]
fn a_long_literal_is_found_among_its_own_beginnings() {
    let literal = format!("{}c", "ab".repeat(500));
    let text = format!("{}c", "aB".repeat(20_000));
    for (_, tuning) in Tuning::all().into_iter().filter(|(name, _)| name.contains("dfa")) {
        let find = |options: Options, text: &str| {
            let regex = Regex::with_options(&literal, &options.tuning(tuning)).unwrap();
            regex.find(text).unwrap().map(|found| found.range())
        };
        assert_eq!(find(Options::new().icase(true), &text), Some(39_000..40_001));
        assert_eq!(find(Options::new(), &text), None);
        assert_eq!(find(Options::new(), &text.to_lowercase()), Some(39_000..40_001));
    }
}

#[test]
fn a_long_literal_costs_no_more_than_a_short_one() {
    let steps = |len: usize| {
        let regex = Regex::new("a".repeat(len)).unwrap();
        let text = format!("{}b", "a".repeat(len - 1)).repeat(100_000 / len);
        let before = stdrex::testing::steps();
        assert!(!regex.is_match(&text).unwrap());
        stdrex::testing::steps() - before
    };
    assert!(steps(20_000) < 3 * steps(2_000));
}

#[test]
fn a_rewritten_posix_list_keeps_its_groups() {
    let options = Options::new().grammar(Grammar::Extended);
    let regex = Regex::with_options("(a|b|c|d|e|f|g|ab|h)(c|bcd)(d*)", &options).unwrap();
    let found = regex.captures("abcd").unwrap().unwrap();
    let groups: Vec<_> = found.iter().map(|group| group.unwrap().range()).collect();
    assert_eq!(groups, [0..4, 0..2, 2..3, 3..4]);
}

#[test]
fn what_comes_before_a_referenced_group_is_memoized() {
    let text = format!("{}bcbb", "a".repeat(2000));
    let found = Regex::new(r"(a|aa)*(b)\2").unwrap().find(&text).unwrap();
    assert_eq!(found.map(|found| found.range()), Some(2002..2004));
}
