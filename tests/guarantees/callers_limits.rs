//! The limits that a caller sets bind every engine.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use stdrex::testing::steps;
use stdrex::{Error, ErrorKind, Limits, Options, Regex, ScopedLimits};

use crate::allocator::measure;
use crate::{coin_flips, compile, extended, on_every_engine, search};

#[track_caller]
fn assert_names<T>(result: Result<T, Error>, kind: ErrorKind, limit: &str) {
    let error = result.err().unwrap_or_else(|| panic!("the limit on {limit} was not met"));
    assert!(error.kind() == kind && error.message().contains(limit), "{error}");
}

/// Each has a match in "abc", and reads all of a long text of `a` and `b`.
fn on_every_kind(limits: &Limits) -> impl Iterator<Item = (&'static str, Regex)> {
    [
        ("((a|b)*)c", Options::new()),
        ("(?:(?=[ab]*c)(a|b))+c", Options::new()),
        (r"(a|b)*(c)\2?", Options::new()),
        ("(a|ab|b)*(b*)c", extended()),
        (r"(a|ab|b)*(c)\2*", extended()),
    ]
    .into_iter()
    .flat_map(|(pattern, options)| {
        on_every_engine(pattern, &options.limits(limits.clone())).collect::<Vec<_>>()
    })
}

#[test]
fn steps_bind_every_engine() {
    let text = coin_flips(1 << 20) + "c";
    for (engine, regex) in on_every_kind(&Limits::new().steps(20_000)) {
        let before = steps();
        assert_names(regex.captures(&text), ErrorKind::Complexity, "steps");
        assert_names(regex.find_partial(&text), ErrorKind::Complexity, "steps");
        assert!(steps() - before < 250_000, "{engine}");
        assert_eq!(search(&regex, "abc"), Some(0..3), "{engine}");
    }
}

#[test]
fn memory_binds_every_engine() {
    const BYTES: usize = 256 << 10;
    let (text, mut refused) = (coin_flips(40_000) + "c", 0);
    for (engine, regex) in on_every_kind(&Limits::new().memory(BYTES)) {
        let (found, usage) = measure(|| regex.captures(&text));
        match found {
            Ok(found) => assert_eq!(found.unwrap().whole().range(), 0..text.len(), "{engine}"),
            error => {
                refused += 1;
                assert_names(error, ErrorKind::Stack, "memory");
            }
        }
        assert!(usage.peak as usize <= BYTES, "{engine}: {} bytes", usage.peak);
        assert_eq!(search(&regex, "abc"), Some(0..3), "{engine}");
    }
    assert!(refused > 0);
}

#[test]
fn time_and_a_stop_flag_bind_every_engine() {
    let (text, flag) = (coin_flips(1 << 20) + "c", Arc::new(AtomicBool::new(false)));
    for (_, regex) in on_every_kind(&Limits::new().time(Duration::ZERO)) {
        assert_names(regex.captures(&text), ErrorKind::Complexity, "time");
    }
    for (engine, regex) in on_every_kind(&Limits::new().stop(flag.clone())) {
        flag.store(false, Ordering::Relaxed);
        assert_eq!(search(&regex, "abc"), Some(0..3), "{engine}");
        let stop_at_first = |_: &stdrex::Captures| {
            flag.store(true, Ordering::Relaxed);
            ""
        };
        assert_names(regex.replace_with("abc abc", stop_at_first), ErrorKind::Complexity, "stop");
        assert_names(regex.is_match(""), ErrorKind::Complexity, "stop");
    }
}

#[test]
fn a_replace_or_a_split_is_one_call() {
    let regex = compile(",", &Options::new().limits(Limits::new().steps(5000)));
    let text = "a,".repeat(20_000);
    assert_eq!(regex.find_iter(&text).filter(Result::is_ok).count(), 20_000);
    assert_names(regex.replace(&text, ""), ErrorKind::Complexity, "steps");
    assert_names(regex.split(&text).last().unwrap(), ErrorKind::Complexity, "steps");
    assert_names(stdrex::ecma::split(&text, &regex, None), ErrorKind::Complexity, "steps");
}

#[test]
fn scopes_nest_and_end_in_any_order() {
    let (regex, text) = (compile("(?:a|b)*c", &Options::new()), coin_flips(1 << 20) + "c");
    (0..3).for_each(|_| assert!(regex.is_match(&text).unwrap()));
    let tight = ScopedLimits::new(Limits::new().steps(1000).states(100));
    let loose = ScopedLimits::new(Limits::new().steps(1 << 40).states(1000));
    assert_names(regex.is_match(&text), ErrorKind::Complexity, "steps");
    assert_names(Regex::new("a{200}"), ErrorKind::Space, "states");
    std::thread::scope(|scope| scope.spawn(|| regex.is_match(&text)).join().unwrap()).unwrap();
    drop(tight);
    assert!(regex.is_match(&text).unwrap() && Regex::new("a{200}").is_ok());
    assert_names(Regex::new("a{2000}"), ErrorKind::Space, "states");
    drop(loose);
    assert!(Regex::new("a{2000}").is_ok());
}

#[test]
fn memory_caps_what_a_stream_keeps() {
    let regex = compile("<[^>]*>", &Options::new().limits(Limits::new().memory(100_000)));
    let (mut stream, mut lengths) = (regex.stream().unwrap(), Vec::new());
    let mut feed =
        |chunk: &str| stream.feed(chunk, |found, _| lengths.push(found.whole().units().len()));
    let block = "x".repeat(30_000);
    for chunk in [&block.repeat(9), "<", &block, &block, &block, "><", &block, &block, &block] {
        feed(chunk).unwrap();
    }
    assert_names(feed(&block), ErrorKind::Stack, "memory");
    assert_names(feed(">"), ErrorKind::Argument, "missed text");
    assert_names(stream.finish(|_, _| {}), ErrorKind::Argument, "missed text");
    stream.feed("a <b>", |_, offset| lengths.push(offset as usize)).unwrap();
    assert_eq!(lengths, [90_002, 2]);
}

#[test]
fn untrusted_limits_settle_costly_patterns() {
    let options = Options::new().limits(Limits::untrusted());
    assert_names(
        Regex::with_options("(?:(?:a|b){1000}){1000}", &options),
        ErrorKind::Space,
        "states",
    );
    let (text, before) = (coin_flips(50_000), steps());
    let (found, usage) =
        measure(|| compile("(?:a[ab]{0,100}){200}[^ab]?$", &options).captures(&text).map(drop));
    assert_names(found, ErrorKind::Complexity, "steps");
    assert!(steps() - before < 31_000_000 && usage.peak < 64 << 20);
}

#[test]
fn a_limit_on_states_bounds_the_reading_of_a_pattern() {
    let options = Options::new().unicode(true).limits(Limits::untrusted());
    for pattern in ["(?:)".repeat(1 << 20), r"[\p{L}1]".repeat(10_000)] {
        let (refused, usage) = measure(|| Regex::<u8>::with_options(&pattern, &options));
        assert_names(refused, ErrorKind::Space, "states");
        assert!(usage.peak < 16 << 20, "{} bytes", usage.peak);
    }
}
