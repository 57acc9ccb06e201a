//! What the fuzz targets check. Each `check` panics on a fault.

pub mod agreement;
pub mod format;
#[path = "../../tests/conformance/model/mod.rs"]
pub mod model;
pub mod parser;
pub mod sets;
pub mod untrusted;
