//! Ways for threads to share memory without ever waiting for one another.

mod published;
mod shelf;
mod turn;

pub(crate) use published::Published;
pub(crate) use shelf::{Lent, Shelf, Spare, spare};
pub(crate) use turn::turn;
