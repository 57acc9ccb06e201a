//! Formats, iteration and splitting through the Rust interface, at their edges.

use stdrex::{Error, Match, MatchFlags, Options, Regex, Subject, ecma};

fn regex(pattern: &str) -> Regex {
    Regex::new(pattern).unwrap()
}

fn text(units: Result<Vec<u8>, Error>) -> String {
    String::from_utf8(units.unwrap()).unwrap()
}

fn texts<'t>(parts: impl Iterator<Item = Result<Match<'t>, Error>>) -> Vec<&'t str> {
    parts.map(|part| part.unwrap().to_str().unwrap()).collect()
}

#[test]
fn cpp_and_javascript_formats() {
    let (plain, named) = (regex("(b)(x)?"), regex("(?<n>x)|(?<n>b)(?<rest>)"));
    for (regex, format, cpp, javascript) in [
        (&plain, "$&$1$01[$2]", "bbb[]", "bbb[]"),
        (&plain, "$0$00", "bb", "$0$00"),
        (&plain, "$3$03", "", "$3$03"),
        (&plain, "$10$011", "b1", "b0b1"),
        (&plain, "$$1$x${1}$", "$1$x${1}$", "$1$x${1}$"),
        (&plain, "$<n>\\1&\0", "$<n>\\1&\0", "$<n>\\1&\0"),
        (&named, "$<n>[$<rest>$<none>$<>]", "b[]", "b[]"),
        (&named, "$<n$<$2", "$<n$<b", "$<n$<b"),
    ] {
        assert_eq!(text(regex.replace("b", format)), cpp, "{format}");
        assert_eq!(text(ecma::replace("b", regex, format)), javascript, "{format}");
    }
}

#[test]
fn sed_format() {
    let replaced = regex("(b)").replace_sed("abc", r"[&\0\1\2|\&\\\x$1\10]\");
    assert_eq!(text(replaced), r"a[bbb|&\x$1b0]\c");
}

#[test]
fn a_wide_unit_is_not_special_for_its_low_byte() {
    let regex = Regex::<u16>::new([0x61]).unwrap();
    let format = [0x124, 0x26, 0x24, 0x126, 0x24, 0x130];
    assert_eq!(regex.replace(&[0x61], format).unwrap(), format);
}

#[test]
fn formats_and_groups_beyond_the_inline_room() {
    let format: String = (1..=26).rev().map(|group| format!("${group:02} ")).collect();
    let replaced = regex(&"(.)".repeat(26)).replace("abcdefghijklmnopqrstuvwxyz", format);
    assert_eq!(text(replaced).replace(' ', ""), "zyxwvutsrqponmlkjihgfedcba");
}

#[test]
fn prefix_and_suffix() {
    assert_eq!(text(regex("b").replace("abcbd", "<$`|$'>")), "a<a|cbd>c<c|d>d");
    assert_eq!(text(ecma::replace("abcbd", &regex("b"), "<$`|$'>")), "a<a|cbd>c<abc|d>d");
}

#[test]
fn flags_of_a_replace() {
    let digit = regex(r"\d|^-");
    for (flags, expected) in [
        (MatchFlags::default(), "<->a<1>b<2>c"),
        (MatchFlags::NOT_BOL, "-a<1>b<2>c"),
        (MatchFlags::CONTINUOUS, "<->a1b2c"),
        (MatchFlags::NO_COPY, "<-><1><2>"),
        (MatchFlags::FIRST_ONLY | MatchFlags::NOT_BOL, "-a<1>b2c"),
        (MatchFlags::FIRST_ONLY | MatchFlags::NO_COPY, "<->"),
    ] {
        let subject = Subject::new("-a1b2c").flags(flags);
        assert_eq!(text(digit.replace(subject, "<$&>")), expected);
        let by_callback =
            digit.replace_with(subject, |found| [b"<", found.whole().units(), b">"].concat());
        assert_eq!(text(by_callback), expected);
    }
    assert_eq!(text(digit.replace(Subject::new("1-2").start_at(1), "#")), "-#");
}

#[test]
fn after_an_empty_match() {
    assert_eq!(texts(regex("|a").find_iter("aa")), ["", "a", "", "a", ""]);
    assert_eq!(texts(regex("a*").find_iter("baac")), ["", "aa", "", ""]);
    assert_eq!(text(regex("|a").replace("aa", "-")), "-----");
    assert_eq!(text(ecma::replace("aa", &regex("|a"), "-")), "-a-a-");
    assert_eq!(text(regex(".*").replace("ab", "x")), "xx");
}

#[test]
fn ill_formed_text_is_copied_unchanged() {
    let empty = Regex::with_options("", &Options::new().unicode(true)).unwrap();
    let subject = b"\xE9\xC3\xA9\xE6\xB0";
    assert_eq!(
        empty.replace(subject, b"\xFF").unwrap(),
        b"\xFF\xE9\xFF\xC3\xA9\xFF\xE6\xFF\xB0\xFF"
    );
    let empty = Regex::<u16>::with_options([], &Options::new().unicode(true)).unwrap();
    let replaced = ecma::replace(&[0xDE00, 0xD83D, 0xDE00], &empty, [0]).unwrap();
    assert_eq!(replaced, [0, 0xDE00, 0, 0xD83D, 0xDE00, 0]);
}

#[test]
fn cpp_split() {
    assert_eq!(texts(regex(",").split(",a,,b,")), ["", "a", "", "b"]);
    assert_eq!(texts(regex(",").split("")), [""]);
    assert_eq!(texts(regex("").split("ab")), ["", "a", "b"]);
    assert_eq!(texts(regex(",").split(Subject::new("ab,c").start_at(1))), ["b", "c"]);
}

#[test]
fn javascript_split() {
    let split = |subject: &'static str, pattern, limit| -> Vec<_> {
        let items = ecma::split(subject, &regex(pattern), limit).unwrap();
        items.iter().map(|item| item.map_or("undefined", |item| item.to_str().unwrap())).collect()
    };
    let all = ["a", "-", "undefined", "b", "undefined", ",", ""];
    assert_eq!(split("a-b,", "(-)|(,)", None), all);
    for limit in 0..=all.len() {
        assert_eq!(split("a-b,", "(-)|(,)", Some(limit)), all[..limit]);
    }
    assert_eq!(split("", ",", None), [""]);
    assert!(split("", ",?", None).is_empty());
    assert_eq!(split("ab", "a*?", None), ["a", "b"]);
    assert_eq!(split("ab", "a*", None), ["", "b"]);
    assert_eq!(split("ab", "$", None), ["ab"]);
}

#[test]
#[should_panic = "offset 3 is past the end"]
fn an_offset_past_the_end_is_refused() {
    let _ = Subject::new("ab").start_at(3);
}

#[test]
fn the_explanation_names_the_plans_that_searches_have_made() {
    let regex = Regex::with_options(r"(\w+)@example", &Options::new().optimize(true)).unwrap();
    assert!(!stdrex::testing::explain(&regex).contains("first engine"));
    assert!(regex.captures("write to me@example.org").unwrap().is_some());
    assert_eq!(stdrex::testing::explain(&regex).matches("first engine").count(), 1);
}
