//! Taking turns to write, without waiting for ever.

use std::sync::{Mutex, MutexGuard, TryLockError};

/// The writer may be this very thread, further up the stack, or one that a `fork` has left behind.
const TRIES: usize = 256;

/// `None` if the lock stays taken. A writer that unwinds must leave the value fit for use.
pub(crate) fn turn<T>(lock: &Mutex<T>) -> Option<MutexGuard<'_, T>> {
    for _ in 0..TRIES {
        match lock.try_lock() {
            Ok(guard) => return Some(guard),
            Err(TryLockError::Poisoned(poisoned)) => return Some(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => std::thread::yield_now(),
        }
    }
    None
}
