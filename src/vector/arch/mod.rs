//! What the kernels need from a processor: a vector of one byte for each unit of a block.
//!
//! A new processor takes one file here, a variant of [`Kernels`](super::Kernels), and a line in
//! `build.rs`.

#[cfg(kernels = "avx2")]
pub(crate) mod avx2;
#[cfg(kernels = "neon")]
pub(crate) mod neon;
#[cfg(any(kernels = "ssse3", all(test, kernels = "avx2")))]
pub(crate) mod ssse3;

use std::ops::{BitAnd, BitOr, BitXor};

use super::{BLOCK, Blocks, NibbleSet, Padding, Stretch};
use crate::text::Unit;

/// For each high nibble, the bit that it has in a row of a [`NibbleSet`].
const ROW_BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];

/// A window into this is a shuffle that moves one half of a vector down by some lanes.
static SLIDE: [u8; 80] = {
    let (mut row, mut index) = ([0x80; 80], 0);
    while index < 16 {
        row[16 + index] = index as u8;
        index += 1;
    }
    row
};

/// [`BLOCK`] lanes of a byte, in one register or two.
///
/// Every method takes a vector or a [`Self::Cpu`], and neither can exist unless the processor has
/// the instructions. That is what makes each intrinsic sound.
pub(crate) trait Vector:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self>
{
    /// Proof that the processor has the instructions.
    type Cpu: Copy;

    const REGISTERS: usize;

    fn cpu(self) -> Self::Cpu;

    fn splat(cpu: Self::Cpu, byte: u8) -> Self;

    /// The same sixteen bytes in both halves.
    fn table(cpu: Self::Cpu, bytes: &[u8; 16]) -> Self;

    /// Each half as a [`table`](Self::table).
    fn halves(self) -> [Self; 2];

    fn load(cpu: Self::Cpu, bytes: &[u8; BLOCK]) -> Self;

    /// The `bits` of each wide unit's low byte, in the order that [`Self::in_order`] mends.
    fn low_bytes<U: Unit>(cpu: Self::Cpu, units: &[U; BLOCK], bits: u8) -> Self;

    /// Each wide unit if it is ASCII, and otherwise some byte that is not.
    fn saturated<U: Unit>(cpu: Self::Cpu, units: &[U; BLOCK]) -> Self;

    /// All ones in the lane of each wide unit that is in `stretch`.
    fn within_stretch<U: Unit>(cpu: Self::Cpu, units: &[U; BLOCK], stretch: Stretch) -> Self;

    /// All ones in each lane that is equal.
    fn equals(self, other: Self) -> Self;

    fn saturating_add(self, other: Self) -> Self;

    fn wrapping_sub(self, other: Self) -> Self;

    fn max(self, other: Self) -> Self;

    /// Each lane's low nibble looked up in `table`; zero where its top bit is set.
    fn look_up(self, table: Self) -> Self;

    fn high_nibbles(self) -> Self;

    /// One bit for each lane whose top bit is set.
    fn mask(self) -> u32;

    // A processor overrides those below where it has a quicker way.

    /// Whether the [`mask`](Self::mask) has a bit.
    #[inline(always)]
    fn any(self) -> bool {
        self.mask() != 0
    }

    /// As [`Blocks::new`].
    #[inline(always)]
    fn pad<'t, U: Unit>(_: Self::Cpu, text: &'t [U], padding: &'t mut Padding<U>) -> Blocks<'t, U> {
        Blocks::new(text, padding)
    }

    /// The signatures of wide units.
    #[inline(always)]
    fn narrowed<U: Unit>(cpu: Self::Cpu, units: &[U; BLOCK]) -> Self {
        Self::low_bytes(cpu, units, 0xFF).in_order::<U>()
            | Self::saturated(cpu, units) & Self::splat(cpu, 0x80)
    }

    /// Each wide unit if it is below 0x7F, and otherwise some byte from 0x7F up, in the order that
    /// [`Self::in_order`] mends.
    #[inline(always)]
    fn clamped<U: Unit>(cpu: Self::Cpu, units: &[U; BLOCK]) -> Self {
        Self::saturated(cpu, units)
    }

    /// Puts lanes in the order of their units, if narrowing has changed it.
    #[inline(always)]
    fn in_order<U>(self) -> Self {
        self
    }

    /// The row that each lane has in `set`.
    #[inline(always)]
    fn rows(self, set: &NibbleSet) -> Self {
        let (cpu, (tables, _)) = (self.cpu(), set.0.as_chunks::<16>());
        self.look_up(Self::table(cpu, &tables[0]))
            | (self ^ Self::splat(cpu, 0x80)).look_up(Self::table(cpu, &tables[1]))
    }

    /// All ones in each lane that has the one bit of that lane of `bit`.
    #[inline(always)]
    fn has_bit(self, bit: Self) -> Self {
        (self & bit).equals(bit)
    }

    /// All ones in each lane that is from `first` to `first + width`, counting on from 255 to 0.
    #[inline(always)]
    fn between(self, first: Self, width: Self) -> Self {
        self.wrapping_sub(first).max(width).equals(width)
    }
}

/// What follows from [`Vector`] in the same way on every processor.
pub(super) trait Signatures: Vector {
    #[inline(always)]
    fn signatures<U: Unit>(cpu: Self::Cpu, units: &[U; BLOCK]) -> Self {
        match as_bytes(units) {
            Some(bytes) => Self::load(cpu, bytes),
            None => Self::narrowed(cpu, units),
        }
    }

    /// Signatures, but any unit outside ASCII may have that of another. It takes half the time.
    #[inline(always)]
    fn rough_signatures<U: Unit>(cpu: Self::Cpu, units: &[U; BLOCK]) -> Self {
        match as_bytes(units) {
            Some(bytes) => Self::load(cpu, bytes),
            None => Self::saturated(cpu, units),
        }
    }

    /// All ones in each lane that is in `set`.
    #[inline(always)]
    fn within(self, set: &NibbleSet) -> Self {
        self.rows(set).has_bit(self.row_bits())
    }

    /// All ones in each lane that is ASCII and in `set`.
    #[inline(always)]
    fn within_ascii(self, set: &NibbleSet) -> Self {
        self.look_up(Self::table(self.cpu(), &set.0.as_chunks().0[0])).has_bit(self.row_bits())
    }

    /// All ones in each lane that is not in `set`.
    #[inline(always)]
    fn outside(self, set: &NibbleSet) -> Self {
        (self.rows(set) & self.row_bits()).equals(Self::splat(self.cpu(), 0))
    }

    /// The bit that each lane has in its row of a [`NibbleSet`].
    #[inline(always)]
    fn row_bits(self) -> Self {
        self.high_nibbles().look_up(Self::table(self.cpu(), &ROW_BITS))
    }

    /// Drops the first `count` lanes, at most all of them, and fills up with zeros.
    #[inline(always)]
    fn slide_down(self, count: usize) -> Self {
        let (cpu, count, [low, high]) = (self.cpu(), count.min(BLOCK), self.halves());
        let window = |from: usize| SLIDE[from..].first_chunk().unwrap_or(&[0; BLOCK]);
        Self::load(cpu, window(16 + count)).look_up(low)
            | Self::load(cpu, window(count)).look_up(high)
    }
}

impl<V: Vector> Signatures for V {}

/// The units, if they are bytes.
#[inline(always)]
fn as_bytes<U: Unit>(units: &[U; BLOCK]) -> Option<&[u8; BLOCK]> {
    crate::text::as_bytes(units).try_into().ok()
}

/// Defines methods of two vectors, each as one intrinsic that is applied to every register.
macro_rules! lane_by_lane {
    ($registers:tt; $($method:ident: $intrinsic:ident),* $(,)?) => {$(
        lane_by_lane!(@one $registers $method $intrinsic);
    )*};
    (@one [$($register:tt),*] $method:ident $intrinsic:ident) => {
        #[inline(always)]
        fn $method(self, other: Self) -> Self {
            // SAFETY: `self` proves that the processor has the instruction.
            unsafe { Self($($intrinsic(self.$register, other.$register)),*) }
        }
    };
}
use lane_by_lane;

/// Defines `&`, `|` and `^` likewise.
macro_rules! bit_operators {
    ($vector:ident $registers:tt; $and:ident, $or:ident, $xor:ident) => {
        impl std::ops::BitAnd for $vector {
            type Output = Self;
            lane_by_lane!($registers; bitand: $and);
        }

        impl std::ops::BitOr for $vector {
            type Output = Self;
            lane_by_lane!($registers; bitor: $or);
        }

        impl std::ops::BitXor for $vector {
            type Output = Self;
            lane_by_lane!($registers; bitxor: $xor);
        }
    };
}
use bit_operators;
