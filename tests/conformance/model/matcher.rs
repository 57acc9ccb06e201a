//! ECMA-262, 22.2.2 "Pattern Semantics", step by step: matchers that call continuations, over a
//! list of characters. To it are added only C++'s match flags, what `perl_syntax` changes, and a
//! limit on steps.

use std::cell::Cell;

use stdrex::MatchFlags;

use super::pattern::{Member, Modes, Pattern};

/// The start and end of each group, the whole match first.
pub type Groups = Vec<Option<(usize, usize)>>;

/// The characters outside ASCII that the generator uses and that have other cases.
const CASES: [&str; 6] = ["kK\u{212A}", "sSſ", "éÉ", "яЯ", "šŠ", "𐐀𐐨"];

/// The specification's MatchState.
#[derive(Clone)]
struct State {
    end: usize,
    captures: Groups,
}

type Continuation<'a> = &'a dyn Fn(&State) -> Option<State>;

/// What the specification fixes when it compiles a subpattern.
#[derive(Clone, Copy)]
struct Place {
    modes: Modes,
    backward: bool,
    groups_before: usize,
}

impl Place {
    fn after(self, patterns: &[Pattern]) -> Self {
        let groups: usize = patterns.iter().map(Pattern::group_count).sum();
        Self { groups_before: self.groups_before + groups, ..self }
    }
}

pub struct Matcher<'a> {
    pub pattern: &'a Pattern,
    pub modes: Modes,
    pub input: &'a [u32],
    pub flags: MatchFlags,
    /// At zero every match fails, and the answers mean nothing.
    pub steps_left: Cell<usize>,
}

impl Matcher<'_> {
    /// RegExpBuiltinExec. `whole` asks for a match of all the rest of the input.
    pub fn search(&self, from: usize, flags: MatchFlags, whole: bool) -> Option<Groups> {
        let is_anchored = whole || flags.contains(MatchFlags::CONTINUOUS);
        let last_start = if is_anchored { from } else { self.input.len() };
        let place = Place { modes: self.modes, backward: false, groups_before: 0 };
        (from..=last_start).find_map(|start| {
            let accept = |y: &State| {
                let is_refused = whole && y.end != self.input.len()
                    || flags.contains(MatchFlags::NOT_NULL) && y.end == start;
                (!is_refused).then(|| y.clone())
            };
            let x = State { end: start, captures: vec![None; self.pattern.group_count() + 1] };
            let mut y = self.run(self.pattern, place, &x, &accept)?;
            y.captures[0] = Some((y.captures[0].map_or(start, |reset| reset.0), y.end));
            Some(y.captures)
        })
    }

    fn run(&self, pattern: &Pattern, place: Place, x: &State, c: Continuation) -> Option<State> {
        self.steps_left.set(self.steps_left.get().checked_sub(1)?);
        match pattern {
            Pattern::Char(_) | Pattern::Dot | Pattern::Class { .. } => {
                let (range, end) = self.next_chars(1, place, x)?;
                accepts(pattern, range[0], place.modes).then(|| c(&State { end, ..x.clone() }))?
            }
            Pattern::Sequence(terms) => self.sequence(terms, place, x, c),
            Pattern::Choice(branches) => (0..branches.len())
                .find_map(|i| self.run(&branches[i], place.after(&branches[..i]), x, c)),
            Pattern::Repeat { body, min, max, greedy } => {
                self.repeat(body, (*min, *max, *greedy), place, x, c)
            }
            Pattern::Group(body) => {
                let index = place.groups_before + 1;
                self.run(body, Place { groups_before: index, ..place }, x, &|y| {
                    let mut z = y.clone();
                    z.captures[index] = Some((x.end.min(y.end), x.end.max(y.end)));
                    c(&z)
                })
            }
            Pattern::Look { body, behind, negated } => {
                match self.run(body, Place { backward: *behind, ..place }, x, &|y| Some(y.clone()))
                {
                    Some(y) if !negated => c(&State { end: x.end, captures: y.captures }),
                    None if *negated => c(x),
                    _ => None,
                }
            }
            Pattern::Atomic(body) => c(&self.run(body, place, x, &|y| Some(y.clone()))?),
            Pattern::ResetStart => {
                let mut y = x.clone();
                y.captures[0] = Some((x.end, x.end));
                c(&y)
            }
            Pattern::Modified { body, letter, on } => {
                let mut modes = place.modes;
                match letter {
                    'i' => modes.icase = *on,
                    'm' => modes.multiline = *on,
                    _ => modes.dotall = *on,
                }
                self.run(body, Place { modes, ..place }, x, c)
            }
            Pattern::Backref(group) => {
                let Some((start, end)) = x.captures[*group] else {
                    return (!place.modes.perl).then(|| c(x))?;
                };
                let (found, after) = self.next_chars(end - start, place, x)?;
                let mut pairs = self.input[start..end].iter().zip(found);
                let is_equal = pairs.all(|(&a, &b)| any_case(a, place.modes, |case| case == b));
                is_equal.then(|| c(&State { end: after, ..x.clone() }))?
            }
            _ => self.holds(pattern, x.end, place.modes).then(|| c(x))?,
        }
    }

    /// The next characters in the direction of matching, and the position beyond them.
    fn next_chars(&self, len: usize, place: Place, x: &State) -> Option<(&[u32], usize)> {
        let end = if place.backward { x.end.checked_sub(len)? } else { x.end + len };
        Some((self.input.get(end.min(x.end)..end.max(x.end))?, end))
    }

    /// MatchSequence.
    fn sequence(
        &self,
        terms: &[Pattern],
        place: Place,
        x: &State,
        c: Continuation,
    ) -> Option<State> {
        match terms {
            [] => c(x),
            [rest @ .., last] if place.backward => {
                self.run(last, place.after(rest), x, &|y| self.sequence(rest, place, y, c))
            }
            [first, rest @ ..] => {
                self.run(first, place, x, &|y| self.sequence(rest, place.after(&terms[..1]), y, c))
            }
        }
    }

    /// RepeatMatcher.
    fn repeat(
        &self,
        body: &Pattern,
        (min, max, greedy): (usize, Option<usize>, bool),
        place: Place,
        x: &State,
        c: Continuation,
    ) -> Option<State> {
        if max == Some(0) {
            return c(x);
        }
        let d = |y: &State| {
            let fewer = (min.saturating_sub(1), max.map(|max| max - 1), greedy);
            if min == 0 && y.end == x.end { None } else { self.repeat(body, fewer, place, y, c) }
        };
        let mut cleared = x.clone();
        cleared.captures[place.groups_before + 1..][..body.group_count()].fill(None);
        let once_more = || self.run(body, place, &cleared, &d);
        match (min, greedy) {
            (1.., _) => once_more(),
            (0, false) => c(x).or_else(once_more),
            (0, true) => once_more().or_else(|| c(x)),
        }
    }

    /// CompileAssertion.
    fn holds(&self, assertion: &Pattern, at: usize, modes: Modes) -> bool {
        let sides = [at.checked_sub(1).map(|at| self.input[at]), self.input.get(at).copied()];
        let is_line_edge = |side: Option<u32>, flag| match side {
            Some(ch) => modes.multiline && is_line_terminator(ch),
            None => !self.flags.contains(flag),
        };
        match assertion {
            Pattern::Start => is_line_edge(sides[0], MatchFlags::NOT_BOL),
            Pattern::End => is_line_edge(sides[1], MatchFlags::NOT_EOL),
            Pattern::Boundary { negated } => {
                let [a, b] = sides.map(|side| side.is_some_and(|ch| is_word(ch, modes)));
                let is_ruled_out = sides[0].is_none() && self.flags.contains(MatchFlags::NOT_BOW)
                    || sides[1].is_none() && self.flags.contains(MatchFlags::NOT_EOW);
                (a != b && !is_ruled_out) != *negated
            }
            _ => unreachable!("{assertion} is not an assertion"),
        }
    }
}

/// CharacterSetMatcher's test of one character.
pub fn accepts(atom: &Pattern, ch: u32, modes: Modes) -> bool {
    match atom {
        Pattern::Char(wanted) => any_case(ch, modes, |case| case == u32::from(*wanted)),
        Pattern::Class { members, negated } => {
            let is_listed = |case| members.iter().any(|member| contains(*member, case, modes));
            any_case(ch, modes, is_listed) != *negated
        }
        _ if modes.perl => modes.dotall || ch != 0x0A,
        _ => modes.dotall || !is_line_terminator(ch),
    }
}

fn contains(member: Member, ch: u32, modes: Modes) -> bool {
    match member {
        Member::Range(first, last) => (first.into()..=last.into()).contains(&ch),
        Member::Escape(letter) => {
            let is_in = match letter.to_ascii_lowercase() {
                'd' => matches!(ch, 0x30..=0x39),
                's' => matches!(ch, 0x09..=0x0D | 0x20) || modes.unicode && is_wide_space(ch),
                _ => is_word(ch, modes),
            };
            is_in == letter.is_lowercase()
        }
    }
}

/// Whether any character that Canonicalize equates with `ch` passes. Without `unicode` the "C"
/// locale decides, and it knows only ASCII.
fn any_case(ch: u32, modes: Modes, test: impl Fn(u32) -> bool) -> bool {
    let Some(known) = char::from_u32(ch).filter(|_| modes.icase) else { return test(ch) };
    match CASES.iter().find(|cases| modes.unicode && cases.contains(known)) {
        Some(cases) => cases.chars().any(|case| test(case.into())),
        None => test(known.to_ascii_lowercase().into()) || test(known.to_ascii_uppercase().into()),
    }
}

/// WordCharacters.
fn is_word(ch: u32, modes: Modes) -> bool {
    any_case(ch, modes, |case| matches!(case, 0x30..=0x39 | 0x41..=0x5A | 0x5F | 0x61..=0x7A))
}

fn is_line_terminator(ch: u32) -> bool {
    "\n\r\u{2028}\u{2029}".chars().any(|terminator| ch == u32::from(terminator))
}

fn is_wide_space(ch: u32) -> bool {
    ch == 0xFEFF || ch > 0x85 && char::from_u32(ch).is_some_and(char::is_whitespace)
}
