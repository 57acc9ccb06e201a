//! The caller's own traits: a table of C functions, behind [`CharTraits`].

use std::ffi::{c_int, c_void};

use super::boundary::call_back;
use super::callbacks::stdrex_write_fn;
use super::pointers;
use crate::memory::TryGrow;
use crate::sanitizer::{self, Handover};
use crate::traits::{CharTraits, ClassHandle, ClassicTraits, TraitsError};

/// A member of the vtable that maps a character to a character.
pub type stdrex_translate_fn =
    Option<unsafe extern "C" fn(context: *mut c_void, ch: u32, result: *mut u32) -> c_int>;

/// A member of the vtable that maps a text to a text. It gives its result by calling
/// `write(out, units, len)` any number of times, with units of type `uint32_t`.
pub type stdrex_transform_fn = Option<
    unsafe extern "C" fn(
        context: *mut c_void,
        text: *const u32,
        len: usize,
        write: stdrex_write_fn,
        out: *mut c_void,
    ) -> c_int,
>;

/// The members of C++'s regex_traits. Characters are code units, widened without sign.
///
/// A member returns zero, or anything else to end the compile or search with STDREX_ERROR_TRAITS.
/// A null member answers as the "C" locale does. Answers are cached, so they must never change.
/// Members are called by any thread that compiles or searches with the traits, and by several at
/// once.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct stdrex_traits_vtable {
    /// `sizeof(stdrex_traits_vtable)`, which lets later versions add fields.
    pub size: usize,
    /// Passed to every member.
    pub context: *mut c_void,
    /// Called once, by the thread that releases the last traits or regex to use the context.
    pub destroy: Option<unsafe extern "C" fn(context: *mut c_void)>,
    /// The form in which characters are compared under STDREX_COLLATE.
    pub translate: stdrex_translate_fn,
    /// The form in which characters are compared under STDREX_ICASE.
    pub translate_nocase: stdrex_translate_fn,
    /// A sort key. Keys are compared unit by unit.
    pub transform: stdrex_transform_fn,
    /// A sort key that ignores case and accents; empty if there is none.
    pub transform_primary: stdrex_transform_fn,
    /// The characters of a collating element; empty if the name is unknown.
    pub lookup_collatename: stdrex_transform_fn,
    /// Any nonzero handle for the class of this name, or zero if there is none. It is only ever
    /// passed back to `isctype`, so set both members or neither.
    pub lookup_classname: Option<
        unsafe extern "C" fn(
            context: *mut c_void,
            name: *const u32,
            len: usize,
            icase: bool,
            handle: *mut u64,
        ) -> c_int,
    >,
    /// Whether a character belongs to a class.
    pub isctype: Option<
        unsafe extern "C" fn(
            context: *mut c_void,
            ch: u32,
            handle: u64,
            result: *mut bool,
        ) -> c_int,
    >,
    /// The value of a digit in base 8, 10 or 16, or -1 if it is no such digit.
    pub value: Option<
        unsafe extern "C" fn(
            context: *mut c_void,
            ch: u32,
            radix: c_int,
            result: *mut c_int,
        ) -> c_int,
    >,
}

impl stdrex_traits_vtable {
    /// Class handles mean something only to the side that made them.
    pub(super) fn is_consistent(&self) -> bool {
        self.lookup_classname.is_some() == self.isctype.is_some()
    }
}

/// Owns a vtable's context.
pub(super) struct Foreign {
    vtable: stdrex_traits_vtable,
    /// A class that one thread has looked up may be used by another.
    classes: Handover,
}

// SAFETY: the vtable's contract lets any thread call its members, `destroy` among them.
unsafe impl Send for Foreign {}
// SAFETY: the vtable's contract lets several threads call its members at once.
unsafe impl Sync for Foreign {}

impl Foreign {
    /// The vtable must keep its contract until `destroy` is called.
    pub(super) unsafe fn new(vtable: stdrex_traits_vtable) -> Self {
        Self { vtable, classes: Handover::new() }
    }

    fn map_char(&self, member: stdrex_translate_fn, ch: u32) -> Option<Result<u32, TraitsError>> {
        let member = member?;
        // SAFETY: `new`'s caller vouched for the vtable.
        Some(ask(ch, |result| unsafe { member(self.vtable.context, ch, result) }))
    }

    fn map_text(&self, member: stdrex_transform_fn, text: &[u32]) -> Option<Collected> {
        let (member, text) = (member?, sanitizer::written(text));
        let collected = ask(Ok(Vec::new()), |out: *mut Collected| {
            // SAFETY: `new`'s caller vouched for the vtable, and `collect` expects this `out`.
            unsafe {
                member(self.vtable.context, text.as_ptr(), text.len(), Some(collect), out.cast())
            }
        });
        Some(collected.and_then(|collected| collected))
    }
}

/// Calls a member that puts its answer through a pointer.
fn ask<T>(mut answer: T, call: impl Fn(*mut T) -> c_int) -> Result<T, TraitsError> {
    sanitizer::written(&answer);
    let place = &raw mut answer;
    call_back(|| call(place)).map(|()| answer).map_err(|_| TraitsError)
}

/// Once a write has failed this stays an error, whatever the member returns.
type Collected = Result<Vec<u32>, TraitsError>;

unsafe extern "C" fn collect(out: *mut c_void, units: *const c_void, len: usize) -> c_int {
    // SAFETY: `out` is the pointer that `map_text` passed, and `units` follows the contract.
    let (collected, units) =
        unsafe { (pointers::object_mut(out.cast::<Collected>()), pointers::array(units, len)) };
    let Ok(collected) = collected else { return 1 };
    let added = match (&mut *collected, units) {
        (Ok(text), Ok(units)) => text.try_extend(units).is_ok(),
        _ => false,
    };
    if !added {
        *collected = Err(TraitsError);
    }
    c_int::from(!added)
}

impl Drop for Foreign {
    fn drop(&mut self) {
        if let Some(destroy) = self.vtable.destroy {
            pointers::RELEASES.take();
            // SAFETY: `new`'s caller vouched for the vtable, and no member is called after this.
            sanitizer::watched(|| unsafe { destroy(self.vtable.context) });
        }
    }
}

impl CharTraits for Foreign {
    fn translate(&self, ch: u32) -> Result<u32, TraitsError> {
        self.map_char(self.vtable.translate, ch).unwrap_or_else(|| ClassicTraits.translate(ch))
    }

    fn translate_nocase(&self, ch: u32) -> Result<u32, TraitsError> {
        self.map_char(self.vtable.translate_nocase, ch)
            .unwrap_or_else(|| ClassicTraits.translate_nocase(ch))
    }

    fn transform(&self, text: &[u32]) -> Collected {
        self.map_text(self.vtable.transform, text).unwrap_or_else(|| ClassicTraits.transform(text))
    }

    fn transform_primary(&self, text: &[u32]) -> Collected {
        self.map_text(self.vtable.transform_primary, text)
            .unwrap_or_else(|| ClassicTraits.transform_primary(text))
    }

    fn lookup_collatename(&self, name: &[u32]) -> Collected {
        self.map_text(self.vtable.lookup_collatename, name)
            .unwrap_or_else(|| ClassicTraits.lookup_collatename(name))
    }

    fn lookup_classname(
        &self,
        name: &[u32],
        icase: bool,
    ) -> Result<Option<ClassHandle>, TraitsError> {
        let Some(member) = self.vtable.lookup_classname else {
            return ClassicTraits.lookup_classname(name, icase);
        };
        let (context, name) = (self.vtable.context, sanitizer::written(name));
        // SAFETY: `new`'s caller vouched for the vtable.
        let handle =
            ask(0, |out| unsafe { member(context, name.as_ptr(), name.len(), icase, out) })?;
        self.classes.give();
        Ok((handle != 0).then_some(handle))
    }

    fn isctype(&self, ch: u32, class: ClassHandle) -> Result<bool, TraitsError> {
        let Some(member) = self.vtable.isctype else { return ClassicTraits.isctype(ch, class) };
        self.classes.take();
        // SAFETY: `new`'s caller vouched for the vtable.
        ask(false, |result| unsafe { member(self.vtable.context, ch, class, result) })
    }

    fn value(&self, ch: u32, radix: u32) -> Result<Option<u32>, TraitsError> {
        let Some(member) = self.vtable.value else { return ClassicTraits.value(ch, radix) };
        // SAFETY: `new`'s caller vouched for the vtable.
        ask(-1, |result| unsafe { member(self.vtable.context, ch, radix as c_int, result) })
            .map(|value| u32::try_from(value).ok())
    }
}
