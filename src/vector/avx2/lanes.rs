//! Thirty-two signatures in one register, behind a safe interface.
//!
//! Every function here takes an [`Available`] or a `Lanes`, and neither can exist unless the
//! processor has AVX2. That is what makes each intrinsic sound.

use std::arch::x86_64::*;
use std::ops::{BitAnd, BitOr};

use crate::text::Unit;
use crate::vector::{BLOCK, NibbleSet, Stretch};

/// Proof that the processor has AVX2, BMI1, BMI2 and LZCNT.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Available(());

impl Available {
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
pub(super) struct Lanes(__m256i);

/// A window into this row is a shuffle that moves one half of a register down by some lanes.
static SLIDE: [u8; 80] = {
    let (mut row, mut index) = ([0x80; 80], 0);
    while index < 16 {
        row[16 + index] = index as u8;
        index += 1;
    }
    row
};

impl Available {
    #[inline(always)]
    pub(super) fn splat(self, byte: u8) -> Lanes {
        // SAFETY: `self` proves AVX2.
        Lanes(unsafe { _mm256_set1_epi8(byte as i8) })
    }

    /// The same sixteen bytes in both halves.
    #[inline(always)]
    pub(super) fn table(self, bytes: &[u8; 16]) -> Lanes {
        // SAFETY: `self` proves AVX2, and the load covers exactly `bytes`.
        Lanes(unsafe { _mm256_broadcastsi128_si256(_mm_loadu_si128(bytes.as_ptr().cast())) })
    }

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

    /// Wide lanes as bytes, saturated with sign, in the order that [`Lanes::unpacked`] mends.
    #[inline(always)]
    fn pack_signed<U>(self, [a, b, c, d]: [__m256i; 4]) -> Lanes {
        // SAFETY: `self` proves AVX2.
        Lanes(unsafe {
            match size_of::<U>() {
                2 => _mm256_packs_epi16(a, b),
                _ => _mm256_packs_epi16(_mm256_packs_epi32(a, b), _mm256_packs_epi32(c, d)),
            }
        })
    }

    #[inline(always)]
    pub(super) fn signatures<U: Unit>(self, units: &[U; BLOCK]) -> Lanes {
        let mut parts = self.load(units);
        if size_of::<U>() == 1 {
            return Lanes(parts[0]);
        }
        // SAFETY: `self` proves AVX2.
        let packed = unsafe {
            // A unit's signature is the lesser of itself and its low byte with the top bit set.
            for part in &mut parts {
                let low_byte = _mm256_and_si256(*part, self.splat_wide::<U>(0xFF));
                *part = lesser::<U>(*part, _mm256_or_si256(low_byte, self.splat_wide::<U>(0x80)));
            }
            let [a, b, c, d] = parts;
            match size_of::<U>() {
                2 => _mm256_packus_epi16(a, b),
                _ => _mm256_packus_epi16(_mm256_packus_epi32(a, b), _mm256_packus_epi32(c, d)),
            }
        };
        Lanes(packed).unpacked::<U>()
    }

    /// Signatures, but any unit outside ASCII may have that of another. It takes half the time.
    #[inline(always)]
    pub(super) fn rough_signatures<U: Unit>(self, units: &[U; BLOCK]) -> Lanes {
        if size_of::<U>() < 4 {
            return self.signatures(units);
        }
        // SAFETY: `self` proves AVX2, and `units` fills eight half registers.
        Lanes(unsafe {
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

    /// The `bits` of each wide unit if they are below 0x7F, and otherwise some byte from 0x7F up.
    /// The lanes are in the order that [`Lanes::unpacked`] mends.
    #[inline(always)]
    pub(super) fn clamped<U: Unit>(self, units: &[U; BLOCK], bits: u32) -> Lanes {
        let mut parts = self.load(units);
        for part in &mut parts {
            *part = (Lanes(*part) & Lanes(self.splat_wide::<U>(bits))).0;
        }
        self.pack_signed::<U>(parts)
    }

    /// All ones in the lane of each wide unit that is in `stretch`.
    #[inline(always)]
    pub(super) fn within_stretch<U: Unit>(self, units: &[U; BLOCK], stretch: Stretch) -> Lanes {
        let (first, width) = (
            self.splat_wide::<U>(stretch.first.into()),
            self.splat_wide::<U>(stretch.width.into()),
        );
        let mut parts = self.load(units);
        for part in &mut parts {
            // SAFETY: `self` proves AVX2.
            *part = unsafe {
                if size_of::<U>() == 2 {
                    let offsets = _mm256_sub_epi16(*part, first);
                    _mm256_cmpeq_epi16(lesser::<U>(offsets, width), offsets)
                } else {
                    let offsets = _mm256_sub_epi32(*part, first);
                    _mm256_cmpeq_epi32(lesser::<U>(offsets, width), offsets)
                }
            };
        }
        self.pack_signed::<U>(parts).unpacked::<U>()
    }

    /// The first units of a text of 32-bit units, with no branch on its length.
    #[inline(always)]
    pub(super) fn first_words<U: Unit>(self, units: &[U]) -> Option<[U; BLOCK]> {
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
    pub(super) fn first_bytes(self, bytes: &[u8]) -> Option<[u8; BLOCK]> {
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

/// The lesser of each pair of wide units.
///
/// # Safety
/// The processor has AVX2.
#[inline(always)]
unsafe fn lesser<U>(a: __m256i, b: __m256i) -> __m256i {
    // SAFETY: the caller's promise.
    unsafe { if size_of::<U>() == 2 { _mm256_min_epu16(a, b) } else { _mm256_min_epu32(a, b) } }
}

impl Lanes {
    /// Packing works on each half of a register apart. This puts the bytes in the units' order.
    #[inline(always)]
    pub fn unpacked<U>(self) -> Self {
        // SAFETY: `self` proves AVX2.
        Self(unsafe {
            match size_of::<U>() {
                1 => self.0,
                2 => _mm256_permute4x64_epi64(self.0, 0b11_01_10_00),
                _ => _mm256_permutevar8x32_epi32(self.0, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7)),
            }
        })
    }

    #[inline(always)]
    pub fn saturating_add(self, other: Self) -> Self {
        // SAFETY: `self` proves AVX2.
        Self(unsafe { _mm256_adds_epu8(self.0, other.0) })
    }

    /// One bit for each lane whose top bit is set.
    #[inline(always)]
    pub fn mask(self) -> u32 {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_movemask_epi8(self.0) as u32 }
    }

    #[inline(always)]
    pub fn equals(self, other: Self) -> Self {
        // SAFETY: `self` proves AVX2.
        Self(unsafe { _mm256_cmpeq_epi8(self.0, other.0) })
    }

    /// Each lane's low nibble looked up in `table`; zero where its top bit is set.
    #[inline(always)]
    pub fn look_up(self, table: Self) -> Self {
        // SAFETY: `self` proves AVX2.
        Self(unsafe { _mm256_shuffle_epi8(table.0, self.0) })
    }

    #[inline(always)]
    pub fn high_nibbles(self) -> Self {
        // SAFETY: `self` proves AVX2.
        Self(unsafe { _mm256_srli_epi16(self.0, 4) }) & Available(()).splat(0x0F)
    }

    /// All ones in each lane that is in `set`.
    #[inline(always)]
    pub fn within(self, set: &NibbleSet) -> Self {
        let (row, place) = self.row_and_place(set);
        (row & place).equals(place)
    }

    /// All ones in each lane that is ASCII and in `set`.
    #[inline(always)]
    pub fn within_ascii(self, set: &NibbleSet) -> Self {
        let row = self.look_up(Available(()).table(&set.0.as_chunks().0[0]));
        (row & self.places()).equals(self.places())
    }

    /// All ones in each lane that is not in `set`.
    #[inline(always)]
    pub fn outside(self, set: &NibbleSet) -> Self {
        let (row, place) = self.row_and_place(set);
        (row & place).equals(Available(()).splat(0))
    }

    #[inline(always)]
    fn row_and_place(self, set: &NibbleSet) -> (Self, Self) {
        let (avx2, (rows, _)) = (Available(()), set.0.as_chunks::<16>());
        // SAFETY: `self` proves AVX2.
        let flipped = Self(unsafe { _mm256_xor_si256(self.0, avx2.splat(0x80).0) });
        let row = self.look_up(avx2.table(&rows[0])) | flipped.look_up(avx2.table(&rows[1]));
        (row, self.places())
    }

    /// The bit that each lane has in its row of a [`NibbleSet`].
    #[inline(always)]
    fn places(self) -> Self {
        const PLACES: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
        self.high_nibbles().look_up(Available(()).table(&PLACES))
    }

    /// All ones in each lane that is from `first` to `first + width`, counting on from 255 to 0.
    #[inline(always)]
    pub fn between(self, first: Self, width: Self) -> Self {
        // SAFETY: `self` proves AVX2.
        Self(unsafe { _mm256_max_epu8(_mm256_sub_epi8(self.0, first.0), width.0) }).equals(width)
    }

    /// Drops the first `count` lanes, at most all of them, and fills up with zeros.
    #[inline(always)]
    pub fn slide_down(self, count: usize) -> Self {
        let (avx2, count) = (Available(()), count.min(BLOCK));
        let window = |from: usize| SLIDE[from..].first_chunk::<BLOCK>().unwrap_or(&[0; BLOCK]);
        // SAFETY: `self` proves AVX2.
        let (low, high) = unsafe {
            (
                _mm256_permute4x64_epi64(self.0, 0b01_00_01_00),
                _mm256_permute4x64_epi64(self.0, 0b11_10_11_10),
            )
        };
        avx2.signatures(window(16 + count)).look_up(Self(low))
            | avx2.signatures(window(count)).look_up(Self(high))
    }
}

impl BitAnd for Lanes {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        // SAFETY: `self` proves AVX2.
        Self(unsafe { _mm256_and_si256(self.0, other.0) })
    }
}

impl BitOr for Lanes {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        // SAFETY: `self` proves AVX2.
        Self(unsafe { _mm256_or_si256(self.0, other.0) })
    }
}
