//! Sets against a loop over their members. The input steers the tests' generator.

use crate::agreement::Bytes;
use crate::model::generate::Tally;
use crate::model::sets::check_set;

pub fn check(data: &[u8]) {
    check_set(&mut Bytes(data), &mut Tally::default());
}
