//! 64-bit ARM: a block in two registers. The library is compiled for NEON as a whole, so every
//! intrinsic here is sound as far as the processor goes.

use std::arch::aarch64::*;
use std::arch::asm;

use super::{ROW_BITS, Vector, bit_operators, lane_by_lane};
use crate::text::Unit;
use crate::vector::{BLOCK, NibbleSet, Stretch};

/// It needs no proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cpu;

#[derive(Clone, Copy)]
pub(crate) struct Neon(uint8x16_t, uint8x16_t);

bit_operators!(Neon[0, 1]; vandq_u8, vorrq_u8, veorq_u8);

impl Vector for Neon {
    type Cpu = Cpu;

    const REGISTERS: usize = 2;

    lane_by_lane!([0, 1];
        equals: vceqq_u8,
        saturating_add: vqaddq_u8,
        wrapping_sub: vsubq_u8,
        max: vmaxq_u8,
        has_bit: vtstq_u8,
    );

    #[inline(always)]
    fn cpu(self) -> Cpu {
        Cpu
    }

    #[inline(always)]
    fn splat(_: Cpu, byte: u8) -> Self {
        // SAFETY: the target has NEON.
        let half = unsafe { vdupq_n_u8(byte) };
        Self(half, half)
    }

    #[inline(always)]
    fn table(_: Cpu, bytes: &[u8; 16]) -> Self {
        // SAFETY: the load covers exactly `bytes`.
        let half = unsafe { vld1q_u8(bytes.as_ptr()) };
        Self(half, half)
    }

    #[inline(always)]
    fn halves(self) -> [Self; 2] {
        [Self(self.0, self.0), Self(self.1, self.1)]
    }

    #[inline(always)]
    fn load(_: Cpu, bytes: &[u8; BLOCK]) -> Self {
        let (halves, _) = bytes.as_chunks();
        Self(Self::table(Cpu, &halves[0]).0, Self::table(Cpu, &halves[1]).0)
    }

    #[inline(always)]
    fn low_bytes<U: Unit>(_: Cpu, units: &[U; BLOCK], bits: u8) -> Self {
        Self::deinterleave(units)[0] & Self::splat(Cpu, bits)
    }

    #[inline(always)]
    fn saturated<U: Unit>(_: Cpu, units: &[U; BLOCK]) -> Self {
        let [low, second, third, fourth] = Self::deinterleave(units);
        let high = second | third | fourth;
        low | high.has_bit(high)
    }

    #[inline(always)]
    fn within_stretch<U: Unit>(_: Cpu, units: &[U; BLOCK], stretch: Stretch) -> Self {
        assert!(size_of::<U>() > 1);
        // SAFETY: the target has NEON, and each load is of units in the block.
        unsafe {
            let of_four = |at| {
                let four = vld1q_u32(units.as_ptr().add(at).cast());
                let offsets = vsubq_u32(four, vdupq_n_u32(stretch.first.into()));
                vreinterpretq_u16_u32(vcleq_u32(offsets, vdupq_n_u32(stretch.width.into())))
            };
            let of_eight = |at| {
                vreinterpretq_u8_u16(if size_of::<U>() == 2 {
                    let eight = vld1q_u16(units.as_ptr().add(at).cast());
                    let offsets = vsubq_u16(eight, vdupq_n_u16(stretch.first));
                    vcleq_u16(offsets, vdupq_n_u16(stretch.width))
                } else {
                    vuzp1q_u16(of_four(at), of_four(at + 4))
                })
            };
            Self(vuzp1q_u8(of_eight(0), of_eight(8)), vuzp1q_u8(of_eight(16), of_eight(24)))
        }
    }

    #[inline(always)]
    fn look_up(self, table: Self) -> Self {
        // Any index past the table gives zero.
        let indices = self & Self::splat(Cpu, 0x8F);
        // SAFETY: the target has NEON.
        unsafe { Self(vqtbl1q_u8(table.0, indices.0), vqtbl1q_u8(table.1, indices.1)) }
    }

    #[inline(always)]
    fn high_nibbles(self) -> Self {
        // SAFETY: the target has NEON.
        unsafe { Self(vshrq_n_u8(self.0, 4), vshrq_n_u8(self.1, 4)) }
    }

    /// There is no instruction for it. Each lane gets its bit, and neighbours are added up.
    #[inline(always)]
    fn mask(self) -> u32 {
        let bits = self.spread_top_bits() & Self::table(Cpu, &ROW_BITS);
        let sums: uint8x16_t;
        // SAFETY: the target has NEON, and the instructions touch only the registers named.
        unsafe {
            // Given the intrinsic, LLVM makes three instructions of each addition.
            asm!(
                "addp {sums:v}.16b, {low:v}.16b, {high:v}.16b",
                "addp {sums:v}.16b, {sums:v}.16b, {sums:v}.16b",
                "addp {sums:v}.16b, {sums:v}.16b, {sums:v}.16b",
                low = in(vreg) bits.0,
                high = in(vreg) bits.1,
                sums = lateout(vreg) sums,
                options(pure, nomem, nostack, preserves_flags),
            );
            vgetq_lane_u32(vreinterpretq_u32_u8(sums), 0)
        }
    }

    #[inline(always)]
    fn any(self) -> bool {
        let spread = self.spread_top_bits();
        // SAFETY: the target has NEON.
        let lanes = unsafe {
            let either = vreinterpretq_u16_u8(vorrq_u8(spread.0, spread.1));
            // Narrowing keeps half of each lane.
            vget_lane_u64(vreinterpret_u64_u8(vshrn_n_u16(either, 4)), 0)
        };
        lanes != 0
    }

    /// One instruction looks up all 32 rows.
    #[inline(always)]
    fn rows(self, set: &NibbleSet) -> Self {
        let Self(ascii, others) = Self::load(Cpu, &set.0);
        // SAFETY: the target has NEON.
        let rows = |half| unsafe {
            vqtbl2q_u8(uint8x16x2_t(ascii, others), vsliq_n_u8(half, vshrq_n_u8(half, 7), 4))
        };
        Self(rows(self.0), rows(self.1))
    }
}

impl Neon {
    /// The lowest byte of each wide unit, then the next, and so on; zeros for those that it lacks.
    #[inline(always)]
    fn deinterleave<U: Unit>(units: &[U; BLOCK]) -> [Self; 4] {
        assert!(size_of::<U>() > 1);
        let (first, second) = (units.as_ptr().cast(), units[BLOCK / 2..].as_ptr().cast());
        // SAFETY: the target has NEON, and each load covers half of the units.
        unsafe {
            if size_of::<U>() == 2 {
                let (a, b, zeros) = (vld2q_u8(first), vld2q_u8(second), Self::splat(Cpu, 0));
                [Self(a.0, b.0), Self(a.1, b.1), zeros, zeros]
            } else {
                let (a, b) = (vld4q_u8(first), vld4q_u8(second));
                [Self(a.0, b.0), Self(a.1, b.1), Self(a.2, b.2), Self(a.3, b.3)]
            }
        }
    }

    /// After a comparison the optimiser leaves this out.
    #[inline(always)]
    fn spread_top_bits(self) -> Self {
        // SAFETY: the target has NEON.
        let spread = |half| unsafe { vcltzq_s8(vreinterpretq_s8_u8(half)) };
        Self(spread(self.0), spread(self.1))
    }
}
