//! Patterns with backreferences work within a budget.

use stdrex::testing::steps;
use stdrex::{ErrorKind, Options};

use crate::{compile, extended, on_every_engine, search};

const MEGABYTE: usize = 1 << 20;

#[test]
fn ordinary_patterns_over_megabytes_stay_inside_the_default() {
    let prose = "no word here is said twice ".repeat(2 * MEGABYTE / 27);
    let (quoted, doubled) = (format!("'{prose}'"), format!("{prose}again again "));
    let check = |pattern, options: &Options, text: &str, expected| {
        assert_eq!(search(&compile(pattern, options), text), expected, "{pattern}");
    };
    check(r#"(['"]).*?\1"#, &Options::new(), &quoted, Some(0..quoted.len()));
    for options in [Options::new(), extended()] {
        check(r#"(['"]).*\1"#, &options, &quoted, Some(0..quoted.len()));
        check(r#"(['"]).*\1"#, &options, &quoted[..MEGABYTE], None);
        check(r" ([a-z]+) \1 ", &options, &doubled, Some(prose.len() - 1..doubled.len()));
        check(r"([a-z]+)\1\1", &options, &prose[..MEGABYTE], None);
        check(r".*([0-9])\1", &options, &prose[..MEGABYTE / 8], None);
    }
}

#[test]
fn the_longest_match_is_found_without_trying_every_parse() {
    let text = "a".repeat(2000) + "bcbb";
    assert_eq!(search(&compile(r"(a|aa)*(b)\2", &extended()), &text), Some(2002..2004));
    assert_eq!(search(&compile(r"(a|aa)*(b)c\2", &extended()), &text), Some(0..2003));
}

#[test]
fn a_hopeless_search_ends() {
    let text = "a".repeat(300) + " b";
    for options in [Options::new(), extended()] {
        let before = steps();
        match compile(r"(a*)*(a*)*\1\2b", &options).find(&text) {
            Ok(found) => assert_eq!(found.map(|found| found.range()), Some(301..302)),
            Err(error) => assert_eq!(error.kind(), ErrorKind::Complexity),
        }
        assert!(steps() - before < 250_000_000);
    }
}

#[test]
fn the_callers_budget_is_honoured() {
    let (pattern, text) = (r"^(a*)(a*)\1\2\2b", "a".repeat(60) + " b");
    for options in [Options::new(), extended()] {
        for (engine, regex) in on_every_engine(pattern, &options.clone().work_budget(1000)) {
            let before = steps();
            assert_eq!(
                regex.is_match(&text).unwrap_err().kind(),
                ErrorKind::Complexity,
                "{engine}"
            );
            assert!(steps() - before < 5000, "{engine}");
            assert_eq!(search(&regex, "aab"), Some(0..3), "{engine}: each search starts afresh");
        }
        assert_eq!(search(&compile(pattern, &options.work_budget(10_000_000)), &text), None);
    }
}

#[test]
fn an_error_ends_an_iteration() {
    let regex = compile(r"(a*)(a*)\1\2\2b", &Options::new().work_budget(1000));
    let text = format!("b{} b", "a".repeat(60));
    let outcomes: Vec<_> = regex.find_iter(&text).map(|found| found.is_ok()).collect();
    assert_eq!(outcomes, [true, false]);
    assert_eq!(regex.replace(&text, "").unwrap_err().kind(), ErrorKind::Complexity);
}

#[test]
fn a_pattern_without_backreferences_never_gives_up() {
    let text = "a".repeat(5000) + " b";
    for options in [Options::new(), extended()] {
        for (engine, regex) in on_every_engine("(a*)*(a*)*b", &options.work_budget(1)) {
            assert_eq!(search(&regex, &text), Some(5001..5002), "{engine}");
        }
    }
}
