//! Whether greedy, first-alternative-first matching gives POSIX's answer, so that a pattern may
//! take the engines made for ECMAScript. When in doubt, or when finding out is costly, it does not.

use std::cmp::Reverse;
use std::collections::HashSet;

use foldhash::fast::RandomState;

use super::build::{Direction, build};
use super::graph::{Graph, Op};
use crate::charset::{ByteSet, High};
use crate::compile::{Facts, Leaf, Pc};
use crate::memory::{OutOfMemory, TryGrow, try_with_capacity};
use crate::sort::sort_by;
use crate::syntax::{Assertion, Node, NodeId, Nodes, Tree};

/// The most states for which pairs of threads are walked, and the most steps that the walk takes:
/// enough for a hundred keywords, in well under a millisecond.
const MAX_STATES: usize = 2048;
const MAX_STEPS: usize = 1 << 15;

/// What greedy matching is sure to get right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Agreement {
    Nothing,
    /// The groups, if it is told where the match ends.
    Groups,
    /// The match and its groups.
    Everything,
}

impl Agreement {
    /// With backreferences, greedy matching must still fail on a group that is unset.
    pub fn of(tree: &Tree, facts: &Facts) -> Result<Self, OutOfMemory> {
        let least = if tree.group_count == 0 { Self::Groups } else { Self::Nothing };
        if may_iterate_emptily(tree, facts) {
            return Ok(least);
        }
        let backrefs = facts.summary.has_backrefs;
        let by_shape = if backrefs { least } else { least.max(of_sequence(tree, facts)?) };
        if by_shape == Self::Everything || facts.summary.size > MAX_STATES {
            return Ok(by_shape);
        }
        let graph = build(&tree.nodes, facts, Direction::Forward)?;
        Ok(by_shape.max(Race::new(tree, &graph, backrefs)?.run()?))
    }
}

/// Where they have no groups, POSIX does not mind the order of alternatives. Greedy matching agrees
/// with it more often if the longest come first.
pub(crate) fn put_longest_first(nodes: &mut Nodes, facts: &Facts) {
    for id in (0..nodes.all().len() as u32).map(NodeId) {
        if let Node::Alternate(branches) = nodes.get(id)
            && facts.node(id).groups.is_empty()
        {
            let order = |&branch: &NodeId| (Reverse(facts.node(branch).max_len), branch.0);
            sort_by(nodes.children_mut(branches), &|a, b| order(a).cmp(&order(b)));
        }
    }
}

/// ECMAScript refuses an empty iteration where POSIX may prefer one.
fn may_iterate_emptily(tree: &Tree, facts: &Facts) -> bool {
    let nullable = |node| facts.node(node).min_len == 0;
    tree.nodes.all().iter().any(|&node| matches!(node, Node::Repeat { body, .. } if nullable(body)))
}

/// Judges the pattern as one sequence, looking through its groups.
///
/// If each item has a fixed length or repeats one character, taking the later of two parses at
/// every boundary gives a parse too. So one parse is latest everywhere, and both rules pick it.
fn of_sequence(tree: &Tree, facts: &Facts) -> Result<Agreement, OutOfMemory> {
    let (mut runs, mut others, mut other_has_groups) = (0, 0, false);
    let mut items = try_with_capacity(16)?;
    items.push(tree.nodes.root);
    while let Some(item) = items.pop() {
        match tree.nodes.get(item) {
            _ if facts.node(item).fixed_len().is_some() => {}
            Node::Concat(children) => items.try_extend(tree.nodes.children(children))?,
            Node::Group { body, .. } => items.try_push(body)?,
            Node::Repeat { body, .. } if facts.node(body).fixed_len() == Some(1) => runs += 1,
            _ => {
                others += 1;
                other_has_groups |= !facts.node(item).groups.is_empty();
            }
        }
    }
    Ok(match (others, runs) {
        (0, _) => Agreement::Everything,
        // The end of the match leaves only one place for each item.
        (1, 0) if !other_has_groups => Agreement::Groups,
        _ => Agreement::Nothing,
    })
}

/// When a path that consumes nothing can be taken.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Condition {
    Always,
    Sometimes,
    AtTextEnd,
}

/// One of two threads that parted at a choice.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Thread {
    pc: Pc,
    /// How many of the ranked subpatterns around the choice it has not left.
    depth: u32,
}

/// Two threads at one position; greedy matching prefers the first.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    greedy: Thread,
    other: Thread,
    /// POSIX prefers the first too, so far: it stayed longer in the outermost subpattern that the
    /// two left at different positions.
    posix_agrees: bool,
}

/// Walks every pair of threads that some text keeps alive together. The groups agree if both rules
/// keep the same thread whenever two meet; the match does if, besides, no acceptance cuts off a
/// thread that could go on.
struct Race<'a> {
    tree: &'a Tree,
    graph: &'a Graph,
    has_backrefs: bool,
    /// For each state, how many ranked subpatterns are under way.
    depths: Vec<u32>,
    seen: HashSet<Pair, RandomState>,
    pending: Vec<Pair>,
    walk: Vec<(Thread, Condition)>,
    steps: usize,
    verdict: Agreement,
}

impl<'a> Race<'a> {
    fn new(tree: &'a Tree, graph: &'a Graph, has_backrefs: bool) -> Result<Self, OutOfMemory> {
        let mut depths: Vec<u32> = try_with_capacity(graph.states.len())?;
        for state in &graph.states {
            let after = depths.get(state.next.index()).map_or(0, |&depth| depth);
            depths.push(match state.op {
                Op::Enter => after - 1,
                Op::Leave => after + 1,
                _ => after,
            });
        }
        let (seen, pending, walk, steps) = Default::default();
        let verdict = Agreement::Everything;
        Ok(Self { tree, graph, has_backrefs, depths, seen, pending, walk, steps, verdict })
    }

    fn run(mut self) -> Result<Agreement, OutOfMemory> {
        let (graph, mut stops) = (self.graph, Default::default());
        for choice in graph.all() {
            let depth = self.depths[choice.index()];
            for (rank, earlier) in graph.successors(choice).enumerate() {
                for later in graph.successors(choice).skip(rank + 1) {
                    let iterates = matches!(graph[choice].op, Op::Again { .. });
                    let order = if iterates { [later, earlier] } else { [earlier, later] };
                    let [greedy, other] = order.map(|pc| Thread { pc, depth });
                    self.pending.try_push(Pair { greedy, other, posix_agrees: true })?;
                    while let Some(pair) = self.pending.pop() {
                        self.advance(pair, &mut stops)?;
                        // Whatever the groups hold, a backreference may fail on a shorter match.
                        let needs_all = self.has_backrefs && self.verdict < Agreement::Everything;
                        if self.verdict == Agreement::Nothing || needs_all || self.steps > MAX_STEPS
                        {
                            return Ok(Agreement::Nothing);
                        }
                    }
                }
            }
        }
        Ok(self.verdict)
    }

    /// Lists every way in which a thread reaches a state that consumes or accepts.
    fn stops(
        &mut self,
        from: Thread,
        stops: &mut Vec<(Thread, Condition)>,
    ) -> Result<(), OutOfMemory> {
        stops.clear();
        self.walk.try_push((from, Condition::Always))?;
        while self.steps <= MAX_STEPS
            && let Some((Thread { pc, depth }, condition)) = self.walk.pop()
        {
            self.steps += 1;
            let depth = depth.min(self.depths[pc.index()]);
            let condition = match self.graph[pc].op {
                Op::Take(_) if condition == Condition::AtTextEnd => continue,
                Op::Take(_) | Op::Accept => {
                    stops.try_push((Thread { pc, depth }, condition))?;
                    continue;
                }
                Op::Backref { .. } => {
                    self.verdict = Agreement::Nothing;
                    continue;
                }
                Op::Assert(Assertion::TextEnd) => Condition::AtTextEnd,
                Op::Assert(_) => condition.max(Condition::Sometimes),
                _ => condition,
            };
            for pc in self.graph.successors(pc) {
                self.walk.try_push((Thread { pc, depth }, condition))?;
            }
        }
        Ok(())
    }

    /// Takes a pair over one character, in every way that it can go.
    fn advance(
        &mut self,
        pair: Pair,
        [greedy_stops, other_stops]: &mut [Vec<(Thread, Condition)>; 2],
    ) -> Result<(), OutOfMemory> {
        self.stops(pair.greedy, greedy_stops)?;
        self.stops(pair.other, other_stops)?;
        self.steps = self.steps.saturating_add(greedy_stops.len() * other_stops.len());
        if self.steps > MAX_STEPS {
            return Ok(());
        }
        for &(other, _) in other_stops.iter() {
            let displaced = greedy_stops
                .iter()
                .any(|&(greedy, when)| greedy.pc == other.pc && when == Condition::Always);
            for &(greedy, when) in greedy_stops.iter() {
                let tied = greedy.depth == other.depth;
                let posix_agrees =
                    if tied { pair.posix_agrees } else { greedy.depth > other.depth };
                if greedy.pc == other.pc {
                    // Threads that meet may still hold different groups for a backreference.
                    if !posix_agrees || self.has_backrefs {
                        self.verdict = Agreement::Nothing;
                    }
                } else if !displaced {
                    self.consume(Pair { greedy, other, posix_agrees }, when)?;
                }
            }
        }
        Ok(())
    }

    fn consume(&mut self, mut pair: Pair, greedy_when: Condition) -> Result<(), OutOfMemory> {
        let (greedy, other) = (self.graph[pair.greedy.pc], self.graph[pair.other.pc]);
        match (greedy.op, other.op) {
            (Op::Accept, _) if greedy_when != Condition::AtTextEnd => {
                self.verdict = self.verdict.min(Agreement::Groups);
            }
            (Op::Take(one), Op::Take(another)) if may_overlap(self.tree, one, another) => {
                (pair.greedy.pc, pair.other.pc) = (greedy.next, other.next);
                self.seen.try_reserve(1)?;
                if self.seen.insert(pair) {
                    self.pending.try_push(pair)?;
                }
            }
            _ => {}
        }
        Ok(())
    }
}

fn may_overlap(tree: &Tree, one: Leaf, other: Leaf) -> bool {
    // The members below 256, and bounds on the others.
    let outline = |leaf| match leaf {
        Leaf::Char(ch) => match u8::try_from(ch) {
            Ok(byte) => (ByteSet::of(byte), None),
            Err(_) => (ByteSet::EMPTY, Some((ch, ch))),
        },
        Leaf::Set(set) => match &tree.set(set).high {
            High::Ranges(ranges) => {
                let bounds = ranges.first().zip(ranges.last());
                (tree.set(set).low, bounds.map(|(first, last)| (first.0, last.1)))
            }
            High::Deferred(_) => (tree.set(set).low, Some((0, u32::MAX))),
        },
    };
    let ((one_low, one_high), (other_low, other_high)) = (outline(one), outline(other));
    one_low.intersects(&other_low)
        || one_high.zip(other_high).is_some_and(|(one, other)| one.0 <= other.1 && other.0 <= one.1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::options::{Grammar, Options};
    use crate::syntax;

    #[track_caller]
    fn assert_agreement(expected: Agreement, patterns: &[&str]) {
        for pattern in patterns {
            let options = Options::new().grammar(Grammar::Extended);
            let tree = syntax::parse(pattern.as_bytes(), &options).unwrap();
            let facts = Facts::of(&tree).unwrap();
            assert_eq!(Agreement::of(&tree, &facts), Ok(expected), "{pattern:.60}");
        }
    }

    #[test]
    fn most_real_patterns_agree_in_everything() {
        assert_agreement(
            Agreement::Everything,
            &[
                r"(.*)\.(gz|xz)",
                "([a-z]+)=([0-9]+)",
                "(.*)=(.*)",
                "([a-z]{1,65535})",
                "(GET|POST|PUT) ([^ ]+)",
                "^(https?|ftp)://([^/]+)(/.*)?$",
                r"([0-9]{1,3}\.){3}[0-9]{1,3}",
                r"[-+]?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?",
                r"^(.*)\.(jpeg|jpg|c|cpp)$",
                r"^(.*/)?([^/]+)$",
                r#""([^"\]|\\.)*""#,
                "(ab|a)",
                r"([a-z]+) \1",
            ],
        );
    }

    #[test]
    fn an_early_acceptance_spoils_only_the_end() {
        let words = (0..12_000).map(|number| format!("w{number}")).collect::<Vec<_>>().join("|");
        let list = format!("<({words})>");
        assert_agreement(Agreement::Groups, &["(a|ab)", "x?(xy)?", r"(.*)\.(c|cpp)", "a*?", &list]);
    }

    #[test]
    fn true_differences_are_seen() {
        assert_agreement(
            Agreement::Nothing,
            &["(a|ab)(c|bcd)(d*)", "(a?(ab)?)(b?)", "(a|ab|b)*", "(a*)*", r"(a*)(a*)\1"],
        );
    }
}
