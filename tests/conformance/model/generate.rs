//! Random patterns, and long subjects that nearly match them.

use stdrex::MatchFlags;

use super::compare::{Contest, Operation, Question};
use super::matcher::accepts;
use super::pattern::{Member, Modes, Pattern};
use super::text::Encoding;

/// `š` is `a` in its low byte, and `ſ` and the Kelvin sign fold to ASCII.
const LETTERS: &str = "aaaabbbccksxzAKQ01_ ,-\n\r\0éÉяЯšſ\u{212A}\u{2028}\u{FFFD}水😀𐐀𐐨";
const SUBJECTS_PER_PATTERN: usize = 8;

/// A source of decisions: a seeded generator, or a fuzzer's bytes. Zero is the plainest choice.
pub trait Choices {
    fn below(&mut self, bound: usize) -> usize;
}

/// How many questions were asked, how many the reference answered, and how many had a match.
#[derive(Debug, Default)]
pub struct Tally {
    pub asked: usize,
    pub answered: usize,
    pub matched: usize,
}

/// Checks one random pattern on several subjects.
pub fn check_one(choices: &mut dyn Choices, tally: &mut Tally) {
    match choices.below(4) {
        0 | 1 => check_in::<u8>(choices, tally),
        2 => check_in::<u16>(choices, tally),
        _ => check_in::<u32>(choices, tally),
    }
}

fn check_in<U: Encoding>(choices: &mut dyn Choices, tally: &mut Tally) {
    let mut generator = Generator::new::<U>(choices);
    let pattern = generator.pattern();
    let contest = Contest::<U>::new(&pattern, generator.modes);
    for _ in 0..SUBJECTS_PER_PATTERN {
        let operation = generator.pick(&[Operation::Search, Operation::Iterate, Operation::Whole]);
        let text = generator.subject::<U>(&pattern, operation);
        let start = if generator.chance(15) { generator.choices.below(40) } else { 0 };
        let matches =
            contest.check(&Question { text: &text, start, flags: generator.flags(), operation });
        tally.asked += 1;
        tally.answered += usize::from(matches.is_some());
        tally.matched += usize::from(matches.is_some_and(|count| count > 0));
    }
}

pub struct Generator<'c> {
    choices: &'c mut dyn Choices,
    pub modes: Modes,
    /// The characters that fit the unit.
    letters: Vec<char>,
    /// The few of them from which this pattern is made, so that its parts overlap.
    favourites: Vec<char>,
    /// Lookaround and backreferences keep a pattern off most fast paths, so most have neither.
    is_fancy: bool,
    groups: usize,
    open_lookarounds: usize,
}

impl<'c> Generator<'c> {
    pub fn new<U: Encoding>(choices: &'c mut dyn Choices) -> Self {
        let (modes, letters, favourites, is_fancy, groups, open_lookarounds) = Default::default();
        let mut this =
            Self { choices, modes, letters, favourites, is_fancy, groups, open_lookarounds };
        let [icase, multiline, dotall, unicode, perl, is_fancy] =
            [20, 20, 15, 35, 30, 30].map(|p| this.chance(p));
        let unicode = unicode && cfg!(feature = "unicode");
        (this.modes, this.is_fancy) = (Modes { icase, multiline, dotall, unicode, perl }, is_fancy);
        let only_ascii = this.chance(30);
        let fits = |ch: &char| {
            ch.is_ascii() || !only_ascii && (unicode || U::try_from((*ch).into()).is_ok())
        };
        let letters: Vec<char> = LETTERS.chars().filter(fits).collect();
        this.favourites = this.several(2, 8, |this| this.pick(&letters));
        Self { letters, ..this }
    }

    pub fn chance(&mut self, percent: usize) -> bool {
        self.choices.below(100) >= 100 - percent
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.choices.below(items.len())]
    }

    fn several<T>(
        &mut self,
        min: usize,
        max: usize,
        mut make: impl FnMut(&mut Self) -> T,
    ) -> Vec<T> {
        (0..min + self.choices.below(max - min + 1)).map(|_| make(self)).collect()
    }

    fn letter(&mut self) -> char {
        let from = if self.chance(10) { &self.letters } else { &self.favourites };
        from[self.choices.below(from.len())]
    }

    pub fn pattern(&mut self) -> Pattern {
        let depth = self.choices.below(4);
        self.choice(depth)
    }

    fn choice(&mut self, depth: usize) -> Pattern {
        match self.choices.below(20) {
            0..14 => self.sequence(depth),
            14..18 => Pattern::Choice(self.several(2, 3, |this| this.sequence(depth))),
            18 => Pattern::Choice(self.several(2, 6, Self::word)),
            _ => Pattern::Choice(self.several(2, 70, Self::word)),
        }
    }

    fn word(&mut self) -> Pattern {
        let longest = self.pick(&[3, 6, 6, 40]);
        Pattern::Sequence(self.several(1, longest, |this| Pattern::Char(this.letter())))
    }

    fn sequence(&mut self, depth: usize) -> Pattern {
        let fewest = usize::from(!self.chance(20));
        Pattern::Sequence(self.several(fewest, 4, |this| this.term(depth)))
    }

    fn term(&mut self, depth: usize) -> Pattern {
        match self.choices.below(20) {
            2 if self.modes.perl && self.open_lookarounds == 0 => Pattern::ResetStart,
            3..5 if self.modes.perl && depth > 0 => {
                Pattern::Atomic(Box::new(self.choice(depth - 1)))
            }
            5..8 => self.word(),
            8..11 if self.modes.perl => Pattern::Atomic(Box::new(self.repeat(depth))),
            8..15 => self.repeat(depth),
            15 => {
                if self.chance(50) {
                    Pattern::Start
                } else {
                    Pattern::End
                }
            }
            16 => Pattern::Boundary { negated: self.chance(25) },
            17.. if self.is_fancy && depth > 0 => {
                self.open_lookarounds += 1;
                let body = Box::new(self.choice(depth - 1));
                self.open_lookarounds -= 1;
                Pattern::Look { body, behind: self.chance(40), negated: self.chance(40) }
            }
            _ => self.atom(depth),
        }
    }

    fn repeat(&mut self, depth: usize) -> Pattern {
        let body = Box::new(self.atom(depth));
        let (min, max) = match self.choices.below(12) {
            0..4 => (0, None),
            4..7 => (1, None),
            7..9 => (0, Some(1)),
            _ => {
                let bound = if body.children().is_empty() { self.pick(&[4, 4, 40]) } else { 3 };
                let min = self.choices.below(bound);
                (min, (!self.chance(25)).then(|| min + self.choices.below(bound)))
            }
        };
        Pattern::Repeat { body, min, max, greedy: !self.chance(25) }
    }

    fn atom(&mut self, depth: usize) -> Pattern {
        match self.choices.below(20) {
            0..4 => Pattern::Char(self.letter()),
            4..6 => Pattern::Dot,
            6..8 if self.is_fancy && self.groups > 0 => {
                Pattern::Backref(1 + self.choices.below(self.groups))
            }
            12..17 if depth > 0 => {
                self.groups += 1;
                Pattern::Group(Box::new(self.choice(depth - 1)))
            }
            17..19 if depth > 0 => self.choice(depth - 1),
            19 if depth > 0 => {
                let body = Box::new(self.choice(depth - 1));
                Pattern::Modified { body, letter: self.pick(&['i', 'm', 's']), on: self.chance(60) }
            }
            _ => {
                let most = self.pick(&[1, 3]);
                Pattern::Class {
                    members: self.several(1, most, Self::member),
                    negated: self.chance(25),
                }
            }
        }
    }

    fn member(&mut self) -> Member {
        if self.chance(45) {
            return Member::Escape(self.pick(&['w', 'w', 'd', 's', 'S', 'W', 'D']));
        }
        let one = self.letter();
        let other = if self.chance(40) { self.letter() } else { one };
        Member::Range(one.min(other), one.max(other))
    }

    pub fn flags(&mut self) -> MatchFlags {
        use MatchFlags as F;
        let all = [F::NOT_BOL, F::NOT_EOL, F::NOT_BOW, F::NOT_EOW, F::NOT_NULL, F::CONTINUOUS];
        let most = self.pick(&[0, 0, 0, 3]);
        self.several(0, most, |this| this.pick(&all)).into_iter().fold(F::default(), |a, b| a | b)
    }

    /// Likely matches, some of them damaged, among noise, runs and ill-formed units.
    pub fn subject<U: Encoding>(&mut self, pattern: &Pattern, operation: Operation) -> Vec<U> {
        let is_single = operation == Operation::Whole || self.chance(15);
        let most = if is_single { 1 } else { self.pick(&[3, 10, 40]) };
        let pieces = self.several(1, most, |this| {
            let mut text = String::new();
            match if is_single { 0 } else { this.choices.below(8) } {
                0..3 => this.spell(pattern, &mut text),
                3..5 => text.extend(this.several(0, 60, Self::letter)),
                5 => text = this.letter().to_string().repeat(this.choices.below(100)),
                6 => text = "~".repeat(this.choices.below(200)),
                _ => return this.pick(U::ILL_FORMED).to_vec(),
            }
            let mut units = U::encode_as(&text, this.modes.unicode).expect("characters that fit");
            if !units.is_empty() && this.chance(25) {
                units.remove(this.choices.below(units.len()));
            }
            units
        });
        pieces.concat()
    }

    /// Appends text that the pattern would match but for its assertions and backreferences.
    fn spell(&mut self, pattern: &Pattern, text: &mut String) {
        const LONGEST: usize = 1000;
        match pattern {
            _ if text.len() > LONGEST => {}
            Pattern::Char(ch) if !self.modes.icase => text.push(*ch),
            Pattern::Char(_) | Pattern::Dot | Pattern::Class { .. } => {
                let from = if self.chance(30) { &self.letters } else { &self.favourites };
                let is_accepted = |&&ch: &&char| accepts(pattern, ch.into(), self.modes);
                let mut fitting: Vec<char> = from.iter().filter(is_accepted).copied().collect();
                fitting.extend(self.letters.iter().find(is_accepted));
                text.extend((!fitting.is_empty()).then(|| self.pick(&fitting)));
            }
            Pattern::Choice(branches) => {
                let branch = &branches[self.choices.below(branches.len())];
                self.spell(branch, text);
            }
            Pattern::Repeat { body, min, max, .. } => {
                let extra = self.pick(&[2, 4, 4, if body.children().is_empty() { 90 } else { 8 }]);
                self.several(*min, max.unwrap_or(min + extra), |this| this.spell(body, text));
            }
            Pattern::Look { .. } if self.chance(50) => {}
            _ => pattern.children().iter().for_each(|child| self.spell(child, text)),
        }
    }
}
