//! Keeps the cost model's arithmetic from a program that traps or tests floating-point exceptions.
//! Care in the source is not enough: the optimiser may divide in unused lanes of a vector.

use arch::{DEFAULT, Environment, exchange};

/// Runs `work` in the default environment, which compiled code assumes, and then restores the
/// caller's.
#[inline]
pub(crate) fn in_default<T>(work: impl FnOnce() -> T) -> T {
    // Inlined, its arithmetic could be moved past the changes.
    #[inline(never)]
    fn apart<T>(work: impl FnOnce() -> T) -> T {
        work()
    }
    let _saved = Saved(exchange(DEFAULT));
    apart(work)
}

struct Saved(Environment);

impl Drop for Saved {
    fn drop(&mut self) {
        exchange(self.0);
    }
}

#[cfg(all(target_arch = "x86_64", not(miri)))]
mod arch {
    /// MXCSR.
    pub type Environment = u32;
    pub const DEFAULT: Environment = 0x1F80;

    pub fn exchange(new: Environment) -> Environment {
        let mut old = 0;
        // SAFETY: both places are valid, and `new` is the default or what the caller had.
        unsafe {
            std::arch::asm!(
                "stmxcsr [{}]", "ldmxcsr [{}]",
                in(reg) &raw mut old, in(reg) &raw const new, options(nostack),
            );
        }
        old
    }
}

#[cfg(all(target_arch = "aarch64", not(miri)))]
mod arch {
    /// FPCR and FPSR.
    pub type Environment = (u64, u64);
    pub const DEFAULT: Environment = (0, 0);

    pub fn exchange(new: Environment) -> Environment {
        let (control, status);
        // SAFETY: `new` is the default or what the caller had.
        unsafe {
            std::arch::asm!(
                "mrs {}, fpcr", "mrs {}, fpsr", "msr fpcr, {}", "msr fpsr, {}",
                out(reg) control, out(reg) status, in(reg) new.0, in(reg) new.1, options(nostack),
            );
        }
        (control, status)
    }
}

/// Elsewhere the environment is left as it is.
#[cfg(any(not(any(target_arch = "x86_64", target_arch = "aarch64")), miri))]
mod arch {
    #[derive(Clone, Copy)]
    pub struct Environment;
    pub const DEFAULT: Environment = Environment;

    pub fn exchange(new: Environment) -> Environment {
        new
    }
}
