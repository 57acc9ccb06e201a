//! The shapes that have a shortcut of their own, which random patterns seldom hit, against the
//! plain engine. Each regex is reused until it has passed through every tier.

use stdrex::testing::Tuning;
use stdrex::{Captures, Grammar, MatchFlags, Options, Regex, Subject};

use crate::model::text::Encoding;

/// `S` and `T` stand for one character each, and `Q` for a quantifier.
const SHAPES: &[&str] = &[
    // Runs that open the pattern.
    r"SQ",
    r"(SQ)T",
    r"\bSQ\b",
    r"\b(\w+)TQ\1",
    r"\b\w+\bT",
    r"(\wQ)\bSQ",
    r"[a-я]+TQ",
    r"(\w+)-?",
    r"(S*)[- ]",
    // Fields before a separator, and choices of one unit.
    r"([^-]*)-([^ ]Q) (SQ)-",
    r"([^-]Q)-(?:[^a]*a)Q(?:-(S))?",
    // Rows of a fixed width.
    r"(S{2})(T)S?[ab](S)T",
    r"S[ab-]T{2}(S{29}|S{2}(T)S)",
    r"([ab])[a -]([b 1])[-1a]S(T)",
    // Runs that give back or take more.
    r"(SQ)T(SQ)ab",
    r"(SQ)(?=ab|T)",
    r"(?=SQT)(?!TQab)S",
    r"(S)(TQ)\1",
    r"(S+)\1",
    r"SQ(T)\1",
    r"(S)\1QT?",
    r"T?(S{2})(?!1)(T)\2Q\1?",
    r"(T?)(S*?)\1-",
    r"\b\wQ(S+)T?\1",
    r"(S+)TQ\1b",
    r"(\w+)SQ\b\1",
    r"T(S*?)1(S*?)\n?$",
    // Prefilters inside the pattern, and at its ends.
    r"SQTQ-a-",
    r"SS-(TQ)",
    r"S{9,}T",
    r"1[^1]{0,40}-a-",
    r"abab-a-SQ",
    r"(?:(\w)|(-)| a)TQ",
    r"^SQ|TQ$",
    r"(?:ab|S)T{0,2}$",
    r"(SQ)-TQ$",
    r"(?:SQ-)QT*\b$",
    r"(?:SQT?)+-a-",
    r"(SQ)(?=(T)-a)",
    r"(?<=-(a)T)SQ",
    r"S(?<=(?:1|b)ab-Sя?)TQ|$",
    r"T(?<=a-aT)SQ",
    r"S?(?<=aT)(?=ab|-SQ)",
    r"(SQ)(?=T*-|1)",
    r"(S)(?:(?!\1|-(T))T)Q(?<!a(?=1)|$)",
    // Empty matches.
    r"(SQ|)(?:T|\b)",
    r"(?=SQ)|(?<!T)-*?",
    // Groups in copies of a counted repeat.
    r"(?:(S)|(T)-){3}SQ",
    r"(?:(SQ)(-)?){2,3}T",
    r"(?:(SQ)(?:(T)-)+)Q(T)",
    // Rewrites.
    r"(S)Q",
    r"(?:(S)Q-)+",
    r"(S|T|b)Q(T)",
    r"(?:S|-T)Qb",
    r"(?:-T|S|a )Q",
    r"(?:(?!ab)S)QT",
    r"(?:(?!Ta|-)S)Q",
    r"(ab|aS|b|Tb|a|abb|-|Sa|ab-(T)|)bQ",
    // More groups than marks or clearing serve.
    r"(a)(b)?(S)|(T)|(-)|(a)|(b)|(1)|(S)a|(T)b|(-)-|( )|(é)|(я)|(aa)|(bb)|(SQ)",
];
const CHARACTERS: &[&str] = &[
    "a", "-", ".", r"\w", r"\W", r"\s", r"\S", "[ab]", "[^a]", "[^-]", "[a-я]", "[б-яa]", r"[^ы ]",
    "é", "[^]",
];
const QUANTIFIERS: &[&str] =
    &["*", "+", "?", "*?", "+?", "{2,}", "{1,3}", "{2,40}?", "{3}", "{0,31}", "{1,32}"];
const PIECES: &[&str] =
    &["a", "a", "b", "ab", "-", "-a-", " ", "1", "\n", "é", "я", "мы", "ſ", "😀"];

const VARIANTS_PER_SHAPE: usize = 8;
const SUBJECTS_PER_VARIANT: usize = 24;

fn pick(random: &mut fastrand::Rng, items: &[&'static str]) -> &'static str {
    items[random.usize(..items.len())]
}

fn variant(random: &mut fastrand::Rng, shape: &str) -> String {
    let (first, second) = (pick(random, CHARACTERS), pick(random, CHARACTERS));
    let fill = |ch| match ch {
        'S' => first.into(),
        'T' => second.into(),
        'Q' => pick(random, QUANTIFIERS).into(),
        _ => String::from(ch),
    };
    shape.chars().map(fill).collect()
}

/// Random pieces would seldom spell it.
fn longest_literal(pattern: &str) -> &str {
    pattern.split(|ch| !"ab1 -".contains(ch)).max_by_key(|run| run.len()).unwrap()
}

fn subject<U: Encoding>(random: &mut fastrand::Rng, most: usize, literal: &str) -> Vec<U> {
    let piece = |random: &mut fastrand::Rng| match random.usize(..30) {
        0 => U::ILL_FORMED[random.usize(..U::ILL_FORMED.len())].to_vec(),
        1 => U::encode(&pick(random, PIECES).repeat(random.usize(..45))),
        2 => U::encode(literal),
        _ => U::encode(pick(random, PIECES)),
    };
    (0..random.usize(..=most)).flat_map(|_| piece(random)).collect()
}

type Groups = Vec<Option<std::ops::Range<usize>>>;

#[derive(Debug, PartialEq)]
struct Answers<U> {
    /// Of each match, and then of a match of the whole.
    groups: Vec<Groups>,
    starts: Vec<usize>,
    tests: [bool; 2],
    replaced: Vec<U>,
}

fn answers<U: Encoding>(regex: &Regex<U>, subject: Subject<U>) -> Answers<U> {
    let groups = |found: Captures<U>| found.iter().map(|group| Some(group?.range())).collect();
    let all = regex.captures_iter(subject).map(Result::unwrap);
    Answers {
        groups: all.chain(regex.whole_captures(subject).unwrap()).map(groups).collect(),
        starts: regex.find_iter(subject).map(|found| found.unwrap().start()).collect(),
        tests: [regex.is_match(subject).unwrap(), regex.is_whole_match(subject).unwrap()],
        replaced: regex.replace(subject, U::encode("<$1>")).unwrap(),
    }
}

fn check<U: Encoding>(random: &mut fastrand::Rng, pattern: &str, options: &Options) -> usize {
    let compile = |tuning| Regex::with_options(U::encode(pattern), &options.clone().tuning(tuning));
    let plain = compile(Tuning::plain()).unwrap();
    let tuned = Tuning::all().into_iter().map(|(name, tuning)| (name, compile(tuning).unwrap()));
    let (tuned, mut matches): (Vec<_>, _) = (tuned.collect(), 0);
    for index in 0..SUBJECTS_PER_VARIANT {
        // Code is tuned to the first subject, and in other ways to a long one.
        let most = if index == 0 && random.bool() { 500 } else { [3, 12, 30][random.usize(..3)] };
        let text = subject::<U>(random, most, longest_literal(pattern));
        let edges = MatchFlags::NOT_BOW | MatchFlags::NOT_EOW | MatchFlags::NOT_EOL;
        let flags = if random.usize(..8) == 0 { edges } else { MatchFlags::default() };
        let start = if random.usize(..4) == 0 { random.usize(..=text.len()) } else { 0 };
        let subject = Subject::new(&text).flags(flags).start_at(start);
        let expected = answers(&plain, subject);
        for (name, regex) in &tuned {
            let got = answers(regex, subject);
            assert_eq!(got, expected, "{name}: {pattern} {options:?} {text:x?} from {start}");
        }
        matches += expected.groups.len();
    }
    matches
}

#[test]
fn each_shortcut_agrees_with_the_plain_engine() {
    let mut random = fastrand::Rng::with_seed(1);
    for shape in SHAPES {
        let mut matches = 0;
        for _ in 0..VARIANTS_PER_SHAPE * 10_usize.pow(crate::extra_depth() as u32) {
            let pattern = variant(&mut random, shape);
            let unicode = cfg!(feature = "unicode") && random.bool();
            let options = Options::new().unicode(unicode).icase(random.usize(..4) == 0);
            let options = options.multiline(random.usize(..4) == 0);
            matches += match random.usize(..4) {
                0 => check::<u16>(&mut random, &pattern, &options),
                1 => check::<u32>(&mut random, &pattern, &options),
                _ => check::<u8>(&mut random, &pattern, &options),
            };
        }
        assert!(matches > 0, "{shape} never matches");
    }
}

#[test]
fn a_reference_repeats_an_ill_formed_byte_at_the_end_of_the_text() {
    for (name, tuning) in Tuning::all().into_iter().filter(|_| cfg!(feature = "unicode")) {
        let regex = Regex::with_options(r"(.)\1", &Options::new().unicode(true).tuning(tuning));
        let found = regex.unwrap().find(b"\xEF\xBF\xBD\xFF").unwrap();
        assert_eq!(found.map(|found| found.range()), Some(0..4), "{name}");
    }
}

#[test]
fn a_long_literal_is_found_among_its_own_beginnings() {
    let literal = format!("{}c", "ab".repeat(500));
    let text = format!("{}c", "aB".repeat(20_000));
    for (_, tuning) in Tuning::all().into_iter().filter(|(name, _)| name.contains("dfa")) {
        let find = |options: Options, text: &str| {
            let regex = Regex::with_options(&literal, &options.tuning(tuning)).unwrap();
            regex.find(text).unwrap().map(|found| found.range())
        };
        assert_eq!(find(Options::new().icase(true), &text), Some(39_000..40_001));
        assert_eq!(find(Options::new(), &text), None);
        assert_eq!(find(Options::new(), &text.to_lowercase()), Some(39_000..40_001));
    }
}

#[test]
fn a_long_literal_costs_no_more_than_a_short_one() {
    let steps = |len: usize| {
        let regex = Regex::new("a".repeat(len)).unwrap();
        let text = format!("{}b", "a".repeat(len - 1)).repeat(100_000 / len);
        let before = stdrex::testing::steps();
        assert!(!regex.is_match(&text).unwrap());
        stdrex::testing::steps() - before
    };
    assert!(steps(20_000) < 3 * steps(2_000));
}

#[test]
fn a_rewritten_posix_list_keeps_its_groups() {
    let options = Options::new().grammar(Grammar::Extended);
    let regex = Regex::with_options("(a|b|c|d|e|f|g|ab|h)(c|bcd)(d*)", &options).unwrap();
    let found = regex.captures("abcd").unwrap().unwrap();
    let groups: Vec<_> = found.iter().map(|group| group.unwrap().range()).collect();
    assert_eq!(groups, [0..4, 0..2, 2..3, 3..4]);
}

#[test]
fn what_comes_before_a_referenced_group_is_memoized() {
    let text = format!("{}bcbb", "a".repeat(2000));
    let found = Regex::new(r"(a|aa)*(b)\2").unwrap().find(&text).unwrap();
    assert_eq!(found.map(|found| found.range()), Some(2002..2004));
}
