//! Counts that are merged, kept in a counter or cut to the text's length give the answers of those
//! that are written out.

use stdrex::testing::Tuning;
use stdrex::{Grammar, Options, Regex};

const BODIES: [&str; 9] =
    ["a?", "a{1,3}", "a{2,3}", "a{2}", "(a|ab)", "(a?)(b?)", "((a)|b)*", "(|a)", "(a{1,2}b?){2}"];
const COUNTS: [&str; 7] = ["{2}", "{0,3}", "{1,2}", "{2,}", "{7}", "{6,9}", "{0,12}"];

#[test]
fn every_body_under_every_count() {
    let texts = ["", "a", "aaaa", "aaaaac", "abab", "bbaabc", "aabaabaabaabaabc"];
    let extended = Options::new().grammar(Grammar::Extended);
    let forms = [("(?:", "", Options::new()), ("(?:", "?", Options::new()), ("(", "", extended)];
    for (open, laziness, options) in forms {
        for (body, count) in BODIES.iter().flat_map(|body| COUNTS.map(|count| (body, count))) {
            let pattern = format!("{open}{body}){count}{laziness}(c|$)?");
            let answers = |tuning| {
                let regex = Regex::with_options(&pattern, &options.clone().tuning(tuning)).unwrap();
                texts.map(|text| {
                    format!(
                        "{:?}",
                        (
                            regex.captures(text),
                            regex.whole_captures(text),
                            regex.find_partial(text)
                        )
                    )
                })
            };
            let plain = answers(Tuning::plain());
            for (name, tuning) in Tuning::all() {
                assert_eq!(answers(tuning), plain, "{pattern}, {name}");
            }
        }
    }
}
