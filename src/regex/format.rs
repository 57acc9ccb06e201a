//! Reads a format string into the pieces that a replacement is made of.

use std::ops::Range;

use crate::engine::Span;
use crate::syntax::GroupName;
use crate::text::Unit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// C++'s default: `$0` is the match, and a number past the last group gives nothing.
    EcmaScript,
    /// `&` and `\1`.
    Sed,
    /// ECMA-262's GetSubstitution: `$0`, and a number past the last group, stay as they are.
    JavaScript,
}

impl Dialect {
    /// Whether `unit` may begin a sequence that stands for something else.
    #[inline(always)]
    pub fn is_special<U: Unit>(self, unit: U) -> bool {
        match self {
            Self::Sed => [b'&', b'\\'].map(u32::from).contains(&unit.into()),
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
        Self { format, dialect, group_count, names, at: 0 }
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
        let mut groups = groups_named(self.names, &self.format[at + 2..close]);
        let piece = groups.next().map(|first| match groups.next() {
            Some(_) => Piece::Named(at + 2..close),
            None => Piece::Group(first),
        });
        Some((piece, close + 1 - at))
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
