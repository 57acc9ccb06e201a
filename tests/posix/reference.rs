//! A slow matcher written from POSIX's definition (Base Definitions, 9.1 and 9.3.6): it lists
//! every parse, and picks the one whose subpatterns, read from left to right, are the longest.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::ops::Range;

use crate::pattern::Pattern;

pub type Groups = Vec<Option<Range<usize>>>;

/// "A null string shall be considered to be longer than no match at all."
const ABSENT: isize = -1;
/// A repeat matches the null string only if it must.
const NEEDLESSLY_EMPTY: isize = -2;
/// A case with more partial parses than this is given up.
const MAX_PARSES: usize = 1500;

#[derive(Clone, Copy, Debug, Default)]
pub struct Conditions {
    pub start: usize,
    pub not_bol: bool,
    pub not_eol: bool,
    pub not_null: bool,
    pub continuous: bool,
    pub whole: bool,
}

pub struct TooManyParses;

#[derive(Clone)]
struct Parse {
    at: usize,
    groups: Groups,
    /// The length of each subpattern, by its path from the root.
    lengths: BTreeMap<Vec<usize>, isize>,
}

impl Parse {
    fn rank(&self, other: &Self) -> Ordering {
        let length = |parse: &Self, path| parse.lengths.get(path).copied().unwrap_or(ABSENT);
        let paths = self.lengths.keys().chain(other.lengths.keys());
        let first = paths.filter(|&path| length(self, path) != length(other, path)).min();
        first.map_or(Ordering::Equal, |path| length(self, path).cmp(&length(other, path)))
    }
}

pub fn search(
    pattern: &Pattern,
    group_count: usize,
    text: &[u8],
    conditions: Conditions,
) -> Result<Option<Groups>, TooManyParses> {
    let mut matcher = Matcher { text, conditions, parses: 0 };
    let anchored = conditions.continuous || conditions.whole;
    for start in conditions.start..=if anchored { conditions.start } else { text.len() } {
        let groups = vec![None; group_count + 1];
        let mut parses =
            matcher.extend(pattern, &[], Parse { at: start, groups, lengths: BTreeMap::new() })?;
        parses.retain(|parse| !conditions.not_null || parse.at > start);
        parses.retain(|parse| !conditions.whole || parse.at == text.len());
        if let Some(mut best) = parses.into_iter().max_by(Parse::rank) {
            best.groups[0] = Some(start..best.at);
            return Ok(Some(best.groups));
        }
    }
    Ok(None)
}

type Parses = Result<Vec<Parse>, TooManyParses>;

struct Matcher<'t> {
    text: &'t [u8],
    conditions: Conditions,
    parses: usize,
}

impl Matcher<'_> {
    /// Every way to go on from `parse` through `pattern`, which stands at `path`.
    fn extend(&mut self, pattern: &Pattern, path: &[usize], mut parse: Parse) -> Parses {
        self.parses += 1;
        if self.parses > MAX_PARSES {
            return Err(TooManyParses);
        }
        let (start, rest) = (parse.at, &self.text[parse.at..]);
        let child = |index| [path, &[index]].concat();
        let step = |parse, len: Option<usize>| {
            Vec::from_iter(len.map(|len| Parse { at: start + len, ..parse }))
        };
        let mut parses = match pattern {
            Pattern::Class(members) => {
                step(parse, rest.first().filter(|ch| members.as_bytes().contains(ch)).map(|_| 1))
            }
            Pattern::Start => step(parse, (start == 0 && !self.conditions.not_bol).then_some(0)),
            Pattern::End => step(parse, (rest.is_empty() && !self.conditions.not_eol).then_some(0)),
            Pattern::Backref(group) => {
                let captured = parse.groups[*group].clone().map(|range| &self.text[range]);
                step(parse, captured.filter(|captured| rest.starts_with(captured)).map(<[u8]>::len))
            }
            Pattern::Sequence(items) => {
                items.iter().enumerate().try_fold(vec![parse], |parses, (index, item)| {
                    self.extend_all(item, &child(index), parses)
                })?
            }
            Pattern::Choice(items) => {
                let branches = items.iter().enumerate();
                let each =
                    branches.map(|(index, item)| self.extend(item, &child(index), parse.clone()));
                each.collect::<Result<Vec<_>, _>>()?.concat()
            }
            Pattern::Repeat { body, min, max } => self.repeat(body, *min, *max, path, parse)?,
            Pattern::Group { body, number, last } => {
                // A group is reported within the last match of the group that holds it.
                parse.groups[*number..=*last].fill(None);
                let mut parses = self.extend(body, &child(0), parse)?;
                parses.iter_mut().for_each(|parse| parse.groups[*number] = Some(start..parse.at));
                parses
            }
        };
        for parse in &mut parses {
            parse.lengths.insert(path.to_vec(), (parse.at - start) as isize);
        }
        Ok(parses)
    }

    fn extend_all(&mut self, pattern: &Pattern, path: &[usize], parses: Vec<Parse>) -> Parses {
        let each = parses.into_iter().map(|parse| self.extend(pattern, path, parse));
        Ok(each.collect::<Result<Vec<_>, _>>()?.concat())
    }

    /// Once there are enough iterations, an empty one is the last.
    fn repeat(
        &mut self,
        body: &Pattern,
        min: usize,
        max: Option<usize>,
        path: &[usize],
        parse: Parse,
    ) -> Parses {
        let mut complete = if min == 0 { vec![parse.clone()] } else { Vec::new() };
        let (mut going, mut count) = (vec![parse], 0);
        while !going.is_empty() && Some(count) != max {
            count += 1;
            let iteration = [path, &[count]].concat();
            going = self.extend_all(body, &iteration, going)?;
            if count >= min {
                for parse in going.iter_mut().filter(|_| count > min.max(1)) {
                    let length = parse.lengths.get_mut(&iteration).filter(|length| **length == 0);
                    length.into_iter().for_each(|length| *length = NEEDLESSLY_EMPTY);
                }
                complete.extend(going.iter().cloned());
                going.retain(|parse| parse.lengths[&iteration] > 0);
            }
        }
        Ok(complete)
    }
}
