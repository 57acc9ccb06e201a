//! Text that arrives in pieces.

use stdrex::{Grammar, Options, Partial, Regex};

use crate::model::pieces;

const PATTERNS: u64 = 300;

#[test]
fn random_patterns_find_in_pieces_what_they_find_in_the_whole() {
    let seeds = 0..PATTERNS * 10_u64.pow(crate::extra_depth() as u32);
    let matches: usize =
        seeds.map(|seed| pieces::check_one(&mut fastrand::Rng::with_seed(seed))).sum();
    assert!(matches > 10 * PATTERNS as usize);
}

#[test]
fn so_do_posix_patterns_and_those_with_long_attempts() {
    let random = &mut fastrand::Rng::with_seed(1);
    let posix = [
        "(a|ab)(c|bcd)?(d*)",
        "(a|ab|b)*c?",
        "b|b.*c$",
        r"(a|ab)(b*)\1",
        "^a*|(d|db)+",
        "c?",
        "c(ab)*dd",
    ];
    let ecma = [
        "a[^]*?ddd",
        "a.*dd|a",
        "|b.*ddd",
        r"(?<=a[b-d]*)c",
        r"\w(?!.*dd)",
        r"(d)(.*?)\1\1",
        "dc[^]*?dd",
    ];
    let extended = Options::new().grammar(Grammar::Extended);
    for (patterns, options) in [(posix, extended), (ecma, Options::new())] {
        for pattern in patterns {
            let texts = [700, 0, 9, 60, 900].map(|len| {
                (0..len).map(|_| random.choice(*b"aaaaabbbbbcccdd\n").unwrap()).collect::<Vec<_>>()
            });
            assert!(pieces::check(random, pattern.as_bytes(), &options, &texts) > 0, "{pattern}");
        }
    }
}

#[test]
fn a_hard_partial_match_is_one_that_more_text_could_change() {
    for (pattern, text, expected) in [
        (r"\d+(\.\d+)?", "pi 3.", Some((false, 3..5))),
        (r"\d+(\.\d+)?", "pi 3.x", Some((true, 3..4))),
        ("foo(?!bar)", "foob", Some((false, 0..4))),
        (r"a\b", "a", Some((false, 0..1))),
        ("abc", "xabc", Some((true, 1..4))),
        ("abc", "xab", Some((false, 1..3))),
        ("abc", "xyz", None),
        ("a|ab", "a", Some((true, 0..1))),
        ("ab|a", "a", Some((false, 0..1))),
        (r"(o)\1", "oo", Some((true, 0..2))),
        ("x*", "", Some((false, 0..0))),
        ("$", "ab", Some((false, 2..2))),
    ] {
        for (name, tuning) in stdrex::testing::Tuning::all() {
            let regex = Regex::with_options(pattern, &Options::new().tuning(tuning)).unwrap();
            let found = regex.find_partial_hard(text).unwrap().map(|found| match found {
                Partial::Complete(groups) => (true, groups.whole().range()),
                Partial::Incomplete(tail) => (false, tail.range()),
            });
            assert_eq!(found, expected, "{pattern} on {text}, {name}");
        }
    }
}
