//! Each shortcut that is there to spare work does so, counted in steps.

use stdrex::testing::steps;
use stdrex::{Options, Regex};

/// Prose with one rare word in each 20,000 units.
fn prose() -> String {
    ["one of the many words on a line, ".repeat(600), "it was Quentin. ".into()].concat().repeat(20)
}

#[track_caller]
fn assert_finds_within(pattern: &str, text: &str, matches: usize, step_limit: usize) {
    let (regex, before) = (Regex::new(pattern).unwrap(), steps());
    assert_eq!(regex.find_iter(text).map(Result::unwrap).count(), matches, "{pattern}");
    let taken = steps() - before;
    assert!(taken < step_limit as u64, "{pattern} took {taken} steps");
}

#[test]
fn the_dfa_skips_to_a_rare_word() {
    let text = prose();
    assert_finds_within(r"Quentin\. (?:\w+ ?)+!", &text, 0, text.len() / 4);
}

#[test]
fn a_search_skips_to_what_a_lookaround_demands() {
    let text = prose();
    for pattern in ["(?=Quentin)", r"\w+ (?=(Quentin))", r"(?<=it was )\w+"] {
        assert_finds_within(pattern, &text, 20, text.len() / 4);
    }
}

#[test]
fn a_search_skips_to_a_doubled_letter() {
    let text = prose() + "too";
    assert_finds_within(r"(\w)\1+", &text, 1, text.len() / 4);
}

#[test]
fn a_pattern_that_ends_the_text_is_sought_from_there() {
    let text = prose();
    assert_finds_within(r"[a-z]+\W*$", &text, 1, text.len() / 16);
}

#[test]
fn a_search_skips_to_a_literal_inside_each_branch() {
    let text = prose();
    assert_finds_within(r"\w+\. |\w+: \d", &text, 20, text.len() / 16);
}

#[test]
fn an_anchored_branch_is_tried_only_at_its_end_of_the_text() {
    let text = prose();
    assert_finds_within(r"^one|, ?$|\. $", &text, 2, text.len() / 16);
}

#[test]
fn a_run_gives_back_no_further_than_the_end_of_the_text_allows() {
    let text = prose() + "\n";
    assert_finds_within(r"^[^]+(?=.$)", &text, 0, text.len() / 16);
}

#[test]
fn a_loop_takes_its_plain_characters_as_runs() {
    let text = format!("'{}'", prose());
    assert_finds_within(r#"(["'])(?:\\(?:\r\n|[^])|(?!\1)[^\\\n])+\1"#, &text, 1, text.len() / 4);
}

#[test]
fn an_atomic_group_that_changes_nothing_costs_nothing() {
    let text = prose();
    let steps_of = |pattern| {
        let regex = Regex::with_options(pattern, &Options::new().perl_syntax(true)).unwrap();
        let before = steps();
        assert_eq!(regex.find_iter(&text).count(), 20, "{pattern}");
        steps() - before
    };
    assert_eq!(steps_of(r"(?>(\w+)) (?>was|is) \w++\."), steps_of(r"(\w+) (?:was|is) \w+\."));
    assert_eq!(steps_of(r"o[^.]*e[^.]*Q\w++\."), steps_of(r"o[^.]*e[^.]*Q\w+\."));
}

#[test]
fn a_long_list_of_long_words_skips_the_short_ones() {
    let letters = |number: usize| {
        number.to_string().bytes().map(|digit| char::from(digit + 49)).collect::<String>()
    };
    let words: Vec<_> =
        (1000..3000).map(|number| letters(number * 7919 % 10_000) + "otherwise").collect();
    let text = prose() + &words[1234];
    assert_finds_within(&words.join("|"), &text, 1, text.len() / 16);
}

#[test]
fn a_line_without_the_literal_reaches_no_engine() {
    let regex = Regex::new(r"(\w+) Quentin").unwrap();
    let steps_to_refuse = || {
        let before = steps();
        assert!(regex.captures("one of the many words on a line").unwrap().is_none());
        steps() - before
    };
    // The call itself is a step.
    assert!(steps_to_refuse() <= 1);
    assert!(regex.is_match("it was Quentin").unwrap());
    assert!(steps_to_refuse() > 10);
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
