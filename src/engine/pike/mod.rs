//! The Pike VM: all threads advance together, in order of priority, so its memory does not grow
//! with the text. It takes any pattern without backreferences, and never declines.
//!
//! Each thread carries its groups. Where there are too many of both, it makes several passes, each
//! for some of the groups.

mod closure;
mod sweep;

use closure::{BEGAN, Closure, Scene, Stop, Threads};
use sweep::Doomed;
pub(crate) use sweep::Sweep;

use super::input::{Flags, Input, Outcome, Span, UNSET};
use super::memo::{self, Memo, Oracle};
use crate::compile::{Inst, Op, Pc};
use crate::error::Fault;
use crate::limits::Meter;
use crate::memory::{OutOfMemory, TryGrow};
use crate::sync::{Spare, spare};
use crate::syntax::Tree;
use crate::text::{self, Unit};

/// For the slots of each of the two lists of threads, unless one group at a time needs more.
const LIST_BYTES: usize = 8 << 20;

#[derive(Default)]
struct Scratch {
    closure: Closure,
    running: Threads,
    /// The slots of the best thread that has matched in this pass, and those of all passes.
    best: Vec<usize>,
    slots: Vec<usize>,
    /// Those of this pass that the next search of a sweep need not follow.
    doomed: Doomed,
}

spare!(Scratch, |scratch| {
    scratch.closure.allocated_bytes()
        + scratch.running.allocated_bytes()
        + 3 * scratch.slots.capacity() * size_of::<usize>()
});

/// How a pass has ended.
enum Verdict {
    NoMatch,
    /// The attempt that `began` there has matched.
    Match {
        began: usize,
    },
    Unfinished {
        began: usize,
    },
}

/// If the text has edges, the pattern has no lookaround. `cramped` makes it take one group at a
/// time.
pub(crate) fn search<U: Unit>(
    tree: &Tree,
    memo: &Memo,
    input: &Input<U>,
    cramped: bool,
    sweep: Option<&mut Sweep>,
    meter: &Meter,
    spans: &mut [Span],
) -> Result<Outcome, Fault> {
    let (pike, mut borrowed) = (&mut *Scratch::borrow(), None);
    let (questions, mut doomed) = match sweep {
        Some(sweep) => {
            sweep.prepare(memo, input.start)?;
            (&mut sweep.answers, Some(&mut sweep.doomed))
        }
        None => (&mut **borrowed.insert(memo::Scratch::borrow()), None),
    };
    let (is_sweep, end) = (doomed.is_some(), UNSET);
    let (all, oracle) = (memo.nfa.group_slots, Oracle::new(tree, memo, questions, *input, meter));
    let (recorded, wanting) = (2..if cramped { all.min(4) } else { all }, UNSET);
    let mut scene = Scene {
        tree,
        memo,
        input: *input,
        oracle,
        meter,
        recorded,
        max_slots: 0,
        wanting,
        is_sweep,
        end,
    };
    pike.closure.visited.prepare(memo.nfa.insts.len())?;
    pike.slots.try_resize(all, UNSET)?;
    loop {
        let width = scene.recorded.len();
        let bytes = if width > 2 { LIST_BYTES } else { usize::MAX };
        scene.max_slots = bytes.min(meter.share() / 2) / size_of::<usize>();
        let verdict = pike.pass(&mut scene, doomed.as_deref());
        if let Some(doomed) = doomed.take_if(|_| verdict.is_ok()) {
            std::mem::swap(doomed, &mut pike.doomed);
        }
        match verdict {
            Ok(Verdict::NoMatch) => return Ok(Outcome::NoMatch),
            Ok(Verdict::Unfinished { began }) => return Ok(input.unfinished(began, spans)),
            Ok(Verdict::Match { began }) => {
                pike.slots[..2].copy_from_slice(&pike.best[..2]);
                pike.slots[scene.recorded.clone()].copy_from_slice(&pike.best[2..]);
                (scene.input.start, scene.input.flags) = (began, input.flags | Flags::CONTINUOUS);
                scene.end = pike.best[1];
                scene.recorded = scene.recorded.end..all.min(scene.recorded.end + width);
                if scene.recorded.is_empty() {
                    break;
                }
            }
            Err(Stop::Crowded) if width > 2 => {
                scene.recorded.end = scene.recorded.start + (width / 8).max(1) * 2
            }
            Err(Stop::Crowded) => return Err(Fault::MemoryLimit),
            Err(Stop::Fault(fault)) => return Err(fault),
        }
    }
    if !is_sweep {
        scene.oracle.scratch().begin(memo, scene.input.start)?;
    }
    scene.oracle.complete(&mut pike.slots)?;
    Span::copy_slots(&pike.slots, spans);
    Ok(Outcome::Match)
}

impl Scratch {
    /// Leaves a match in `best`.
    fn pass<U: Unit>(
        &mut self,
        scene: &mut Scene<U>,
        doomed: Option<&Doomed>,
    ) -> Result<Verdict, Stop> {
        let (input, memo) = (scene.input, scene.memo);
        if !scene.is_sweep {
            scene.oracle.scratch().begin(memo, input.start)?;
        }
        self.closure.visited.clear();
        self.closure.reached.clear();
        self.closure.slots.clear();
        self.closure.slots.try_resize(scene.slots_per_thread(), UNSET)?;
        let (mut at, mut verdict) =
            (doomed.map_or(input.start, |doomed| doomed.at), Verdict::NoMatch);
        for &pc in doomed.iter().flat_map(|doomed| &doomed.pcs) {
            self.closure.visited.insert(pc);
            self.closure.wait_at(scene, pc)?;
        }
        loop {
            let starts_more = matches!(verdict, Verdict::NoMatch) && !input.is_anchored();
            if at == input.start || starts_more && at > input.start {
                self.closure.slots.fill(UNSET);
                self.closure.slots[..2].fill(at);
                self.closure.follow(scene, Pc::ENTRY, at)?;
            } else if at > input.start
                && self.closure.reached.are_all_doomed(scene.slots_per_thread())
            {
                break;
            }
            match self.advance(scene, at, &mut verdict)? {
                Some(next) if at < scene.end => at = next,
                _ => break,
            }
            if !scene.is_sweep {
                scene.oracle.scratch().advance_to(memo, at);
            }
        }
        let is_open = input.is_open_at(at, scene.tree.utf);
        Ok(match verdict {
            Verdict::NoMatch if is_open && !input.is_anchored() && !memo.summary.anchored => {
                Verdict::Unfinished { began: at }
            }
            Verdict::NoMatch if scene.wanting < input.text.len() => {
                Verdict::Unfinished { began: scene.wanting }
            }
            Verdict::Match { began } if scene.wanting < began => {
                Verdict::Unfinished { began: scene.wanting }
            }
            verdict => verdict,
        })
    }

    /// Moves every thread over the character at `at`, if there is one.
    fn advance<U: Unit>(
        &mut self,
        scene: &mut Scene<U>,
        at: usize,
        verdict: &mut Verdict,
    ) -> Result<Option<usize>, Stop> {
        let (tree, input) = (scene.tree, scene.input);
        std::mem::swap(&mut self.running, &mut self.closure.reached);
        self.closure.reached.clear();
        self.closure.visited.clear();
        let is_open = input.is_open_at(at, tree.utf);
        let ahead =
            (at < input.text.len() && !is_open).then(|| text::char_at(input.text, at, tree.utf));
        let each_slots = self.running.slots.chunks_exact(scene.slots_per_thread());
        let (mut followed, mut has_matched) = (0, false);
        for (&pc, slots) in self.running.pcs.iter().zip(each_slots) {
            let began = slots[BEGAN];
            if matches!(*verdict, Verdict::Match { began: best } if best < began && began != UNSET)
            {
                break;
            }
            followed += 1;
            match (scene.memo.nfa[pc], ahead) {
                (Inst { op: Op::Match, .. }, _) if !(is_open && input.flags.any(Flags::WHOLE)) => {
                    if !input.accepts(began, at) {
                        continue;
                    }
                    has_matched = true;
                    self.best.clear();
                    self.best.try_extend(slots)?;
                    (*verdict, self.best[1]) = (Verdict::Match { began }, at);
                    // A thread of lower priority may yet find a longer match.
                    if !input.flags.any(Flags::LONGEST) {
                        break;
                    }
                }
                _ if is_open => {
                    *verdict = Verdict::Unfinished { began };
                    break;
                }
                (Inst { op: Op::Take { leaf, .. }, next }, Some((ch, len)))
                    if leaf.admits(tree, ch)? =>
                {
                    self.closure.slots.copy_from_slice(slots);
                    self.closure.follow(scene, next, at + len)?;
                }
                _ => scene.fail_reading(began, at),
            }
        }
        // If nothing matches from here on, none of these does.
        if scene.is_sweep && (has_matched || at == input.start) {
            let reads = |&&pc: &&Pc| scene.memo.nfa[pc].op != Op::Match;
            self.doomed.at = at;
            self.doomed.pcs.clear();
            self.doomed.pcs.try_reserve(followed).map_err(OutOfMemory::from)?;
            self.doomed.pcs.extend(self.running.pcs[..followed].iter().filter(reads));
        }
        Ok(ahead.map(|(_, len)| at + len))
    }
}
