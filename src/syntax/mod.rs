//! Six grammars, one tree.

mod tree;

pub(crate) use tree::*;
