//! The tables that the scans test against.

use arrayvec::ArrayVec;

use crate::charset::ByteSet;

/// A set of signatures laid out for a byte shuffle: the low nibble and the top bit choose a row,
/// and the other three bits a place in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct NibbleSet(pub(super) [u8; 32]);

impl NibbleSet {
    pub const ASCII: Self = {
        let mut rows = [0; 32];
        *rows.first_chunk_mut().unwrap() = [!0; 16];
        Self(rows)
    };

    pub fn without(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|row| self.0[row] & !other.0[row]))
    }

    /// Whether it has all of the signatures outside ASCII, or none.
    pub fn is_uniform_outside_ascii(&self) -> bool {
        self.0[16..] == [0; 16] || self.0[16..] == [!0; 16]
    }

    #[inline(always)]
    pub fn contains(&self, signature: u8) -> bool {
        let row = usize::from(signature & 0x0F | signature >> 3 & 0x10);
        self.0[row] >> (signature >> 4 & 7) & 1 != 0
    }
}

impl From<ByteSet> for NibbleSet {
    fn from(set: ByteSet) -> Self {
        let mut rows = [0; 32];
        for (quarter, rows) in rows.chunks_exact_mut(8).enumerate() {
            let [low, high] =
                [0, 1].map(|word| even_bytes(set.0[(quarter & 2) + word] >> (quarter % 2 * 8)));
            rows.copy_from_slice(&transpose(low | high << 32).to_le_bytes());
        }
        Self(rows)
    }
}

#[inline(always)]
fn even_bytes(word: u64) -> u64 {
    let bytes = word & 0x00FF_00FF_00FF_00FF;
    let pairs = (bytes | bytes >> 8) & 0x0000_FFFF_0000_FFFF;
    (pairs | pairs >> 16) & 0xFFFF_FFFF
}

/// Mirrors a matrix of eight by eight bits, by swapping ever larger blocks across the diagonal.
#[inline(always)]
fn transpose(matrix: u64) -> u64 {
    let swaps = [(7, 0x00AA_00AA_00AA_00AA), (14, 0x0000_CCCC_0000_CCCC), (28, 0xF0F0_F0F0)];
    swaps.into_iter().fold(matrix, |bits, (distance, mask)| {
        let differing = (bits ^ bits >> distance) & mask;
        bits ^ differing ^ differing << distance
    })
}

/// Signatures that lie in a row, counting on from 255 to 0, as do those of `\d` and `[^,]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Interval {
    pub(super) first: u8,
    /// The last member less the first.
    pub(super) width: u8,
}

impl Interval {
    pub fn of(set: ByteSet) -> Option<Self> {
        let starts = |&member: &u8| !set.contains(member.wrapping_sub(1));
        let mut starts = set.iter().filter(starts);
        let first = starts.next().filter(|_| starts.next().is_none())?;
        Some(Self { first, width: (set.len() - 1) as u8 })
    }

    #[inline(always)]
    pub fn contains(self, signature: u8) -> bool {
        signature.wrapping_sub(self.first) <= self.width
    }
}

/// Wide units, themselves and not their signatures, from `first` to `first + width`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stretch {
    pub first: u16,
    pub width: u16,
}

impl Stretch {
    #[inline(always)]
    pub fn contains(self, unit: u32) -> bool {
        unit.wrapping_sub(self.first.into()) <= self.width.into()
    }
}

/// What must stand where a run ends: one unit there and one `offset` further on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Follow {
    pub first: NibbleSet,
    pub second: NibbleSet,
    /// Below [`super::BLOCK`]; zero if `second` says nothing.
    pub offset: usize,
}

/// Fits where `signature & care == value`. For wide units `care` lacks the top bit, since ignoring
/// it makes them much quicker to narrow.
#[derive(Clone, Copy, Debug)]
pub(crate) struct UnitProbe {
    pub offset: u8,
    pub value: u8,
    pub care: u8,
}

/// Also fits every wide unit from 0x7F up, as a letter must whose other cases only the traits know.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WildProbe(pub UnitProbe);

impl UnitProbe {
    #[inline(always)]
    pub fn fits(&self, signature: u8) -> bool {
        signature & self.care == self.value
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct SetProbe {
    pub offset: u8,
    pub set: NibbleSet,
}

/// For each value of each nibble, the buckets that refuse it, one bit each.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct BucketProbe {
    pub offset: u8,
    pub low: [u8; 16],
    pub high: [u8; 16],
    /// 0x80 if `low` does not apply outside ASCII; else zero.
    pub wild: u8,
}

pub(crate) const MAX_BUCKET_PROBES: usize = 6;

/// A test of a few units near each position.
#[derive(Clone, Debug)]
pub(crate) enum Probes {
    Units(ArrayVec<UnitProbe, 6>),
    /// Only for wide units.
    Wilds(ArrayVec<WildProbe, 3>),
    Sets(ArrayVec<SetProbe, 4>),
    /// Two or more, all of which must admit one same bucket (Hyperscan's Teddy).
    Buckets(ArrayVec<BucketProbe, MAX_BUCKET_PROBES>),
    /// Two or more units in a row from one set.
    Streak {
        set: NibbleSet,
        len: usize,
    },
}

impl Probes {
    fn for_each_offset(&mut self, mut visit: impl FnMut(&mut u8)) {
        match self {
            Self::Units(probes) => probes.iter_mut().for_each(|probe| visit(&mut probe.offset)),
            Self::Wilds(probes) => probes.iter_mut().for_each(|probe| visit(&mut probe.0.offset)),
            Self::Sets(probes) => probes.iter_mut().for_each(|probe| visit(&mut probe.offset)),
            Self::Buckets(probes) => probes.iter_mut().for_each(|probe| visit(&mut probe.offset)),
            Self::Streak { len, .. } => [0, *len as u8 - 1].iter_mut().for_each(visit),
        }
    }
}

/// Its hits lie where its nearest probe does.
#[derive(Clone, Debug)]
pub(crate) struct Scanner {
    probes: Probes,
    /// What was taken off each probe's offset.
    pub shift: usize,
    reach: usize,
}

/// The kind of a scanner's probes in tens, and their number in units. Scans are compiled for each.
///
/// A number of zero stands for any. Wide units use it for all but the lightest probes: each probe
/// then takes so many instructions that a loop over them adds little, and unrolling adds much code.
pub(crate) type Shape = u8;

/// Evaluates `$body` with the constant `$name` set to the shape of `$scanner` on units of `$unit`.
macro_rules! with_shape {
    ($scanner:expr, $unit:ty, $name:ident => $body:expr) => {
        if const { size_of::<$unit>() == 1 } {
            $crate::vector::with_shape!(
                @among $scanner.shape(), $name => $body; 1 2 3 4 5 6 11 12 13 14 22 23 24 25 26 30
            )
        } else {
            $crate::vector::with_shape!(
                @among $scanner.wide_shape(), $name => $body; 0 1 2 3 10 11 20 30 41 42 43
            )
        }
    };
    (@among $value:expr, $name:ident => $body:expr; $($shape:literal)*) => {
        match $value {
            $($shape => {
                const $name: $crate::vector::Shape = $shape;
                $body
            })*
            _ => unreachable!("no scanner has this many probes"),
        }
    };
}
pub(crate) use with_shape;

impl Scanner {
    pub fn shape(&self) -> Shape {
        match &self.probes {
            Probes::Units(probes) => probes.len() as Shape,
            Probes::Sets(probes) => 10 + probes.len() as Shape,
            Probes::Buckets(probes) => 20 + probes.len() as Shape,
            Probes::Streak { .. } => 30,
            Probes::Wilds(probes) => 40 + probes.len() as Shape,
        }
    }

    pub fn wide_shape(&self) -> Shape {
        match self.shape() {
            shape @ (4..=6 | 12..=26) => shape - shape % 10,
            shape => shape,
        }
    }

    #[inline]
    pub fn new(mut probes: Probes) -> Self {
        let (mut nearest, mut furthest) = (u8::MAX, 0);
        probes.for_each_offset(|&mut offset| {
            (nearest, furthest) = (nearest.min(offset), furthest.max(offset));
        });
        assert!(nearest <= furthest && usize::from(furthest) < super::BLOCK);
        probes.for_each_offset(|offset| *offset -= nearest);
        Self { probes, shift: nearest.into(), reach: usize::from(furthest - nearest) + 1 }
    }

    #[inline(always)]
    pub(super) fn probes(&self) -> &Probes {
        &self.probes
    }

    /// How many units from a position the probes read: one more than the greatest offset.
    #[inline(always)]
    pub(super) fn reach(&self) -> usize {
        self.reach
    }
}
