//! Sets: their growth, their limits, and threads that share one.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use stdrex::testing::steps;
use stdrex::{ErrorKind, Limits, MatchFlags, Options, RegexSet, ScopedLimits, Subject};

use crate::allocator::{measure, with_large_blocks};
use crate::{coin_flips, compile, nested, words};

fn set_of(patterns: impl IntoIterator<Item: AsRef<str>>, options: &Options) -> RegexSet {
    RegexSet::new(patterns.into_iter().map(|pattern| compile(pattern.as_ref(), options))).unwrap()
}

fn steps_of(work: impl FnOnce()) -> u64 {
    let before = steps();
    work();
    steps() - before
}

/// The steps and the bytes that it takes to build a set, and to find each of its members once.
fn cost(count: usize, pattern: &str, text: &str) -> (u64, isize) {
    let (words, options) = (words(count), Options::new());
    let members: Vec<_> =
        words.iter().map(|word| Arc::new(compile(&pattern.replace('#', word), &options))).collect();
    let (steps, usage) = measure(|| {
        steps_of(|| {
            let set = RegexSet::new(members.iter().cloned()).unwrap();
            for (index, word) in words.iter().enumerate() {
                assert_eq!(set.matching(&text.replace('#', word)).unwrap(), [index]);
            }
        })
    });
    (steps, usage.peak)
}

#[test]
fn ten_thousand_members_take_linear_time_and_memory() {
    for (pattern, text) in [
        (r"\b#=\d+", "set #=1;"),
        (r"^/api/(\d+)/#$", "/api/12/#"),
        (r".*\w+@#\.org", "to me@#.org"),
    ] {
        let (few, many) = (cost(1000, pattern, text), cost(10_000, pattern, text));
        assert!(many.0 < 15 * few.0, "{pattern}: steps {few:?} {many:?}");
        assert!(many.1 < 20 * few.1 && many.1 < 10_000 << 13, "{pattern}: bytes {few:?} {many:?}");
    }
}

#[test]
fn a_warm_search_runs_no_member_and_allocates_nothing() {
    let set = set_of(words(2000).iter().map(|word| format!(r"{word}.*\d")), &Options::new());
    let text = format!("{} has a 7 after it", words(2000)[1234]);
    assert_eq!(set.matching(&text).unwrap(), [1234]);
    let (steps, usage) = measure(|| steps_of(|| assert!(set.is_match(&text).unwrap())));
    assert!(steps < 2 * text.len() as u64, "{steps}");
    assert_eq!(usage.allocations, 0);
}

#[test]
fn taking_one_token_after_another_is_linear() {
    let set = set_of(["never", r"\d+", "[a-z]+", r"/\*.*?\*/"], &Options::new());
    for (flags, piece) in [(MatchFlags::CONTINUOUS, "ab12"), (MatchFlags::default(), "ab 12 ")] {
        let text = piece.repeat(5000);
        let steps = steps_of(|| {
            let (mut at, mut tokens) = (0, 0);
            while let Some((_, found)) =
                set.leftmost(Subject::new(&text).start_at(at).flags(flags)).unwrap()
            {
                (at, tokens) = (found.whole().end(), tokens + 1);
            }
            assert_eq!(tokens, 10_000);
        });
        assert!(steps < 200 * text.len() as u64, "{steps}");
    }
}

#[test]
fn asking_whether_any_member_matches_stops_at_the_first_that_does() {
    let (set, text) =
        (set_of(words(100), &Options::new()), words(100)[99].clone() + &"-".repeat(1 << 20));
    assert!(steps_of(|| assert!(set.is_match(&text).unwrap())) < 50_000);
}

#[test]
fn memory_is_bounded_where_the_states_are_not() {
    let patterns = (0..12).map(|len| format!("[ab]*a[ab]{{{}}}[ab]{{4}}c", len + 5));
    let (set, mut text) = (set_of(patterns, &Options::new()), coin_flips(300_000));
    text.push_str("abbbbbbbbbbbbbbbbbbbbc");
    let (found, usage) = measure(|| set.matching(&text).unwrap());
    assert_eq!(found, [11]);
    assert!(usage.peak < 64 << 20, "{usage:?}");
}

#[test]
fn huge_counts_and_deep_nesting_cost_a_set_little() {
    let deep = nested("(?:", "a", ")*b", 1000);
    let members = ["(?:(?:ab){1000}){1000}", "x{2000000}", &deep]
        .map(|pattern| compile(pattern, &Options::new()));
    let build = || measure(|| RegexSet::new(members).unwrap());
    let thread = std::thread::Builder::new().stack_size(256 << 10);
    let (set, usage) =
        std::thread::scope(|scope| thread.spawn_scoped(scope, build).unwrap().join().unwrap());
    assert!(usage.peak < 2 << 20, "{usage:?}");
    assert_eq!(set.matching("xxx abab").unwrap(), [2]);
}

#[test]
fn a_lack_of_memory_is_an_error_or_changes_nothing() {
    let words = words(3000);
    let members: Vec<_> =
        words.iter().map(|word| Arc::new(compile(word, &Options::new()))).collect();
    let text = words[..300].join(" ");
    for blocks in 0.. {
        let search = || RegexSet::new(members.iter().cloned())?.matching(&text);
        let (result, was_refused) = with_large_blocks(blocks, search);
        match result {
            Ok(found) => assert!(found.into_iter().eq(0..300)),
            Err(error) => assert!(was_refused && error.kind() == ErrorKind::Space),
        }
        if !was_refused {
            break;
        }
    }
}

#[test]
fn a_scope_binds_all_members_together() {
    let (pattern, text) = (r"(\w)\1x?(?!y)!", "aa".repeat(200) + "b!");
    let set = set_of([pattern; 200], &Options::new());
    let one = steps_of(|| assert!(!set[0].is_match(&text).unwrap())).max(100);
    let scope = ScopedLimits::new(Limits::new().steps(20 * one));
    assert!(!set[0].is_match(&text).unwrap());
    assert_eq!(set.matching(&text).unwrap_err().kind(), ErrorKind::Complexity);
    drop(scope);
    assert_eq!(set.matching(&text).unwrap(), []);
}

#[test]
fn a_scope_binds_the_sieve() {
    let (set, text) = (set_of(words(100), &Options::new()), "-".repeat(1 << 20));
    let scope = ScopedLimits::new(Limits::new().steps(10_000));
    assert_eq!(set.is_match(&text).unwrap_err().kind(), ErrorKind::Complexity);
    drop(scope);

    let text = words(100).join(" ");
    assert!((0..set.len()).all(|index| set[index].is_match(&text).unwrap()));
    let _scope = ScopedLimits::new(Limits::new().memory(32 << 10));
    let (found, usage) = measure(|| set.matching(&text).unwrap());
    assert!(found.into_iter().eq(0..100));
    assert!(usage.peak < 32 << 10, "{usage:?}");
}

#[test]
fn a_member_keeps_its_own_limits() {
    let stop = Arc::new(AtomicBool::new(false));
    let limited = Options::new().limits(Limits::new().steps(1000).stop(stop.clone()));
    let others = words(20).into_iter().map(|word| compile(&word, &Options::new()));
    let set = RegexSet::new(others.chain([compile("(?:a|ab)*c", &limited)])).unwrap();
    assert_eq!(set.matching("abc").unwrap(), [20]);
    let long = "ab".repeat(50_000) + "c";
    assert_eq!(set.matching(&long).unwrap_err().kind(), ErrorKind::Complexity);
    assert_eq!(set.first(&(long + "aaaaa")).unwrap().unwrap().0, 0);
    stop.store(true, Ordering::Relaxed);
    assert_eq!(set.matching("abc").unwrap_err().kind(), ErrorKind::Complexity);
}

#[test]
fn threads_share_a_set_from_its_first_search() {
    let words = words(1000);
    let set = set_of(words.iter().map(|word| format!(r"\b{word}(?==)")), &Options::new());
    std::thread::scope(|scope| {
        for thread in 0..4 {
            let (set, words) = (&set, &words);
            scope.spawn(move || {
                for index in (0..words.len()).map(|index| (index + 7 * thread) % words.len()) {
                    let text = format!("{} {}=", words[index / 2], words[index]);
                    assert_eq!(set.matching(&text).unwrap(), [index]);
                }
            });
        }
    });
}
