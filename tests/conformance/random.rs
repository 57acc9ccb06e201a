//! Seeded random patterns on long subjects, which reach the prefilters and the vector paths.

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::model::compare::with_large_stack;
use crate::model::generate::{Tally, check_one};

const PATTERNS: u64 = 1000;
const FAILURES_SHOWN: usize = 10;

#[test]
fn random_patterns_agree_with_the_reference_on_long_subjects() {
    let mut tally = Tally::default();
    let failed: Vec<u64> = with_large_stack(|| {
        // Going on after a failure shows several kinds of fault in one run.
        let fails = |&seed: &u64| {
            let check = || check_one(&mut fastrand::Rng::with_seed(seed), &mut tally);
            catch_unwind(AssertUnwindSafe(check)).is_err()
        };
        let seeds = 0..PATTERNS * 10_u64.pow(crate::extra_depth() as u32);
        seeds.filter(fails).take(FAILURES_SHOWN).collect()
    });
    assert!(failed.is_empty(), "these seeds failed: {failed:?}");
    assert!(tally.answered > tally.asked * 9 / 10, "the reference gave up too often: {tally:?}");
    assert!(tally.matched > tally.asked / 3, "too few subjects match: {tally:?}");
}
