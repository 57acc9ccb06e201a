//! The two Unicode modes. `src/unicode/tests.rs` checks the data itself.

use stdrex::ErrorKind::*;
#[cfg(feature = "unicode")]
use stdrex::testing::Tuning;
use stdrex::{Options, Regex};

use crate::compile;
use crate::syntax::{assert_errors, assert_matches};

fn unicode() -> Options {
    Options::new().unicode(true)
}

fn sets() -> Options {
    Options::new().unicode_sets(true)
}

#[test]
fn syntax_is_strict() {
    let rows = [
        ("a]", Brack, 1, r"write \]"),
        ("a}", Brace, 1, r"write \}"),
        ("a**", BadRepeat, 2, "(?:...)"),
        (r"\-", Escape, 0, "remove the backslash"),
        (r"\01", Escape, 0, "octal"),
        (r"\u{110000}", Escape, 0, "10FFFF"),
        (r"\k<n>", Backref, 0, "this name"),
        (r"\pL", Escape, 0, r"\p{L}"),
    ];
    assert_errors(&unicode(), &rows);
    assert_errors(&sets(), &rows);
    let set_rows = [
        ("[a-]", Escape, 3, "backslash"),
        ("[a!!]", Escape, 2, "doubled"),
        ("[a&&&b]", Escape, 4, "doubled"),
        ("[a-z&&b]", Range, 4, "nest"),
        ("[a&&b-c]", Range, 4, "nest"),
        ("[a&&b--c]", Range, 5, "nest"),
        ("[a--]", Range, 2, "nest"),
        ("[a[b]", Brack, 0, "never closed"),
        (r"[\q{a]", Escape, 1, "braces"),
        (r"[a[^\q{ab}--\q{ab}]]", Ctype, 2, "negated"),
        (&"[".repeat(1001), Space, 1000, "1,000 levels"),
    ];
    assert_errors(&sets(), &set_rows);
}

#[test]
fn an_offset_counts_code_units() {
    let pattern = "é😀)";
    assert_eq!(compile::<u8>(pattern, &unicode()).unwrap_err().offset(), Some(6));
    assert_eq!(compile::<u16>(pattern, &unicode()).unwrap_err().offset(), Some(3));
    assert_eq!(compile::<u32>(pattern, &unicode()).unwrap_err().offset(), Some(2));
}

#[test]
fn decoding_and_white_space_need_no_data() {
    assert_matches(&unicode(), &[(r"[^a]\s", "a\u{3000}\u{FEFF}", &["\u{3000}\u{FEFF}"])]);
    let replacement = Regex::with_options(b"\\uFFFD\xFF", &unicode()).unwrap();
    assert_eq!(replacement.find(b"\xC3\xA9\xF0\x9F").unwrap().unwrap().range(), 2..4);
}

#[cfg(not(feature = "unicode"))]
#[test]
fn what_needs_data_says_so() {
    let rows = [(r"a\p{L}", Ctype, 1, "left out"), ("[[:alpha:]]", Ctype, 1, "left out")];
    assert_errors(&unicode(), &rows);
    assert_errors(&unicode().icase(true), &[("a", Ctype, 0, "left out")]);
}

#[cfg(feature = "unicode")]
mod with_data {
    use stdrex::Grammar;

    use super::*;

    #[test]
    fn property_errors() {
        let rows = [
            (r"a\p{letter}", Ctype, 1, "case-sensitive"),
            (r"[\p{Greek}]", Ctype, 1, "Script=Greek"),
            (r"\p{ASCII=Y}", Ctype, 0, "unknown"),
            (r"\p{RGI_Emoji}", Ctype, 0, "unicode_sets"),
        ];
        assert_errors(&unicode(), &rows);
        assert_errors(&sets(), &[(r"\P{RGI_Emoji}", Ctype, 0, "negated")]);
    }

    #[test]
    fn large_properties_and_folding_count_towards_the_expansion_limit() {
        for pattern in [r"\p{RGI_Emoji}".repeat(1000), format!("(?i:[{}])", "a".repeat(140_000))] {
            let error = compile::<u8>(&pattern, &sets()).unwrap_err();
            assert!(error.message().contains("expansion limit"), "{error}");
        }
    }

    #[test]
    fn the_largest_classes_parse_on_a_small_stack() {
        let pattern = format!(r"{}\p{{RGI_Emoji}}\P{{L}}{}", "[".repeat(1000), "]".repeat(1000));
        let parse = move || compile::<u8>(&pattern, &sets().icase(true)).unwrap().is_match("👍🏽");
        let thread = std::thread::Builder::new().stack_size(64 * 1024).spawn(parse).unwrap();
        assert_eq!(thread.join().unwrap(), Ok(true));
    }

    #[test]
    fn the_modes_fold_a_complement_differently() {
        assert_matches(
            &unicode().icase(true),
            &[(r"\P{Lu}+", "Aa1", &["Aa1"]), (r"[^\P{Lu}]", "Aa1", &[])],
        );
        assert_matches(
            &sets().icase(true),
            &[(r"\P{Lu}+", "Aa1", &["1"]), (r"[^\P{Lu}]+", "Aa1", &["Aa"])],
        );
    }

    #[test]
    fn what_folds_to_a_word_character_is_one_under_icase() {
        let rows: &[(_, _, &[&str])] = &[
            (r"(?i:\w+)", "ſ\u{212A}é", &["ſ\u{212A}"]),
            (r"(?i:\W)", "ſskKé", &["é"]),
            (r"a\b(?i:\B).", "aſ ab a-", &["aſ"]),
        ];
        assert_matches(&unicode(), rows);
    }

    #[test]
    fn folding_is_simple() {
        let rows: &[(_, _, &[&str])] =
            &[("ß", "ss ẞ", &["ẞ"]), ("σ+", "Σςσ", &["Σςσ"]), ("i+", "İıIi", &["Ii"])];
        assert_matches(&unicode().icase(true), rows);
    }

    #[test]
    fn strings_are_tried_longest_first_in_both_directions() {
        let rows: &[(_, _, &[&str])] = &[
            (r"[\q{|a|abc|ab}]", "abcab", &["abc", "ab", ""]),
            (r"(?<=([\q{bc|abc}]))-\1", "abc-bc abc-abc", &["-abc"]),
            (r"(?i:[\q{ab|cd}--\q{AB}])", "ab CD", &["CD"]),
            (r"[\p{RGI_Emoji_Flag_Sequence}--\q{🇫🇷}]", "🇫🇷 🇯🇵", &["🇯🇵"]),
        ];
        assert_matches(&sets(), rows);
    }

    #[test]
    fn named_classes_follow_uts_18() {
        let text = "aЯ٣Ｆ_$¿\t\u{A0}\u{2028}\u{301}\u{378}";
        let classes = [
            ("alnum", "aЯ٣Ｆ"),
            ("alpha", "aЯＦ"),
            ("blank", "\t\u{A0}"),
            ("cntrl", "\t"),
            ("digit", "٣"),
            ("graph", "aЯ٣Ｆ_$¿\u{301}"),
            ("lower", "a"),
            ("print", "aЯ٣Ｆ_$¿\u{A0}\u{301}"),
            ("punct", "_¿"),
            ("space", "\t\u{A0}\u{2028}"),
            ("upper", "ЯＦ"),
            ("xdigit", "a٣Ｆ"),
            ("w", "aЯ٣Ｆ_\u{301}"),
        ];
        for options in [unicode(), sets(), unicode().grammar(Grammar::Extended)] {
            for (name, members) in classes {
                let found = crate::matches::<u16>(&format!("[[:{name}:]]"), &options, text);
                assert_eq!(found.concat(), members, "{name}");
            }
        }
        assert_matches(&sets(), &[("[[:cat:]]+", "a:tx", &["a:t"])]);
    }

    #[test]
    fn a_group_name_is_unicode_in_every_mode() {
        for options in [Options::new(), unicode()] {
            let regex = compile::<u8>(r"(?<год𝒜>.)\k<\u0433од\uD835\uDC9C>", &options).unwrap();
            assert_eq!(regex.group_names().collect::<Vec<_>>(), [(1, "год𝒜".into())]);
            assert_errors(&options, &[("(?<😀>.)", Paren, 0, "identifier")]);
        }
    }
}

#[test]
#[cfg(feature = "unicode")]
fn unicode_words_gives_the_class_escapes_every_script() {
    let rows: &[(&str, &str, &[&str])] = &[
        (r"\bété\b", "société été étés", &["été"]),
        (r"\w+", "при\u{301}вет, 水_٣‿\u{200D}²", &["при\u{301}вет", "水_٣‿\u{200D}"]),
        (r"[^\W\d]+", "é٣я", &["é", "я"]),
        (r"\d\D", "٣٤Ⅳ", &["٤Ⅳ"]),
        (r"\s", "\u{85}\u{FEFF}\u{2003}", &["\u{85}", "\u{2003}"]),
        (r"\B.", "éa 😀", &["a", "😀"]),
    ];
    for (_, tuning) in Tuning::all() {
        let words = Options::new().unicode_words(true).tuning(tuning);
        assert_matches(&words, rows);
        assert_matches(&words.icase(true), rows);
    }
}
