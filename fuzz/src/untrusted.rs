//! No pattern and subject get past the steps or the memory of `Limits::untrusted`.
//!
//! The input is two bytes of choices, the pattern, a `0xFE`, and a piece of the subject. The
//! subject is that piece many times over, and some bytes of the pattern stand for costly counts.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use stdrex::testing::steps;
use stdrex::{Error, ErrorKind, Grammar, Limits, Options, Regex};

const STEPS: u64 = 30_000_000;
const MEMORY: usize = 64 << 20;
/// An engine looks at the meter between two pieces of work, none larger than this.
const STEPS_OF_GRACE: u64 = 1_000_000;

const SEPARATOR: u8 = 0xFE;
const LONGEST_SUBJECT: usize = 1 << 17;
const COUNTS: [&str; 8] =
    ["{40}", "{0,40}", "{1,300}", "{300}", "{2000,}", "{0,5000}?", "{30000}", "{1,60000}"];

static HELD: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

/// The target's allocator. A block that grows counts twice while it moves.
pub struct Counting;

// SAFETY: every block comes from `System` and goes back to it, with the caller's arguments.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        PEAK.fetch_max(HELD.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        HELD.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(block, layout) }
    }
}

pub fn check(data: &[u8]) {
    let [switches, choice, rest @ ..] = data else { return };
    let mut parts = rest.splitn(2, |&byte| byte == SEPARATOR);
    let spelled = |byte: &u8| match COUNTS.get(usize::from(byte.wrapping_sub(0xF0))) {
        Some(count) => count.as_bytes().to_vec(),
        None => vec![*byte],
    };
    let pattern: Vec<u8> = parts.next().unwrap_or_default().iter().flat_map(spelled).collect();
    let piece = parts.next().unwrap_or(b"ab");
    let len = LONGEST_SUBJECT >> (2 * (choice >> 2 & 7));
    let subject: Vec<u8> = piece.iter().cycle().take(len).chain(piece.first()).copied().collect();

    let on = |bit: u8| switches >> bit & 1 != 0;
    let grammar = if on(0) && on(1) { Grammar::Extended } else { Grammar::EcmaScript };
    let options = Options::new().grammar(grammar).limits(Limits::untrusted());
    let options = options.perl_syntax(on(0) && !on(1)).icase(on(2)).unicode(on(3)).optimize(on(4));
    let Ok(regex) = bounded(|| Regex::with_options(&pattern, &options)) else { return };
    let result = bounded(|| match choice & 3 {
        0 => regex.captures(&subject).map(drop),
        1 => regex.whole_captures(&subject).map(drop),
        2 => regex.find_partial(&subject).map(drop),
        _ => regex.replace(&subject, "").map(drop),
    });
    if let Err(error) = result {
        assert!(matches!(error.kind(), ErrorKind::Complexity | ErrorKind::Stack), "{error}");
    }
}

fn bounded<T>(call: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    let (steps_before, held_before) = (steps(), HELD.load(Relaxed));
    PEAK.store(held_before, Relaxed);
    let result = call();
    let (taken, bytes) = (steps() - steps_before, PEAK.load(Relaxed) - held_before);
    assert!(taken <= STEPS + STEPS_OF_GRACE, "{taken} steps");
    assert!(bytes <= MEMORY, "{bytes} bytes");
    result
}
