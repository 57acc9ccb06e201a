//! Holds random sets against a loop over their members.

use std::ops::Range;
use std::sync::Arc;

use stdrex::testing::Tuning;
use stdrex::{Captures, Error, Grammar, MatchFlags, Regex, RegexSet, Subject, Unit};

use super::compare::{Operation, options_of, shown};
use super::generate::{Choices, Generator, Tally};
use super::pattern::Pattern;
use super::text::Encoding;

/// Under the second the sieve takes every text, and under the third it runs out of room.
const TUNINGS: [&str; 4] = ["default", "skipping dfa", "cramped", "no bounds"];

/// These keep a question quick. One that runs out of its budget is dropped.
const WORK_BUDGET: u64 = 20_000;
const LONGEST_TEXT: usize = 400;

/// A member's index, and its groups.
type Winner = Option<(usize, Vec<Option<Range<usize>>>)>;

#[derive(Debug, PartialEq)]
pub struct Answers {
    pub any: bool,
    pub matching: Vec<usize>,
    pub matching_whole: Vec<usize>,
    pub first: Winner,
    pub first_whole: Winner,
    pub leftmost: Winner,
}

fn winner<U: Unit>(found: Option<&(usize, Captures<U>)>) -> Winner {
    found.map(|(index, groups)| (*index, groups.iter().map(|group| Some(group?.range())).collect()))
}

pub fn ask_set<U: Unit>(set: &RegexSet<U>, subject: Subject<U>) -> Result<Answers, Error> {
    Ok(Answers {
        any: set.is_match(subject)?,
        matching: set.matching(subject)?,
        matching_whole: set.matching_whole(subject)?,
        first: winner(set.first(subject)?.as_ref()),
        first_whole: winner(set.first_whole(subject)?.as_ref()),
        leftmost: winner(set.leftmost(subject)?.as_ref()),
    })
}

pub fn ask_members<U: Unit>(set: &RegexSet<U>, subject: Subject<U>) -> Result<Answers, Error> {
    let (mut anywhere, mut whole) = (Vec::new(), Vec::new());
    for index in 0..set.len() {
        anywhere.extend(set[index].captures(subject)?.map(|groups| (index, groups)));
        whole.extend(set[index].whole_captures(subject)?.map(|groups| (index, groups)));
    }
    Ok(Answers {
        any: !anywhere.is_empty(),
        matching: anywhere.iter().map(|found| found.0).collect(),
        matching_whole: whole.iter().map(|found| found.0).collect(),
        first: winner(anywhere.first()),
        first_whole: winner(whole.first()),
        leftmost: winner(anywhere.iter().min_by_key(|found| found.1.whole().start())),
    })
}

/// Checks one random set on several subjects.
pub fn check_set(choices: &mut dyn Choices, tally: &mut Tally) {
    match choices.below(4) {
        0 | 1 => check_in::<u8>(choices, tally),
        2 => check_in::<u16>(choices, tally),
        _ => check_in::<u32>(choices, tally),
    }
}

#[derive(Default)]
struct Case<U: Unit> {
    members: Vec<Arc<Regex<U>>>,
    descriptions: Vec<String>,
    subjects: Vec<(Vec<U>, MatchFlags)>,
}

fn check_in<U: Encoding>(choices: &mut dyn Choices, tally: &mut Tally) {
    let mut tunings = Tuning::all();
    tunings.retain(|(name, _)| TUNINGS.contains(name));
    let (name, tuning) = tunings[choices.below(TUNINGS.len())];
    let mut case = Case::<U>::default();
    for _ in 0..=choices.below(4) {
        case.add_family(&mut Generator::new::<U>(choices), tuning);
    }
    let set = RegexSet::new(case.members).unwrap();
    for (own, flags) in &case.subjects {
        let other = &case.subjects[choices.below(case.subjects.len())].0;
        let text = if choices.below(4) == 3 { [&other[..], own].concat() } else { own.clone() };
        let start = if choices.below(5) == 4 { choices.below(text.len().min(9) + 1) } else { 0 };
        let subject = Subject::new(&text).start_at(start).flags(*flags);
        tally.asked += 1;
        let (Ok(expected), Ok(given)) = (ask_members(&set, subject), ask_set(&set, subject)) else {
            continue;
        };
        tally.answered += 1;
        tally.matched += usize::from(expected.any);
        let (members, bits, text) =
            (case.descriptions.join("\n"), 8 * size_of::<U>(), shown(&text));
        assert_eq!(
            given, expected,
            "{name}:\n{members}\nfrom {start} with {flags:?} in u{bits} \"{text}\""
        );
    }
}

impl<U: Encoding> Case<U> {
    /// Adds members with the same modes and letters, some of which begin alike.
    fn add_family(&mut self, generator: &mut Generator, tuning: Tuning) {
        let mut pieces = vec![generator.pattern()];
        for _ in 0..generator.pick(&[1, 2, 5]) {
            let pattern = Pattern::Sequence(pieces);
            self.add_member(&pattern, generator, tuning);
            for operation in [Operation::Whole, Operation::Search] {
                let mut text = generator.subject(&pattern, operation);
                text.truncate(LONGEST_TEXT);
                self.subjects.push((text, generator.flags()));
            }
            let Pattern::Sequence(kept) = pattern else { unreachable!() };
            pieces = kept;
            pieces.truncate(generator.pick(&[0, 1, 2]));
            pieces.push(generator.pattern());
        }
    }

    /// A pattern that its grammar refuses, or that has lost a group, is left out.
    fn add_member(&mut self, pattern: &Pattern, generator: &mut Generator, tuning: Tuning) {
        let modes = generator.modes;
        let posix =
            generator.chance(20).then(|| generator.pick(&[Grammar::Extended, Grammar::Basic]));
        let options = options_of(modes)
            .grammar(posix.unwrap_or_default())
            .tuning(tuning)
            .work_budget(WORK_BUDGET);
        let source =
            U::encode_as(&pattern.to_string(), modes.unicode).expect("characters that fit");
        if let Ok(regex) = Regex::with_options(source, &options) {
            self.members.push(Arc::new(regex));
            self.descriptions.push(format!("{pattern} with {modes:?} in {posix:?}"));
        }
    }
}
