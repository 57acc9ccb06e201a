//! The rules of [re.grammar], through traits whose every answer differs from the "C" locale's.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, LazyLock};

use stdrex::testing::Tuning;
use stdrex::{
    CharTraits, ClassHandle, ClassicTraits, ErrorKind, Grammar, Options, Regex, Traits, TraitsError,
};

use crate::model::text::Encoding;
use crate::syntax::{assert_errors, assert_matches};
use crate::{compile, matches};

const VOWEL: ClassHandle = 1 << 40;

#[derive(Default)]
struct Log {
    calls: AtomicUsize,
    collations: AtomicUsize,
    is_failing: AtomicBool,
}

/// `translate` makes `_` a `-`. Without case, `@` and `Я` are `a`. Collation runs backwards, with
/// `ch` just before `d`. Vowels are all alike, and a class. `$` is a word character, `#` a digit
/// and `%` the number 2.
#[derive(Default)]
struct Odd(Arc<Log>);

impl Odd {
    fn answer<T>(&self, answer: T) -> Result<T, TraitsError> {
        self.0.calls.fetch_add(1, Relaxed);
        if self.0.is_failing.load(Relaxed) { Err(TraitsError) } else { Ok(answer) }
    }

    fn collate(&self, key: Vec<u32>) -> Result<Vec<u32>, TraitsError> {
        self.0.collations.fetch_add(1, Relaxed);
        self.answer(key)
    }
}

fn is_among(ch: u32, chars: &str) -> bool {
    u32::encode(chars).contains(&ch)
}

impl CharTraits for Odd {
    fn translate(&self, ch: u32) -> Result<u32, TraitsError> {
        self.answer(if is_among(ch, "_—") { '-'.into() } else { ch })
    }

    fn translate_nocase(&self, ch: u32) -> Result<u32, TraitsError> {
        self.answer(if is_among(ch, "@Я") {
            'a'.into()
        } else {
            ClassicTraits.translate_nocase(ch)?
        })
    }

    fn transform(&self, text: &[u32]) -> Result<Vec<u32>, TraitsError> {
        if text == u32::encode("ch") {
            return self.collate(vec![!u32::from('e'), 0]);
        }
        self.collate(text.iter().map(|ch| !ch).collect())
    }

    fn transform_primary(&self, text: &[u32]) -> Result<Vec<u32>, TraitsError> {
        self.collate(match *text {
            [ch] if is_among(ch, "aeiouя") => vec![0],
            [ch] if is_among(ch, "?") => Vec::new(),
            _ => text.iter().map(|ch| ch + 1).collect(),
        })
    }

    fn lookup_collatename(&self, name: &[u32]) -> Result<Vec<u32>, TraitsError> {
        let is_digraph = name == u32::encode("ch");
        self.answer(if is_digraph {
            name.to_vec()
        } else {
            ClassicTraits.lookup_collatename(name)?
        })
    }

    fn lookup_classname(
        &self,
        name: &[u32],
        icase: bool,
    ) -> Result<Option<ClassHandle>, TraitsError> {
        let is_vowel = name == u32::encode("vowel");
        self.answer(if is_vowel {
            Some(VOWEL)
        } else {
            ClassicTraits.lookup_classname(name, icase)?
        })
    }

    fn isctype(&self, ch: u32, class: ClassHandle) -> Result<bool, TraitsError> {
        let stand_in = [("$я", '_'), ("#", '0')].into_iter().find(|(odd, _)| is_among(ch, odd));
        self.answer(match class {
            VOWEL => is_among(ch, "aeiouя"),
            _ => ClassicTraits.isctype(stand_in.map_or(ch, |(_, plain)| plain.into()), class)?,
        })
    }

    fn value(&self, ch: u32, radix: u32) -> Result<Option<u32>, TraitsError> {
        self.answer(if is_among(ch, "%") { Some(2) } else { ClassicTraits.value(ch, radix)? })
    }
}

fn logged() -> (Options, Arc<Log>) {
    let log = Arc::<Log>::default();
    (Options::new().traits(Traits::new(Odd(Arc::clone(&log)))), log)
}

fn odd() -> Options {
    logged().0
}

#[test]
fn characters_compare_by_the_translation_that_the_options_choose() {
    assert_matches(&odd(), &[("a-", "@- a_ a-", &["a-"])]);
    let icase: &[(_, _, &[&str])] = &[
        ("a-", "@- a_ A-", &["@-", "A-"]),
        ("[^a]", "@Ab", &["b"]),
        ("[?-@]+", "?aAb", &["?aA"]),
        (r"(a)\1", "a@", &["a@"]),
    ];
    assert_matches(&odd().icase(true), icase);
    let collate: &[(_, _, &[&str])] = &[("a[-]", "@- a_", &["a_"]), (r"(-)\1", "_-", &["_-"])];
    assert_matches(&odd().collate(true), collate);
    assert_matches(&odd().collate(true).icase(true), &[("a-", "a_ @-", &["@-"])]);
}

#[test]
fn ranges_follow_transform_only_under_collate() {
    assert_matches(&odd(), &[("[b-d]+", "abcde", &["bcd"])]);
    let rows: &[(_, _, &[&str])] = &[
        ("[d-b]+", "abcde", &["bcd"]),
        ("[.-,]+", "+_-/", &["_-"]),
        ("[[.ch.]-c]", "e d ch", &["d", "ch"]),
    ];
    assert_matches(&odd().collate(true), rows);
    assert_matches(&odd().collate(true).icase(true), &[("[C-A]+", "@bCd", &["@bC"])]);
    assert_errors(&odd().collate(true), &[("[b-d]", ErrorKind::Range, 1, "swap")]);
    assert_errors(&odd(), &[("[[.ch.]-z]", ErrorKind::Range, 1, "single")]);
}

#[test]
fn classes_elements_and_equivalents_come_from_the_traits() {
    let rows: &[(_, _, &[&str])] = &[
        ("[[:vowel:]]+", "queue", &["ueue"]),
        (r"\d+", "a#1", &["#1"]),
        (r"[\W]", "a$-", &["-"]),
        (r"\b.", "a$ b", &["a", " ", "b"]),
        ("[[=e=]]+", "queue", &["ueue"]),
        ("[c[.ch.]]", "chc", &["ch", "c"]),
        ("[[=ch=]]", "cch", &["ch"]),
        ("[^[.ch.]]", "chc", &["h", "c"]),
    ];
    assert_matches(&odd(), rows);
    assert_matches(&odd().icase(true), &[("[[.ch.]][[:lower:]]", "CHX", &["CHX"])]);
    assert_matches(&odd().grammar(Grammar::Basic), &[("[[.ch.]a]*b", "chachb", &["chachb"])]);
    assert_errors(&odd(), &[("[[=?=]]", ErrorKind::Collate, 1, "primary")]);
}

#[test]
fn every_number_is_read_by_value() {
    let rows: &[(_, _, &[&str])] = &[
        ("a{%,%}", "aaa", &["aa"]),
        (r"(a)(b)\%", "abb", &["abb"]),
        (r"\x%1\u00%%", "!\"", &["!\""]),
    ];
    assert_matches(&odd(), rows);
    assert_matches(&odd().grammar(Grammar::Awk), &[(r"\10%", "B", &["B"])]);
    assert_matches(&odd().grammar(Grammar::Basic), &[(r"\(a\)\(b\)\%\{%\}", "abbb", &["abbb"])]);
}

#[test]
fn the_rules_hold_for_wide_characters() {
    let wide =
        |pattern, options: Options, subject| matches::<u16>(pattern, &options, subject).concat();
    assert_eq!(wide("a", odd().icase(true), "Яя"), "Я");
    assert_eq!(wide("[Ю-Я]", odd().icase(true), "aЮяb"), "aЮ");
    assert_eq!(wide(r"[\u0100-\uffff]", odd().icase(true), "A水b"), "A水");
    assert_eq!(wide(r"(a)\1", odd().icase(true), "aЯ"), "aЯ");
    assert_eq!(wide("-", odd().collate(true), "—水"), "—");
    assert_eq!(wide("[я-ю]", odd().collate(true), "эюяѐ"), "юя");
    assert_eq!(wide(r"[^\w水]", odd(), "яю水"), "ю");
    assert_eq!(wide("[[=a=]]", odd(), "яю"), "я");
    // These share a slot in the cache.
    assert_eq!(wide(r"\w", odd(), "я\u{64F}я\u{64F}"), "яя");
}

#[test]
fn the_unicode_modes_ask_the_traits_nothing() {
    let (options, log) = logged();
    assert_matches(&options.unicode(true).collate(true), &[(r"[b-d]\w{2}", "c$$c_a", &["c_a"])]);
    assert_eq!(log.calls.load(Relaxed), 0);
}

#[test]
fn only_the_tables_that_a_pattern_needs_are_made_and_only_once() {
    let (options, log) = logged();
    compile::<u8>("[x]y.", &options).unwrap();
    assert_eq!(log.calls.load(Relaxed), 0);
    let options = options.icase(true).collate(true);
    compile::<u8>(r"[x]\w", &options).unwrap();
    assert_eq!(log.collations.load(Relaxed), 0);
    let calls = log.calls.load(Relaxed);
    assert_eq!(matches::<u8>(r"\b[y\W]", &options, "Yé").concat(), "Y\u{FFFD}");
    assert_eq!(log.calls.load(Relaxed), calls);
}

#[test]
fn a_failure_is_reported_and_not_remembered() {
    let (options, log) = logged();
    log.is_failing.store(true, Relaxed);
    assert_eq!(compile::<u16>(r"\w", &options).unwrap_err().kind(), ErrorKind::Traits);
    log.is_failing.store(false, Relaxed);
    let (regex, text) = (compile::<u16>(r"\w", &options).unwrap(), u16::encode("я"));
    log.is_failing.store(true, Relaxed);
    assert_eq!(regex.is_match(&text).unwrap_err().kind(), ErrorKind::Traits);
    log.is_failing.store(false, Relaxed);
    assert_eq!(regex.is_match(&text), Ok(true));
    log.is_failing.store(true, Relaxed);
    assert_eq!(regex.is_match(&text), Ok(true), "a success is remembered");
}

#[test]
fn the_constants_of_the_c_locale_agree_with_its_callbacks() {
    static BYTES: LazyLock<Vec<u8>> = LazyLock::new(|| (0..=u8::MAX).collect());
    let members = |pattern: &str, options: &Options| -> Result<Vec<usize>, ErrorKind> {
        let regex = Regex::with_options(pattern, options).map_err(|error| error.kind())?;
        Ok(regex.find_iter(&*BYTES).map(|found| found.unwrap().start()).collect())
    };
    let classes = "alnum alpha blank cntrl digit graph lower print punct space upper xdigit";
    let mut patterns: Vec<String> =
        classes.split(' ').map(|name| format!("[[:{name}:]]")).collect();
    let others = r"k \xe9 \W [^\s] [^[:upper:]] [X-c] [?-B] [Z-z] [a-Z] [z-a] [_-~] [[=Q=][.DEL.]]";
    patterns.extend(others.split(' ').map(String::from));
    let callbacks = [Traits::new(ClassicTraits), Traits::from_locale::<u8>("C.UTF-8").unwrap()];
    for (icase, collate) in [(false, false), (false, true), (true, false), (true, true)] {
        let options = Options::new().icase(icase).collate(collate);
        for (pattern, traits) in patterns.iter().flat_map(|p| callbacks.iter().map(move |t| (p, t)))
        {
            let by_callbacks = members(pattern, &options.clone().traits(traits.clone()));
            assert_eq!(members(pattern, &options), by_callbacks, "{pattern} with {options:?}");
        }
    }
}

#[test]
fn collating_names_are_those_of_posix() {
    let names = "NUL alert CR ESC US space hyphen-minus nine commercial-at low-line tilde DEL";
    for (name, expected) in names.split(' ').zip("\0\x07\r\x1b\x1f -9@_~\x7f".chars()) {
        assert_eq!(ClassicTraits.lookup_collatename(&u32::encode(name)), Ok(vec![expected.into()]));
    }
}

#[cfg(target_env = "gnu")]
#[test]
fn a_named_locale_has_its_own_classes_cases_and_keys() {
    let wide = Options::new().traits(Traits::from_locale::<u32>("en_US.UTF-8").unwrap());
    assert_eq!(matches::<u32>("[[=e=]]", &wide, "eéÊěf-").concat(), "eéÊě");
    assert_eq!(matches::<u32>("[[=-=]]", &wide, "e-_ \0").concat(), "-");
    assert_eq!(matches::<u32>(r"\w+", &wide, "naïve—да"), ["naïve", "да"]);
    assert_eq!(matches::<u32>("[а-в]", &wide.clone().icase(true), "БГ").concat(), "Б");
    assert_eq!(matches::<u32>("[a-C]", &wide.collate(true), "àBcd\0").concat(), "àBc");

    let narrow = Options::new().traits(Traits::from_locale::<u8>("de_DE.ISO-8859-1").unwrap());
    let regex = Regex::with_options(b"\xE4[[=o=]]\\w", &narrow.icase(true)).unwrap();
    assert!(regex.is_whole_match(b"\xC4\xD6\xDF").unwrap());
    assert_eq!(Traits::from_locale::<u8>("none").unwrap_err().kind(), ErrorKind::Argument);
}

#[test]
fn a_case_blind_literal_admits_what_only_the_traits_know() {
    /// Like glibc's locales, in which the Kelvin sign is a capital `k`.
    struct Kelvin;

    impl CharTraits for Kelvin {
        fn translate_nocase(&self, ch: u32) -> Result<u32, TraitsError> {
            if ch == 0x212A { Ok('k'.into()) } else { ClassicTraits.translate_nocase(ch) }
        }
    }

    let text = "The marker, the MAR\u{212A}ER, the mar\u{212B}er and a stac\u{212A}. ".repeat(3);
    for (name, tuning) in Tuning::all() {
        let options = Options::new().icase(true).traits(Traits::new(Kelvin)).tuning(tuning);
        let markers = ["marker", "MAR\u{212A}ER"].repeat(3);
        assert_eq!(matches::<u16>("marker", &options, &text), markers, "{name}");
        assert_eq!(matches::<u32>("marker", &options, &text), markers, "{name}");
        assert_eq!(matches::<u32>("stack|kelvin", &options, &text), ["stac\u{212A}"; 3], "{name}");
    }
}
