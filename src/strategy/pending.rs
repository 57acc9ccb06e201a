//! Follows an attempt that has reached the edge of a stream, so that a long one is read once and
//! not again with each chunk.

use super::budget;
use super::call::Call;
use crate::engine::dfa::{End, Progress};
use crate::engine::memo::Attempt;
use crate::engine::{Flags, Input};
use crate::error::Fault;
use crate::text::{self, Unit};

#[derive(Default)]
pub(crate) struct Pending {
    /// The address of the automata that it runs on, which a longer text may outgrow.
    automata: usize,
    by_dfa: Progress,
    /// Where the DFA cannot serve.
    by_memo: Option<Box<Attempt>>,
}

impl Pending {
    /// Whether the attempt at the start of `input` still depends on more text. Each call has the
    /// same start and a longer text. In doubt it says no, and a search settles the matter.
    pub(super) fn goes_on<U: Unit>(
        &mut self,
        call: Call<U>,
        input: &Input<U>,
    ) -> Result<bool, Fault> {
        let Call { pattern, meter, .. } = call;
        let (tree, summary) = (&pattern.tree, &pattern.summary);
        let automata = std::ptr::from_ref(call.automata(input)?).addr();
        if self.automata != automata {
            *self = Self { automata, ..Self::default() };
        }
        let when = |on: bool, flags: Flags| if on { flags } else { Flags::NONE };
        let flags = Flags::MORE_AFTER
            | Flags::HARD
            | when(input.flags.any(Flags::AFTER_EMPTY), Flags::NOT_NULL)
            | when(!pattern.greedy_is_exact, Flags::LONGEST);
        let input = Input { flags, ..*input };
        if self.by_memo.is_none()
            && pattern.suits_dfa()
            && let Some(dfa) = call.dfa(&input, false)?
        {
            let text = &input.text[..text::whole_chars(input.text, tree.utf).max(input.start)];
            let end = if pattern.greedy_is_exact { End::Preferred } else { End::Longest };
            let window = Input { text, ..input };
            if let Some(goes_on) = dfa.is_pending(tree, &window, end, &mut self.by_dfa, meter)? {
                return Ok(goes_on);
            }
        }
        let steps =
            if summary.has_backrefs { budget::steps_for(pattern, &input) } else { u64::MAX };
        if summary.has_backrefs && !budget::affords_building(call, &input, steps)? {
            return Ok(false);
        }
        let memo = call.memo(&input, 0)?;
        self.by_memo.get_or_insert_default().is_pending(tree, memo, &input, steps, meter)
    }
}
