//! One attempt on a text that is still arriving. It pauses at the edge, and goes on from there.

use super::automaton::Memo;
use super::scratch::Scratch;
use super::walk::{Goal, Pause, Quota, Stop, Walk};
use crate::compile::Pc;
use crate::engine::input::Input;
use crate::error::Fault;
use crate::limits::Meter;
use crate::syntax::Tree;
use crate::text::Unit;

#[derive(Default)]
pub(crate) struct Attempt {
    scratch: Scratch,
    pause: Option<Pause>,
}

impl Attempt {
    /// Whether it still depends on text after the window. Each call has the same memo and start,
    /// and a longer text. It is never pending again once it has taken `steps` in all.
    pub fn is_pending<U: Unit>(
        &mut self,
        tree: &Tree,
        memo: &Memo,
        input: &Input<U>,
        steps: u64,
        meter: &Meter,
    ) -> Result<bool, Fault> {
        let pause = self.pause.take();
        if pause.is_none() {
            self.scratch.begin(memo, input.start)?;
        }
        let quota = Quota { steps, ..Quota::NONE };
        let mut walk = Walk::new(tree, memo, &mut self.scratch, *input, quota, meter);
        let result = match pause {
            None => walk.run(Goal::Match, Pc::ENTRY, input.start),
            Some(pause) => walk.go_on(pause),
        };
        match result {
            Err(Stop::NeedAfter) => self.pause = Some(walk.pause()),
            Err(Stop::Fault(fault)) => return Err(fault),
            Ok(_) | Err(Stop::Quota | Stop::NeedBefore) => {}
        }
        Ok(self.pause.is_some())
    }
}
