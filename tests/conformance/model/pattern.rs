//! The structure of a pattern, and its spelling.

use std::fmt::{self, Display};

#[derive(Clone, Copy, Debug, Default)]
pub struct Modes {
    pub icase: bool,
    pub multiline: bool,
    pub dotall: bool,
    pub unicode: bool,
    pub perl: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Member {
    Range(char, char),
    /// The letter of `\d`, `\s`, `\w`, or of the negation of one.
    Escape(char),
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Char(char),
    Dot,
    Class {
        members: Vec<Member>,
        negated: bool,
    },
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat {
        body: Box<Pattern>,
        min: usize,
        max: Option<usize>,
        greedy: bool,
    },
    Group(Box<Pattern>),
    Look {
        body: Box<Pattern>,
        behind: bool,
        negated: bool,
    },
    Atomic(Box<Pattern>),
    /// `(?i:...)` and its kin: the letter, and whether it is switched on.
    Modified {
        body: Box<Pattern>,
        letter: char,
        on: bool,
    },
    Start,
    End,
    Boundary {
        negated: bool,
    },
    Backref(usize),
    /// `\K`.
    ResetStart,
}

impl Pattern {
    pub fn children(&self) -> &[Pattern] {
        match self {
            Self::Sequence(children) | Self::Choice(children) => children,
            Self::Repeat { body, .. }
            | Self::Group(body)
            | Self::Look { body, .. }
            | Self::Atomic(body)
            | Self::Modified { body, .. } => std::slice::from_ref(body),
            _ => &[],
        }
    }

    pub fn group_count(&self) -> usize {
        let inner: usize = self.children().iter().map(Self::group_count).sum();
        inner + usize::from(matches!(self, Self::Group(_)))
    }

    pub fn highest_reference(&self) -> usize {
        match self {
            Self::Backref(group) => *group,
            _ => self.children().iter().map(Self::highest_reference).max().unwrap_or(0),
        }
    }

    pub fn has_lookaround(&self) -> bool {
        matches!(self, Self::Look { .. }) || self.children().iter().any(Self::has_lookaround)
    }

    fn is_atom(&self) -> bool {
        matches!(self, Self::Char(_) | Self::Dot | Self::Class { .. } | Self::Group(_))
    }
}

fn either(condition: bool, yes: &'static str, no: &'static str) -> &'static str {
    if condition { yes } else { no }
}

fn write_char(f: &mut fmt::Formatter, ch: char) -> fmt::Result {
    if ch.is_ascii() && !ch.is_ascii_alphanumeric() {
        return write!(f, "\\x{:02x}", u32::from(ch));
    }
    write!(f, "{ch}")
}

impl Display for Member {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Escape(letter) => write!(f, "\\{letter}"),
            Self::Range(first, last) if first == last => write_char(f, first),
            Self::Range(first, last) => {
                write_char(f, first)?;
                f.write_str("-")?;
                write_char(f, last)
            }
        }
    }
}

impl Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Char(ch) => write_char(f, *ch),
            Self::Dot => f.write_str("."),
            Self::Class { members, negated } => match members[..] {
                [escape @ Member::Escape(_)] if !negated => write!(f, "{escape}"),
                _ => {
                    let members: String = members.iter().map(Member::to_string).collect();
                    write!(f, "[{}{members}]", either(*negated, "^", ""))
                }
            },
            Self::Sequence(terms) => terms.iter().try_for_each(|term| match term {
                Self::Choice(_) => write!(f, "(?:{term})"),
                _ => write!(f, "{term}"),
            }),
            Self::Choice(branches) => {
                f.write_str(&branches.iter().map(Self::to_string).collect::<Vec<_>>().join("|"))
            }
            Self::Repeat { body, min, max, greedy } => {
                let (open, close) = if body.is_atom() { ("", "") } else { ("(?:", ")") };
                let max = max.map_or(String::new(), |max| max.to_string());
                write!(f, "{open}{body}{close}{{{min},{max}}}{}", either(*greedy, "", "?"))
            }
            Self::Group(body) => write!(f, "({body})"),
            Self::Look { body, behind, negated } => {
                write!(f, "(?{}{}{body})", either(*behind, "<", ""), either(*negated, "!", "="))
            }
            Self::Atomic(body) => match **body {
                Self::Repeat { greedy: true, .. } => write!(f, "{body}+"),
                _ => write!(f, "(?>{body})"),
            },
            Self::ResetStart => f.write_str("\\K"),
            Self::Modified { body, letter, on } => {
                write!(f, "(?{}{letter}:{body})", either(*on, "", "-"))
            }
            Self::Start => f.write_str("^"),
            Self::End => f.write_str("$"),
            Self::Boundary { negated } => f.write_str(either(*negated, "\\B", "\\b")),
            Self::Backref(group) => write!(f, "(?:\\{group})"),
        }
    }
}
