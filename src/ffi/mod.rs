//! The C interface: pointers, codes and the boundary with the caller, and no logic.
//!
//! cbindgen turns the public items here, with their doc comments, into `include/stdrex/stdrex.h`.
//! The safety contract of every function stands once, at the top of that header.

#![allow(non_camel_case_types, clippy::missing_safety_doc)]

mod any_regex;
mod boundary;
mod callbacks;
mod error;
mod flags;
mod format;
mod library;
mod limits;
mod options;
mod pointers;
mod ranges;
mod regex;
mod replace;
mod scope;
mod search;
mod searches;
mod set;
mod span;
mod status;
mod stream;
#[cfg(all(linux_assembly, target_env = "gnu"))]
mod thread_exit;
mod traits;
mod unit_size;
mod vtable;

/// For the test that holds the header against these definitions.
#[cfg(feature = "testing")]
pub mod items {
    pub use super::{
        callbacks::*, error::*, flags::*, format::*, library::*, limits::*, options::*, ranges::*,
        regex::*, replace::*, scope::*, search::*, set::*, span::*, status::*, stream::*,
        traits::*, vtable::*,
    };
}
