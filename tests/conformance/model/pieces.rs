//! Holds streams, hard partial matches and whole replaces against an iteration of the whole text.

use std::ops::Range;

use stdrex::testing::Tuning;
use stdrex::{Captures, Error, ErrorKind, Options, Partial, Regex};

use super::compare::{Operation, options_of, shown};
use super::generate::{Choices, Generator};
use super::text::Encoding;

type Groups = Vec<Option<Range<usize>>>;

const SUBJECTS_PER_PATTERN: usize = 3;

/// Checks one random pattern, and returns how many matches its subjects had.
pub fn check_one(choices: &mut dyn Choices) -> usize {
    fn check_in<U: Encoding>(choices: &mut dyn Choices) -> usize {
        let mut generator = Generator::new::<U>(choices);
        let (pattern, modes) = (generator.pattern(), generator.modes);
        let texts =
            [(); SUBJECTS_PER_PATTERN].map(|()| generator.subject(&pattern, Operation::Iterate));
        let source =
            U::encode_as(&pattern.to_string(), modes.unicode).expect("characters that fit");
        check(choices, &source, &options_of(modes), &texts)
    }
    match choices.below(4) {
        0 | 1 => check_in::<u8>(choices),
        2 => check_in::<u16>(choices),
        _ => check_in::<u32>(choices),
    }
}

pub fn check<U: Encoding>(
    choices: &mut dyn Choices,
    pattern: &[U],
    options: &Options,
    texts: &[Vec<U>],
) -> usize {
    let compile = |tuning| Regex::with_options(pattern, &options.clone().tuning(tuning)).unwrap();
    let (plain, mut matches) = (compile(Tuning::plain()), 0);
    let wholes: Vec<Result<Vec<_>, _>> = texts
        .iter()
        .map(|text| {
            plain.captures_iter(text).map(|found| Ok::<_, Error>(groups(&found?, 0))).collect()
        })
        .collect();
    for (name, tuning) in Tuning::all() {
        let regex = compile(tuning);
        for (text, whole) in texts.iter().zip(&wholes) {
            let Ok(whole) = whole else { continue };
            let longest = [1, 2, 7, 150, 400][choices.below(5)];
            let mut cuts = vec![0];
            while let Some(&last) = cuts.last().filter(|&&last| last < text.len()) {
                cuts.push(text.len().min(last + 1 + choices.below(longest)));
            }
            let cut = cuts[choices.below(cuts.len())];
            match disagreement(&regex, &plain, text, &cuts, cut, whole) {
                Err(error) => assert_eq!(error.kind(), ErrorKind::Complexity),
                Ok(None) => matches += whole.len(),
                Ok(Some(what)) => panic!(
                    "{name}: {what}, where the whole has {whole:?}\n{:?} with {options:?}\n\
                     on {:?} cut at {cut} and {cuts:?}",
                    shown(pattern),
                    shown(text),
                ),
            }
        }
    }
    matches
}

fn disagreement<U: Encoding>(
    regex: &Regex<U>,
    plain: &Regex<U>,
    text: &[U],
    cuts: &[usize],
    cut: usize,
    whole: &[Groups],
) -> Result<Option<String>, Error> {
    let mut replaced = Vec::new();
    regex.replace_with(text, |found| {
        replaced.push(groups(found, 0));
        []
    })?;
    if replaced != whole {
        return Ok(Some(format!("a replace finds {replaced:?}")));
    }

    let (mut stream, mut streamed, mut by_cut) = (regex.stream()?, Vec::new(), 0);
    let place =
        |found: &Captures<U>, offset| groups(found, offset as usize - found.whole().start());
    for piece in cuts.windows(2) {
        stream
            .feed(&text[piece[0]..piece[1]], |found, offset| streamed.push(place(found, offset)))?;
        by_cut = if piece[1] == cut { streamed.len() } else { by_cut };
    }
    stream.finish(|found, offset| streamed.push(place(found, offset)))?;
    if streamed != whole {
        return Ok(Some(format!("a stream finds {streamed:?}")));
    }
    let head = &text[..cut];
    if cut > 0
        && by_cut == 0
        && matches!(plain.find_partial_hard(head)?, Some(Partial::Complete(_)))
    {
        return Ok(Some("a stream holds back a certain match".into()));
    }

    // Whatever follows the cut, nothing starts before the place that a hard partial match names.
    let first = whole.first().and_then(|groups| groups[0].clone());
    let hard = regex.find_partial_hard(head)?;
    let is_right = match &hard {
        Some(Partial::Complete(found)) => whole.first() == Some(&groups(found, 0)),
        Some(Partial::Incomplete(tail)) => {
            tail.end() == cut && first.is_none_or(|first| first.start >= tail.start())
        }
        None => first.is_none_or(|first| first.start >= cut),
    };
    Ok((!is_right).then(|| format!("a hard partial match gives {hard:?}")))
}

fn groups<U: Encoding>(found: &Captures<U>, base: usize) -> Groups {
    found.iter().map(|group| group.map(|group| base + group.start()..base + group.end())).collect()
}
