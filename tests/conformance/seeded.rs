//! The model's choices from a seed, where the fuzzer takes them from its input.

use crate::model::generate::Choices;

impl Choices for fastrand::Rng {
    fn below(&mut self, bound: usize) -> usize {
        self.u32(..bound as u32) as usize
    }
}
