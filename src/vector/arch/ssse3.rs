//! x86-64 without AVX2: a block in two registers.

use std::arch::x86_64::*;

use super::{Vector, bit_operators, lane_by_lane};
use crate::text::Unit;
use crate::vector::{BLOCK, Stretch};

/// Proof that the processor has SSSE3.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cpu(());

impl Cpu {
    #[inline]
    pub fn detect() -> Option<Self> {
        is_x86_feature_detected!("ssse3").then_some(Self(()))
    }

    /// Only code that is compiled for the feature can call this.
    #[cfg(kernels = "ssse3")]
    #[target_feature(enable = "ssse3")]
    #[inline]
    pub fn here() -> Self {
        Self(())
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Ssse3(__m128i, __m128i);

bit_operators!(Ssse3[0, 1]; _mm_and_si128, _mm_or_si128, _mm_xor_si128);

impl Vector for Ssse3 {
    type Cpu = Cpu;

    const REGISTERS: usize = 2;

    lane_by_lane!([0, 1];
        equals: _mm_cmpeq_epi8,
        saturating_add: _mm_adds_epu8,
        wrapping_sub: _mm_sub_epi8,
        max: _mm_max_epu8,
    );

    #[inline(always)]
    fn cpu(self) -> Cpu {
        Cpu(())
    }

    #[inline(always)]
    fn splat(_: Cpu, byte: u8) -> Self {
        // SAFETY: every x86-64 processor has SSE2.
        let half = unsafe { _mm_set1_epi8(byte as i8) };
        Self(half, half)
    }

    #[inline(always)]
    fn table(_: Cpu, bytes: &[u8; 16]) -> Self {
        // SAFETY: the load covers exactly `bytes`.
        let half = unsafe { _mm_loadu_si128(bytes.as_ptr().cast()) };
        Self(half, half)
    }

    #[inline(always)]
    fn halves(self) -> [Self; 2] {
        [Self(self.0, self.0), Self(self.1, self.1)]
    }

    #[inline(always)]
    fn load(cpu: Cpu, bytes: &[u8; BLOCK]) -> Self {
        let (halves, _) = bytes.as_chunks();
        Self(Self::table(cpu, &halves[0]).0, Self::table(cpu, &halves[1]).0)
    }

    #[inline(always)]
    fn low_bytes<U: Unit>(_: Cpu, units: &[U; BLOCK], bits: u8) -> Self {
        // SAFETY: every x86-64 processor has SSE2.
        unsafe {
            let bits = splat_wide::<U>(bits.into());
            let [a, b, c, d] = as_16_bit(units, |part| _mm_and_si128(part, bits));
            Self(_mm_packus_epi16(a, b), _mm_packus_epi16(c, d))
        }
    }

    #[inline(always)]
    fn saturated<U: Unit>(_: Cpu, units: &[U; BLOCK]) -> Self {
        let [a, b, c, d] = as_16_bit(units, |part| part);
        // SAFETY: every x86-64 processor has SSE2.
        unsafe {
            // Packing takes its input to be signed. A unit that looks negative comes out of the
            // first as zero, and out of the second with the top bit set.
            Self(_mm_packus_epi16(a, b), _mm_packus_epi16(c, d))
                | Self(_mm_packs_epi16(a, b), _mm_packs_epi16(c, d))
        }
    }

    #[inline(always)]
    fn within_stretch<U: Unit>(cpu: Cpu, units: &[U; BLOCK], stretch: Stretch) -> Self {
        // Comparisons are signed, so both sides have their top bit turned over.
        let top = 1 << (8 * size_of::<U>() - 1);
        let first = splat_wide::<U>(u32::from(stretch.first) ^ top);
        let width = splat_wide::<U>(u32::from(stretch.width) ^ top);
        // SAFETY: every x86-64 processor has SSE2.
        let outside = unsafe {
            let [a, b, c, d] = as_16_bit(units, |part| match size_of::<U>() {
                2 => _mm_cmpgt_epi16(_mm_sub_epi16(part, first), width),
                _ => _mm_cmpgt_epi32(_mm_sub_epi32(part, first), width),
            });
            Self(_mm_packs_epi16(a, b), _mm_packs_epi16(c, d))
        };
        outside ^ Self::splat(cpu, 0xFF)
    }

    #[inline(always)]
    fn look_up(self, table: Self) -> Self {
        // SAFETY: `self` proves SSSE3.
        unsafe { Self(_mm_shuffle_epi8(table.0, self.0), _mm_shuffle_epi8(table.1, self.1)) }
    }

    #[inline(always)]
    fn high_nibbles(self) -> Self {
        // SAFETY: every x86-64 processor has SSE2.
        let shifted = unsafe { Self(_mm_srli_epi16(self.0, 4), _mm_srli_epi16(self.1, 4)) };
        shifted & Self::splat(self.cpu(), 0x0F)
    }

    #[inline(always)]
    fn mask(self) -> u32 {
        // SAFETY: every x86-64 processor has SSE2.
        unsafe { _mm_movemask_epi8(self.0) as u32 | (_mm_movemask_epi8(self.1) as u32) << 16 }
    }

    #[inline(always)]
    fn any(self) -> bool {
        // SAFETY: every x86-64 processor has SSE2.
        unsafe { _mm_movemask_epi8(_mm_or_si128(self.0, self.1)) != 0 }
    }

    #[inline(always)]
    fn clamped<U: Unit>(_: Cpu, units: &[U; BLOCK]) -> Self {
        let [a, b, c, d] = as_16_bit(units, |part| part);
        // SAFETY: every x86-64 processor has SSE2.
        unsafe { Self(_mm_packs_epi16(a, b), _mm_packs_epi16(c, d)) }
    }
}

/// `value` in each lane of a wide unit.
#[inline(always)]
fn splat_wide<U>(value: u32) -> __m128i {
    // SAFETY: every x86-64 processor has SSE2.
    unsafe {
        if size_of::<U>() == 2 {
            _mm_set1_epi16(value as i16)
        } else {
            _mm_set1_epi32(value as i32)
        }
    }
}

/// Applies `change` to each register of wide units, and saturates the lanes to 16 bits with sign.
#[inline(always)]
fn as_16_bit<U: Unit>(units: &[U; BLOCK], change: impl Fn(__m128i) -> __m128i) -> [__m128i; 4] {
    assert!(size_of::<U>() > 1);
    // SAFETY: every x86-64 processor has SSE2, and `units` fills two registers for each byte of a
    // unit.
    unsafe {
        let part = |index| change(_mm_loadu_si128(units.as_ptr().cast::<__m128i>().add(index)));
        let packed = |index| match size_of::<U>() {
            2 => part(index),
            _ => _mm_packs_epi32(part(2 * index), part(2 * index + 1)),
        };
        [packed(0), packed(1), packed(2), packed(3)]
    }
}
