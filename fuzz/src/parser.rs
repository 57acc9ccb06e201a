//! Any text as a pattern: it is refused with a place, or two tunings agree on what it matches.
//!
//! The input is two bytes of choices, the pattern, a `0xFE`, and the subject.

use std::ops::Range;

use stdrex::testing::Tuning;
use stdrex::{ClassicTraits, Error, ErrorKind, Grammar, Options, Regex, Traits, escape_for};

use crate::model::text::Encoding;

const SEPARATOR: u8 = 0xFE;

/// Keeps patterns with backreferences quick.
const WORK_BUDGET: u64 = 100_000;

/// Iterating can be quadratic.
const MOST_MATCHES: usize = 8;

pub fn check(grammar: Grammar, data: &[u8]) {
    check_with(grammar, Options::new().grammar(grammar), data);
}

/// A byte before the others says whether to add `unicode_words`.
pub fn check_perl(data: &[u8]) {
    let [words, rest @ ..] = data else { return };
    let options = Options::new().perl_syntax(true).unicode_words(words % 8 == 1);
    check_with(Grammar::EcmaScript, options, rest);
}

fn check_with(grammar: Grammar, options: Options, data: &[u8]) {
    let [switches, choice, rest @ ..] = data else { return };
    let mut parts = rest.splitn(2, |&byte| byte == SEPARATOR);
    let pattern = parts.next().unwrap_or_default();
    let subject = parts.next().unwrap_or(pattern);

    let setters = [
        Options::icase,
        Options::nosubs,
        Options::collate,
        Options::multiline,
        Options::dotall,
        Options::unicode,
        Options::unicode_sets,
        |options: Options, on| {
            options.traits(if on { Traits::new(ClassicTraits) } else { Traits::default() })
        },
    ];
    let options = options.work_budget(WORK_BUDGET);
    let options =
        (0..).zip(setters).fold(options, |all, (bit, set)| set(all, switches >> bit & 1 != 0));
    let tunings = Tuning::all();
    let (_, tuning) = tunings[usize::from(choice / 4) % tunings.len()];
    let both = [options.clone(), options.tuning(tuning)];
    match choice % 4 {
        0 | 1 => check_units(grammar, &both, pattern, subject),
        2 => check_units::<u16>(grammar, &both, &widened(pattern), &widened(subject)),
        _ => check_units::<u32>(grammar, &both, &widened(pattern), &widened(subject)),
    }
}

/// Ill-formed bytes become ill-formed units.
fn widened<U: Encoding>(bytes: &[u8]) -> Vec<U> {
    let ill_formed = |&byte: &u8| U::ILL_FORMED[usize::from(byte) % U::ILL_FORMED.len()];
    let chunks = bytes.utf8_chunks().flat_map(|chunk| {
        U::encode(chunk.valid())
            .into_iter()
            .chain(chunk.invalid().iter().flat_map(ill_formed).copied())
    });
    chunks.collect()
}

fn check_units<U: Encoding>(grammar: Grammar, both: &[Options; 2], pattern: &[U], subject: &[U]) {
    let literal = Regex::with_options(escape_for(pattern, grammar).unwrap(), &both[0]).unwrap();
    assert_eq!(literal.is_whole_match(pattern), Ok(true), "escaped text matches itself");

    let regex = match Regex::with_options(pattern, &both[0]) {
        Ok(regex) => regex,
        Err(error) if error.kind() == ErrorKind::Space => return,
        Err(error) => return assert!(error.offset().unwrap() < pattern.len(), "{error}"),
    };
    let other = Regex::with_options(pattern, &both[1]).unwrap();
    match (answers(&regex, subject), answers(&other, subject)) {
        (Ok(first), Ok(second)) => assert_eq!(first, second, "{:?}", both[1]),
        (Err(error), _) | (_, Err(error)) => assert_eq!(error.kind(), ErrorKind::Complexity),
    }
}

type Groups = Vec<Option<Range<usize>>>;

fn answers<U: Encoding>(regex: &Regex<U>, subject: &[U]) -> Result<Vec<Groups>, Error> {
    let whole = regex.whole_captures(subject).transpose();
    let all = regex.captures_iter(subject).take(MOST_MATCHES).chain(whole);
    all.map(|groups| Ok(groups?.iter().map(|group| Some(group?.range())).collect())).collect()
}
