//! How results of any length reach the caller.

use std::ffi::{c_int, c_void};
use std::mem::{self, MaybeUninit};

use super::boundary::call_back;
use super::status::Failure;
use crate::sanitizer;
use crate::text::Unit;

/// Receives the next `len` code units of a result; `len` is never zero, and `units` lasts only for
/// the call. Like every callback it returns zero to go on; anything else ends the work with
/// STDREX_ERROR_STOPPED.
pub type stdrex_write_fn =
    Option<unsafe extern "C" fn(context: *mut c_void, units: *const c_void, len: usize) -> c_int>;

/// Enough that the replacement of a line of text reaches the caller in one piece.
const BUFFER_UNITS: usize = 512;

/// The caller's `stdrex_write_fn`, with its context.
#[derive(Clone, Copy)]
pub(super) struct Writer {
    function: unsafe extern "C" fn(*mut c_void, *const c_void, usize) -> c_int,
    context: *mut c_void,
}

impl Writer {
    /// `function` must be safe to call with `context` for as long as the writer is used.
    pub(super) unsafe fn new(
        function: stdrex_write_fn,
        context: *mut c_void,
    ) -> Result<Self, Failure> {
        Ok(Self { function: function.ok_or(Failure::ARGUMENT)?, context })
    }

    #[inline]
    pub(super) fn write<U>(self, units: &[U]) -> Result<(), Failure> {
        if units.is_empty() {
            return Ok(());
        }
        sanitizer::written(units);
        // SAFETY: `new`'s caller vouched for the function, and `units` outlives the call.
        call_back(|| unsafe { (self.function)(self.context, units.as_ptr().cast(), units.len()) })
    }
}

/// Joins short pieces, so that the caller sees few calls.
pub(super) struct BufferedWriter<U> {
    writer: Writer,
    /// The first `len` are set.
    buffer: [MaybeUninit<U>; BUFFER_UNITS],
    len: usize,
}

impl<U: Unit> BufferedWriter<U> {
    #[inline(always)]
    pub(super) fn new(writer: Writer) -> Self {
        Self { writer, buffer: [const { MaybeUninit::uninit() }; BUFFER_UNITS], len: 0 }
    }

    #[inline(always)]
    pub(super) fn write(&mut self, units: &[U]) -> Result<(), Failure> {
        let Some(room) = self.buffer.get_mut(self.len..self.len + units.len()) else {
            return self.overflow(units);
        };
        match *units {
            [] => {}
            [unit] => room[0] = MaybeUninit::new(unit),
            // SAFETY: `room` is as long as `units`, and is borrowed mutably so cannot overlap it.
            _ => unsafe {
                room.as_mut_ptr().cast::<U>().copy_from_nonoverlapping(units.as_ptr(), units.len());
            },
        }
        self.len += units.len();
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn overflow(&mut self, units: &[U]) -> Result<(), Failure> {
        self.flush()?;
        if units.len() > BUFFER_UNITS { self.writer.write(units) } else { self.write(units) }
    }

    /// Writes the last piece, which needs no copy if it is the only one.
    #[inline(always)]
    pub(super) fn finish(&mut self, units: &[U]) -> Result<(), Failure> {
        if self.len == 0 {
            return self.writer.write(units);
        }
        self.write(units)?;
        self.flush()
    }

    pub(super) fn flush(&mut self) -> Result<(), Failure> {
        self.writer.write(&self.buffer[..mem::take(&mut self.len)])
    }
}
