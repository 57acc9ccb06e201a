//! Every small pattern on every short subject.

use stdrex::MatchFlags;

use crate::model::compare::{Contest, Operation, Question};
use crate::model::pattern::{Modes, Pattern};

/// In nodes of the model.
const LARGEST_PATTERN: usize = 4;
const LONGEST_SUBJECT: u32 = 3;

/// One word character and one other.
const LETTERS: [u8; 2] = *b"a-";

fn leaves() -> Vec<Pattern> {
    let mut leaves = LETTERS.map(|letter| Pattern::Char(letter.into())).to_vec();
    leaves.extend([Pattern::Dot, Pattern::Sequence(Vec::new()), Pattern::Backref(1)]);
    leaves.extend([Pattern::Start, Pattern::End, Pattern::Boundary { negated: false }]);
    leaves
}

fn parents_of(child: &Pattern) -> Vec<Pattern> {
    let body = || Box::new(child.clone());
    let mut parents = vec![Pattern::Group(body())];
    for flag in [false, true] {
        for (min, max) in [(0, None), (1, None), (0, Some(1))] {
            parents.push(Pattern::Repeat { body: body(), min, max, greedy: flag });
        }
        for negated in [false, true] {
            parents.push(Pattern::Look { body: body(), behind: flag, negated });
        }
    }
    parents.push(Pattern::Repeat { body: body(), min: 2, max: Some(3), greedy: true });
    parents
}

fn patterns_up_to(largest: usize) -> impl Iterator<Item = Pattern> {
    let mut by_size = vec![Vec::new(), leaves()];
    for size in 2..=largest {
        let mut patterns: Vec<Pattern> = by_size[size - 1].iter().flat_map(parents_of).collect();
        for left_size in 1..size - 1 {
            for left in &by_size[left_size] {
                for right in &by_size[size - 1 - left_size] {
                    let pair = || vec![left.clone(), right.clone()];
                    patterns.extend([Pattern::Sequence(pair()), Pattern::Choice(pair())]);
                }
            }
        }
        by_size.push(patterns);
    }
    by_size.into_iter().flatten().filter(|each| each.highest_reference() <= each.group_count())
}

fn subjects() -> Vec<Vec<u8>> {
    let spelt = |len, bits: usize| (0..len).map(|index| LETTERS[bits >> index & 1]).collect();
    (0..=LONGEST_SUBJECT).flat_map(|len| (0..1 << len).map(move |bits| spelt(len, bits))).collect()
}

#[test]
fn every_small_pattern_agrees_with_the_reference_on_every_short_subject() {
    assert_all_agree(patterns_up_to(LARGEST_PATTERN + crate::extra_depth()), Modes::default());
}

#[test]
fn so_does_every_smaller_one_as_an_atomic_group() {
    let followers = [Pattern::Char('a'), Pattern::Boundary { negated: true }, Pattern::ResetStart];
    let patterns = patterns_up_to(LARGEST_PATTERN - 1 + crate::extra_depth()).flat_map(|body| {
        let atomic = Pattern::Atomic(Box::new(body));
        followers.clone().map(|follower| Pattern::Sequence(vec![atomic.clone(), follower]))
    });
    assert_all_agree(patterns, Modes { perl: true, ..Modes::default() });
}

fn assert_all_agree(patterns: impl Iterator<Item = Pattern>, modes: Modes) {
    let subjects = subjects();
    for pattern in patterns {
        let contest = Contest::new(&pattern, modes);
        for text in &subjects {
            for operation in [Operation::Iterate, Operation::Whole] {
                let question = Question { text, start: 0, flags: MatchFlags::default(), operation };
                assert!(contest.check(&question).is_some(), "the reference gave up on {pattern}");
            }
        }
    }
}
