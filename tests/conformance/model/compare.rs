//! Holds the library, under every tuning, against the reference matcher.

use std::cell::Cell;
use std::fmt::Debug;

use stdrex::testing::Tuning;
use stdrex::{Captures, Error, ErrorKind, MatchFlags, Options, Partial, Regex, Subject, Unit};

use super::matcher::{Groups, Matcher};
use super::pattern::{Modes, Pattern};
use super::text::Encoding;

/// The reference is exponential; a question that takes it longer than this is dropped.
const REFERENCE_STEPS: usize = 200_000;

/// Room for the reference to recurse once for each of its steps.
const REFERENCE_STACK: usize = 1 << 29;

pub fn with_large_stack<R: Send>(body: impl FnOnce() -> R + Send) -> R {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(REFERENCE_STACK);
        let joined = thread.spawn_scoped(scope, body).unwrap().join();
        joined.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Search,
    Whole,
    Iterate,
}

pub struct Question<'t, U> {
    pub text: &'t [U],
    /// In characters; past the end means the end.
    pub start: usize,
    pub flags: MatchFlags,
    pub operation: Operation,
}

pub fn options_of(modes: Modes) -> Options {
    let Modes { icase, multiline, dotall, unicode, perl } = modes;
    Options::new()
        .icase(icase)
        .multiline(multiline)
        .dotall(dotall)
        .unicode(unicode)
        .perl_syntax(perl)
}

/// One pattern, compiled once for each tuning and then reused, as programs reuse theirs.
pub struct Contest<'p, U: Unit> {
    pattern: &'p Pattern,
    modes: Modes,
    regexes: Vec<(&'static str, Regex<U>)>,
}

impl<'p, U: Encoding> Contest<'p, U> {
    pub fn new(pattern: &'p Pattern, modes: Modes) -> Self {
        let options = options_of(modes);
        let source =
            U::encode_as(&pattern.to_string(), modes.unicode).expect("characters that fit");
        let compile = |(name, tuning)| {
            let regex = Regex::with_options(&source, &options.clone().tuning(tuning));
            (name, regex.unwrap_or_else(|error| panic!("{pattern} with {modes:?}: {error}")))
        };
        Self { pattern, modes, regexes: Tuning::all().into_iter().map(compile).collect() }
    }

    /// Panics if any tuning gives another answer than the reference. Returns how many matches there
    /// are, or nothing if the reference gave up.
    pub fn check(&self, question: &Question<U>) -> Option<usize> {
        let (start, expected) = self.reference(question)?;
        let subject = Subject::new(question.text).start_at(start).flags(question.flags);
        let mut first_partial = None;
        for (tuning, regex) in &self.regexes {
            let verdict =
                self.disagreement(regex, subject, question, &expected, &mut first_partial);
            let disagreement = match verdict {
                Err(error) if error.kind() == ErrorKind::Complexity => continue,
                other => other.unwrap(),
            };
            if let Some(disagreement) = disagreement {
                let (Self { pattern, modes, .. }, Question { flags, operation, .. }) =
                    (self, question);
                let (bits, text) = (8 * size_of::<U>(), shown(question.text));
                panic!(
                    "{tuning}: {disagreement}\n{operation:?} of {pattern} with {modes:?}\n\
                     from {start} with {flags:?} in u{bits} \"{text}\""
                );
            }
        }
        Some(expected.len())
    }

    /// Asks in each way that the interface offers, since each may take another engine.
    fn disagreement(
        &self,
        regex: &Regex<U>,
        subject: Subject<U>,
        question: &Question<U>,
        expected: &[Groups],
        first_partial: &mut Option<Option<usize>>,
    ) -> Result<Option<String>, Error> {
        let span = |found: stdrex::Match<U>| Some((found.start(), found.end()));
        let wholes: Groups = expected.iter().map(|groups| groups[0]).collect();
        let is_match = !expected.is_empty();
        Ok(match question.operation {
            Operation::Whole => differ(
                "groups",
                &listed(regex.whole_captures(subject)?)[..],
                expected,
            )
            .or(differ("is_match", &regex.is_whole_match(subject)?, &is_match)),
            Operation::Iterate => {
                let all = regex.captures_iter(subject).collect::<Result<Vec<_>, _>>()?;
                let spans = regex.find_iter(subject).map(|found| found.map(span));
                differ("groups", &listed(all)[..], expected).or(differ(
                    "spans",
                    &spans.collect::<Result<_, _>>()?,
                    &wholes,
                ))
            }
            Operation::Search => {
                // The reference knows no partial match, so the tunings are held against each other.
                // A lookahead may want more text in an attempt that a shortcut knows to be doomed.
                let partial = match regex.find_partial(subject)? {
                    Some(Partial::Incomplete(tail)) if !self.pattern.has_lookaround() => {
                        Some(tail.start())
                    }
                    _ => None,
                };
                differ("groups", &listed(regex.captures(subject)?)[..], expected)
                    .or(differ("span", &regex.find(subject)?.map(span), &wholes.first().copied()))
                    .or(differ("is_match", &regex.is_match(subject)?, &is_match))
                    .or(differ("partial", &partial, first_partial.get_or_insert(partial)))
            }
        })
    }

    /// The start and the matches, in units.
    fn reference(&self, question: &Question<U>) -> Option<(usize, Vec<Groups>)> {
        let &Question { text, flags, .. } = question;
        let (input, lengths): (Vec<u32>, Vec<usize>) = if self.modes.unicode {
            U::decode(text).into_iter().unzip()
        } else {
            text.iter().map(|&unit| (unit.into(), 1)).unzip()
        };
        let mut offsets = vec![0];
        lengths.iter().for_each(|len| offsets.push(offsets[offsets.len() - 1] + len));

        let (pattern, modes, steps_left) = (self.pattern, self.modes, Cell::new(REFERENCE_STEPS));
        let matcher = Matcher { pattern, modes, input: &input, flags, steps_left };
        let start = question.start.min(input.len());
        let first = matcher.search(start, flags, question.operation == Operation::Whole);
        let mut matches: Vec<Groups> = match question.operation {
            Operation::Iterate => {
                std::iter::successors(first, |last| next(&matcher, last)).collect()
            }
            _ => first.into_iter().collect(),
        };
        for (start, end) in matches.iter_mut().flatten().flatten() {
            (*start, *end) = (offsets[*start], offsets[*end]);
        }
        (matcher.steps_left.get() > 0).then(|| (offsets[start], matches))
    }
}

/// [re.regiter.incr].
fn next(matcher: &Matcher, last: &Groups) -> Option<Groups> {
    let ((start, end), flags) = (last[0]?, matcher.flags);
    if start != end {
        return matcher.search(end, flags, false);
    }
    if end == matcher.input.len() {
        return None;
    }
    let longer = matcher.search(end, flags | MatchFlags::NOT_NULL | MatchFlags::CONTINUOUS, false);
    longer.or_else(|| matcher.search(end + 1, flags, false))
}

fn listed<'a, U: Unit>(matches: impl IntoIterator<Item = Captures<'a, 'a, U>>) -> Vec<Groups> {
    let spans = |groups: Captures<U>| {
        groups.iter().map(|group| group.map(|group| (group.start(), group.end()))).collect()
    };
    matches.into_iter().map(spans).collect()
}

fn differ<T: Debug + PartialEq + ?Sized>(what: &str, got: &T, expected: &T) -> Option<String> {
    (got != expected).then(|| format!("{what} {got:?}, expected {expected:?}"))
}

pub fn shown<U: Unit>(text: &[U]) -> String {
    let unit = |&unit: &U| match unit.into() {
        ascii @ 0x20..0x7F => char::from(ascii as u8).to_string(),
        other => format!("\\u{{{other:x}}}"),
    };
    text.iter().map(unit).collect()
}
