//! Reads a format string into the pieces that a replacement is made of.

use std::ops::Range;

use crate::engine::Span;
use crate::syntax::GroupName;
use crate::text::{MAX_CODE_POINT, Unit};
use crate::unicode::Case;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// C++'s default: `$0` is the match, and a number past the last group gives nothing.
    EcmaScript,
    /// `&` and `\1`.
    Sed,
    /// ECMA-262's GetSubstitution: `$0`, and a number past the last group, stay as they are.
    JavaScript,
    /// C++'s default with `${1}`, `${name}`, `\1`, escaped characters and changes of case.
    Perl,
}

impl Dialect {
    /// Whether `unit` may begin a sequence that stands for something else.
    #[inline(always)]
    pub fn is_special<U: Unit>(self, unit: U) -> bool {
        match self {
            Self::Sed => [b'&', b'\\'].map(u32::from).contains(&unit.into()),
            Self::Perl => [b'$', b'\\'].map(u32::from).contains(&unit.into()),
            Self::EcmaScript | Self::JavaScript => unit.into() == u32::from(b'$'),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Piece {
    /// These units of the format, never none.
    Literal(Range<usize>),
    /// A group that exists; 0 is the whole match.
    Group(usize),
    /// Whichever group took part, of the several whose name stands at these units of the format.
    /// See [`groups_named`].
    Named(Range<usize>),
    Prefix,
    Suffix,
    /// Only a Perl format has this and the next, which a `CaseWriter` deals with.
    Char(u32),
    Case(CaseChange),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CaseChange {
    /// `\u` or `\l`.
    Next(Case),
    /// `\U`, `\L` or `\E`.
    Rest(Option<Case>),
}

/// The numbers of the groups that bear `name`.
pub(crate) fn groups_named<U: Unit>(
    names: &[GroupName],
    name: &[U],
) -> impl Iterator<Item = usize> {
    names
        .iter()
        .filter(move |named| named.name.iter().copied().eq(name.iter().map(|&unit| unit.into())))
        .map(|named| named.group as usize)
}

/// What the pieces of a format stand for, at one match.
pub(crate) struct Filling<'a, U> {
    pub format: &'a [U],
    pub names: &'a [GroupName],
    pub text: &'a [U],
    /// The match, and its groups as far as they are known.
    pub spans: &'a [Span],
    pub prefix_start: usize,
}

impl<'a, U: Unit> Filling<'a, U> {
    #[inline(always)]
    pub fn units(&self, piece: &Piece) -> &'a [U] {
        let group = |group: usize| {
            self.spans.get(group).and_then(|span| self.text.get(span.start..span.end))
        };
        match piece {
            Piece::Literal(range) => &self.format[range.clone()],
            Piece::Group(index) => group(*index).unwrap_or_default(),
            Piece::Named(name) => groups_named(self.names, &self.format[name.clone()])
                .find_map(group)
                .unwrap_or_default(),
            Piece::Prefix => &self.text[self.prefix_start..self.spans[0].start],
            Piece::Suffix => &self.text[self.spans[0].end..],
            Piece::Char(_) | Piece::Case(_) => &[],
        }
    }
}

/// The pieces of a format, in order. Any format is valid: what means nothing else is literal.
pub(crate) struct Pieces<'a, U> {
    format: &'a [U],
    dialect: Dialect,
    group_count: usize,
    /// Emptied once no `>` remains, so that a run of `$<` is read in linear time.
    names: &'a [GroupName],
    /// The largest character that `\x{...}` may name.
    max_char: u32,
    at: usize,
}

/// What a special sequence stands for, if anything, and its length.
type Sequence = (Option<Piece>, usize);

impl<'a, U: Unit> Pieces<'a, U> {
    /// `group_count` does not count the whole match.
    pub fn new(
        format: &'a [U],
        dialect: Dialect,
        group_count: usize,
        names: &'a [GroupName],
    ) -> Self {
        Self { format, dialect, group_count, names, max_char: U::MAX_VALUE, at: 0 }
    }

    /// With `utf`, a character by number is a code point and not a unit.
    pub fn encoded(self, utf: bool) -> Self {
        Self { max_char: if utf { MAX_CODE_POINT } else { U::MAX_VALUE }, ..self }
    }

    fn byte(&self, at: usize) -> Option<u8> {
        u8::try_from((*self.format.get(at)?).into()).ok()
    }

    fn digit(&self, at: usize) -> Option<usize> {
        self.byte(at).filter(u8::is_ascii_digit).map(|digit| usize::from(digit - b'0'))
    }

    fn group(&self, group: usize) -> Option<Piece> {
        (group <= self.group_count).then_some(Piece::Group(group))
    }

    fn is_special(&self, at: usize) -> bool {
        self.dialect.is_special(self.format[at])
    }

    fn sed_sequence(&self, at: usize) -> Option<Sequence> {
        if self.byte(at) == Some(b'&') {
            return Some((Some(Piece::Group(0)), 1));
        }
        self.format.get(at + 1)?;
        let escaped = Some(Piece::Literal(at + 1..at + 2));
        Some((self.digit(at + 1).map_or(escaped, |group| self.group(group)), 2))
    }

    #[inline(always)]
    fn dollar_sequence(&mut self, at: usize) -> Option<Sequence> {
        let piece = match self.byte(at + 1)? {
            b'$' => Piece::Literal(at..at + 1),
            b'&' => Piece::Group(0),
            b'`' => Piece::Prefix,
            b'\'' => Piece::Suffix,
            b'<' if !self.names.is_empty() => return self.named(at),
            _ => return self.numbered(at),
        };
        Some((Some(piece), 2))
    }

    #[inline(always)]
    fn numbered(&self, at: usize) -> Option<Sequence> {
        let javascript = self.dialect == Dialect::JavaScript;
        let first = self.digit(at + 1)?;
        let (group, len) = match self.digit(at + 2).map(|second| 10 * first + second) {
            Some(both) if !javascript || both <= self.group_count => (both, 3),
            _ => (first, 2),
        };
        (!javascript || (1..=self.group_count).contains(&group)).then(|| (self.group(group), len))
    }

    fn named(&mut self, at: usize) -> Option<Sequence> {
        let Some(close) = (at + 2..self.format.len()).find(|&i| self.byte(i) == Some(b'>')) else {
            self.names = &[];
            return None;
        };
        Some((self.group_named(at + 2..close), close + 1 - at))
    }

    fn group_named(&self, name: Range<usize>) -> Option<Piece> {
        let mut groups = groups_named(self.names, &self.format[name.clone()]);
        groups.next().map(|first| match groups.next() {
            Some(_) => Piece::Named(name),
            None => Piece::Group(first),
        })
    }

    /// The value of up to `most` digits from `at` on, which saturates, and where they end.
    fn number(&self, mut at: usize, radix: u32, most: usize) -> Option<(u32, usize)> {
        let (start, mut value) = (at, 0_u32);
        while at - start < most
            && let Some(digit) = self.byte(at).and_then(|byte| char::from(byte).to_digit(radix))
        {
            (value, at) = (value.saturating_mul(radix).saturating_add(digit), at + 1);
        }
        (at > start).then_some((value, at))
    }

    #[inline(never)]
    fn perl_sequence(&mut self, at: usize) -> Option<Sequence> {
        if self.byte(at) == Some(b'\\') {
            return self.perl_escape(at);
        }
        let (piece, end) = match (self.byte(at + 1)?, self.byte(at + 2)) {
            (b'{', _) => self.braced_group(at + 2)?,
            (b'+', Some(b'{')) => self.braced_group(at + 3)?,
            _ => match self.number(at + 1, 10, usize::MAX) {
                Some((group, end)) => (self.group(group as usize), end),
                None => return self.dollar_sequence(at),
            },
        };
        Some((piece, end - at))
    }

    /// The group whose number or name begins at `start`, and the end of the `}` after it.
    fn braced_group(&self, start: usize) -> Option<(Option<Piece>, usize)> {
        let is_name = |&at: &usize| {
            self.byte(at)
                .is_none_or(|byte| matches!(byte, b'_' | 0x80..) || byte.is_ascii_alphanumeric())
        };
        let close = start + (start..self.format.len()).take_while(is_name).count();
        let piece = match self.number(start, 10, usize::MAX) {
            Some((group, end)) if end == close => self.group(group as usize),
            _ => self.group_named(start..close),
        };
        (close > start && self.byte(close) == Some(b'}')).then_some((piece, close + 1))
    }

    fn perl_escape(&self, at: usize) -> Option<Sequence> {
        self.format.get(at + 1)?;
        let numbered = |number: Option<(u32, usize)>, tail: usize| {
            let (ch, end) = number.filter(|&(ch, _)| ch <= self.max_char)?;
            Some((Some(Piece::Char(ch)), end + tail - at))
        };
        let piece = match self.byte(at + 1) {
            Some(b'a') => Piece::Char(0x07),
            Some(b't') => Piece::Char(0x09),
            Some(b'n') => Piece::Char(0x0A),
            Some(b'v') => Piece::Char(0x0B),
            Some(b'f') => Piece::Char(0x0C),
            Some(b'r') => Piece::Char(0x0D),
            Some(b'e') => Piece::Char(0x1B),
            Some(b'u') => Piece::Case(CaseChange::Next(Case::Title)),
            Some(b'l') => Piece::Case(CaseChange::Next(Case::Lower)),
            Some(b'U') => Piece::Case(CaseChange::Rest(Some(Case::Upper))),
            Some(b'L') => Piece::Case(CaseChange::Rest(Some(Case::Lower))),
            Some(b'E') => Piece::Case(CaseChange::Rest(None)),
            Some(b'x') if self.byte(at + 2) == Some(b'{') => {
                let is_closed = |&(_, end): &(u32, usize)| self.byte(end) == Some(b'}');
                return numbered(self.number(at + 3, 16, usize::MAX).filter(is_closed), 1);
            }
            Some(b'x') => return numbered(self.number(at + 2, 16, 2), 0),
            Some(b'0') => return numbered(self.number(at + 1, 8, 3), 0),
            Some(digit @ b'1'..=b'9') => return Some((self.group(usize::from(digit - b'0')), 2)),
            Some(b'$' | b'\\') => Piece::Literal(at + 1..at + 2),
            // It joins the literal that follows, so that a character of several units stays whole.
            _ => return Some((None, 1)),
        };
        Some((Some(piece), 2))
    }
}

impl<U: Unit> Iterator for Pieces<'_, U> {
    type Item = Piece;

    #[inline(always)]
    fn next(&mut self) -> Option<Piece> {
        let len = self.format.len();
        while self.at < len {
            let at = self.at;
            let sequence = match self.dialect {
                _ if !self.is_special(at) => None,
                Dialect::Sed => self.sed_sequence(at),
                Dialect::Perl => self.perl_sequence(at),
                Dialect::EcmaScript | Dialect::JavaScript => self.dollar_sequence(at),
            };
            let Some((piece, sequence_len)) = sequence else {
                self.at = (at + 1..len).find(|&next| self.is_special(next)).unwrap_or(len);
                return Some(Piece::Literal(at..self.at));
            };
            self.at += sequence_len;
            if piece.is_some() {
                return piece;
            }
        }
        None
    }
}
