//! Traits from one of the C library's named locales.

use std::ffi::{CString, c_char, c_int};
use std::ptr;

use libc::{locale_t, wchar_t};

use super::classic::{StandardClass, text_of};
use super::{CharTraits, ClassHandle, TraitsError};
use crate::memory::{TryGrow, try_collect, try_filled};
use crate::text::MAX_CODE_POINT;

/// An `is*_l` or `to*_l` function. `wint_t` is passed as an `int` is on every Unix.
type CharFunction = unsafe extern "C" fn(c_int, locale_t) -> c_int;
type KeyFunction<C> = unsafe extern "C" fn(*mut C, *const C, usize, locale_t) -> usize;

/// Declares a function for `char` and its twin for `wchar_t`, which the `libc` crate lacks.
macro_rules! twins {
    ($narrow:ident, $wide:ident) => {{
        unsafe extern "C" {
            fn $narrow(ch: c_int, locale: locale_t) -> c_int;
            fn $wide(ch: c_int, locale: locale_t) -> c_int;
        }
        [$narrow as CharFunction, $wide as CharFunction]
    }};
}

unsafe extern "C" {
    fn strxfrm_l(key: *mut c_char, text: *const c_char, size: usize, locale: locale_t) -> usize;
    fn wcsxfrm_l(key: *mut wchar_t, text: *const wchar_t, size: usize, locale: locale_t) -> usize;
}

/// glibc ends each level of a sort key (letters, accents, case) with this value.
const LEVEL_END: u32 = 1;

pub(super) struct Locale {
    handle: locale_t,
    wide: bool,
    has_levels: bool,
}

// SAFETY: the handle is owned, and no thread is tied to a locale object.
unsafe impl Send for Locale {}
// SAFETY: the `*_l` functions only read the locale object, and POSIX makes them thread-safe.
unsafe impl Sync for Locale {}

impl Locale {
    pub fn open(name: &str, wide: bool) -> Option<Self> {
        let name = CString::new(name).ok()?;
        let categories = libc::LC_CTYPE_MASK | libc::LC_COLLATE_MASK;
        // SAFETY: `name` is a C string, and a null base asks for a new object.
        let handle = unsafe { libc::newlocale(categories, name.as_ptr(), ptr::null_mut()) };
        if handle.is_null() {
            return None;
        }
        let mut locale = Self { handle, wide, has_levels: false };
        locale.has_levels =
            cfg!(target_env = "gnu") && locale.transform(&['a'.into()]).ok()?.contains(&LEVEL_END);
        Some(locale)
    }

    /// Nothing if `ch` is outside the function's domain.
    fn call(&self, twins: [CharFunction; 2], ch: u32) -> Option<u32> {
        let max = if self.wide { MAX_CODE_POINT } else { u8::MAX.into() };
        // SAFETY: the handle is live, and `ch` is a value of the function's character type.
        (ch <= max)
            .then(|| unsafe { twins[usize::from(self.wide)](ch as c_int, self.handle) } as u32)
    }

    fn is_in(&self, ch: u32, class: StandardClass) -> bool {
        let twins = match class {
            StandardClass::Word if ch == '_'.into() => return true,
            StandardClass::Alnum | StandardClass::Word => twins!(isalnum_l, iswalnum_l),
            StandardClass::Alpha => twins!(isalpha_l, iswalpha_l),
            StandardClass::Blank => twins!(isblank_l, iswblank_l),
            StandardClass::Cntrl => twins!(iscntrl_l, iswcntrl_l),
            StandardClass::Digit => twins!(isdigit_l, iswdigit_l),
            StandardClass::Graph => twins!(isgraph_l, iswgraph_l),
            StandardClass::Lower => twins!(islower_l, iswlower_l),
            StandardClass::Print => twins!(isprint_l, iswprint_l),
            StandardClass::Punct => twins!(ispunct_l, iswpunct_l),
            StandardClass::Space => twins!(isspace_l, iswspace_l),
            StandardClass::Upper => twins!(isupper_l, iswupper_l),
            StandardClass::Xdigit => twins!(isxdigit_l, iswxdigit_l),
        };
        self.call(twins, ch).is_some_and(|answer| answer != 0)
    }

    fn to_lower(&self, ch: u32) -> u32 {
        self.call(twins!(tolower_l, towlower_l), ch).unwrap_or(ch)
    }

    /// The key of a text without NUL.
    fn key<C: Copy + Default>(
        &self,
        function: KeyFunction<C>,
        text: impl Iterator<Item = C>,
    ) -> Result<Vec<C>, TraitsError> {
        let text = try_collect(text.chain([C::default()])).map_err(|_| TraitsError)?;
        let mut size = 16 * text.len();
        loop {
            let mut key = try_filled(size, C::default()).map_err(|_| TraitsError)?;
            // SAFETY: the handle is live, `text` ends in NUL, and `key` has room for `size` items.
            let len = unsafe { function(key.as_mut_ptr(), text.as_ptr(), size, self.handle) };
            if len < size {
                key.truncate(len);
                return Ok(key);
            }
            size = len.checked_add(1).ok_or(TraitsError)?;
        }
    }

    fn widened_key(&self, text: &[u32]) -> Result<Vec<u32>, TraitsError> {
        if self.wide {
            let text = text.iter().map(|&ch| ch.min(MAX_CODE_POINT) as wchar_t);
            text_of(self.key(wcsxfrm_l, text)?.into_iter().map(|weight| weight as u32))
        } else {
            let text = text.iter().map(|&ch| ch as c_char);
            text_of(self.key(strxfrm_l, text)?.into_iter().map(|weight| u32::from(weight as u8)))
        }
    }
}

impl Drop for Locale {
    fn drop(&mut self) {
        // SAFETY: the handle came from `newlocale`, and is not used again.
        unsafe { libc::freelocale(self.handle) };
    }
}

impl CharTraits for Locale {
    fn translate(&self, ch: u32) -> Result<u32, TraitsError> {
        Ok(ch)
    }

    fn translate_nocase(&self, ch: u32) -> Result<u32, TraitsError> {
        Ok(self.to_lower(ch))
    }

    /// The C library stops at NUL, so the pieces between NULs are transformed one by one.
    fn transform(&self, text: &[u32]) -> Result<Vec<u32>, TraitsError> {
        let mut key = Vec::new();
        for piece in text.split(|&ch| ch == 0) {
            let mut piece = self.widened_key(piece)?;
            piece.try_push(0).and_then(|()| key.try_extend(&piece)).map_err(|_| TraitsError)?;
        }
        key.pop();
        Ok(key)
    }

    fn transform_primary(&self, text: &[u32]) -> Result<Vec<u32>, TraitsError> {
        let lowered = text_of(text.iter().map(|&ch| self.to_lower(ch)))?;
        let mut key = self.transform(&lowered)?;
        // A character with no weight at the first level keeps its whole key, and so stands alone.
        let level_end = key.iter().position(|&weight| weight == LEVEL_END);
        if let (true, Some(end @ 1..)) = (self.has_levels, level_end) {
            key.truncate(end);
        }
        Ok(key)
    }

    fn isctype(&self, ch: u32, class: ClassHandle) -> Result<bool, TraitsError> {
        Ok(StandardClass::all_in(class).any(|class| self.is_in(ch, class)))
    }
}
