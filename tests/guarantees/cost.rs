//! With no limit set, cost follows the work that is asked for.

use std::sync::Barrier;
use std::thread;

use stdrex::testing::{Tuning, steps};
use stdrex::{ErrorKind, Options, Partial, Regex};

use crate::allocator::measure;
use crate::{coin_flips, compile, extended, search};

const MIB: isize = 1 << 20;

/// The steps and the peak of memory.
fn cost(work: impl FnOnce()) -> (u64, isize) {
    let before = steps();
    let peak = measure(work).1.peak;
    (steps() - before, peak)
}

#[test]
fn large_counts_cost_little_on_a_short_text() {
    let flips = format!("c{}", coin_flips(1000));
    for (pattern, options, text, expected) in [
        ("(?:(?:a|b){1000}){1000}", Options::new(), "abab", None),
        ("(?:[ab]?){2000000}c", Options::new(), "ababababac", Some(0..10)),
        ("(?:[ab]{1,1000}){1,1000}c", Options::new(), &flips, None),
        ("(?:(a|bc){1,500}){1,500}d", Options::new(), "abcad", Some(0..5)),
        ("(?:(?:a?b?){500}){500}c", Options::new(), "babac", Some(0..5)),
        ("(?=a)(?:(?:a|aa){1,500}){1,500}c", Options::new(), &"a".repeat(60), None),
        ("((a|ab){1,400}){1,400}", extended(), "abab", Some(0..4)),
    ] {
        let (steps, peak) =
            cost(|| assert_eq!(search(&compile(pattern, &options), text), expected));
        assert!(steps < 3_000_000 && peak < MIB, "{pattern}: {steps} steps, {peak} bytes");
    }
}

#[test]
fn a_large_count_is_not_written_out_for_a_long_text_either() {
    let text = format!("{}abcab;", "-".repeat(2 << 20));
    let find = || search(&compile("(?:ab|c){1,500000};", &Options::new()), &text);
    let (_, peak) = cost(|| assert_eq!(find(), Some(2 << 20..text.len())));
    assert!(peak < MIB, "{peak} bytes");
}

#[test]
fn the_work_budget_pays_for_memory() {
    let options = Options::new().work_budget(1_000_000);
    for pattern in [r"(x)\1|.*y(?:a?){1000000}z", r"(x)\1|.*y(?:a?b?){30000}z"] {
        let text = "y".repeat(100_000) + "-z";
        let (steps, peak) = cost(|| match compile(pattern, &options).is_match(&text) {
            Ok(found) => assert!(!found),
            Err(error) => assert_eq!(error.kind(), ErrorKind::Complexity),
        });
        assert!(steps < 2_000_000 && peak < 32 * MIB, "{pattern}: {steps} steps, {peak} bytes");
    }
}

#[test]
fn the_pike_vm_takes_many_groups_in_passes() {
    let pattern = format!("{}(?:a|b?c?){{4000}}(d)", "()".repeat(600));
    let (_, pike) = Tuning::all().into_iter().find(|(name, _)| *name == "pike").unwrap();
    let (regex, text) = (compile(&pattern, &Options::new().tuning(pike)), "-".repeat(5000));
    let subject = text + "ad";
    let (_, peak) = cost(|| {
        let found = regex.captures(stdrex::Subject::new(&subject).start_at(5000));
        assert_eq!(found.unwrap().unwrap().get(601).unwrap().range(), 5001..5002);
    });
    assert!(peak < 8 * MIB, "{peak} bytes, with the count cut short");

    let subject = format!("ad{subject}");
    let (_, peak) = cost(|| {
        let found = regex.captures(&subject).unwrap().unwrap();
        assert_eq!(
            [1, 600, 601].map(|group| found.get(group).unwrap().range()),
            [0..0, 0..0, 1..2]
        );
    });
    assert!(peak < 40 * MIB, "{peak} bytes");
}

#[test]
fn a_long_partial_match_takes_bounded_memory() {
    let text = coin_flips(2 << 20);
    for pattern in ["(a|bb?)*c", r"(a|bb?)*\bc"] {
        let regex = compile(pattern, &Options::new());
        let (_, peak) = cost(|| {
            let found = regex.find_partial(&text).unwrap();
            assert!(matches!(found, Some(Partial::Incomplete(tail)) if tail.start() == 0));
        });
        assert!(peak < 64 * MIB, "{pattern}: {peak} bytes");
    }
}

/// What threads that are all alive at once allocate between them, and do not free.
fn held_by(threads: usize, table: &[Regex], lines: &[String]) -> isize {
    let all_done = Barrier::new(threads);
    let work = || {
        let search_all = |line: &String| {
            table.iter().filter(|regex| regex.captures(line).unwrap().is_some()).count()
        };
        let (matches, usage) = measure(|| lines.iter().map(search_all).sum::<usize>());
        assert!(matches >= lines.len());
        all_done.wait();
        usage.held
    };
    thread::scope(|scope| {
        let threads: Vec<_> = (0..threads).map(|_| scope.spawn(work)).collect();
        threads.into_iter().map(|thread| thread.join().unwrap()).sum()
    })
}

#[test]
fn many_threads_hold_little_more_than_one() {
    let lines: Vec<_> =
        (0..200).map(|n| format!("agent/{}.{n} {}", n % 20, coin_flips(n % 40))).collect();
    let held = |threads| {
        let rule = |n| match n % 3 {
            0 => compile(&format!(r"(\w+)/{}\.(\d+)", n / 3), &Options::new()),
            1 => compile(&format!("(?:a|b|ab)*b{{{}}}$", n / 3), &Options::new()),
            _ => compile("(a|ag)(e|ge)", &extended()),
        };
        held_by(threads, &(0..60).map(rule).collect::<Vec<_>>(), &lines)
    };
    let (one, many) = (held(1), held(16));
    assert!(many <= 2 * one + 16 * (16 << 10), "{one} bytes grew to {many}");
}

#[test]
fn a_stream_keeps_only_what_a_match_may_need() {
    let chunk = "say key=value and so on\n".repeat(2000);
    for pattern in [r"(\w+)=(\w+)", r"(?<=key=)\w+", r"(?<=y=\w*)e\b", r"\w+(?==)"] {
        let (regex, mut matches) = (compile(pattern, &Options::new()), 0);
        let (_, peak) = cost(|| {
            let mut stream = regex.stream().unwrap();
            (0..50).for_each(|_| stream.feed(&chunk[1..], |_, _| matches += 1).unwrap());
        });
        assert!(matches == 100_000 && peak < MIB / 4, "{pattern}: {matches} matches, {peak} bytes");
    }
}
