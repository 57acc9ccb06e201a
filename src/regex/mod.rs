//! The safe Rust interface: search, iteration, format and split.
