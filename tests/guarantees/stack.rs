//! Compiling, matching and dropping fit a 64 KiB stack. An overflow kills the test process.

use std::thread;

use stdrex::{Grammar, Options, Regex, ecma};

use crate::{compile, nested, on_every_engine, search, words};

/// The deepest nesting that the parsers accept.
const DEEPEST: usize = 1000;

fn on_small_stack(work: impl FnOnce() + Send + 'static) {
    thread::Builder::new().stack_size(64 << 10).spawn(work).unwrap().join().unwrap();
}

#[track_caller]
fn assert_matches_all(pattern: &str, options: &Options, text: &str) {
    for (engine, regex) in on_every_engine(pattern, options) {
        assert_eq!(search(&regex, text), Some(0..text.len()), "{pattern:.60}, {engine}");
    }
}

#[test]
fn long_subjects_and_deep_patterns_in_every_grammar() {
    use Grammar::{Awk, Basic, EcmaScript, Egrep, Extended, Grep};
    on_small_stack(|| {
        let long = "ab".repeat(15_000);
        for grammar in [EcmaScript, Basic, Extended, Awk, Grep, Egrep] {
            let options = Options::new().grammar(grammar);
            let (open, close) =
                if matches!(grammar, Basic | Grep) { (r"\(", r"\)") } else { ("(", ")") };
            assert_matches_all(".*", &options, &long);
            assert_matches_all(&format!("{open}a*b*{close}*"), &options, &long);
            assert_matches_all(&nested(open, "a", close, DEEPEST), &options, "a");
            assert_matches_all(&nested(open, "a", &format!("{close}*"), DEEPEST), &options, "aa");
            if grammar != Awk {
                assert_matches_all(&format!(r"{open}ab{close}{open}\1{close}*"), &options, &long);
            }
        }
    });
}

#[test]
fn every_construct_that_nests() {
    on_small_stack(|| {
        let (plain, sets) = (Options::new(), Options::new().unicode_sets(true).icase(true));
        for open in ["(?=", "(?!", "(?i:", "(?:b|", "(?:b?", "(b|"] {
            assert_matches_all(&(nested(open, "a", ")", DEEPEST) + "a?"), &plain, "a");
        }
        assert_matches_all(&format!("a{}", nested("(?<=", "a", ")", DEEPEST)), &plain, "a");
        assert_matches_all(&format!("a{}", "{1,}".repeat(DEEPEST)), &plain, "aa");
        if cfg!(feature = "unicode") {
            assert_matches_all(&nested("[", r"\p{L}", "]", DEEPEST), &sets, "é");
        }
    });
}

#[test]
fn long_patterns() {
    on_small_stack(|| {
        let list = words(3000);
        assert_matches_all(&list.join("|"), &Options::new(), &list[2999]);
        assert_matches_all(&list.concat(), &Options::new().icase(true), &list.concat());
        assert_matches_all(&"a?".repeat(5000), &Options::new(), "aaa");
    });
}

#[test]
fn replacing_and_splitting() {
    on_small_stack(|| {
        let (comma, text) = (compile("(,)", &Options::new()), "a,".repeat(30_000));
        assert_eq!(comma.replace(&text, "$1$1").unwrap().len(), 90_000);
        assert_eq!(comma.split(&text).count(), 30_000);
        assert_eq!(ecma::split(&text, &comma, None).unwrap().len(), 60_001);
    });
}

#[test]
fn patterns_that_are_refused() {
    on_small_stack(|| {
        for open in ["(", "(?:", "(?=", "["] {
            let sets = Options::new().unicode_sets(true);
            assert!(Regex::with_options(open.repeat(100_000), &sets).is_err());
        }
    });
}
