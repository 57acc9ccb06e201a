//! What each grammar accepts, and the code and offset of each error.

use stdrex::ErrorKind::{self, *};
use stdrex::{Grammar, Options};

use crate::{compile, matches};

pub const GRAMMARS: [Grammar; 6] = [
    Grammar::EcmaScript,
    Grammar::Basic,
    Grammar::Extended,
    Grammar::Awk,
    Grammar::Grep,
    Grammar::Egrep,
];

/// Each row has a pattern, its error, the error's offset, and a part of its message.
#[track_caller]
pub fn assert_errors(options: &Options, rows: &[(&str, ErrorKind, usize, &str)]) {
    for &(pattern, kind, offset, advice) in rows {
        let shown: String = pattern.chars().take(60).collect();
        let error = compile::<u8>(pattern, options).expect_err(&shown);
        assert_eq!((error.kind(), error.offset()), (kind, Some(offset)), "{shown}: {error}");
        assert!(error.message().contains(advice), "{shown}: {error}");
    }
}

/// Each row has a pattern, a subject, and every match.
#[track_caller]
pub fn assert_matches(options: &Options, rows: &[(&str, &str, &[&str])]) {
    for &(pattern, subject, expected) in rows {
        assert_eq!(matches::<u8>(pattern, options, subject), expected, "{pattern}");
        assert_eq!(matches::<u32>(pattern, options, subject), expected, "wide {pattern}");
    }
}

fn grammar(grammar: Grammar) -> Options {
    Options::new().grammar(grammar)
}

#[test]
fn ecmascript_errors() {
    let rows = [
        (r"ab\", Escape, 2, r"write \\"),
        (r"a\c1", Escape, 1, "letter"),
        (r"a\x4g", Escape, 1, "two hex"),
        (r"a\u{41}", Escape, 1, "unicode option"),
        (r"a\u0100", Escape, 1, "does not fit"),
        (r"(a)[\1]", Escape, 4, "in a class"),
        (r"(a)\1\3\2", Backref, 5, "does not exist"),
        (r"(a)\4294967297", Backref, 3, "does not exist"),
        (r"\k<m>(?<n>a)", Backref, 0, "this name"),
        (r"\k(?<n>a)", Escape, 0, r"\k<year>"),
        ("a[b", Brack, 1, r"write \["),
        ("a[b-", Brack, 1, "never closed"),
        ("[[:alpha]]", Brack, 1, "[:name:]"),
        ("[a[:vowel:]]", Ctype, 2, "alnum"),
        ("[[::]]", Ctype, 1, "unknown"),
        ("[a[.ch.]]", Collate, 2, "hyphen"),
        ("[[....]]", Collate, 1, "unknown"),
        ("[[====]]", Collate, 1, "unknown"),
        ("[[::::]]", Ctype, 1, "unknown"),
        ("[[==]]", Collate, 1, "unknown"),
        ("[ab-a]", Range, 2, "swap"),
        (r"[a-\d]", Range, 1, "put it last"),
        ("[[=a=]-z]", Range, 1, "single"),
        ("(a(b)", Paren, 0, "never closed"),
        ("(a))", Paren, 3, "[)]"),
        ("a(?#b)", Paren, 1, "must begin"),
        ("(?i)a", Paren, 0, "(?i:...)"),
        ("(?ii:a)", Paren, 0, "each once"),
        ("(?s-s:a)", Paren, 0, "each once"),
        ("(?-:a)", Paren, 0, "at least one"),
        ("(?<1>a)", Paren, 0, "identifier"),
        ("(?<n>a)|(?<n>b)(?<n>c)", Paren, 15, "different alternatives"),
        ("(?<n>a|(?<n>b))", Paren, 7, "rename"),
        ("(?:(?<n>a)|b)(?:c|(?<n>d))", Paren, 18, "rename"),
        ("a{", Brace, 1, r"write \{"),
        ("a{1,2", Brace, 1, "never closed"),
        ("a{1, 2}", BadBrace, 1, r"write \{"),
        (r"a\p{L}", BadBrace, 1, "unicode option"),
        (r"\\p{L}", BadBrace, 3, r"write \{"),
        ("a{3,2}", BadBrace, 1, "swap"),
        ("{", BadRepeat, 0, r"write \{"),
        ("a|+", BadRepeat, 2, r"\+"),
        ("(?=a)*", BadRepeat, 5, "assertion"),
        (r"\b?", BadRepeat, 2, "assertion"),
    ];
    assert_errors(&Options::new(), &rows);
    assert_errors(&Options::new().nosubs(true), &[(r"(?<n>a)\k<n>", Backref, 7, "nosubs")]);
}

#[test]
fn ecmascript_corners() {
    let rows: &[(_, _, &[&str])] = &[
        ("[[.]+", "a[.]", &["[."]),
        ("[[...][.].][.=.]]+", "a.]=", &[".]="]),
        ("[[.left-brace.]-[.tilde.]]+", "z{|}~", &["{|}~"]),
        ("[--0]+", ",-./01", &["-./0"]),
        (r"[\B\k]+", "aBk", &["Bk"]),
        (r"\01", "\u{1}\u{0}1", &["\u{0}1"]),
        (r"(?:^)*a", "aa", &["a", "a"]),
        (r"a{2}??b", "aab", &["aab"]),
        (r"\k<n>+", "k<n>>", &["k<n>>"]),
        (r"\k<n>(?<n>a)\k<n>", "aa", &["aa"]),
        (r"(?:(?<n>a)|(?<n>b))\k<n>+", "ab bbb aa", &["bbb", "aa"]),
        (r"(?<\u{6E}$>a)\k<\u006E$>", "aa", &["aa"]),
        (r"(?i:a(?-i:b)c)d", "AbCd ABCd AbCD", &["AbCd"]),
        (r"(a)(?i:\1)\1", "aAa aAA", &["aAa"]),
        (r"(?sm:^.)", "a\n\n", &["a", "\n"]),
    ];
    assert_matches(&Options::new(), rows);
}

#[test]
fn posix_errors() {
    let extended = [
        ("a|*", BadRepeat, 2, "nothing"),
        ("^*", BadRepeat, 1, "assertion"),
        ("(?:a)", BadRepeat, 1, "nothing"),
        ("a(b", Paren, 1, "never closed"),
        ("a{,2}", BadBrace, 1, "{n,m}"),
        (r"a\d", Escape, 1, "[[:digit:]]"),
        (r"(a\1)", Backref, 2, "after its whole group"),
        (r"\1(a)", Backref, 0, "after its whole group"),
        (r"(a)\0", Backref, 3, "from 1"),
        ("[]", Brack, 0, "never closed"),
        ("[[.]", Brack, 1, "[.name.]"),
        ("[[....]]", Collate, 1, "unknown"),
    ];
    assert_errors(&grammar(Grammar::Extended), &extended);
    let basic = [
        (r"a\)", Paren, 1, "no group"),
        (r"\{1\}", BadRepeat, 0, "write {"),
        (r"a\{1", Brace, 1, r"add \}"),
        (r"a\{1}", BadBrace, 1, r"\{n,m\}"),
        (r"a\", Escape, 1, "backslash"),
    ];
    assert_errors(&grammar(Grammar::Basic), &basic);
    let awk = [(r"\400", Escape, 0, "fit"), (r"[\8]", Escape, 1, "no such escape")];
    assert_errors(&grammar(Grammar::Awk), &awk);
}

#[test]
fn posix_corners() {
    let basic: &[(_, _, &[&str])] = &[
        ("^*a", "*a*a", &["*a"]),
        ("^^a$$", "^a$", &["^a$"]),
        (r"\(^a\)\(b$\)", "ab", &["ab"]),
        ("[a-c0-9-_]", "da-_9^", &["a", "-", "_", "9"]),
        (r"a\+\|\?", "a+|?", &["a+|?"]),
        (r"a\{2\}*", "aaaaa", &["aaaa", "", ""]),
        ("a\nb", "a\nb", &["a\nb"]),
    ];
    assert_matches(&grammar(Grammar::Basic), basic);
    assert_matches(&grammar(Grammar::Grep), &[("a$\n^b\n*c", "bb*caa", &["b", "*c", "a"])]);
    let extended: &[(_, _, &[&str])] = &[
        ("a$*", "aa", &["a", "a"]),
        ("a+?", "aa", &["aa", ""]),
        ("[^]-]+", "a]-b", &["a", "b"]),
        ("[%--]+", "$%,-.", &["%,-"]),
        ("^a", "a\na", &["a"]),
    ];
    assert_matches(&grammar(Grammar::Extended).multiline(true), extended);
    assert_matches(
        &grammar(Grammar::Awk),
        &[(r"\1\b\1012[\]\a]", "\x01\x08A2]", &["\x01\x08A2]"])],
    );
}

#[test]
fn each_limit_is_named_and_lies_where_it_says() {
    let nested = |depth| format!("{}a{}", "(".repeat(depth), ")".repeat(depth));
    let namesakes = "(?<n>a)|".repeat(3000) + &r"\k<n>".repeat(3000);
    let rows = [
        (&nested(1001)[..], Space, 1000, "1,000 levels"),
        (&format!("a{}", "{1}".repeat(1001)), Space, 3001, "1,000 levels"),
        (&"()".repeat(65_536), Space, 131_070, "65,535 groups"),
        (&"a".repeat(4_194_305), Space, 4_194_304, "4,194,304"),
        ("a{1,2147483648}", BadBrace, 1, "2,147,483,647"),
        (&namesakes, Space, 37_985, "8,388,608"),
    ];
    assert_errors(&Options::new(), &rows);
    assert_eq!(compile::<u8>(&nested(1000), &Options::new()).unwrap().group_count(), 1000);
    assert_eq!(compile::<u8>(&"()".repeat(65_535), &Options::new()).unwrap().group_count(), 65_535);
}
