//! The searches of a set: the sieve, and then each member that it has left in doubt. Where the
//! sieve declines or would not pay, every member is in doubt.

use super::searcher::Searcher;
use crate::compile::Signatures;
use crate::engine::sieve::{Candidate, Member, Sieve, Sifted};
use crate::engine::{Flags, Input, Outcome, Span};
use crate::error::Fault;
use crate::limits::{self, Limits, Meter};
use crate::memory::OutOfMemory;
use crate::text::Unit;

/// The sieve reads every unit, and a member skips most. On a text this long, so few are quicker.
const FEW_MEMBERS: usize = 8;
const LONG_TEXT: usize = 256;

/// The member with each index. One that is missing matches nothing.
pub(crate) type Members<'a, U> = &'a dyn Fn(usize) -> Option<&'a Searcher<U>>;

/// What a set holds beside its members.
pub(crate) struct SetSearcher {
    len: usize,
    sieve: Option<Sieve>,
    /// On the length of a text that is sifted in a search that is not anchored.
    max_sifted: usize,
    /// The sieve works for all members, and so declines when it meets the limits of any.
    tightest: Option<Limits>,
}

/// Which of the members that match is wanted.
#[derive(Clone, Copy)]
pub(crate) enum Winner {
    First,
    Leftmost,
}

impl SetSearcher {
    pub fn new<U: Unit>(len: usize, members: Members<U>) -> Result<Self, OutOfMemory> {
        let patterns = || (0..len).map(|index| members(index).map(|member| &member.pattern));
        let tuning = patterns().flatten().next().map(|pattern| pattern.tuning).unwrap_or_default();
        let mut for_sieve = patterns().map(|pattern| {
            let Some(pattern) = pattern else { return Ok(None) };
            let signatures = Signatures::new::<U>(&pattern.tree)?;
            Ok(Some(Member { signatures, is_anchored: pattern.summary.anchored }))
        });
        let sieve = tuning.dfa.then(|| Sieve::new(&mut for_sieve, tuning.cramped)).transpose()?;
        let mut tightest: Option<Limits> = None;
        for own in patterns().filter_map(|pattern| pattern?.limits.as_deref()) {
            tightest.get_or_insert_default().tighten(own);
        }
        let always_sifts = len > FEW_MEMBERS || tuning.dfa_first || tuning.cramped;
        Ok(Self {
            len,
            sieve,
            max_sifted: if always_sifts { usize::MAX } else { LONG_TEXT },
            tightest,
        })
    }

    /// Hands `report` each member that matches, wholly or partly, until it returns false.
    pub fn all<U: Unit>(
        &self,
        members: Members<U>,
        input: &Input<U>,
        report: &mut dyn FnMut(usize) -> bool,
    ) -> Result<Outcome, Fault> {
        let (call, mut answer) = (self.call(members, input), Outcome::NoMatch);
        call.sift(usize::MAX, &mut |candidate| {
            let outcome = call.check(candidate, &mut [])?;
            if outcome == Outcome::NoMatch {
                return Ok(true);
            }
            answer = if outcome.is_found() { Outcome::Match } else { outcome };
            Ok(outcome.is_found() && report(candidate.index))
        })?;
        Ok(answer)
    }

    /// Whether any member matches, wholly or partly. It reads no further than it must.
    pub fn any<U: Unit>(&self, members: Members<U>, input: &Input<U>) -> Result<Outcome, Fault> {
        let (call, mut answer) = (self.call(members, input), Outcome::NoMatch);
        for enough_from in [input.start, usize::MAX] {
            let last_start = call.sift(enough_from, &mut |candidate| {
                answer = call.check(candidate, &mut [])?;
                Ok(answer == Outcome::NoMatch)
            })?;
            if answer != Outcome::NoMatch || last_start == usize::MAX {
                break;
            }
        }
        Ok(if answer.is_found() { Outcome::Match } else { answer })
    }

    /// The winner's outcome and index. It writes `spans` as its own search does.
    pub fn one<U: Unit>(
        &self,
        members: Members<U>,
        input: &Input<U>,
        winner: Winner,
        spans: &mut [Span],
    ) -> Result<(Outcome, usize), Fault> {
        let call = self.call(members, input);
        match winner {
            Winner::First => call.first(spans),
            Winner::Leftmost => call.leftmost(spans),
        }
    }

    #[inline(always)]
    fn call<'a, 'm, U: Unit>(
        &'a self,
        members: Members<'m, U>,
        input: &'a Input<U>,
    ) -> SetCall<'a, 'm, U> {
        SetCall {
            set: self,
            members,
            input,
            is_in_scope: limits::is_in_scope(),
            meter: Meter::start(None),
        }
    }
}

struct SetCall<'a, 'm, U: Unit> {
    set: &'a SetSearcher,
    members: Members<'m, U>,
    input: &'a Input<'a, U>,
    is_in_scope: bool,
    /// The scopes' limits, which bind the sieve and all members together.
    meter: Meter,
}

impl<U: Unit> SetCall<'_, '_, U> {
    fn first(&self, spans: &mut [Span]) -> Result<(Outcome, usize), Fault> {
        let mut answer = (Outcome::NoMatch, 0);
        self.sift(usize::MAX, &mut |candidate| {
            answer = (self.check(candidate, spans)?, candidate.index);
            Ok(answer.0 == Outcome::NoMatch)
        })?;
        Ok(answer)
    }

    /// Sifts no further than it must, so that taking one match after another stays linear.
    fn leftmost(&self, spans: &mut [Span]) -> Result<(Outcome, usize), Fault> {
        let start = self.input.start;
        let (mut enough_from, mut best) = (start, None::<(usize, usize)>);
        loop {
            let mut undecided = None;
            let last_start = self.sift(enough_from, &mut |candidate| {
                let (index, mut whole) = (candidate.index, [Span::UNMATCHED]);
                match self.check(candidate, &mut whole)? {
                    Outcome::NoMatch => {}
                    Outcome::Match | Outcome::Partial => {
                        best = best.into_iter().chain([(whole[0].start, index)]).min();
                    }
                    outcome => undecided = Some((outcome, index)),
                }
                Ok(undecided.is_none() && best.is_none_or(|(at, _)| at > start))
            })?;
            match (undecided, best) {
                (Some(answer), _) => return Ok(answer),
                (_, Some((at, index))) if at <= last_start => {
                    return Ok((self.check(Candidate { index, is_sure: false }, spans)?, index));
                }
                (_, Some((at, _))) => enough_from = at,
                (_, None) if last_start == usize::MAX => return Ok((Outcome::NoMatch, 0)),
                (_, None) => enough_from = usize::MAX,
            }
        }
    }

    /// Hands `visit` the candidates in order, until it returns false. They include every member
    /// with a match that starts no later than the offset that is returned, which is at least
    /// `enough_from`.
    #[inline(never)]
    fn sift(
        &self,
        enough_from: usize,
        visit: &mut dyn FnMut(Candidate) -> Result<bool, Fault>,
    ) -> Result<usize, Fault> {
        let (set, input) = (self.set, self.input);
        if let (Some(sieve), Some(window)) = (&set.sieve, self.worth_sifting(enough_from)) {
            let part = set.tightest.as_ref().map(|limits| self.meter.part(Some(limits)));
            let mut sifted = Sifted::new();
            let result =
                sieve.sift(&window, enough_from, part.as_ref().unwrap_or(&self.meter), &mut sifted);
            part.as_ref().map_or(Ok(()), |part| self.meter.absorb(part))?;
            if let Ok(last_start) = result {
                for candidate in sieve.candidates(input, &sifted) {
                    if !visit(candidate)? {
                        break;
                    }
                }
                return Ok(last_start.unwrap_or(usize::MAX));
            }
            // It may have declined because the call has met a limit.
            self.meter.spend(1)?;
        }
        for index in 0..set.len {
            if !visit(Candidate { index, is_sure: false })? {
                break;
            }
        }
        Ok(usize::MAX)
    }

    /// Of a text that is too long, only the beginning is, and only if the sieve may stop in there.
    #[inline(always)]
    fn worth_sifting(&self, enough_from: usize) -> Option<Input<'_, U>> {
        let (Input { text, start, flags }, most) = (*self.input, self.set.max_sifted);
        if text.len() - start <= most || self.input.is_anchored() {
            return Some(*self.input);
        }
        let (text, flags) = (&text[..start + most], flags | Flags::MORE_AFTER);
        (enough_from < text.len()).then_some(Input { text, start, flags })
    }

    #[inline(always)]
    fn check(&self, candidate: Candidate, spans: &mut [Span]) -> Result<Outcome, Fault> {
        if candidate.is_sure && spans.is_empty() {
            return Ok(Outcome::Match);
        }
        self.run(candidate.index, spans)
    }

    #[inline(never)]
    fn run(&self, index: usize, spans: &mut [Span]) -> Result<Outcome, Fault> {
        let Some(member) = (self.members)(index) else { return Ok(Outcome::NoMatch) };
        if !self.is_in_scope {
            return member.search(self.input, spans);
        }
        let part = self.meter.part(member.pattern.limits.as_deref());
        let mut session = member.session_under(part, self.input.text.len() - self.input.start);
        let outcome = session.search(self.input, spans)?;
        self.meter.absorb(&session.meter).map(|()| outcome)
    }
}
