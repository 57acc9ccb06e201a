//! The safe Rust interface: search, iteration, format and split.

pub(crate) mod case;
pub mod ecma;
pub(crate) mod format;
mod iterate;
mod replace;
mod results;
mod set;
mod stream;
mod subject;

use std::fmt;

pub(crate) use replace::Replacing;
pub use results::{Captures, Match, Partial};
pub use set::RegexSet;
pub use stream::Stream;
pub(crate) use stream::{Feeder, Found};
pub use subject::{MatchFlags, Subject};

use crate::engine::{Flags, Input, Outcome, Span};
use crate::error::Error;
use crate::options::{Options, Switches};
use crate::scope;
use crate::strategy::Searcher;
use crate::syntax::{self, GroupName};
use crate::text::Unit;

/// A compiled pattern over code units of type `U`: `u8`, `u16` or `u32`.
///
/// Patterns and subjects are anything that can be seen as a slice of units, such as `&str`,
/// `&[u8]` or `&Vec<u16>`. Offsets count those units. One regex may be used from any number of
/// threads at once.
///
/// A search fails only if memory runs out, a member of the traits fails, it meets one of the
/// caller's [limits](crate::Limits), or a pattern with backreferences uses up its
/// [work budget](Options::work_budget).
///
/// ```
/// use stdrex::Regex;
///
/// let setting = Regex::new(r"(\w+) *= *(\d+)")?;
/// let found = setting.captures("# width = 80")?.expect("a match");
/// assert_eq!(found.get(1).unwrap().units(), b"width");
/// assert_eq!(found.get(2).unwrap().range(), 10..12);
/// # Ok::<(), stdrex::Error>(())
/// ```
pub struct Regex<U: Unit = u8> {
    pub(crate) searcher: Searcher<U>,
}

impl<U: Unit> Regex<U> {
    /// Compiles an ECMAScript pattern with every flag off, so that a character is one code unit.
    ///
    /// ```
    /// use stdrex::{ErrorKind, Regex};
    ///
    /// let error = Regex::new("a{2,1}").unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::BadBrace);
    /// ```
    pub fn new(pattern: impl AsRef<[U]>) -> Result<Self, Error> {
        Self::with_options(pattern, &Options::new())
    }

    /// Compiles a pattern with the given grammar, flags and traits.
    ///
    /// ```
    /// use stdrex::{Options, Regex};
    ///
    /// let utf16 = |text: &str| text.encode_utf16().collect::<Vec<_>>();
    /// let any = Regex::with_options(utf16("."), &Options::new().unicode(true))?;
    /// assert_eq!(any.find(&utf16("😀"))?.unwrap().range(), 0..2);
    /// # Ok::<(), stdrex::Error>(())
    /// ```
    pub fn with_options(pattern: impl AsRef<[U]>, options: &Options) -> Result<Self, Error> {
        let added = scope::added_to(options.grammar);
        let scoped = (added != Switches::NONE).then(|| options.clone().with_switches(added));
        let options = scoped.as_ref().unwrap_or(options);
        let tree = syntax::parse(pattern.as_ref(), options)?;
        Ok(Self { searcher: Searcher::new(tree, options)? })
    }

    /// The number of capturing groups, not counting the whole match.
    pub fn group_count(&self) -> usize {
        self.searcher.tree().group_count as usize
    }

    /// The number and name of each named group, in order. Groups in different alternatives may
    /// share a name.
    ///
    /// ```
    /// let date = stdrex::Regex::new(r"(?<year>\d{4})-(\d\d)|(\d\d)/(?<year>\d{4})")?;
    /// let names: Vec<_> = date.group_names().collect();
    /// assert_eq!(names, [(1, b"year".to_vec()), (4, b"year".to_vec())]);
    /// # Ok::<(), stdrex::Error>(())
    /// ```
    pub fn group_names(&self) -> impl Iterator<Item = (usize, Vec<U>)> {
        self.names().iter().map(|named| {
            (named.group as usize, named.name.iter().map(|&unit| U::truncate(unit)).collect())
        })
    }

    /// Whether the pattern matches anywhere in the subject. This is the fastest search.
    ///
    /// ```
    /// assert!(stdrex::Regex::new(r"\d")?.is_match("route 66")?);
    /// # Ok::<(), stdrex::Error>(())
    /// ```
    pub fn is_match<'t>(&self, subject: impl Into<Subject<'t, U>>) -> Result<bool, Error> {
        self.search(&subject.into().input(), &mut [])
    }

    /// The leftmost match.
    ///
    /// ```
    /// let found = stdrex::Regex::new(r"\d+")?.find("route 66")?.expect("a match");
    /// assert_eq!((found.start(), found.to_str()), (6, Ok("66")));
    /// # Ok::<(), stdrex::Error>(())
    /// ```
    pub fn find<'t>(
        &self,
        subject: impl Into<Subject<'t, U>>,
    ) -> Result<Option<Match<'t, U>>, Error> {
        let (input, mut spans) = (subject.into().input(), [Span::UNMATCHED]);
        Ok(self.search(&input, &mut spans)?.then(|| Match::new(input.text, spans[0])))
    }

    /// The leftmost match with its groups, as C++'s `regex_search` gives it.
    pub fn captures<'t>(
        &self,
        subject: impl Into<Subject<'t, U>>,
    ) -> Result<Option<Captures<'_, 't, U>>, Error> {
        self.search_groups(&subject.into().input())
    }

    /// Whether the pattern matches all of the subject.
    ///
    /// ```
    /// let answer = stdrex::Regex::new("y|yes")?;
    /// assert!(answer.is_whole_match("yes")?);
    /// assert!(!answer.is_whole_match("yes!")?);
    /// # Ok::<(), stdrex::Error>(())
    /// ```
    pub fn is_whole_match<'t>(&self, subject: impl Into<Subject<'t, U>>) -> Result<bool, Error> {
        self.search(&subject.into().input_with(Flags::WHOLE), &mut [])
    }

    /// The groups of a match of all of the subject, as C++'s `regex_match` gives them.
    pub fn whole_captures<'t>(
        &self,
        subject: impl Into<Subject<'t, U>>,
    ) -> Result<Option<Captures<'_, 't, U>>, Error> {
        self.search_groups(&subject.into().input_with(Flags::WHOLE))
    }

    /// Searches text that may go on, and also reports a match that the end of the text cut short.
    ///
    /// ```
    /// use stdrex::{Partial, Regex};
    ///
    /// let end = Regex::new("</end>")?;
    /// let Some(Partial::Incomplete(tail)) = end.find_partial("text </e")? else { panic!() };
    /// assert_eq!(tail.range(), 5..8);
    /// assert!(matches!(end.find_partial("</end>")?, Some(Partial::Complete(_))));
    /// assert!(end.find_partial("text")?.is_none());
    /// # Ok::<(), stdrex::Error>(())
    /// ```
    pub fn find_partial<'t>(
        &self,
        subject: impl Into<Subject<'t, U>>,
    ) -> Result<Option<Partial<'_, 't, U>>, Error> {
        self.search_partial(subject.into().input_with(Flags::PARTIAL))
    }

    /// [`find_partial`](Self::find_partial), for which a match is incomplete whenever more text
    /// could change it.
    ///
    /// ```
    /// use stdrex::{Partial, Regex};
    ///
    /// let number = Regex::new(r"\d+(\.\d+)?")?;
    /// assert!(matches!(number.find_partial_hard("pi 3.")?, Some(Partial::Incomplete(_))));
    /// assert!(matches!(number.find_partial_hard("pi 3,")?, Some(Partial::Complete(_))));
    /// # Ok::<(), stdrex::Error>(())
    /// ```
    pub fn find_partial_hard<'t>(
        &self,
        subject: impl Into<Subject<'t, U>>,
    ) -> Result<Option<Partial<'_, 't, U>>, Error> {
        self.search_partial(subject.into().input_with(Flags::HARD))
    }

    fn search_partial<'t>(&self, input: Input<'t, U>) -> Result<Option<Partial<'_, 't, U>>, Error> {
        let mut groups = Captures::unmatched(self, input.text)?;
        Ok(match self.searcher.search(&input, &mut groups.spans)? {
            Outcome::Match => Some(Partial::Complete(groups)),
            Outcome::Partial => Some(Partial::Incomplete(groups.whole())),
            _ => None,
        })
    }

    fn search(&self, input: &Input<U>, spans: &mut [Span]) -> Result<bool, Error> {
        Ok(self.searcher.search(input, spans)? == Outcome::Match)
    }

    fn search_groups<'t>(
        &self,
        input: &Input<'t, U>,
    ) -> Result<Option<Captures<'_, 't, U>>, Error> {
        let mut groups = Captures::unmatched(self, input.text)?;
        Ok(self.search(input, &mut groups.spans)?.then_some(groups))
    }

    fn names(&self) -> &[GroupName] {
        &self.searcher.tree().names
    }
}

impl<U: Unit> fmt::Debug for Regex<U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Regex").field("group_count", &self.group_count()).finish_non_exhaustive()
    }
}
