//! Hints to the optimiser. On the way of a short search, each jump that is taken shows in the time.

/// Marks the branch that it is called in as a rare one.
#[cold]
#[inline(always)]
pub(crate) fn rare() {}

/// `condition`, which is seldom true.
#[inline(always)]
pub(crate) fn seldom(condition: bool) -> bool {
    if condition {
        rare();
    }
    condition
}
