//! One test for each guarantee and limit of docs/guarantees.md.

mod allocator;
mod budget;
mod callers_limits;
mod cost;
mod limits;
mod linear;
mod memory;
mod sets;
mod stack;
mod threads;

use std::ops::Range;

use stdrex::testing::Tuning;
use stdrex::{Grammar, Options, Regex};

fn extended() -> Options {
    Options::new().grammar(Grammar::Extended)
}

#[track_caller]
fn compile(pattern: &str, options: &Options) -> Regex {
    Regex::with_options(pattern, options).unwrap_or_else(|error| panic!("{pattern:.60}: {error}"))
}

/// The pattern under each tuning, the default included.
fn on_every_engine(
    pattern: &str,
    options: &Options,
) -> impl Iterator<Item = (&'static str, Regex)> {
    let tuned = |tuning| compile(pattern, &options.clone().tuning(tuning));
    Tuning::all().into_iter().map(move |(name, tuning)| (name, tuned(tuning)))
}

/// Where the first match lies, after checking that every way of asking agrees.
#[track_caller]
fn search(regex: &Regex, text: &str) -> Option<Range<usize>> {
    let found = regex.captures(text).unwrap().map(|groups| groups.whole().range());
    assert_eq!(regex.find(text).unwrap().map(|whole| whole.range()), found);
    assert_eq!(regex.is_match(text), Ok(found.is_some()));
    found
}

fn nested(open: &str, inner: &str, close: &str, depth: usize) -> String {
    [open.repeat(depth), inner.into(), close.repeat(depth)].concat()
}

/// Distinct words of five letters.
fn words(count: usize) -> Vec<String> {
    let word = |number: usize| {
        let scattered = number * 7919 % 26usize.pow(5);
        (0..5).map(|place| char::from(b'a' + (scattered / 26usize.pow(place) % 26) as u8)).collect()
    };
    (0..count).map(word).collect()
}

/// `a` and `b` in no pattern, which drives a DFA through many states.
fn coin_flips(len: usize) -> String {
    let mut rng = fastrand::Rng::with_seed(6);
    (0..len).map(|_| if rng.bool() { 'a' } else { 'b' }).collect()
}
