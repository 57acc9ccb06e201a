//! The library against the standards: recorded answers, a reference matcher, and the rules of the
//! grammars and of the traits. Whatever matches is run under every tuning of the engines.

mod counts;
mod escape;
mod exhaustive;
mod model;
mod perl;
mod random;
mod replay;
mod savings;
mod seeded;
mod sets;
mod shortcuts;
mod streams;
mod syntax;
mod traits;
mod unicode;

use model::text::Encoding;
use stdrex::{Error, Options, Regex};

/// How much further than usual the exhaustive and random tests go: `STDREX_TEST_DEPTH`, or 0.
fn extra_depth() -> usize {
    std::env::var("STDREX_TEST_DEPTH").map_or(0, |depth| depth.parse().expect("a number"))
}

/// The text of every match of `pattern` in `subject`, both encoded as UTF in units of type `U`.
#[track_caller]
fn matches<U: Encoding>(pattern: &str, options: &Options, subject: &str) -> Vec<String> {
    let (regex, subject) = (compile::<U>(pattern, options).unwrap(), U::encode(subject));
    let text_of =
        |units| U::decode(units).iter().filter_map(|&(ch, _)| char::from_u32(ch)).collect();
    regex.find_iter(&subject).map(|found| text_of(found.unwrap().units())).collect()
}

fn compile<U: Encoding>(pattern: &str, options: &Options) -> Result<Regex<U>, Error> {
    Regex::with_options(U::encode(pattern), options)
}
