//! Every tuning against the reference matcher. The input steers the tests' generator.

use crate::model::compare::with_large_stack;
use crate::model::generate::{Choices, Tally, check_one};

/// The input's bytes, then zeros.
struct Bytes<'a>(&'a [u8]);

impl Choices for Bytes<'_> {
    fn below(&mut self, bound: usize) -> usize {
        self.0.split_off_first().map_or(0, |&byte| usize::from(byte) % bound)
    }
}

pub fn check(data: &[u8]) {
    with_large_stack(|| check_one(&mut Bytes(data), &mut Tally::default()));
}
