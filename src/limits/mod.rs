//! Limits that the caller sets, and the meter that holds one call to them.

mod meter;
mod scope;
mod values;

pub(crate) use meter::Meter;
#[cfg(feature = "testing")]
pub use meter::steps_taken;
pub use scope::ScopedLimits;
pub(crate) use scope::{is_in_scope, max_states};
pub use values::Limits;
