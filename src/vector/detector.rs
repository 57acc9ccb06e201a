//! Whether a scanner has any hit in a line. It needs no machine and finds no position, so it takes
//! about half as long as the scan.

use super::{Kernels, Probes, Scanner};
use crate::text::Unit;

/// The only condition for calling one is that the processor has the features it was compiled for.
type Detect<U> = unsafe fn(&Scanner, &[U]) -> bool;

pub(crate) struct Detector<U> {
    detect: Detect<U>,
    scanner: Scanner,
}

impl<U: Unit> Detector<U> {
    /// `None` for wide units, streaks and the rarer processors, for which the code is not worth its
    /// size.
    pub fn new(scanner: &Scanner, kernels: Kernels) -> Option<Self> {
        if size_of::<U>() > 1 || matches!(scanner.probes(), Probes::Streak { .. }) {
            return None;
        }
        let detect: Option<Detect<U>> = match kernels {
            #[cfg(kernels = "avx2")]
            Kernels::Avx2(_) => {
                Some(super::with_shape!(scanner, U, SHAPE => with_avx2::<U, SHAPE>))
            }
            #[cfg(kernels = "ssse3")]
            Kernels::Ssse3(_) => {
                Some(super::with_shape!(scanner, U, SHAPE => with_ssse3::<U, SHAPE>))
            }
            #[cfg(kernels = "neon")]
            Kernels::Neon => Some(super::with_shape!(scanner, U, SHAPE => with_neon::<U, SHAPE>)),
            _ => None,
        };
        detect.map(|detect| Self { detect, scanner: scanner.clone() })
    }

    /// False only if there is no hit. It reads all of the text.
    #[inline(always)]
    pub fn may_hit(&self, text: &[U]) -> bool {
        // SAFETY: the function was chosen by kernels that the processor has.
        unsafe { (self.detect)(&self.scanner, text) }
    }
}

#[cfg(kernels = "avx2")]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt")]
fn with_avx2<U: Unit, const SHAPE: super::Shape>(scanner: &Scanner, text: &[U]) -> bool {
    use super::arch::avx2::{Avx2, Cpu};
    super::simd::may_hit::<Avx2, U, SHAPE>(Cpu::here(), scanner, text)
}

#[cfg(kernels = "ssse3")]
#[target_feature(enable = "ssse3")]
fn with_ssse3<U: Unit, const SHAPE: super::Shape>(scanner: &Scanner, text: &[U]) -> bool {
    use super::arch::ssse3::{Cpu, Ssse3};
    super::simd::may_hit::<Ssse3, U, SHAPE>(Cpu::here(), scanner, text)
}

#[cfg(kernels = "neon")]
#[target_feature(enable = "neon")]
fn with_neon<U: Unit, const SHAPE: super::Shape>(scanner: &Scanner, text: &[U]) -> bool {
    use super::arch::neon::{Cpu, Neon};
    super::simd::may_hit::<Neon, U, SHAPE>(Cpu, scanner, text)
}
