//! Every conversion of a C pointer. Each refuses what it can detect: null, misalignment and a
//! length that no object can have. For the rest it relies on the header's contract, which is that
//! the pointer is valid for its type and length for as long as the result is used.

use std::ffi::{CStr, c_char, c_void};
use std::ptr::NonNull;
use std::slice;
use std::sync::Arc;

use super::status::{Failure, refusal, require};
use crate::engine::{Flags, Input};
use crate::hint;
use crate::sanitizer::{self, Handover};

#[inline(always)]
fn checked<T>(pointer: *const T) -> Result<NonNull<T>, Failure> {
    require(pointer.is_aligned())?;
    let Some(pointer) = NonNull::new(pointer.cast_mut()) else { return Err(refusal()) };
    Ok(pointer)
}

#[inline(always)]
fn checked_array<T>(pointer: *const T, len: usize) -> Result<*mut T, Failure> {
    if len == 0 {
        return Ok(NonNull::dangling().as_ptr());
    }
    require(len <= isize::MAX as usize / size_of::<T>())?;
    checked(pointer).map(NonNull::as_ptr)
}

#[inline(always)]
pub(super) unsafe fn object<'a, T>(pointer: *const T) -> Result<&'a T, Failure> {
    // SAFETY: the contract.
    Ok(unsafe { checked(pointer)?.as_ref() })
}

#[inline(always)]
pub(super) unsafe fn object_mut<'a, T>(pointer: *mut T) -> Result<&'a mut T, Failure> {
    // SAFETY: the contract, under which no output overlaps another argument.
    Ok(unsafe { checked(pointer)?.as_mut() })
}

/// An object that the caller may leave out.
pub(super) unsafe fn optional<'a, T>(pointer: *const T) -> Result<Option<&'a T>, Failure> {
    // SAFETY: the contract.
    (!pointer.is_null()).then(|| unsafe { object(pointer) }).transpose()
}

#[inline(always)]
pub(super) unsafe fn array<'a, T>(pointer: *const c_void, len: usize) -> Result<&'a [T], Failure> {
    if hint::seldom(len == 0) {
        return Ok(&[]);
    }
    // SAFETY: the contract.
    Ok(unsafe { slice::from_raw_parts(checked_array(pointer.cast(), len)?, len) })
}

#[inline(always)]
pub(super) unsafe fn input<'t, U>(
    text: *const c_void,
    len: usize,
    start: usize,
    flags: Flags,
) -> Result<Input<'t, U>, Failure> {
    require(start <= len)?;
    // SAFETY: the contract.
    Ok(Input { text: unsafe { array(text, len) }?, start, flags })
}

/// `T` must be plain data, which the core writes before it reads it. What is written must then be
/// marked as `sanitizer::written`.
#[inline(always)]
pub(super) unsafe fn array_mut<'a, T>(
    pointer: *mut c_void,
    len: usize,
) -> Result<&'a mut [T], Failure> {
    // SAFETY: the contract, under which no output overlaps another argument.
    Ok(unsafe { slice::from_raw_parts_mut(checked_array(pointer.cast(), len)?, len) })
}

pub(super) unsafe fn c_string<'a>(pointer: *const c_char) -> Result<&'a CStr, Failure> {
    // SAFETY: the contract, which for a C string includes its NUL.
    Ok(unsafe { CStr::from_ptr(checked(pointer)?.as_ptr()) })
}

/// A struct whose first field is its size. A caller built against a later header passes a larger
/// one, which is understood as long as the fields that we do not know are zero.
pub(super) unsafe fn sized<'a, T>(pointer: *const T) -> Result<&'a T, Failure> {
    /// Far more than any of these structs will grow, so that a wild size is an error.
    const MAX_GROWTH: usize = 256;
    // SAFETY: the contract; the size field says how many bytes are valid.
    unsafe {
        let size = *object(pointer.cast::<usize>())?;
        let growth = size.checked_sub(size_of::<T>()).ok_or(Failure::ARGUMENT)?;
        require(growth <= MAX_GROWTH)?;
        require(array::<u8>(pointer.add(1).cast(), growth)?.iter().all(|&byte| byte == 0))?;
        object(pointer)
    }
}

/// Somewhere to put a result. It is checked before the work and written after it.
pub(super) struct Output<T>(NonNull<T>);

impl<T> Output<T> {
    pub unsafe fn new(pointer: *mut T) -> Result<Self, Failure> {
        checked(pointer).map(Self)
    }

    pub fn set(self, value: T) {
        // SAFETY: the contract, which `new`'s caller vouched for.
        unsafe {
            self.0.write(value);
            sanitizer::written(self.0.as_ref());
        }
    }
}

/// Gives `object` to the caller, who then holds one reference.
pub(super) fn share<T>(object: T) -> *const T {
    Arc::into_raw(Arc::new(object))
}

/// `pointer` must be null or come from [`share`].
pub(super) unsafe fn retain<T>(pointer: *const T) {
    if !pointer.is_null() {
        // SAFETY: the caller holds a reference, so the `Arc` is live.
        unsafe { Arc::increment_strong_count(pointer) };
    }
}

/// A reference of our own to what the caller may leave out. It must come from [`share`].
pub(super) unsafe fn optional_reference<T>(pointer: *const T) -> Result<Option<Arc<T>>, Failure> {
    // SAFETY: the caller holds a reference, and the `Arc` takes the one that is added.
    unsafe {
        Ok(optional(pointer)?.map(|_| {
            retain(pointer);
            Arc::from_raw(pointer)
        }))
    }
}

/// `pointer` must be null or come from `Box::into_raw`. The object may hold references.
pub(super) unsafe fn free<T>(pointer: *mut T) {
    if !pointer.is_null() {
        RELEASES.give();
        // SAFETY: the caller gives up the object.
        drop(unsafe { Box::from_raw(pointer) });
    }
}

/// Each release of a reference comes before the destruction of what the object owned.
pub(super) static RELEASES: Handover = Handover::new();

/// `pointer` must be null or come from [`share`].
pub(super) unsafe fn release<T>(pointer: *const T) {
    if !pointer.is_null() {
        RELEASES.give();
        // SAFETY: the caller gives up the reference that it holds.
        unsafe { Arc::decrement_strong_count(pointer) };
    }
}
