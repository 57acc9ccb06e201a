//! The rest of a parse, from some state and position to the end of the match.

use std::cell::Cell;
use std::cmp::Ordering;

use super::graph::Op;
use crate::engine::Span;
use crate::memory::{OutOfMemory, TryGrow};

/// Below this many links, collecting them costs more than it saves.
const MIN_COLLECTION: usize = 1024;

/// The index of a list's first link.
type List = u32;
const EMPTY: List = List::MAX;

#[derive(Clone, Copy)]
struct Link {
    at: usize,
    /// In a list of marks: twice the group, and one more for its end.
    slot: u32,
    /// Always an older link.
    next: List,
}

/// Two lists in a [`Rests`], which shares their tails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Rest {
    /// Where each ranked subpattern under way ends, from the innermost to the whole match.
    ends: List,
    /// Where groups start and end.
    marks: List,
    /// Groups from this number up are final: what precedes them is an earlier iteration.
    settled: u32,
}

impl Rest {
    /// What follows the end of the match.
    pub const NOTHING: Self = Self { ends: EMPTY, marks: EMPTY, settled: u32::MAX };
}

#[derive(Default)]
pub(super) struct Rests {
    links: Vec<Link>,
    /// The links that the last collection kept, and the rests that it visited.
    survivors: usize,
    roots: usize,
    /// During a collection, where each link moves; `EMPTY` if it is dead.
    moves: Vec<List>,
    /// The links compared since they were last paid for.
    pub compared: Cell<usize>,
}

impl Rests {
    pub fn clear(&mut self) {
        self.links.clear();
        (self.survivors, self.roots) = (0, 0);
    }

    /// With what a collection needs.
    pub fn bytes(&self) -> usize {
        self.links.len() * (size_of::<Link>() + size_of::<List>())
    }

    pub fn allocated_bytes(&self) -> usize {
        self.links.capacity() * size_of::<Link>() + self.moves.capacity() * size_of::<List>()
    }

    #[inline]
    fn link(&mut self, at: usize, slot: u32, next: List) -> Result<List, OutOfMemory> {
        let list = List::try_from(self.links.len()).ok().filter(|&list| list != EMPTY);
        self.links.try_push(Link { at, slot, next })?;
        list.ok_or(OutOfMemory)
    }

    /// The rest that passes `op` at `at`, and goes on as `rest` does.
    #[inline]
    pub fn prepend(&mut self, op: Op, at: usize, mut rest: Rest) -> Result<Rest, OutOfMemory> {
        match op {
            Op::Leave | Op::Accept => rest.ends = self.link(at, 0, rest.ends)?,
            Op::Enter => rest.ends = self.links[rest.ends as usize].next,
            Op::Close(group) if group < rest.settled => {
                rest.marks = self.link(at, 2 * group + 1, rest.marks)?;
            }
            Op::Open(groups) if groups.first < rest.settled => {
                rest.marks = self.link(at, 2 * groups.first, rest.marks)?;
                rest.settled = groups.first;
            }
            _ => {}
        }
        Ok(rest)
    }

    /// Ranks two rests from one state: the greater is the one that POSIX prefers.
    #[inline]
    pub fn compare(&self, one: Rest, other: Rest) -> Ordering {
        let (mut one, mut other, mut outermost) = (one.ends, other.ends, Ordering::Equal);
        while one != other {
            self.compared.set(self.compared.get() + 1);
            let (one_link, other_link) = (self.links[one as usize], self.links[other as usize]);
            outermost = one_link.at.cmp(&other_link.at).then(outermost);
            (one, other) = (one_link.next, other_link.next);
        }
        outermost
    }

    /// Writes as many spans as fit, of a whole parse that begins at `start`.
    pub fn write(&self, parse: Rest, start: usize, spans: &mut [Span]) {
        let Some((whole, groups)) = spans.split_first_mut() else { return };
        *whole = Span { start, end: self.links[parse.ends as usize].at };
        groups.fill(Span::UNMATCHED);
        let mut marks = parse.marks;
        while let Some(&Link { at, slot, next }) = self.links.get(marks as usize) {
            if let Some(span) = spans.get_mut(slot as usize / 2) {
                *(if slot % 2 == 0 { &mut span.start } else { &mut span.end }) = at;
            }
            marks = next;
        }
    }

    /// Whether enough links were made since the last collection to pay for one, which
    /// would look for rests in so many `places`.
    #[inline]
    pub fn is_crowded(&self, places: usize) -> bool {
        self.links.len() > MIN_COLLECTION + 2 * self.survivors + self.roots + places
    }

    /// Drops dead links. `each_root` must visit every rest still in use, and is called twice.
    pub fn collect(
        &mut self,
        mut each_root: impl FnMut(&mut dyn FnMut(&mut Rest)),
    ) -> Result<(), OutOfMemory> {
        let Self { links, moves, survivors, roots, .. } = self;
        moves.clear();
        moves.try_resize(links.len(), EMPTY)?;
        (*survivors, *roots) = (0, 0);
        each_root(&mut |rest| {
            *roots += 1;
            for mut list in [rest.ends, rest.marks] {
                while moves.get(list as usize) == Some(&EMPTY) {
                    moves[list as usize] = list;
                    list = links[list as usize].next;
                }
            }
        });
        let moved = |moves: &[List], list: List| moves.get(list as usize).map_or(EMPTY, |&to| to);
        for index in 0..links.len() {
            if moves[index] != EMPTY {
                moves[index] = *survivors as List;
                links[*survivors] = Link { next: moved(moves, links[index].next), ..links[index] };
                *survivors += 1;
            }
        }
        links.truncate(*survivors);
        each_root(&mut |rest| {
            (rest.ends, rest.marks) = (moved(moves, rest.ends), moved(moves, rest.marks));
        });
        Ok(())
    }
}
