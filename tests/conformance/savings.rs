//! Each shortcut that is there to spare work does so, counted in steps.

use stdrex::Regex;
use stdrex::testing::steps;

/// Prose with one rare word in each 20,000 units.
fn prose() -> String {
    ["one of the many words on a line, ".repeat(600), "it was Quentin. ".into()].concat().repeat(20)
}

/// How many matches there are, and the steps that it takes to find them.
fn count(pattern: &str, text: &str) -> (usize, usize) {
    let (regex, before) = (Regex::new(pattern).unwrap(), steps());
    let matches = regex.find_iter(text).map(Result::unwrap).count();
    (matches, (steps() - before) as usize)
}

#[test]
fn the_dfa_skips_to_a_rare_word() {
    let text = prose();
    let (matches, taken) = count(r"Quentin\. (?:\w+ ?)+!", &text);
    assert_eq!(matches, 0);
    assert!(taken < text.len() / 4, "{taken} steps");
}

#[test]
fn a_search_skips_to_what_a_lookaround_demands() {
    let text = prose();
    for pattern in ["(?=Quentin)", r"\w+ (?=(Quentin))", r"(?<=it was )\w+"] {
        let (matches, taken) = count(pattern, &text);
        assert_eq!(matches, 20);
        assert!(taken < text.len() / 4, "{pattern} took {taken} steps");
    }
}

#[test]
fn a_search_skips_to_a_doubled_letter() {
    let text = prose() + "too";
    let (matches, taken) = count(r"(\w)\1+", &text);
    assert_eq!(matches, 1);
    assert!(taken < text.len() / 4, "{taken} steps");
}

#[test]
fn a_pattern_that_ends_the_text_is_sought_from_there() {
    let text = prose();
    let (matches, taken) = count(r"[a-z]+\W*$", &text);
    assert_eq!(matches, 1);
    assert!(taken < text.len() / 16, "{taken} steps");
}

#[test]
fn lines_that_defeat_the_backtracker_go_straight_to_the_dfa() {
    let (regex, line) = (Regex::new("(.*) (.*) (.*) (.*) (.*) x(.*)").unwrap(), "a b ".repeat(30));
    let parse = || assert!(regex.whole_captures(&line).unwrap().is_none());
    (0..500).for_each(|_| parse());
    let before = steps();
    parse();
    assert!(steps() - before < 2 * line.len() as u64);
}
