//! The part of `tests/conformance` that `scripts/test platforms` runs under emulators. It is quick
//! to build for each target.

#[path = "../conformance/model/mod.rs"]
#[allow(dead_code, reason = "the other tests that use it are left out")]
mod model;
#[path = "../conformance/replay.rs"]
mod replay;
#[path = "../conformance/seeded.rs"]
mod seeded;

// The kernels bring their tests against guard pages. As unit tests of the library, those would wait
// for a second build of all of it.
#[path = "../../src/charset/bytes.rs"]
#[allow(dead_code, reason = "only what the kernels need is used")]
mod charset;
#[path = "../../src/text.rs"]
#[allow(dead_code, reason = "only what the kernels need is used")]
mod text;
#[path = "../../src/vector/mod.rs"]
#[allow(dead_code, unused_imports, unused_macros, reason = "their callers are left out")]
mod vector;

use model::shapes::{SHAPES, check_variant};

/// The subjects of the recorded cases are too short to show much of the vector kernels.
#[test]
fn each_shortcut_agrees_with_the_plain_engine() {
    let mut random = fastrand::Rng::with_seed(1);
    let matches: usize = SHAPES.iter().map(|shape| check_variant(&mut random, shape)).sum();
    assert!(matches > 0);
}
