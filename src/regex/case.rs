//! Writes the pieces of a Perl format, in the case that `\U`, `\L`, `\u` and `\l` ask for.

use arrayvec::ArrayVec;

use super::format::{CaseChange, Piece};
use crate::error::Fault;
use crate::text::{self, Unit};
use crate::traits::Traits;
use crate::unicode::{self, Case};

/// Changed text is handed on in pieces of up to this many units.
const BUFFERED_UNITS: usize = 64;

/// Serves one filling of a format.
pub(crate) struct CaseWriter<'a> {
    /// Characters are code points, and Unicode says what their cases are. Otherwise the traits do.
    utf: bool,
    traits: &'a Traits,
    /// The case of the next character, and that of the others.
    next: Option<Case>,
    rest: Option<Case>,
}

impl<'a> CaseWriter<'a> {
    pub fn new(utf: bool, traits: &'a Traits) -> Self {
        Self { utf, traits, next: None, rest: None }
    }

    /// `units` are those that the piece stands for.
    #[inline(never)]
    pub fn write<U: Unit, E: From<Fault>>(
        &mut self,
        piece: &Piece,
        units: &[U],
        write: &mut dyn FnMut(&[U]) -> Result<(), E>,
    ) -> Result<(), E> {
        match *piece {
            Piece::Case(CaseChange::Next(case)) => self.next = Some(case),
            Piece::Case(CaseChange::Rest(case)) => self.rest = case,
            Piece::Char(ch) => {
                let (encoded, len) = text::encode(ch, self.utf);
                self.write_text(&encoded[..len], write)?;
            }
            _ => self.write_text(units, write)?,
        }
        Ok(())
    }

    fn write_text<U: Unit, E: From<Fault>>(
        &mut self,
        text: &[U],
        write: &mut dyn FnMut(&[U]) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut changed, mut at) = (ArrayVec::<U, BUFFERED_UNITS>::new(), 0);
        while at < text.len()
            && let Some(case) = self.next.take().or(self.rest)
        {
            if changed.remaining_capacity()
                < unicode::LONGEST_MAPPING * text::longest_char::<U>(self.utf)
            {
                write(&changed.take())?;
            }
            let (ch, len) = text::char_at(text, at, self.utf);
            match self.in_case::<U>(ch, case)?[..] {
                // Its own units are kept, since they may be ill-formed.
                [same] if same == ch => changed.extend(text[at..at + len].iter().copied()),
                ref others => others.iter().for_each(|&other| {
                    let (encoded, len) = text::encode::<U>(other, self.utf);
                    changed.extend(encoded.into_iter().take(len));
                }),
            }
            at += len;
        }
        [&changed[..], &text[at..]].into_iter().filter(|part| !part.is_empty()).try_for_each(write)
    }

    fn in_case<U: Unit>(&self, ch: u32, case: Case) -> Result<unicode::Mapping, Fault> {
        if self.utf {
            return Ok(unicode::in_case(ch, case));
        }
        Ok([self.traits.in_case(ch, case != Case::Lower, U::MAX_VALUE)?].into_iter().collect())
    }
}
