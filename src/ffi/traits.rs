//! Traits as an object: from a vtable or from the name of a locale.

use std::ffi::c_char;

use super::boundary::{answer, perform};
use super::pointers::{self, Output};
use super::status::{Failure, STDREX_NO_MATCH, STDREX_OK, require, stdrex_status};
use super::unit_size::{UnitSize, with_unit};
use super::vtable::{Foreign, stdrex_traits_vtable};
use crate::memory::try_collect;
use crate::traits::{Traits, classic};

/// What a character is, with the tables made from the answers so far. Share one among regexes, so
/// that the tables are made once.
pub struct stdrex_traits {
    traits: Traits,
    /// A locale reads bytes and wide characters differently.
    only_for: Option<UnitSize>,
}

impl stdrex_traits {
    pub(super) fn for_unit(&self, size: UnitSize) -> Option<Traits> {
        self.only_for.is_none_or(|only| only == size).then(|| self.traits.clone())
    }
}

/// Makes traits from a copy of `*vtable`, and gives the caller one reference to them. On success
/// they own the vtable's context; on failure `destroy` is not called.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_traits_new(
    vtable: *const stdrex_traits_vtable,
    traits: *mut *const stdrex_traits,
) -> stdrex_status {
    // SAFETY: the header's contract.
    perform(|| unsafe {
        let (vtable, output) = (pointers::sized(vtable)?, Output::new(traits)?);
        require(vtable.is_consistent())?;
        let traits = Traits::new(Foreign::new(*vtable));
        output.set(pointers::share(stdrex_traits { traits, only_for: None }));
        Ok(())
    })
}

/// Makes the traits of one of the C library's locales, for patterns of one unit size: bytes are
/// read as `char`, and wider units as `wchar_t`. The empty name is the environment's locale. A
/// locale that is not installed gives STDREX_ERROR_ARGUMENT. Outside Unix there is only "C".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_traits_from_locale(
    name: *const c_char,
    unit_size: u32,
    traits: *mut *const stdrex_traits,
) -> stdrex_status {
    perform(|| {
        // SAFETY: the header's contract.
        let (name, output) = unsafe { (pointers::c_string(name)?, Output::new(traits)?) };
        let (name, size) =
            (name.to_str().map_err(|_| Failure::ARGUMENT)?, UnitSize::new(unit_size)?);
        let traits = with_unit!(size, U => Traits::from_locale::<U>(name))?;
        output.set(pointers::share(stdrex_traits { traits, only_for: Some(size) }));
        Ok(())
    })
}

/// Adds a reference. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_traits_retain(traits: *const stdrex_traits) {
    // SAFETY: the header's contract.
    unsafe { pointers::retain(traits) };
}

/// Gives up a reference. The traits last until no regex uses them either. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_traits_release(traits: *const stdrex_traits) {
    perform(|| {
        // SAFETY: the header's contract.
        unsafe { pointers::release(traits) };
        Ok(())
    });
}

/// The character that POSIX calls `name`, a C string such as "tilde", or else STDREX_NO_MATCH.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_collating_element(
    name: *const c_char,
    ch: *mut u32,
) -> stdrex_status {
    answer(|| {
        // SAFETY: the header's contract.
        let (name, ch) = unsafe { (pointers::c_string(name)?, Output::new(ch)?) };
        let name = try_collect(name.to_bytes().iter().map(|&byte| u32::from(byte)));
        let name = name.map_err(crate::Error::from)?;
        let Some(found) = classic::collating_element(&name) else { return Ok(STDREX_NO_MATCH) };
        ch.set(found);
        Ok(STDREX_OK)
    })
}
