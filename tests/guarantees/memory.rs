//! Memory is bounded or linear, and running out of it is an error.

use stdrex::testing::Tuning;
use stdrex::{Error, ErrorKind, Options, Regex, ecma};

use crate::allocator::{measure, unhindered, with_large_blocks};
use crate::{coin_flips, compile, extended, search, words};

const EVERYDAY: [(&str, &str); 6] = [
    ("needle", "a needle in a haystack"),
    (r"(\d{4})-(\d\d)-(\d\d)", "landed on 1969-07-20"),
    (r"^\s*(\w+)\s*=\s*(.*?)\s*$", "  width = 80 "),
    (r"([\w.]+)@(\w+)\.(com|org)", "write to ada.l@example.org"),
    (r"(?:(\w+),)*(\w+)(?=;)", "a,b,c;"),
    (r#"(['"]).*?\1"#, "say 'when'"),
];

#[test]
fn a_small_regex_used_once_holds_at_most_4_kib() {
    let posix = [("([a-z]+)=([0-9]+)", "width=80"), ("(a|ab)(c|bcd)(d*)", "abcd")];
    for (cases, options) in [(&EVERYDAY[..], Options::new()), (&posix, extended())] {
        for (pattern, text) in cases {
            // An average, since the thread's scratch and the locale's tables are shared.
            let (table, usage) = measure(|| {
                let used = |_| {
                    let regex = compile(pattern, &options);
                    assert!(regex.captures(text).unwrap().is_some());
                    regex
                };
                (0..200).map(used).collect::<Vec<_>>()
            });
            let each = usage.held as usize / table.len();
            assert!(each <= 4096, "{pattern} holds {each} bytes");
        }
    }
}

#[test]
fn a_warm_search_does_not_allocate() {
    let posix = [("(a|ab)(c|bcd)(d*)", "abcd"), (r"(a|ab)(b*)\1", "abbab")];
    for (cases, options) in [(&EVERYDAY[..], Options::new()), (&posix, extended())] {
        for (pattern, text) in cases {
            let regex = compile(pattern, &options);
            let rounds = || (0..2000).for_each(|_| assert!(search(&regex, text).is_some()));
            rounds();
            assert_eq!(measure(rounds).1.allocations, 0, "{pattern}");
        }
    }
}

#[test]
fn a_warm_replace_allocates_only_its_result() {
    let date = compile(r"(\d)(\d)(\d)(\d)-(\d)(\d)-(\d)(\d)", &Options::new());
    let replace = || assert_eq!(date.replace("1969-07-20", "$7$8/$5$6").unwrap(), b"20/07");
    (0..2000).for_each(|_| replace());
    assert_eq!(measure(replace).1.allocations, 1);
}

/// A new thread has no scratch left from earlier searches.
fn on_new_thread<R: Send>(work: impl FnOnce() -> R + Send) -> R {
    std::thread::scope(|scope| scope.spawn(work).join().unwrap())
}

fn peak(pattern: &str, options: &Options, text: &str) -> usize {
    let regex = compile(pattern, options);
    let (found, usage) = on_new_thread(|| measure(|| regex.captures(text).unwrap()));
    assert_eq!(found.map(|groups| groups.whole().range()), Some(0..text.len()), "{pattern}");
    usage.peak as usize
}

#[test]
fn scratch_is_bounded_even_when_the_dfa_cache_fills() {
    let text = coin_flips(3 << 20) + "abbbbbbbbbbbbbbbbbbbbc";
    for (pattern, options) in [
        ("(a|b)*a[ab]{20}c", Options::new()),
        ("((a)|(b))*c", Options::new()),
        ("(a|ab|b)*(b*)c", extended()),
    ] {
        let bytes = peak(pattern, &options, &text);
        assert!(bytes <= 80 << 20, "{pattern} took {bytes} bytes");
    }
}

#[test]
fn scratch_for_lookaround_and_backreferences_is_linear() {
    let text = coin_flips(100_000) + "cc";
    for (pattern, options) in [
        ("(?:(?=[ab]*c)(a|b))*cc", Options::new()),
        (r"(a|b)*(c)\2", Options::new()),
        (r"(a|ab|b)*(c)\2", extended()),
    ] {
        let bytes = peak(pattern, &options, &text);
        assert!(bytes <= 1024 * text.len(), "{pattern} took {bytes} bytes");
    }
}

/// Refuses each large block in turn. The work must give `kind` or, by some other way, its answer.
/// Returns whether it ever failed.
#[must_use]
fn fails_cleanly<T: PartialEq + Send>(
    kind: ErrorKind,
    work: impl Fn() -> Result<T, Error> + Sync,
) -> bool {
    let attempt = |granted| on_new_thread(|| with_large_blocks(granted, &work));
    let (answer, mut failed) = (attempt(usize::MAX).0.unwrap(), false);
    for granted in 0.. {
        let (result, refused) = attempt(granted);
        failed |= result.is_err();
        match result {
            Ok(result) => assert!(result == answer, "a wrong answer after {granted} blocks"),
            Err(error) => assert!(refused && error.kind() == kind, "{error}"),
        }
        if !refused {
            break;
        }
    }
    failed
}

#[test]
fn failed_allocation_while_compiling_is_error_space() {
    let list = words(4000);
    let named: String = list[..1500].iter().map(|word| format!("(?<{word}>[{word}])")).collect();
    let class: String = (0..9000).filter_map(|index| char::from_u32(0x1000 + 2 * index)).collect();
    for (pattern, options) in [
        (list.join("|"), Options::new()),
        (list.concat(), Options::new().icase(true)),
        (format!("({})*", list.join("|")), extended()),
        (named, Options::new()),
        (format!("[{class}]"), Options::new().unicode(true)),
    ] {
        let compile = || Regex::with_options(&pattern, &options).map(|regex| regex.group_count());
        assert!(fails_cleanly(ErrorKind::Space, compile));
    }
}

#[test]
fn failed_allocation_while_matching_is_error_stack_and_leaves_the_regex_usable() {
    let (flips, list) = (coin_flips(5000) + "abbbbbbbbbbbbcc", words(2000));
    let engines = Tuning::all().into_iter();
    let engines: Vec<_> =
        engines.filter(|(name, _)| ["warm", "dfa", "pike"].contains(name)).collect();
    for (pattern, options, text) in [
        ("(a|b)*a[ab]{12}cc".into(), Options::new(), &flips),
        ("(?:(?=[ab]*c)(a|ab|b))*cc".into(), Options::new(), &flips),
        (r"(a|ab|b)*(c)\2".into(), Options::new(), &flips),
        (r"(a|ab|b)*(c)\2".into(), extended(), &flips),
        (format!("({}|a)*(.*)", list.join("|")), extended(), &list[..20].concat()),
        (list.join("|"), Options::new(), &list[7]),
    ] {
        let fails_on = |(engine, tuning): &&(&str, Tuning)| {
            fails_cleanly(ErrorKind::Stack, || {
                let regex = unhindered(|| compile(&pattern, &options.clone().tuning(*tuning)));
                let found =
                    regex.captures(text).map(|groups| groups.map(|all| all.whole().range()));
                assert_eq!(unhindered(|| search(&regex, text)), Some(0..text.len()), "{engine}");
                found
            })
        };
        assert!(engines.iter().filter(fails_on).count() > 0, "{pattern:.40} needs too little");
    }
}

#[test]
fn failed_allocation_of_a_result_is_error_stack() {
    let (comma, text) = (compile(",", &Options::new()), "a,".repeat(20_000));
    assert!(fails_cleanly(ErrorKind::Stack, || comma.replace(&text, "$&$&")));
    let format = "$&-".repeat(5000);
    assert!(fails_cleanly(ErrorKind::Stack, || comma.replace(",", &format)));
    assert!(fails_cleanly(ErrorKind::Stack, || ecma::split(&text, &comma, None)));
}
