//! x86-64 since 2013: a block in one register.

use std::arch::x86_64::*;

use super::{Vector, bit_operators, lane_by_lane};
use crate::text::{self, Unit};
use crate::vector::{BLOCK, Blocks, Padding, Stretch};

/// Proof that the processor has AVX2, BMI1, BMI2 and LZCNT.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cpu(());

impl Cpu {
    #[inline]
    pub fn detect() -> Option<Self> {
        let bits = is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt");
        (bits && is_x86_feature_detected!("avx2")).then_some(Self(()))
    }

    /// Only code that is compiled for the features can call this.
    #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt")]
    #[inline]
    pub fn here() -> Self {
        Self(())
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Avx2(__m256i);

bit_operators!(Avx2[0]; _mm256_and_si256, _mm256_or_si256, _mm256_xor_si256);

impl Vector for Avx2 {
    type Cpu = Cpu;

    const REGISTERS: usize = 1;

    #[inline(always)]
    fn pad<'t, U: Unit>(cpu: Cpu, text: &'t [U], padding: &'t mut Padding<U>) -> Blocks<'t, U> {
        if Cpu::can_pad(text) { cpu.pad(text, padding) } else { Blocks::new(text, padding) }
    }

    lane_by_lane!([0];
        equals: _mm256_cmpeq_epi8,
        saturating_add: _mm256_adds_epu8,
        wrapping_sub: _mm256_sub_epi8,
        max: _mm256_max_epu8,
    );

    #[inline(always)]
    fn cpu(self) -> Cpu {
        Cpu(())
    }

    #[inline(always)]
    fn splat(_: Cpu, byte: u8) -> Self {
        // SAFETY: the argument proves AVX2.
        Self(unsafe { _mm256_set1_epi8(byte as i8) })
    }

    #[inline(always)]
    fn table(_: Cpu, bytes: &[u8; 16]) -> Self {
        // SAFETY: the argument proves AVX2, and the load covers exactly `bytes`.
        Self(unsafe { _mm256_broadcastsi128_si256(_mm_loadu_si128(bytes.as_ptr().cast())) })
    }

    #[inline(always)]
    fn halves(self) -> [Self; 2] {
        // SAFETY: `self` proves AVX2.
        unsafe {
            [
                Self(_mm256_permute4x64_epi64(self.0, 0b01_00_01_00)),
                Self(_mm256_permute4x64_epi64(self.0, 0b11_10_11_10)),
            ]
        }
    }

    #[inline(always)]
    fn load(cpu: Cpu, bytes: &[u8; BLOCK]) -> Self {
        Self(cpu.load(bytes)[0])
    }

    #[inline(always)]
    fn low_bytes<U: Unit>(cpu: Cpu, units: &[U; BLOCK], bits: u8) -> Self {
        let mut parts = cpu.load(units);
        for part in &mut parts {
            *part = (Self(*part) & Self(cpu.splat_wide::<U>(bits.into()))).0;
        }
        cpu.pack_unsigned::<U>(parts)
    }

    #[inline(always)]
    fn saturated<U: Unit>(cpu: Cpu, units: &[U; BLOCK]) -> Self {
        if size_of::<U>() < 4 {
            return Self::narrowed(cpu, units);
        }
        // SAFETY: `cpu` proves AVX2, and `units` fills eight half registers.
        Self(unsafe {
            // Pairing each half with the one four on makes the packed bytes come out in order.
            let (halves, mut parts) =
                (units.as_ptr().cast::<__m128i>(), [_mm256_setzero_si256(); 4]);
            for (index, part) in parts.iter_mut().enumerate() {
                *part = _mm256_loadu2_m128i(halves.add(index + 4), halves.add(index));
            }
            let ([a, b, c, d], top) = (parts, _mm256_set1_epi16(0xFF));
            _mm256_packus_epi16(
                _mm256_min_epu16(_mm256_packs_epi32(a, b), top),
                _mm256_min_epu16(_mm256_packs_epi32(c, d), top),
            )
        })
    }

    #[inline(always)]
    fn within_stretch<U: Unit>(cpu: Cpu, units: &[U; BLOCK], stretch: Stretch) -> Self {
        let (first, width) =
            (cpu.splat_wide::<U>(stretch.first.into()), cpu.splat_wide::<U>(stretch.width.into()));
        let mut parts = cpu.load(units);
        for part in &mut parts {
            // SAFETY: `cpu` proves AVX2.
            *part = unsafe {
                if size_of::<U>() == 2 {
                    let offsets = _mm256_sub_epi16(*part, first);
                    _mm256_cmpeq_epi16(cpu.min_wide::<U>(offsets, width), offsets)
                } else {
                    let offsets = _mm256_sub_epi32(*part, first);
                    _mm256_cmpeq_epi32(cpu.min_wide::<U>(offsets, width), offsets)
                }
            };
        }
        cpu.pack_signed::<U>(parts).in_order::<U>()
    }

    #[inline(always)]
    fn look_up(self, table: Self) -> Self {
        // SAFETY: `self` proves AVX2.
        Self(unsafe { _mm256_shuffle_epi8(table.0, self.0) })
    }

    #[inline(always)]
    fn high_nibbles(self) -> Self {
        // SAFETY: `self` proves AVX2.
        Self(unsafe { _mm256_srli_epi16(self.0, 4) }) & Self::splat(self.cpu(), 0x0F)
    }

    #[inline(always)]
    fn mask(self) -> u32 {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_movemask_epi8(self.0) as u32 }
    }

    #[inline(always)]
    fn narrowed<U: Unit>(cpu: Cpu, units: &[U; BLOCK]) -> Self {
        let mut parts = cpu.load(units);
        // A unit's signature is the lesser of itself and its low byte with the top bit set.
        for part in &mut parts {
            let low_byte = Self(*part) & Self(cpu.splat_wide::<U>(0xFF));
            *part = cpu.min_wide::<U>(*part, (low_byte | Self(cpu.splat_wide::<U>(0x80))).0);
        }
        cpu.pack_unsigned::<U>(parts).in_order::<U>()
    }

    #[inline(always)]
    fn clamped<U: Unit>(cpu: Cpu, units: &[U; BLOCK]) -> Self {
        cpu.pack_signed::<U>(cpu.load(units))
    }

    /// Packing works on each half of a register apart.
    #[inline(always)]
    fn in_order<U>(self) -> Self {
        // SAFETY: `self` proves AVX2.
        Self(unsafe {
            match size_of::<U>() {
                1 => self.0,
                2 => _mm256_permute4x64_epi64(self.0, 0b11_01_10_00),
                _ => _mm256_permutevar8x32_epi32(self.0, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7)),
            }
        })
    }
}

impl Cpu {
    /// The registers that `units` fill, then zeros.
    #[inline(always)]
    fn load<U: Unit>(self, units: &[U; BLOCK]) -> [__m256i; 4] {
        // SAFETY: `self` proves AVX2, and `units` fills `size_of::<U>()` registers.
        unsafe {
            let mut parts = [_mm256_setzero_si256(); 4];
            for (index, part) in parts.iter_mut().enumerate().take(size_of::<U>()) {
                *part = _mm256_loadu_si256(units.as_ptr().cast::<__m256i>().add(index));
            }
            parts
        }
    }

    /// `value` in each lane of a wide unit.
    #[inline(always)]
    fn splat_wide<U>(self, value: u32) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe {
            if size_of::<U>() == 2 {
                _mm256_set1_epi16(value as i16)
            } else {
                _mm256_set1_epi32(value as i32)
            }
        }
    }

    /// The lesser of each pair of wide units.
    #[inline(always)]
    fn min_wide<U>(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { if size_of::<U>() == 2 { _mm256_min_epu16(a, b) } else { _mm256_min_epu32(a, b) } }
    }

    /// Wide lanes as bytes, saturated with sign, in the order that [`Vector::in_order`] mends.
    #[inline(always)]
    fn pack_signed<U>(self, [a, b, c, d]: [__m256i; 4]) -> Avx2 {
        // SAFETY: `self` proves AVX2.
        Avx2(unsafe {
            match size_of::<U>() {
                2 => _mm256_packs_epi16(a, b),
                _ => _mm256_packs_epi16(_mm256_packs_epi32(a, b), _mm256_packs_epi32(c, d)),
            }
        })
    }

    /// The same for lanes that hold 0 to 255.
    #[inline(always)]
    fn pack_unsigned<U>(self, [a, b, c, d]: [__m256i; 4]) -> Avx2 {
        // SAFETY: `self` proves AVX2.
        Avx2(unsafe {
            match size_of::<U>() {
                2 => _mm256_packus_epi16(a, b),
                _ => _mm256_packus_epi16(_mm256_packus_epi32(a, b), _mm256_packus_epi32(c, d)),
            }
        })
    }

    /// Whether [`Self::pad`] has a quick way with the text.
    #[inline(always)]
    pub fn can_pad<U>(text: &[U]) -> bool {
        size_of::<U>() != 2 && size_of_val(text) >= 4
    }

    /// As [`Blocks::new`], but units are copied whether or not they need to be: among short
    /// subjects, a branch on the length is mispredicted too often. It takes masked loads, which the
    /// other processors lack.
    #[inline(always)]
    pub fn pad<'t, U: Unit>(self, text: &'t [U], padding: &'t mut Padding<U>) -> Blocks<'t, U> {
        if size_of::<U>() == 1
            && let Some(bytes) = self.first_bytes(text::as_bytes(text))
        {
            return Blocks::either(text, bytes.map(|byte| U::truncate(byte.into())), padding);
        }
        match self.first_words(text) {
            Some(units) => Blocks::either(text, units, padding),
            None => pad_by_copying(text, padding),
        }
    }

    /// The first units of a text of 32-bit units, with no branch on its length.
    #[inline(always)]
    fn first_words<U: Unit>(self, units: &[U]) -> Option<[U; BLOCK]> {
        if size_of::<U>() != 4 || units.is_empty() {
            return None;
        }
        // SAFETY: `self` proves AVX2, each masked load touches only units of the text, and four
        // registers are a valid array of 32-bit units.
        Some(unsafe {
            let mut parts = [_mm256_setzero_si256(); 4];
            for (part, first) in parts.iter_mut().zip([0, 8, 16, 24]) {
                let left = _mm256_set1_epi32(units.len().min(BLOCK) as i32 - first);
                let inside = _mm256_cmpgt_epi32(left, _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
                let start = units.as_ptr().add(units.len().min(first as usize));
                *part = _mm256_maskload_epi32(start.cast(), inside);
            }
            std::mem::transmute_copy(&parts)
        })
    }

    /// The first bytes of a text of at least four, with no branch on its length.
    #[inline(always)]
    fn first_bytes(self, bytes: &[u8]) -> Option<[u8; BLOCK]> {
        /// A window into this row has ones in the first few words.
        static WORDS: [i32; 16] = [-1, -1, -1, -1, -1, -1, -1, -1, 0, 0, 0, 0, 0, 0, 0, 0];
        let bytes = &bytes[..bytes.len().min(BLOCK)];
        let odd_bytes = u32::from_le_bytes(*bytes.last_chunk()?)
            .wrapping_shr((bytes.len() as u32 * 8).wrapping_neg());
        let whole: &[i32; 8] = WORDS[8 - bytes.len() / 4..].first_chunk()?;
        // SAFETY: `self` proves AVX2, the masked load touches only the whole words of `bytes`, and
        // any register is a valid array of bytes.
        Some(unsafe {
            let whole = _mm256_loadu_si256(whole.as_ptr().cast());
            let words = _mm256_maskload_epi32(bytes.as_ptr().cast(), whole);
            let all = _mm256_blendv_epi8(_mm256_set1_epi32(odd_bytes as i32), words, whole);
            std::mem::transmute::<__m256i, [u8; BLOCK]>(all)
        })
    }
}

#[inline(never)]
fn pad_by_copying<'t, U: Unit>(text: &'t [U], padding: &'t mut Padding<U>) -> Blocks<'t, U> {
    Blocks::new(text, padding)
}
