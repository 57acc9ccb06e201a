//! Sorting where size counts for more than speed.

use std::cmp::Ordering;

/// The standard sort takes up to 10 KB for each comparison that is inlined into it. This is
/// compiled once for each type.
#[inline(never)]
pub(crate) fn sort_by<T>(items: &mut [T], order: &dyn Fn(&T, &T) -> Ordering) {
    items.sort_unstable_by(order);
}
