//! `perl_syntax` and Perl's format, where PCRE2's recorded answers do not reach: what is refused,
//! what PCRE2 lacks, and each difference that docs/perl.md lists.

use stdrex::ErrorKind::*;
use stdrex::{Grammar, MatchFlags, Options, Regex, ScopedSyntax, Subject, ecma};

use crate::model::text::Encoding;
use crate::syntax::{assert_errors, assert_matches};
use crate::{compile, matches};

fn perl() -> Options {
    Options::new().perl_syntax(true)
}

#[test]
fn what_cannot_be_matched_is_refused_by_name() {
    for call in ["(?R)", "(?1)", "(?-1)", "(?+1)", "(?&n)", "(?P>n)", r"\g<1>", r"\g'n'"] {
        assert_errors(&perl(), &[(&format!("(?<n>a){call}"), Paren, 7, "recursion")]);
    }
    let rows = [
        ("(a)(?(1)b|c)", Paren, 3, "conditional"),
        ("a(*SKIP)b", Paren, 1, "verbs"),
        ("(*UTF)a", Paren, 0, "verbs"),
        ("(*:mark)", Paren, 0, "verbs"),
        ("(?|(a)|(b))", Paren, 0, "branch reset"),
        ("(?C1)", Paren, 0, "callouts"),
        ("(??{1})", Paren, 0, "code"),
        ("(?xx)a", Paren, 0, "xx"),
        ("(?a)a", Paren, 0, "unknown modifier"),
        ("(?^-i)a", Paren, 0, "(?>"),
        ("(?*a)", Paren, 0, "(?>"),
        (r"\Ga", Escape, 0, "match_continuous"),
        (r"a\X", Escape, 1, r"\X is not"),
        (r"\N{DIGIT ONE}", Escape, 0, "cannot be named"),
        (r"(?=(a\K))", Escape, 5, "lookaround"),
    ];
    assert_errors(&perl(), &rows);
}

#[test]
fn no_letter_is_an_identity_escape() {
    for letter in "CFIJLMOTUYijlmqy".chars() {
        assert_errors(&perl(), &[(&format!(r"a\{letter}"), Escape, 1, "no escape")]);
    }
    for letter in "ABKNRZgkz".chars() {
        assert_errors(&perl(), &[(&format!(r"[\{letter}]"), Escape, 1, "no escape")]);
    }
}

#[test]
fn malformed_patterns() {
    let rows = [
        ("a(?#b", Paren, 1, "comment"),
        ("(?P<1>a)", Paren, 0, "identifier"),
        ("(?J)(?<n>a)(?<n>b)", Paren, 11, "different alternatives"),
        ("a(?i)*", BadRepeat, 5, "nothing to repeat"),
        ("{2}", BadRepeat, 0, "nothing to repeat"),
        ("a{2,1}", BadBrace, 1, "swap"),
        ("[]", Brack, 0, "never closed"),
        (r"[a\Q]", Brack, 0, "never closed"),
        ("[z-a]", Range, 1, "swap"),
        ("[[:<:]]", Ctype, 1, "unknown"),
        (r"\xg", Escape, 0, "hexadecimal"),
        (r"\x{4g}", Escape, 0, "braces"),
        (r"\x{100}", Escape, 0, "does not fit"),
        (r"\400", Escape, 0, "does not fit"),
        (r"(a)\g{1", Escape, 3, r"\g{2}"),
        (r"(a)\g{-2}", Backref, 3, "does not exist"),
        (r"(a)\g0", Backref, 3, "does not exist"),
        (r"(a)\81", Backref, 3, "does not exist"),
        ("(?P=n)", Backref, 0, "this name"),
    ];
    assert_errors(&perl(), &rows);
    assert!(compile::<u8>(r"\pL", &perl()).unwrap_err().message().contains("unicode option"));
    let posix = compile::<u8>("a", &perl().grammar(Grammar::Extended));
    assert_eq!(posix.unwrap_err().kind(), Argument);
}

#[test]
fn without_the_option_an_error_names_it_if_it_would_help() {
    let advises = |pattern: &str, options: &Options| {
        compile::<u8>(pattern, options).expect_err(pattern).message().contains("perl_syntax")
    };
    let plain = ["(?i)a", "(?#a)", "(?>a)", "(?P<n>a)", r"\x{41}", r"\101", r"\Q(\E", "f{x}"];
    for pattern in plain.into_iter().chain(["a{,2}", r"[\w-.]", "[[:^alpha:]]", "(?=a)?"]) {
        assert!(advises(pattern, &Options::new()), "{pattern}");
    }
    for pattern in [r"\A", "a++", r"\h", r"\033", "[]a]"] {
        assert!(advises(pattern, &Options::new().unicode(true)), "{pattern}");
    }
    for pattern in ["(a", "[z-a]", "(?R)", "*"] {
        assert!(!advises(pattern, &Options::new()), "{pattern}");
    }
    assert!(!advises(r"\d", &Options::new().grammar(Grammar::Extended)));
}

#[test]
fn what_pcre2_refuses_or_the_generator_does_not_write() {
    let rows: &[(&str, &str, &[&str])] = &[
        (r"[\w-.]+", "a-b.c,d", &["a-b.c", "d"]),
        (r"[+-\d]+", "+-1,", &["+-1"]),
        (r"[\w-a-c]+", "x-", &["x-"]),
        (r"[[.hyphen.][:alpha]+", "-[:l b", &["-[:l"]),
        (r"\u0041\a[\b\8]+", "A\x07\x088", &["A\x07\x088"]),
        (r"\N{2}\N{U+41}", "\nbcA", &["bcA"]),
        (r"(?<=a.*)b", "b a-b", &["b"]),
        (r"\b+a\b?", "ab ba", &["a"]),
        (r"(a)\11", "a\t", &["a\t"]),
        (r"(a)\Q\E\1\Q1", "aa1", &["aa1"]),
        (r"(?=\g{+1}|b)(b)", "b", &["b"]),
        (r"(?:(?<n>a)|(?<n>b))\k{n}", "ab bb aa", &["bb", "aa"]),
    ];
    assert_matches(&perl(), rows);
}

#[test]
fn the_listed_differences_from_pcre2() {
    let rows: &[(&str, &str, &[&str])] = &[
        ("^(?:|a)*", "a", &["a"]),
        (r"(?:(a)|b)+\1", "aba", &[]),
        ("a$", "a\n", &[]),
        ("(?m)^b$", "a\rb\r", &["b"]),
        ("(?m)\n^", "a\n", &["\n"]),
        (r"(?<=(a)\1)b", "aab", &[]),
    ];
    assert_matches(&perl(), rows);
    assert_eq!(matches::<u8>(r"\s", &perl().unicode(true), "\u{2003}"), ["\u{2003}"]);

    let find = |pattern, flags| {
        let regex = compile::<u8>(pattern, &perl()).unwrap();
        regex.find(Subject::new("a").flags(flags)).unwrap().map(|found| found.range())
    };
    assert_eq!(find(r"\Aa", MatchFlags::NOT_BOL), None);
    assert_eq!(find(r"a\K", MatchFlags::NOT_NULL), Some(1..1));
}

#[test]
fn an_attempt_that_consumed_text_skips_none_although_its_match_is_empty() {
    let regex = compile::<u8>(r"a\K", &perl()).unwrap();
    assert_eq!(regex.replace("aaab", "-").unwrap(), b"a-a-a-b");
    assert_eq!(ecma::replace("aaab", &regex, "-").unwrap(), b"a-a-a-b");
}

#[track_caller]
fn assert_formats<U: Encoding>(options: &Options, subject: &str, rows: &[(&str, &str)]) {
    let regex = compile::<U>("(?<word>[^ ]+) ([^ ]*)", options).unwrap();
    for (format, expected) in rows {
        let replaced = regex.replace_perl(&U::encode(subject), U::encode(format)).unwrap();
        assert!(replaced == U::encode(expected), "{format} gave {:x?}", U::decode(&replaced));
    }
}

#[test]
fn perl_formats() {
    let rows = [
        ("${1}0 $+{word} $<word> ${2}${0}", "ab0 ab ab Cdab Cd"),
        (r"\2\1$&$$", "Cdabab Cd$"),
        ("[$3${3}$100${other}${99999999999999999999}]", "[]"),
        ("${} ${1 $+ $x $", "${} ${1 $+ $x $"),
        (r"\n\t\r\f\v\a\e\033\0\x41\x{42}", "\n\t\r\x0C\x0B\x07\x1B\x1B\0AB"),
        (r"\$1\\n\y\é\xg\x{100}\", r"$1\nyé\xg\x{100}\"),
        (r"\U$1x\E$2\L$2Y\U$1", "ABXCdcdyAB"),
        (r"\u$1 \l$2 \u\L$1$2 \L\u$1$2", "Ab cd Abcd Abcd"),
        (r"\u$3\x61b", "Ab"),
    ];
    assert_formats::<u8>(&Options::new(), "ab Cd", &rows);
    let word = Regex::new(r"\w+").unwrap();
    assert_eq!(word.replace_perl("ab cd", r"$&\U$&\l").unwrap(), b"abAB cdCD");
}

#[test]
#[cfg(feature = "unicode")]
fn perl_formats_use_unicodes_full_case_mappings() {
    let (unicode, long) = (Options::new().unicode(true), "ΐ".repeat(100));
    let rows = [(r"\U$1 \L$2", "SSÉ𐐀 i\u{307}я"), (r"\u$1\x{1F600}\xE9", "Ssé𐐨😀é")];
    assert_formats::<u8>(&unicode, "ßé𐐨 İЯ", &rows);
    assert_formats::<u16>(&unicode, "ßé𐐨 İЯ", &rows);
    assert_formats::<u32>(&unicode, "ßé𐐨 İЯ", &rows);
    let titles = (r"\uǆ\uǱ\uა\uᾀ\uᾳ\uᾷ\uŉ\uﬃ", "ǅǲაᾈᾼΑ\u{342}\u{345}ʼNFfi");
    let grown = (r"\U$1", &*"Ι\u{308}\u{301}".repeat(100));
    assert_formats::<u8>(&unicode, &format!("{long} "), &[titles, grown]);

    let all = compile::<u8>(".+", &unicode).unwrap();
    assert_eq!(all.replace_perl(b"a\xE9b", r"\U$&").unwrap(), b"A\xE9B");
}

#[test]
fn a_scope_binds_only_its_own_thread() {
    let reads_perl = || Regex::new(r"\Aa").unwrap().is_match("a").unwrap();
    let scope = ScopedSyntax::new(&perl());
    assert!(reads_perl());
    assert!(!std::thread::spawn(reads_perl).join().unwrap());
    drop(scope);
    assert!(!reads_perl());
}
