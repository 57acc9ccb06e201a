//! Weighs the places that every match passes through, and picks the cheapest to scan for.
//!
//! Choosing a scanner takes a while, so the places are first ranked by a rough estimate.

use super::Frequencies;
use super::choose::{ATTEMPT_COST, Choice, Chooser, STREAK_COST};
use super::frontier::{Frontier, frequency_at};
use super::reverse::{MAX_PIECES, fixed_width, last_units_of, units_of};
use crate::charset::ByteSet;
use crate::compile::{Facts, Op, Pc, Prefixes, Program, Signatures, units_at_most};
use crate::memory::{OutOfMemory, TryGrow};
use crate::syntax::{Node, UNBOUNDED};
use crate::vector::BLOCK;

/// How many places a scanner is chosen for, besides the start.
const MAX_WEIGHED: usize = 3;
/// A shorter streak of a pattern's units is too common to scan for.
const MIN_WORD_LEN: usize = 6;
/// How many pieces are searched for a frontier.
const MAX_FLOODS: usize = 8;
/// After this many characters of a literal the prefixes of its last anchor run out.
const ANCHOR_SPACING: usize = 16;
/// The walk back from a hit inside the pattern takes about as long as so many attempts.
const WALK_COST: f32 = 2.0;
/// Each start that it leaves open takes this share of one, since most fail at once.
const START_COST: f32 = 0.3;
/// However rare its letters, what a pattern seeks is taken to occur this often.
const LEAST_HIT_RATE: f32 = 2e-5;
/// In cycles a block. Looking for a better anchor than this takes longer than it saves.
const GOOD_ENOUGH: f32 = 2.0;

/// The start of a top-level piece.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub piece: usize,
    /// The fewest units between a match's start and here, and whether there are never more.
    pub distance: usize,
    pub is_fixed: bool,
    /// Among how many starts the walk back from here is expected to leave the choice.
    starts: f32,
}

/// Instructions of which every match passes one, at `place` or inside the piece there.
pub(super) struct Anchor {
    pub place: Place,
    pub frontier: Frontier,
    /// The most units that the piece can consume before the frontier.
    pub depth: usize,
}

pub(super) struct Chosen {
    pub anchor: Anchor,
    pub choice: Choice,
    /// How many units before the anchor the scanner's prefixes begin.
    pub reach_back: usize,
}

pub(super) struct Planner<'a> {
    pub program: &'a Program,
    pub facts: &'a Facts,
    pub signatures: &'a Signatures<'a>,
    pub frequencies: &'a Frequencies,
    /// The share of the text at which a match can begin.
    pub start_rate: f32,
}

impl Place {
    const START: Self = Self { piece: 0, distance: 0, is_fixed: true, starts: 0.0 };
}

impl Planner<'_> {
    pub fn best(&self) -> Result<Option<Chosen>, OutOfMemory> {
        let cost = |best: &Option<Chosen>| {
            best.as_ref().map_or(0.9 * BLOCK as f32 * ATTEMPT_COST, |best| best.choice.cost)
        };
        let start = self.choose(self.anchor_at(Place::START, Pc::ENTRY))?;
        // The start of an anchored pattern has no prefixes, which is cheap and says nothing.
        let mut best =
            start.filter(|start| start.choice.cost < cost(&None) && !self.facts.summary.anchored);
        if cost(&best) <= GOOD_ENOUGH {
            return Ok(best);
        }
        best = self.by_alphabet(cost(&best))?.or(best);
        let mut anchors = self.inner_anchors()?;
        let estimate = |anchor: &Anchor| {
            (anchor.frontier.rate + LEAST_HIT_RATE) * self.attempt_cost(anchor.place)
        };
        for _ in 0..MAX_WEIGHED {
            let estimates = anchors.iter().map(estimate).enumerate();
            let Some((index, _)) = estimates.min_by(|a, b| a.1.total_cmp(&b.1)) else { break };
            let chosen = self.choose(anchors.remove(index))?;
            best = chosen.filter(|chosen| chosen.choice.cost < cost(&best)).or(best);
            if cost(&best) <= GOOD_ENOUGH {
                break;
            }
        }
        Ok(best)
    }

    /// A scan for as many of the pattern's units in a row as every match has, if it costs less than
    /// `to_beat`. It serves long lists of long words, whose prefixes are too many to tell apart.
    fn by_alphabet(&self, to_beat: f32) -> Result<Option<Chosen>, OutOfMemory> {
        let Self { signatures, frequencies, facts, .. } = *self;
        if facts.summary.min_len < MIN_WORD_LEN || to_beat <= 2.0 * STREAK_COST {
            return Ok(None);
        }
        let units = units_of(signatures, signatures.tree.nodes.root)?;
        let prefixes = &Prefixes::uniform(units, facts.summary.min_len)?;
        let (unit_size, attempt_cost) = (signatures.unit_size, ATTEMPT_COST);
        let choice = Chooser { prefixes, frequencies, unit_size, attempt_cost }.best();
        let anchor = self.anchor_at(Place::START, Pc::ENTRY);
        let choice = choice.filter(|choice| choice.cost < to_beat);
        Ok(choice.map(|choice| Chosen { anchor, choice, reach_back: 0 }))
    }

    fn inner_anchors(&self) -> Result<Vec<Anchor>, OutOfMemory> {
        let (mut anchors, mut place) = (Vec::new(), Place::START);
        let (mut floods, mut since_anchor) = (0, 0);
        for &(node, pc) in self.program.top_level.iter().take(MAX_PIECES) {
            let op = self.program[pc].op;
            let is_plain = matches!(op, Op::Take { .. } | Op::Run { min: 1.., .. });
            if is_plain && since_anchor >= ANCHOR_SPACING {
                anchors.try_push(self.anchor_at(place, pc))?;
                since_anchor = 0;
            }
            let node = match (self.signatures.tree.nodes.get(node), op) {
                // What a lookaround demands must be in the text, although no match may take it.
                (Node::Look { behind: true, .. }, Op::Look { body, negated: false, .. }) => {
                    anchors.try_push(self.anchor_at(place, body))?;
                    None
                }
                (Node::Look { body, negated: false, .. }, Op::Look { body: entry, .. }) => {
                    Some((body, entry, None))
                }
                (Node::Repeat { body, .. }, _) if self.facts.node(body).size == 1 => None,
                (Node::Alternate(_) | Node::Repeat { min: 1.., .. }, _) => {
                    since_anchor = ANCHOR_SPACING;
                    Some((node, pc, self.program.top_level.get(place.piece + 1).map(|next| next.1)))
                }
                _ => None,
            };
            if let Some((node, entry, exit)) = node.filter(|_| floods < MAX_FLOODS) {
                floods += 1;
                let Self { program, signatures, frequencies, .. } = *self;
                if let Some(frontier) =
                    Frontier::find(program, signatures, frequencies, entry, exit)?
                {
                    let max_len = self.facts.node(node).max_len;
                    anchors.try_push(self.anchor_inside(place, entry, frontier, max_len))?;
                }
            }
            let len = self.facts.node(self.program.top_level[place.piece].0).fixed_len();
            since_anchor += len.map_or(ANCHOR_SPACING, |len| len as usize);
            place = self.after(place)?;
        }
        Ok(anchors)
    }

    /// The start of the next piece.
    fn after(&self, place: Place) -> Result<Place, OutOfMemory> {
        let (node, pc) = self.program.top_level[place.piece];
        let (facts, width) =
            (self.facts.node(node), fixed_width(node, self.facts, self.signatures)?);
        // A failed attempt rules out every start in a leading run.
        let leads =
            place.piece == 0 && matches!(self.program[pc].op, Op::Run { max: UNBOUNDED, .. });
        let starts = match width {
            None if !leads => {
                self.starts_among(units_of(self.signatures, node)?, facts.max_len - facts.min_len)
            }
            _ => 0.0,
        };
        Ok(Place {
            piece: place.piece + 1,
            distance: place.distance.saturating_add(facts.min_len as usize),
            is_fixed: place.is_fixed && width.is_some(),
            starts: place.starts + starts,
        })
    }

    /// The starts that are expected in a run of up to so many `units`.
    fn starts_among(&self, units: ByteSet, max_len: u32) -> f32 {
        let len = 1.0 / (1.0 - self.frequencies.of(units));
        len.min(max_len as f32).min(self.frequencies.text_len) * self.start_rate
    }

    fn anchor_at(&self, place: Place, pc: Pc) -> Anchor {
        let rate = frequency_at(self.program, self.signatures, self.frequencies, pc);
        let frontier =
            Frontier { places: vec![pc], before: ByteSet::EMPTY, omits_text_start: false, rate };
        Anchor { place, frontier, depth: 0 }
    }

    fn anchor_inside(&self, place: Place, entry: Pc, frontier: Frontier, max_len: u32) -> Anchor {
        if frontier.before.is_empty() {
            // The piece's own entry keeps the assertions on the way.
            return Anchor {
                place,
                frontier: Frontier { places: vec![entry], ..frontier },
                depth: 0,
            };
        }
        let starts = place.starts + self.starts_among(frontier.before, max_len);
        let depth = units_at_most(max_len, self.signatures.has_sequences());
        Anchor { place: Place { is_fixed: false, starts, ..place }, frontier, depth }
    }

    fn attempt_cost(&self, place: Place) -> f32 {
        ATTEMPT_COST
            * if place.is_fixed { 1.0 } else { 1.0 + WALK_COST + START_COST * place.starts }
    }

    /// A lookbehind serves only at a fixed distance from the start, since no walk back could begin
    /// at its hits.
    fn choose(&self, mut anchor: Anchor) -> Result<Option<Chosen>, OutOfMemory> {
        let Self { program, signatures, frequencies, facts, .. } = *self;
        let (place, frontier) = (anchor.place, &mut anchor.frontier);
        let first = program[program.skip_saves(frontier.places[0])].op;
        let is_behind = place.is_fixed && matches!(first, Op::Take { backward: true, .. });
        let prefixes = if is_behind {
            Prefixes::behind(program, signatures, frontier.places[0])?
        } else {
            let mut prefixes = Prefixes::from(program, signatures, &frontier.places, BLOCK - 1)?;
            let earlier = &program.top_level[..place.piece];
            prefixes.preceded_by(last_units_of(earlier, facts, signatures)? | frontier.before);
            prefixes
        };
        frontier.omits_text_start |= prefixes.omits_text_start;
        let (unit_size, attempt_cost) = (signatures.unit_size, self.attempt_cost(place));
        let chooser = Chooser { prefixes: &prefixes, frequencies, unit_size, attempt_cost };
        Ok(chooser.best().map(|mut choice| {
            choice.cost += LEAST_HIT_RATE * BLOCK as f32 * attempt_cost;
            Chosen { anchor, choice, reach_back: if is_behind { prefixes.depth } else { 0 } }
        }))
    }
}
