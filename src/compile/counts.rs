//! Spares counted repeats from being written out.

use super::facts::Facts;
use super::program::Leaf;
use crate::memory::OutOfMemory;
use crate::syntax::{Node, Nodes, UNBOUNDED};

/// Of more required iterations than there are characters, some are empty. One more or less of those
/// changes nothing while another is left on each side of it, to set the groups.
const SPARE_ITERATIONS: u32 = 3;

/// A pattern with the same matches, partial matches and groups on any text of at most `len`
/// characters.
pub(crate) fn cut_counts(nodes: &Nodes, facts: &Facts, len: u32) -> Result<Nodes, OutOfMemory> {
    nodes.map(|node| {
        let Node::Repeat { body, min, max, greedy } = node else { return node };
        let shortest = facts.node(body).min_len;
        // Optional iterations are never empty.
        let (fit, required) = (len / shortest.max(1), if shortest == 0 { min } else { 0 });
        let max = if max != UNBOUNDED && max - required > fit { UNBOUNDED } else { max };
        let dropped = min.saturating_sub(fit + SPARE_ITERATIONS);
        let max = if max == UNBOUNDED { max } else { max - dropped };
        Node::Repeat { body, min: min - dropped, max, greedy }
    })
}

/// A repeat of a repeat of one character as one repeat, if that tries the same lengths in the same
/// order. `(?:a{2,3}){1,2}` does not: on four `a` it settles for three.
pub(super) fn merged(nodes: &Nodes, outer: Node) -> Option<Node> {
    let Node::Repeat { body, min, max, greedy } = outer else { return None };
    let Node::Repeat { body, min: least, max: most, greedy: is_greedy } = nodes.get(body) else {
        return None;
    };
    Leaf::of(nodes.get(body))?;
    let longest_first = (greedy || min == max) && (is_greedy || least == most);
    // A count that would pass for unbounded is past the limit on states.
    let (min, max, fits) =
        (min.saturating_mul(least), max.saturating_mul(most), least <= 1 || min == max);
    (longest_first && fits).then_some(Node::Repeat { body, min, max, greedy: true })
}
