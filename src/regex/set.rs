//! Many regexes, searched in one pass.

use std::fmt;
use std::ops::Index;
use std::sync::Arc;

use super::Regex;
use super::results::{self, Captures};
use super::subject::Subject;
use crate::engine::{Flags, Input, Outcome};
use crate::error::{Error, Fault};
use crate::memory::{TryGrow, try_collect};
use crate::strategy::{Searcher, SetSearcher, Winner};
use crate::text::Unit;

/// Regexes that are searched together, with the answers of a loop over them.
///
/// Each member keeps its own grammar, options, traits and limits. One set may be used from any
/// number of threads at once.
///
/// ```
/// use stdrex::{Regex, RegexSet};
///
/// let routes = RegexSet::new([Regex::new(r"/users/(\d+)")?, Regex::new(r"/users/(\w+)")?])?;
/// assert_eq!(routes.matching("GET /users/7")?, [0, 1]);
/// let (index, groups) = routes.first_whole("/users/ada")?.expect("a route");
/// assert_eq!((index, groups.get(1).unwrap().units()), (1, &b"ada"[..]));
/// # Ok::<(), stdrex::Error>(())
/// ```
pub struct RegexSet<U: Unit = u8> {
    members: Vec<Arc<Regex<U>>>,
    most_groups: usize,
    searcher: SetSearcher,
}

/// A member's index, and its match.
type Found<'r, 't, U> = Result<Option<(usize, Captures<'r, 't, U>)>, Error>;

impl<U: Unit> RegexSet<U> {
    /// Takes regexes, or `Arc`s of them if they are also to be used elsewhere. It fails only if
    /// memory runs out.
    pub fn new(members: impl IntoIterator<Item: Into<Arc<Regex<U>>>>) -> Result<Self, Error> {
        let members: Vec<Arc<Regex<U>>> = try_collect(members.into_iter().map(Into::into))?;
        let searcher = SetSearcher::new(members.len(), &|index| Some(&members[index].searcher))?;
        let most_groups = members.iter().map(|member| member.group_count()).max().unwrap_or(0);
        Ok(Self { members, most_groups, searcher })
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.members.len()
    }

    /// Whether there is no member.
    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    /// Whether any member matches anywhere in the subject.
    pub fn is_match<'t>(&self, subject: impl Into<Subject<'t, U>>) -> Result<bool, Error> {
        let (input, members) = (subject.into().input(), |index| self.member(index));
        Ok(self.searcher.any(&members, &input)? == Outcome::Match)
    }

    /// The indices of the members that match anywhere in the subject, in ascending order.
    pub fn matching<'t>(&self, subject: impl Into<Subject<'t, U>>) -> Result<Vec<usize>, Error> {
        self.all(&subject.into().input())
    }

    /// The same for the members that match all of the subject.
    pub fn matching_whole<'t>(
        &self,
        subject: impl Into<Subject<'t, U>>,
    ) -> Result<Vec<usize>, Error> {
        self.all(&subject.into().input_with(Flags::WHOLE))
    }

    /// The lowest index that matches anywhere in the subject, with that member's match. Under
    /// [`MatchFlags::CONTINUOUS`](crate::MatchFlags::CONTINUOUS) this is a lexer.
    pub fn first<'t>(&self, subject: impl Into<Subject<'t, U>>) -> Found<'_, 't, U> {
        self.one(&subject.into().input(), Winner::First)
    }

    /// The lowest index that matches all of the subject, with that member's match.
    pub fn first_whole<'t>(&self, subject: impl Into<Subject<'t, U>>) -> Found<'_, 't, U> {
        self.one(&subject.into().input_with(Flags::WHOLE), Winner::First)
    }

    /// The member whose match starts first, or the lowest index of several, with that match.
    ///
    /// ```
    /// use stdrex::{Regex, RegexSet};
    ///
    /// let set = RegexSet::new([Regex::new("[a-z]+")?, Regex::new("[0-9]+")?])?;
    /// let (index, found) = set.leftmost("- 12 apples")?.expect("a match");
    /// assert_eq!((index, found.whole().range()), (1, 2..4));
    /// # Ok::<(), stdrex::Error>(())
    /// ```
    pub fn leftmost<'t>(&self, subject: impl Into<Subject<'t, U>>) -> Found<'_, 't, U> {
        self.one(&subject.into().input(), Winner::Leftmost)
    }

    fn member(&self, index: usize) -> Option<&Searcher<U>> {
        Some(&self.members[index].searcher)
    }

    fn all(&self, input: &Input<U>) -> Result<Vec<usize>, Error> {
        let (mut indices, mut room) = (Vec::new(), Ok(()));
        self.searcher.all(&|index| self.member(index), input, &mut |index| {
            room = indices.try_push(index);
            room.is_ok()
        })?;
        room.map_err(Fault::from)?;
        Ok(indices)
    }

    fn one<'t>(&self, input: &Input<'t, U>, winner: Winner) -> Found<'_, 't, U> {
        let mut spans = results::unmatched_spans(self.most_groups + 1)?;
        let (outcome, index) =
            self.searcher.one(&|index| self.member(index), input, winner, &mut spans)?;
        Ok((outcome == Outcome::Match).then(|| {
            spans.truncate(self[index].group_count() + 1);
            (index, Captures { regex: &self[index], text: input.text, spans })
        }))
    }
}

impl<U: Unit> Index<usize> for RegexSet<U> {
    type Output = Regex<U>;

    fn index(&self, index: usize) -> &Regex<U> {
        &self.members[index]
    }
}

impl<U: Unit> fmt::Debug for RegexSet<U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RegexSet").field("len", &self.len()).finish_non_exhaustive()
    }
}
