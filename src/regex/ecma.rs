//! JavaScript's `matchAll`, `replace` and `split`, which differ from C++'s after an empty match,
//! in `` $` `` and in split's groups.

use super::format::Dialect;
use super::iterate::{Cursor, Stepping};
use super::results::unmatched_spans;
use super::{Captures, Match, Regex, Subject};
use crate::engine::{Input, Outcome, Span};
use crate::error::{Error, Fault};
use crate::memory::TryGrow;
use crate::text::Unit;

/// Every match with its groups. After an empty match the search moves on by one character, where
/// [`Regex::captures_iter`] first tries for a longer match. An error ends the iteration.
///
/// ```
/// let regex = stdrex::Regex::new("|a")?;
/// assert_eq!(stdrex::ecma::match_all("aa", &regex).count(), 3);
/// assert_eq!(regex.captures_iter("aa").count(), 5);
/// # Ok::<(), stdrex::Error>(())
/// ```
pub fn match_all<'r, 't, U: Unit>(
    subject: impl Into<Subject<'t, U>>,
    regex: &'r Regex<U>,
) -> impl Iterator<Item = Result<Captures<'r, 't, U>, Error>> {
    regex.all_captures(subject.into().input(), Stepping::JavaScript)
}

/// Replaces the matches of [`match_all`]. The format is that of [`Regex::replace`], except that
/// `` $` `` is all the text before the match, and `$0` or a number past the last group is literal.
///
/// ```
/// let regex = stdrex::Regex::new("(b)")?;
/// assert_eq!(stdrex::ecma::replace("abcb", &regex, "[$`|$2]")?, b"a[a|$2]c[abc|$2]");
/// # Ok::<(), stdrex::Error>(())
/// ```
pub fn replace<'t, U: Unit>(
    subject: impl Into<Subject<'t, U>>,
    regex: &Regex<U>,
    format: impl AsRef<[U]>,
) -> Result<Vec<U>, Error> {
    regex.replace_as(Dialect::JavaScript, subject.into(), format.as_ref())
}

/// The text between matches, with each match's groups spliced in: `None` where JavaScript has
/// `undefined`. At most `limit` items are returned.
///
/// ```
/// let sign = stdrex::Regex::new(r"(\+)|-")?;
/// let items = stdrex::ecma::split("1+2-3", &sign, Some(4))?;
/// let items: Vec<_> = items.iter().map(|item| item.map(|item| item.range())).collect();
/// assert_eq!(items, [Some(0..1), Some(1..2), Some(2..3), None]);
/// # Ok::<(), stdrex::Error>(())
/// ```
pub fn split<'t, U: Unit>(
    subject: impl Into<Subject<'t, U>>,
    regex: &Regex<U>,
    limit: Option<usize>,
) -> Result<Vec<Option<Match<'t, U>>>, Error> {
    let (input, mut items) = (subject.into().input(), Vec::new());
    split_to(&input, regex, limit.unwrap_or(usize::MAX), |span| {
        let item = span.is_matched().then(|| Match::new(input.text, span));
        items.try_push(item).map_err(Fault::from)
    })?;
    Ok(items)
}

/// Hands each item of ECMA-262's `RegExp.prototype[%Symbol.split%]` to `emit`.
pub(crate) fn split_to<U: Unit, E: From<Fault>>(
    input: &Input<U>,
    regex: &Regex<U>,
    limit: usize,
    mut emit: impl FnMut(Span) -> Result<(), E>,
) -> Result<(), E> {
    let end = input.text.len();
    if limit == 0 || input.start == end && regex.searcher.search(input, &mut [])? == Outcome::Match
    {
        return Ok(());
    }
    let spans = &mut unmatched_spans(regex.group_count() + 1)?[..];
    let mut cursor = Cursor::new(*input, Stepping::JavaScript);
    let (mut start, mut room) = (input.start, limit);
    let mut session = regex.searcher.session(input.text.len());
    while cursor.advance(spans, |input, spans| session.search(input, spans))? {
        let separator = spans[0];
        // An empty match at the start of a field, or at the end of the text, separates nothing.
        if separator.end == start || separator.start == end {
            continue;
        }
        spans[0] = Span { start, end: separator.start };
        spans.iter().take(room).try_for_each(|&span| emit(span))?;
        (start, room) = (separator.end, room.saturating_sub(spans.len()));
        if room == 0 {
            return Ok(());
        }
    }
    emit(Span { start, end })
}
