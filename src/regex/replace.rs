//! Replacing matches, by a format or a callback.

use super::case::CaseWriter;
use super::format::{Dialect, Filling, Piece, Pieces};
use super::iterate::{Cursor, Stepping};
use super::{Captures, MatchFlags, Regex, Subject};
use crate::engine::{Input, Span, with_spans};
use crate::error::{Error, Fault};
use crate::memory::{SmallStack, TryGrow, try_push_small, try_with_capacity};
use crate::text::Unit;

/// The rules of one replace.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Replacing {
    /// `JavaScript` also chooses its way of going on after an empty match, and its prefix, which
    /// runs from the search's start and not from the previous match.
    pub dialect: Dialect,
    pub no_copy: bool,
    pub first_only: bool,
}

impl Replacing {
    fn new(dialect: Dialect, flags: MatchFlags) -> Self {
        let no_copy = flags.contains(MatchFlags::NO_COPY);
        Self { dialect, no_copy, first_only: flags.contains(MatchFlags::FIRST_ONLY) }
    }

    /// Most results are about as long as their subject.
    fn output_for<U>(&self, input: &Input<U>) -> Result<Vec<U>, Fault> {
        Ok(try_with_capacity(if self.no_copy { 0 } else { input.text.len() - input.start })?)
    }

    fn stepping(&self) -> Stepping {
        match self.dialect {
            Dialect::JavaScript => Stepping::JavaScript,
            Dialect::EcmaScript | Dialect::Sed | Dialect::Perl => Stepping::Cpp,
        }
    }
}

/// Enough for nine groups with text around each, without the heap.
type Template = SmallStack<Piece, 20>;

impl<U: Unit> Regex<U> {
    /// Replaces every match, as C++'s `regex_replace` does. Text before the subject's
    /// [offset](Subject::start_at) is not copied.
    ///
    /// | In the format | Stands for |
    /// |---|---|
    /// | `$&`, `$0` | The match |
    /// | `$1` to `$99`, `$<name>` | That group; nothing if it took no part or does not exist |
    /// | `` $` `` | The text between the previous match and this one |
    /// | `$'` | The text after the match |
    /// | `$$` | `$` |
    ///
    /// ```
    /// use stdrex::{MatchFlags, Regex, Subject};
    ///
    /// let date = Regex::new(r"(\d{4})-(\d\d)")?;
    /// assert_eq!(date.replace("1969-07 to 1972-12", "$2/$1")?, b"07/1969 to 12/1972");
    ///
    /// let first = Subject::new("1969-07 to 1972-12").flags(MatchFlags::FIRST_ONLY);
    /// assert_eq!(date.replace(first, "$1")?, b"1969 to 1972-12");
    /// # Ok::<(), stdrex::Error>(())
    /// ```
    pub fn replace<'t>(
        &self,
        subject: impl Into<Subject<'t, U>>,
        format: impl AsRef<[U]>,
    ) -> Result<Vec<U>, Error> {
        self.replace_as(Dialect::EcmaScript, subject.into(), format.as_ref())
    }

    /// [`replace`](Self::replace) with sed's format: `&` is the match, `\1` to `\9` are groups,
    /// and `\` makes any other character literal.
    ///
    /// ```
    /// let pair = stdrex::Regex::new(r"(\w)(\w)")?;
    /// assert_eq!(pair.replace_sed("ab", r"& \& \2\1")?, b"ab & ba");
    /// # Ok::<(), stdrex::Error>(())
    /// ```
    pub fn replace_sed<'t>(
        &self,
        subject: impl Into<Subject<'t, U>>,
        format: impl AsRef<[U]>,
    ) -> Result<Vec<U>, Error> {
        self.replace_as(Dialect::Sed, subject.into(), format.as_ref())
    }

    /// [`replace`](Self::replace) with Perl's format, which adds these:
    ///
    /// | In the format | Stands for |
    /// |---|---|
    /// | `${1}`, `\1`, `${name}`, `$+{name}` | That group |
    /// | `\n`, `\t`, `\r`, `\f`, `\v`, `\a`, `\e`, `\x41`, `\x{41}`, `\033` | That character |
    /// | `\U`, `\L` | Upper or lower case, up to `\E` |
    /// | `\u`, `\l` | The same, for the next character |
    /// | `\$`, `\\`, any other escape | The escaped character |
    ///
    /// The cases are Unicode's under [`unicode`](crate::Options::unicode), and else the traits'.
    ///
    /// ```
    /// let part = stdrex::Regex::new(r"_(\w)")?;
    /// assert_eq!(part.replace_perl("snake_case", r"\u$1")?, b"snakeCase");
    /// # Ok::<(), stdrex::Error>(())
    /// ```
    pub fn replace_perl<'t>(
        &self,
        subject: impl Into<Subject<'t, U>>,
        format: impl AsRef<[U]>,
    ) -> Result<Vec<U>, Error> {
        self.replace_as(Dialect::Perl, subject.into(), format.as_ref())
    }

    /// Replaces every match with what `replacement` returns for it, which may use this regex too.
    ///
    /// ```
    /// let word = stdrex::Regex::new(r"\w+")?;
    /// let lengths = word.replace_with("a bcd", |found| found.whole().units().len().to_string())?;
    /// assert_eq!(lengths, b"1 3");
    /// # Ok::<(), stdrex::Error>(())
    /// ```
    pub fn replace_with<'t, R: AsRef<[U]>>(
        &self,
        subject: impl Into<Subject<'t, U>>,
        mut replacement: impl FnMut(&Captures<'_, 't, U>) -> R,
    ) -> Result<Vec<U>, Error> {
        let subject = subject.into();
        let (input, rules) = (subject.input(), Replacing::new(Dialect::EcmaScript, subject.flags));
        let mut groups = Captures::unmatched(self, input.text)?;
        let (span_count, mut output) = (groups.spans.len(), rules.output_for(&input)?);
        let rest = self.replace_each(
            &input,
            rules,
            span_count,
            append_to(&mut output),
            |spans, _, write| {
                groups.spans.copy_from_slice(spans);
                write(replacement(&groups).as_ref())
            },
        )?;
        append_to(&mut output)(rest)?;
        Ok(output)
    }

    pub(super) fn replace_as(
        &self,
        dialect: Dialect,
        subject: Subject<U>,
        format: &[U],
    ) -> Result<Vec<U>, Error> {
        let (input, rules) = (subject.input(), Replacing::new(dialect, subject.flags));
        let mut output = rules.output_for(&input)?;
        let rest = self.replace_to(&input, format, rules, append_to(&mut output))?;
        append_to(&mut output)(rest)?;
        Ok(output)
    }

    /// [`replace_each`](Self::replace_each), by a format.
    #[inline(always)]
    pub(crate) fn replace_to<'t, E: From<Fault>>(
        &self,
        input: &Input<'t, U>,
        format: &[U],
        rules: Replacing,
        write: impl FnMut(&[U]) -> Result<(), E>,
    ) -> Result<&'t [U], E> {
        if !format.iter().any(|&unit| rules.dialect.is_special(unit)) {
            return self.replace_each(input, rules, 1, write, |_, _, write| write(format));
        }
        let may_name_group =
            |&unit: &U| matches!(u8::try_from(unit.into()), Ok(b'1'..=b'9' | b'<' | b'{'));
        let groups = if format.iter().any(may_name_group) { self.group_count() } else { 0 };
        // Many texts have no match, so the format is read only at the first.
        let mut template = Template::new();
        self.replace_each(input, rules, groups + 1, write, |spans, previous_end, write| {
            if template.is_empty() {
                self.read_format(format, rules.dialect, &mut template)?;
            }
            let javascript = rules.dialect == Dialect::JavaScript;
            let prefix_start = if javascript { input.start } else { previous_end };
            let filling =
                Filling { format, names: self.names(), text: input.text, spans, prefix_start };
            if rules.dialect == Dialect::Perl {
                let mut writer = self.case_writer();
                return template
                    .iter()
                    .try_for_each(|piece| writer.write(piece, filling.units(piece), write));
            }
            template.iter().try_for_each(|piece| write(filling.units(piece)))
        })
    }

    pub(crate) fn pieces<'a>(&'a self, format: &'a [U], dialect: Dialect) -> Pieces<'a, U> {
        Pieces::new(format, dialect, self.group_count(), self.names())
            .encoded(self.searcher.tree().utf)
    }

    pub(crate) fn case_writer(&self) -> CaseWriter<'_> {
        let tree = self.searcher.tree();
        CaseWriter::new(tree.utf, &tree.traits)
    }

    /// Leaves at least one piece in `template`.
    #[inline(never)]
    fn read_format(
        &self,
        format: &[U],
        dialect: Dialect,
        template: &mut Template,
    ) -> Result<(), Fault> {
        for piece in self.pieces(format, dialect) {
            try_push_small(template, piece)?;
        }
        if template.is_empty() {
            template.push(Piece::Literal(0..0));
        }
        Ok(())
    }

    /// Hands `write` the text before each match, which may be empty, and returns what is to follow
    /// the last. `substitute` gets a match's first `span_count` spans (at least one), the end of
    /// the previous match, and `write`.
    #[inline(always)]
    pub(crate) fn replace_each<'t, E: From<Fault>, W: FnMut(&[U]) -> Result<(), E>>(
        &self,
        input: &Input<'t, U>,
        rules: Replacing,
        span_count: usize,
        mut write: W,
        mut substitute: impl FnMut(&[Span], usize, &mut W) -> Result<(), E>,
    ) -> Result<&'t [U], E> {
        let (mut cursor, mut previous_end) = (Cursor::new(*input, rules.stepping()), input.start);
        with_spans(span_count, |spans| {
            let mut session = self.searcher.session(input.text.len());
            while cursor.advance(spans, |input, spans| session.search(input, spans))? {
                if !rules.no_copy {
                    write(&input.text[previous_end..spans[0].start])?;
                }
                substitute(spans, previous_end, &mut write)?;
                previous_end = spans[0].end;
                if rules.first_only {
                    break;
                }
            }
            Ok(if rules.no_copy { &[] } else { &input.text[previous_end..] })
        })
    }
}

fn append_to<U: Unit>(output: &mut Vec<U>) -> impl FnMut(&[U]) -> Result<(), Fault> {
    |piece| Ok(output.try_extend(piece)?)
}
