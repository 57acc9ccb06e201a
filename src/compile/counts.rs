//! Cuts counts down to what a text of some length can tell apart.

use super::facts::Facts;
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
