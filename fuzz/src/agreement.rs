//! Every tuning against the reference matcher, or on a shortcut's shape against the plain engine.
//! The input steers the tests' generators.

use crate::model::compare::with_large_stack;
use crate::model::generate::{Choices, Tally, check_one};
use crate::model::shapes::{SHAPES, check_variant};

/// The input's bytes, then zeros.
pub struct Bytes<'a>(pub &'a [u8]);

impl Choices for Bytes<'_> {
    fn below(&mut self, bound: usize) -> usize {
        self.0.split_off_first().map_or(0, |&byte| usize::from(byte) % bound)
    }
}

pub fn check(data: &[u8]) {
    let choices = &mut Bytes(data);
    match SHAPES.get(choices.below(2 * SHAPES.len())) {
        Some(shape) => _ = check_variant(choices, shape),
        None => with_large_stack(|| check_one(choices, &mut Tally::default())),
    }
}

pub fn check_streams(data: &[u8]) {
    crate::model::pieces::check_one(&mut Bytes(data));
}
