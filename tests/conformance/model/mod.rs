//! A model of ECMAScript patterns that shares no code with the library: their structure, random
//! ones, a matcher that is slow and plain, and the comparison with it. The fuzzer uses it too.

pub mod compare;
pub mod generate;
pub mod matcher;
pub mod pattern;
pub mod pieces;
pub mod sets;
pub mod shapes;
pub mod text;
