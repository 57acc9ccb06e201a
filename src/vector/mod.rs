//! Scans over many units at a time. They see signatures (see [`crate::text::signature`]), never
//! characters, and read nothing outside the text.

#[cfg(kernels)]
pub(crate) mod arch;
mod blocks;
mod detector;
mod portable;
mod probes;
#[cfg(kernels)]
mod simd;
mod stencil;

pub(crate) use blocks::{Blocks, Padding};
pub(crate) use detector::Detector;
pub(crate) use portable::Portable;
pub(crate) use probes::{
    BucketProbe, Follow, Interval, MAX_BUCKET_PROBES, NibbleSet, Probes, Scanner, SetProbe, Shape,
    Stretch, UnitProbe, WildProbe, with_shape,
};
#[cfg(kernels)]
pub(crate) use simd::Simd;
pub(crate) use stencil::Stencil;

/// How many positions a [`Hits`] covers.
pub(crate) const BLOCK: usize = 32;

/// Bit `n` of `mask` says that the scanner fits at `base + n`, unless that is past the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Hits {
    pub base: usize,
    pub mask: u32,
}

impl Hits {
    pub const NONE: Self = Self { base: 0, mask: 0 };
}

/// The instructions in use. A value exists only where the processor has them. `build.rs` says
/// which are compiled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kernels {
    Portable,
    #[cfg(kernels = "avx2")]
    Avx2(arch::avx2::Cpu),
    #[cfg(kernels = "ssse3")]
    Ssse3(arch::ssse3::Cpu),
    #[cfg(kernels = "neon")]
    Neon,
}

impl Kernels {
    #[inline]
    pub fn best() -> Self {
        // Unoptimised, one scan with vectors takes half of a small stack.
        if cfg!(opt_level = "0") {
            return Self::Portable;
        }
        let fastest_first: &[Option<Self>] = &[
            #[cfg(kernels = "avx2")]
            arch::avx2::Cpu::detect().map(Self::Avx2),
            #[cfg(kernels = "ssse3")]
            arch::ssse3::Cpu::detect().map(Self::Ssse3),
            #[cfg(kernels = "neon")]
            Some(Self::Neon),
        ];
        fastest_first.iter().find_map(|&kernels| kernels).unwrap_or(Self::Portable)
    }

    /// The time of a test of one block, in that which AVX2 takes.
    pub fn relative_cost(self) -> f32 {
        match self {
            #[cfg(kernels = "avx2")]
            Self::Avx2(_) => 1.0,
            _ => 2.0,
        }
    }
}

/// Scans over one text. Positions and limits are at most its length.
pub(crate) trait Reader {
    /// The first position from `from` whose unit is not in `set`, or `limit`.
    fn run_end(&self, set: &NibbleSet, from: usize, limit: usize) -> usize;

    /// How many units from `from` are in `set`, up to a block. If they reach the end of the text,
    /// the count may go on past it. `stops`, if given, is all but `set`, and quicker to test.
    /// For wide units the set must be [uniform](NibbleSet::is_uniform_outside_ascii).
    fn short_run_len(&self, set: &NibbleSet, stops: Option<&Interval>, from: usize) -> usize;

    /// The first position from `from` whose unit is in `first`, and the end of the run of `set`
    /// from there.
    fn find_run(&self, first: &NibbleSet, set: &NibbleSet, from: usize) -> Option<(usize, usize)>;

    /// Where the first run of `set` from `from` on starts, and where it ends unless that takes
    /// another block to tell. If `ASCII`, any other unit may be a member, and leaves the end untold.
    fn find_short_run<const ASCII: bool>(
        &self,
        set: &NibbleSet,
        from: usize,
    ) -> Option<(usize, Option<usize>)>;

    /// The ends of the first run from `from` on of wide units that are in `stretch`, or are ASCII
    /// and in `set`. `None` unless all before it are ASCII, and so is the unit after it, within a
    /// block of `from`.
    fn find_run_of_script(
        &self,
        set: &NibbleSet,
        stretch: Stretch,
        from: usize,
    ) -> Option<(usize, usize)>;

    /// How many units from `from` are in `stretch`, up to a block. The units are wide.
    fn count_within(&self, stretch: Stretch, from: usize) -> usize;

    /// The lowest position, `floor` at the least, from which every unit up to `to` is in `set`.
    fn run_start(&self, set: &NibbleSet, floor: usize, to: usize) -> usize;

    /// Whether the text at `from` fits `stencil`.
    fn fits_stencil(&self, stencil: &Stencil, from: usize) -> bool;

    /// Like `run_end`, but also stops where `follow` fits.
    fn run_until(&self, set: &NibbleSet, follow: &Follow, from: usize, limit: usize) -> usize;

    /// The last position in `floor..end` at which `follow` fits.
    fn last_fit(&self, follow: &Follow, floor: usize, end: usize) -> Option<usize>;

    /// The first hit from `from` on, and all others up to the last one in the mask. `SHAPE` is
    /// that of the scanner, and `from` may lie past the text.
    fn scan<const SHAPE: Shape>(&self, scanner: &Scanner, from: usize) -> Hits;

    /// The same, set up in less time. After a few blocks it may break off, with the position from
    /// which to [`scan`](Self::scan) on.
    fn scan_nearby<const SHAPE: Shape>(
        &self,
        scanner: &Scanner,
        from: usize,
    ) -> Result<Hits, usize>;
}

#[cfg(all(test, unix, kernels))]
mod tests;
