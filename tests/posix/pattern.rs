//! Random patterns in POSIX's extended grammar, as trees and as text.

use std::fmt;

use fastrand::Rng;

pub enum Pattern {
    /// Any one of these characters.
    Class(&'static str),
    Start,
    End,
    Backref(usize),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat {
        body: Box<Pattern>,
        min: usize,
        max: Option<usize>,
    },
    /// It holds the groups numbered after it, up to `last`.
    Group {
        body: Box<Pattern>,
        number: usize,
        last: usize,
    },
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined = |items: &[Self], separator| {
            items.iter().map(Self::to_string).collect::<Vec<_>>().join(separator)
        };
        match self {
            Self::Class(single) if single.len() == 1 => f.write_str(single),
            Self::Class(members) => write!(f, "[{members}]"),
            Self::Start => f.write_str("^"),
            Self::End => f.write_str("$"),
            Self::Backref(group) => write!(f, "\\{group}"),
            Self::Sequence(items) => f.write_str(&joined(items, "")),
            Self::Choice(items) => f.write_str(&joined(items, "|")),
            Self::Repeat { body, min, max: None } => write!(f, "{body}{{{min},}}"),
            Self::Repeat { body, min, max: Some(max) } => write!(f, "{body}{{{min},{max}}}"),
            Self::Group { body, .. } => write!(f, "({body})"),
        }
    }
}

pub struct Generator<'a> {
    rng: &'a mut Rng,
    backrefs: bool,
    /// How many more terms the pattern may have.
    room: usize,
    groups: usize,
    closed: Vec<usize>,
}

impl<'a> Generator<'a> {
    /// A pattern and the number of its groups.
    pub fn pattern(rng: &'a mut Rng, backrefs: bool) -> (Pattern, usize) {
        let room = rng.usize(3..=12);
        let mut generator = Self { rng, backrefs, room, groups: 0, closed: Vec::new() };
        (generator.choice(3), generator.groups)
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.rng.usize(..options.len())]
    }

    fn choice(&mut self, depth: usize) -> Pattern {
        let count = self.pick(&[1, 1, 1, 1, 2, 2, 3]);
        Pattern::Choice((0..count).map(|_| self.sequence(depth)).collect())
    }

    fn sequence(&mut self, depth: usize) -> Pattern {
        let len =
            if depth == 3 { self.rng.usize(1..=4) } else { self.pick(&[0, 1, 1, 1, 2, 2, 2, 3]) };
        let len = len.min(self.room.max(1));
        self.room = self.room.saturating_sub(len);
        Pattern::Sequence((0..len).map(|_| self.term(depth)).collect())
    }

    fn term(&mut self, depth: usize) -> Pattern {
        let mut term = match self.rng.u8(..30) {
            0 => return Pattern::Start,
            1 => return Pattern::End,
            2..14 if depth > 0 && self.groups < 8 => self.group(depth - 1),
            14..22 if self.backrefs && !self.closed.is_empty() => {
                Pattern::Backref(self.closed[self.rng.usize(..self.closed.len())])
            }
            _ => Pattern::Class(self.pick(&["a", "a", "a", "b", "b", "c", "ab", "bc", "abc"])),
        };
        for _ in 0..self.pick(&[[0; 8], [1; 8], [0, 0, 0, 0, 1, 1, 1, 2]].concat()) {
            let min = self.pick(&[0, 0, 0, 1, 1, 2]);
            let max = self.pick(&[None, None, None, Some(0), Some(1), Some(1), Some(2)]);
            let max = max.map(|more| min + more);
            term = Pattern::Repeat { body: Box::new(term), min, max };
        }
        term
    }

    fn group(&mut self, depth: usize) -> Pattern {
        self.groups += 1;
        let number = self.groups;
        let body = Box::new(self.choice(depth));
        self.closed.push(number);
        Pattern::Group { body, number, last: self.groups }
    }
}
