//! A large alternation of literals as one hash table, which takes a tenth of the memory of its
//! instructions and finds the words at a position without trying their letters one by one.

use crate::compile::{Op, Pc, Program, Signatures};
use crate::memory::{OutOfMemory, TryGrow, try_collect, try_filled};
use crate::text::Unit;

/// Fewer words are told apart sooner by switches.
pub(super) const MIN_WORDS: usize = 768;
/// A word is filed under as many of its first units as the largest of these that it has.
const KEY_LENS: [usize; 4] = [1, 2, 4, 8];
/// Words that begin too much alike are left to the instructions.
const MAX_BUCKET_LEN: u32 = 48;
/// Set in a letter of a word that matches in either case.
const FOLDS: u32 = 1 << 31;
const CASE: u32 = 0x20;

/// The words are numbered in their order of preference.
pub(super) struct WordList {
    units: Vec<u32>,
    /// Where each word starts in `units`, and where the last one ends.
    starts: Vec<u32>,
    /// Where the pattern goes on after each word.
    pub exits: Vec<Pc>,
    /// The numbers of the words, bucket after bucket, and where each bucket starts among them.
    numbers: Vec<u32>,
    buckets: Vec<u32>,
    /// The lengths of the keys in use, which have a bit each.
    key_lens: usize,
}

/// Finds the word lists of one program.
pub(super) struct Collector {
    /// For each instruction, how many lead to it.
    ways_in: Vec<u8>,
    /// How many more instructions may be looked at, which keeps building linear.
    effort: usize,
}

impl Collector {
    pub fn new(program: &Program) -> Result<Self, OutOfMemory> {
        let mut ways_in = try_filled(program.insts.len(), 0u8)?;
        ways_in[Pc::ENTRY.index()] = 1;
        for pc in program.insts.iter().flat_map(|inst| inst.successors()) {
            ways_in[pc.index()] = ways_in[pc.index()].saturating_add(1);
        }
        Ok(Self { ways_in, effort: 4 * program.insts.len() })
    }

    /// The list that the split at `head` opens, if it is large. Each word ends where its way joins
    /// another, or meets anything but a literal.
    pub fn find(
        &mut self,
        program: &Program,
        signatures: &Signatures,
        head: Pc,
    ) -> Result<Option<WordList>, OutOfMemory> {
        let (mut units, mut starts, mut exits) = (Vec::new(), vec![0], Vec::new());
        let (mut word, mut open) = (Vec::new(), vec![(head, 0)]);
        let mut is_head = true;
        while let Some((pc, len)) = open.pop() {
            word.truncate(len);
            let inst = program[pc];
            let is_inside = std::mem::take(&mut is_head) || self.ways_in[pc.index()] == 1;
            let literal = match inst.op {
                Op::Take { leaf, backward: false } if is_inside => signatures.literal(leaf),
                _ => None,
            };
            let mut effort = 1;
            match (inst.op, literal.filter(|literal| !literal.open && literal.units[0] < FOLDS)) {
                (Op::Split { other }, _) if is_inside => {
                    open.try_extend(&[(other, len), (inst.next, len)])?;
                }
                (Op::Jump, _) if is_inside => open.try_push((inst.next, len))?,
                (_, Some(mut literal)) => {
                    literal.units[0] |= if literal.fold == 0 { 0 } else { FOLDS };
                    word.try_extend(&literal.units[..literal.len])?;
                    open.try_push((inst.next, word.len()))?;
                }
                _ if word.is_empty() => return Ok(None),
                _ => {
                    units.try_extend(&word)?;
                    starts.try_push(units.len() as u32)?;
                    exits.try_push(pc)?;
                    effort += word.len() / 16;
                }
            }
            let Some(left) = self.effort.checked_sub(effort) else { return Ok(None) };
            self.effort = left;
        }
        if exits.len() < MIN_WORDS {
            return Ok(None);
        }
        WordList::new(try_collect(units)?, starts, exits)
    }
}

fn extend_hash(hash: u32, unit: u32) -> u32 {
    (hash ^ (unit & !FOLDS | CASE)).wrapping_mul(0x9E37_79B1)
}

impl WordList {
    fn new(units: Vec<u32>, starts: Vec<u32>, exits: Vec<Pc>) -> Result<Option<Self>, OutOfMemory> {
        let numbers = try_filled(exits.len(), 0)?;
        let buckets = try_filled(2 * exits.len() + 1, 0)?;
        let mut list = Self { units, starts, exits, numbers, buckets, key_lens: 0 };
        // A counting sort, which keeps each bucket in the order of preference.
        for number in 0..list.exits.len() {
            let (bucket, key_len) = list.place_of(number);
            list.buckets[bucket] += 1;
            list.key_lens |= key_len;
        }
        if list.buckets.iter().any(|&len| len > MAX_BUCKET_LEN) {
            return Ok(None);
        }
        let mut end = 0;
        for len in &mut list.buckets {
            end += *len;
            *len = end;
        }
        for number in (0..list.exits.len()).rev() {
            let (bucket, _) = list.place_of(number);
            list.buckets[bucket] -= 1;
            list.numbers[list.buckets[bucket] as usize] = number as u32;
        }
        Ok(Some(list))
    }

    #[inline(always)]
    pub fn word(&self, number: usize) -> &[u32] {
        &self.units[self.starts[number] as usize..self.starts[number + 1] as usize]
    }

    /// A word's bucket, and the length of its key.
    fn place_of(&self, number: usize) -> (usize, usize) {
        let word = self.word(number);
        let key_len = KEY_LENS.into_iter().rfind(|&len| len <= word.len()).unwrap_or(0);
        (self.bucket_of(word[..key_len].iter().copied().fold(0, extend_hash)), key_len)
    }

    #[inline(always)]
    fn bucket_of(&self, hash: u32) -> usize {
        ((u64::from(hash) * (self.buckets.len() as u64 - 1)) >> 32) as usize
    }

    /// The first word from the number `from` on with which `text` begins. Adds the units that it
    /// has compared to `work`.
    #[inline(always)]
    pub fn find<U: Unit>(&self, text: &[U], from: usize, work: &mut usize) -> Option<usize> {
        let (mut hash, mut hashed, mut best) = (0, 0, usize::MAX);
        for key_len in KEY_LENS.into_iter().filter(|key_len| self.key_lens & key_len != 0) {
            let Some(more) = text.get(hashed..key_len) else { break };
            (hash, hashed) =
                (more.iter().map(|&unit| unit.into()).fold(hash, extend_hash), key_len);
            let bucket = self.bucket_of(hash);
            let (first, end) = (self.buckets[bucket] as usize, self.buckets[bucket + 1] as usize);
            for number in self.numbers[first..end].iter().map(|&number| number as usize) {
                let word = self.word(number);
                let fits = |&(&wanted, &found): &(&u32, &U)| match wanted & FOLDS {
                    0 => found.into() == wanted,
                    _ => found.into() | CASE == wanted & !FOLDS,
                };
                let equal = word.iter().zip(text).take_while(fits).count();
                *work += 1 + equal;
                if equal == word.len() && (from..best).contains(&number) {
                    best = number;
                }
            }
        }
        (best != usize::MAX).then_some(best)
    }
}
