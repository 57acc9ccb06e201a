//! Without backreferences, ten times the text takes about ten times the steps.

use stdrex::testing::{Tuning, steps};
use stdrex::{MatchFlags, Options, Regex, Subject};

use crate::{coin_flips, extended, nested, on_every_engine, search};

const SHORT: usize = 1000;

/// Engines change over as a search grows costly, so allow twice the proportion, and 50 steps for
/// each unit. Quadratic work would be 100 times.
#[track_caller]
fn assert_linear_on(
    wanted: fn(&str) -> bool,
    pattern: &str,
    options: &Options,
    work: impl Fn(&Regex, usize),
) {
    let counts = |len| -> Vec<_> {
        let count = |regex| {
            let before = steps();
            work(&regex, len);
            steps() - before
        };
        let engines = on_every_engine(pattern, options).filter(|(engine, _)| wanted(engine));
        engines.map(|(engine, regex)| (engine, count(regex))).collect()
    };
    let (short, long) = (counts(SHORT), counts(10 * SHORT));
    assert!(long.iter().any(|&(_, steps)| steps > 0), "{pattern}: no steps were counted");
    for ((engine, short), (_, long)) in short.into_iter().zip(long) {
        let allowed = 20 * short + 500 * SHORT as u64;
        assert!(long <= allowed, "{pattern}, {engine}: {short} steps grew to {long}");
    }
}

#[track_caller]
fn assert_linear(pattern: &str, options: &Options, work: impl Fn(&Regex, usize)) {
    assert_linear_on(|_| true, pattern, options, work);
}

/// The text is a run of `unit` between two ends.
#[track_caller]
fn assert_search_is_linear(pattern: &str, options: &Options, parts: [&str; 3], matches: bool) {
    assert_linear(pattern, options, |regex, len| {
        let [head, unit, tail] = parts;
        let text = [head, &unit.repeat(len / unit.len()), tail].concat();
        assert_eq!(search(regex, &text).is_some(), matches, "{pattern}");
        assert!(matches || !regex.is_whole_match(&text).unwrap());
    });
}

#[test]
fn nested_and_overlapping_repeats() {
    for options in [Options::new(), extended()] {
        for repeats in ["(a*)*", "(a+)+", "(a|a)*", "(a|aa)+", "a*a*a*a*", "(a*a){6}", "(a?)*"] {
            // The `b` keeps a scan for the literal from settling the matter.
            assert_search_is_linear(&format!("a{repeats}b"), &options, ["", "a", " b"], false);
        }
        assert_search_is_linear("^([a-z]+ ?)*$", &options, ["", "word ", "!"], false);
    }
}

#[test]
fn attempts_that_fail_late_from_every_start() {
    let options = Options::new();
    assert_search_is_linear(r"\s+$", &options, ["", " ", "x"], false);
    assert_search_is_linear(r"(\w+)@(\w+)\.", &options, ["", "a", " @."], false);
    assert_search_is_linear(r"(.*)=(.*);\d", &options, ["", "=", ";"], false);
    assert_search_is_linear(r"a.*?b.*?c\d", &options, ["", "ab", "c"], false);
    assert_search_is_linear(
        r"[A-Z].*bcdefghijklmnopq",
        &options,
        ["", "bcdefghijklmnopq", ""],
        false,
    );
    assert_search_is_linear(r"\d[a-z]*needle", &options, ["", "needle", ""], false);
    assert_search_is_linear(r"needle[a-z]*\d", &options, ["", "needle", ""], false);
    assert_search_is_linear(r"\d[a-z ]*needle", &options, ["", "a ", "needle"], false);
    assert_search_is_linear(r"\d[a-z]*(?=needle)", &options, ["", "needle", ""], false);
    assert_search_is_linear(r"[a-z]+\d[a-z ]*$", &options, ["", "a", ""], false);
    assert_search_is_linear(r"(é+)+\d", &options.unicode(true), ["", "é", " 1"], false);
}

#[test]
fn a_search_from_inside_a_word_passes_over_it_once() {
    let word = "a".repeat(100_000);
    for pattern in [r"\b\w+\b", r"\b(\w+)\s\1"] {
        let regex = Regex::with_options(pattern, &Options::new().tuning(Tuning::warm())).unwrap();
        assert!(regex.is_match(&"a bc a a ".repeat(200)).unwrap());
        let before = steps();
        assert!(!regex.is_match(Subject::new(&word).start_at(1)).unwrap());
        let taken = steps() - before;
        assert!(taken < word.len() as u64 / 4, "{pattern} took {taken} steps");
    }
}

#[test]
fn atomic_groups_and_possessive_repeats() {
    let options = Options::new().perl_syntax(true);
    // Each attempt reads to the end, and leaves the group before it fails.
    assert_search_is_linear("(?:a|b)*+c", &options, ["", "a", " c"], true);
    assert_search_is_linear("a(?>a*)b", &options, ["", "a", " b"], false);
    assert_search_is_linear("a(?>(a|b)*)c", &options, ["", "a", " c"], false);
    assert_search_is_linear("^(?:(?>a*)b|a)*c", &options, ["", "a", " c"], false);
    // It leaves some of several groups, or all.
    assert_search_is_linear("a(?>(?>(?>a*)b|a)*)c", &options, ["", "a", " c"], false);
    assert_search_is_linear("a(?>(?>(?>a*)a?)a?)c", &options, ["", "a", " c"], false);
    // It never leaves, after exponentially many tries.
    assert_search_is_linear("a(?>(a+)+b)", &options, ["", "a", " b"], false);
    assert_search_is_linear("(?:(?=a*+b)a)*c", &options, ["", "a", "b"], false);
    assert_search_is_linear("(?<=b(?>a*))c", &options, ["b", "a", " c"], false);
    assert_search_is_linear(r"(?:a\K)+b", &options, ["", "a", " b"], false);
}

#[test]
fn a_failure_is_remembered_with_all_the_atomic_groups_that_it_left() {
    for depth in [2, 5, 6, 17, 18] {
        // The second start meets what the first recorded. No `|a` may then be tried.
        let pattern = format!("a{}[ac]", nested("(?>", "a*", "|a)", depth));
        for (engine, regex) in on_every_engine(&pattern, &Options::new().perl_syntax(true)) {
            assert_eq!(search(&regex, "aaaaaa aac"), Some(7..10), "{depth}, {engine}");
        }
    }
}

#[test]
fn lookahead() {
    let options = Options::new();
    assert_search_is_linear("(?:(?=a*b)a)*c", &options, ["", "a", "b"], false);
    assert_search_is_linear("^(?:(?!a*c)a)*b", &options, ["", "a", "b"], true);
    assert_search_is_linear("^(?:(?=(a*))a)*$", &options, ["", "a", ""], true);
    assert_search_is_linear(r"(?=.*\d)(?=.*[A-Z])a", &options, ["", "a", "1"], false);
    assert_search_is_linear("(?=(?:(?=a*b)a)*c)", &options, ["", "a", "b"], false);
}

#[test]
fn lookbehind() {
    let options = Options::new();
    assert_search_is_linear("(?<=ba*)c", &options, ["b", "a", " c"], false);
    assert_search_is_linear("(?<=b(a|aa)*)a", &options, ["", "a", ""], false);
    assert_search_is_linear("^b(?:a(?<=b(a*)))*$", &options, ["b", "a", ""], true);
    assert_search_is_linear(r"(?<!^a*)a(?=a*\d)", &options, ["", "a", "1"], false);
    assert_search_is_linear("(?<=(?=a*b)a*)c", &options, ["", "a", "b c"], false);
}

#[test]
fn posix_groups() {
    for pattern in
        ["(a|aa)*(a*)", "((a*)*)*", "(a|a*b)*", "(a{1,3}|a{2,5})*(a|ab)", "(a*(a|ab))+(.*)"]
    {
        assert_search_is_linear(pattern, &extended(), ["", "a", ""], true);
    }
}

#[test]
fn more_states_than_a_dfa_can_hold() {
    assert_linear("(a|b)*a[ab]{20}c", &Options::new(), |regex, len| {
        let text = coin_flips(len) + "abbbbbbbbbbbbbbbbbbbbc";
        assert_eq!(search(regex, &text), Some(0..text.len()));
    });
}

#[test]
fn partial_matching() {
    assert_linear("(a+)+b", &Options::new(), |regex, len| {
        assert!(regex.find_partial(&("a".repeat(len) + "ca")).unwrap().is_some());
    });
}

#[test]
fn a_loop_of_searches_over_the_rest_of_a_text() {
    let patterns =
        [r"(\w+) ", r"^(\w+) ", r"(?=\w)(\w+) ", r"(?<!\w)(\w+) ", r"(o)\w+ |never", r"(\w)\1?ne "];
    let posix = ["(o|on)(ne|e) ", "^(o|on)(ne|e) ", r"(o|on)\1?(ne|e) "];
    let cases = patterns.map(|pattern| (pattern, Options::new())).into_iter();
    for (pattern, options) in cases.chain(posix.map(|pattern| (pattern, extended()))) {
        assert_linear(pattern, &options, |regex, len| {
            let text = "one ".repeat(len / 4);
            let mut rest = &text[..];
            while let Some(groups) = regex.captures(rest).unwrap() {
                rest = &rest[groups.whole().end()..];
            }
            assert_eq!(rest, "");
            assert!(regex.replace(&text, "").unwrap().len() < len);
        });
    }
}

/// A lexer tries each of its patterns at each position, and most fail at once.
#[test]
fn a_loop_of_anchored_searches_that_fail() {
    let heeds_anchors = |engine: &str| ["default", "cold", "warm", "cramped"].contains(&engine);
    for options in [Options::new(), extended()] {
        for body in ["([0-9]+)", "[0-9]*needle", "(if|else)", r"([0-9]|xy)\1"] {
            for (anchor, flags) in [("^", MatchFlags::default()), ("", MatchFlags::CONTINUOUS)] {
                assert_linear_on(
                    heeds_anchors,
                    &format!("{anchor}{body}"),
                    &options,
                    |regex, len| {
                        let text = "x".repeat(len);
                        for at in (0..len).step_by(4) {
                            assert!(
                                regex
                                    .captures(Subject::new(&text[at..]).flags(flags))
                                    .unwrap()
                                    .is_none()
                            );
                        }
                    },
                );
            }
        }
    }
}

#[test]
fn all_the_matches_of_a_replace_or_a_split_together() {
    const LEN: usize = 4;
    for (pattern, options, unit) in [
        ("a.*b|a", Options::new(), "a"),
        ("(a.*b|a)", extended(), "a"),
        ("|a.*b", Options::new(), "a"),
        (r"/\*[^]*?\*/|(\S)", Options::new(), "/* "),
        (r"\w(?!.*;)", Options::new(), "x "),
    ] {
        let is_wanted = |engine: &str| ["default", "dfa"].contains(&engine);
        assert_linear_on(is_wanted, pattern, &options, |regex, len| {
            let text = unit.repeat(LEN * len);
            assert!(regex.replace(&text, "$1-").unwrap().len() >= LEN * len);
            assert!(regex.split(&text).count() >= LEN * len);
        });
    }
}

#[test]
fn one_long_match_that_arrives_a_unit_at_a_time() {
    for (pattern, options) in [
        ("<[^]*?>", Options::new()),
        ("<(x|xx)*>", extended()),
        ("(?=<x*>)<(?:x(?!y))*>", Options::new()),
        (r"(<)x*\1?>", Options::new()),
    ] {
        assert_linear(pattern, &options, |regex, len| {
            let (mut stream, mut found) = (regex.stream().unwrap(), 0);
            for unit in format!("<{}>", "x".repeat(len)).bytes() {
                stream.feed([unit], |whole, _| found = whole.whole().units().len()).unwrap();
            }
            assert_eq!(found, len + 2, "{pattern}");
        });
    }
}
