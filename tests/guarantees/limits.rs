//! Large patterns and subjects work, and those past a limit get an error that names it.

use stdrex::testing::steps;
use stdrex::{ErrorKind, Options, Regex};

use crate::allocator::measure;
use crate::{compile, extended, nested, search, words};

fn grammars() -> [Options; 2] {
    [Options::new(), extended()]
}

#[test]
fn a_literal_of_100_000_characters() {
    let literal = words(20_000).concat();
    for options in [Options::new(), extended(), Options::new().icase(true)] {
        let regex = compile(&literal, &options);
        assert_eq!(search(&regex, &format!("--{literal}")), Some(2..100_002));
        assert_eq!(search(&regex, &format!("{}--", &literal[..99_999])), None);
    }
}

#[test]
fn twenty_thousand_alternatives() {
    let list = words(20_000);
    let text = format!("{}{}.", "-".repeat(1000), list[19_999]);
    for options in grammars() {
        let regex = compile(&format!("({})", list.join("|")), &options);
        assert_eq!(search(&regex, &text), Some(1000..1005));
    }
}

#[test]
fn posix_groups_around_a_long_list_over_a_long_match() {
    let list = words(12_000);
    let regex = compile(&format!("(({})|[a-z])*(.*)", list.join("|")), &extended());
    let text = list[..400].concat();
    let groups = regex.captures(&text).unwrap().unwrap();
    assert_eq!(groups.get(2).map(|word| word.range()), Some(1995..2000));
}

#[test]
fn a_count_of_65_535() {
    let text = "q".repeat(70_000);
    for options in grammars() {
        for pattern in ["[a-z]{1,65535}", "([a-z]{1,65535})", "([a-z]){1,65535}"] {
            assert_eq!(search(&compile(pattern, &options), &text), Some(0..65_535), "{pattern}");
        }
    }
    let (ambiguous, before) = (compile("(q|qq)([a-z]{1,65535})(q*)", &extended()), steps());
    let groups = ambiguous.captures(&text).unwrap().unwrap();
    assert_eq!(groups.get(2).map(|run| run.range()), Some(2..65_537));
    assert!(steps() - before < 1000 * text.len() as u64, "each count had a thread of its own");
}

#[test]
fn two_hundred_nested_groups() {
    for options in grammars() {
        for close in [")", ")*", ")+", "|b)"] {
            let regex = compile(&nested("(", "a", close, 200), &options);
            let groups = regex.captures("a").unwrap().unwrap();
            assert_eq!(groups.get(200).map(|inner| inner.range()), Some(0..1), "{close}");
        }
    }
}

#[test]
fn a_thousand_groups() {
    let text = "ab".repeat(1000);
    for options in grammars() {
        for group in ["(ab)", "([a-z]b?)", "(a|ab|b)b?"] {
            let regex = compile(&group.repeat(1000), &options);
            let groups = regex.captures(&text).unwrap().unwrap();
            assert_eq!(groups.get(1000).map(|last| last.start()), Some(1998), "{group}");
        }
    }
}

#[test]
fn past_a_limit_the_error_names_it_and_costs_little() {
    for options in grammars() {
        for (pattern, kind, limit) in [
            (nested("(", "a", ")", 100_000), ErrorKind::Space, "1,000"),
            ("(((a{1000}){1000}){1000}){1000}".into(), ErrorKind::Space, "4,194,304 states"),
            ("a".repeat((1 << 22) + 1), ErrorKind::Space, "4,194,304 code units"),
            ("()".repeat(65_536), ErrorKind::Space, "65,535 groups"),
            ("a{2147483648}".into(), ErrorKind::BadBrace, "2,147,483,647"),
        ] {
            let (result, usage) = measure(|| Regex::with_options(&pattern, &options));
            let error = result.unwrap_err();
            assert_eq!(error.kind(), kind, "{pattern:.40}");
            assert!(error.message().contains(limit), "{error}");
            assert!(usage.peak < 16 << 20, "{pattern:.40} took {} bytes", usage.peak);
        }
    }
}

/// The text is zero pages that are never written, so it takes address space but little memory.
#[test]
#[cfg(target_pointer_width = "64")]
fn a_subject_over_4_gib() {
    const FAR: usize = (1 << 32) + 100;
    let mut text = vec![0u8; FAR + 100];
    text[FAR..][..7].copy_from_slice(b"key=abb");
    let regex = compile("key=(a|ab)(b*)", &Options::new());
    assert_eq!(regex.captures(&text).unwrap().unwrap().get(2).unwrap().range(), FAR + 5..FAR + 7);

    let near_the_end = stdrex::Subject::new(&text).start_at(FAR - 50);
    for (pattern, options) in [
        ("(a|ab)(b*)", extended()),
        (r"(a|ab)(b)\2*", extended()),
        (r"(?<==)(ab)(b)\2*", Options::new()),
        ("(?<==)(ab)(b)", Options::new()),
    ] {
        for (engine, regex) in crate::on_every_engine(pattern, &options) {
            let groups = regex.captures(near_the_end).unwrap().unwrap();
            assert_eq!(groups.get(2).unwrap().range(), FAR + 6..FAR + 7, "{pattern}, {engine}");
        }
    }
}
