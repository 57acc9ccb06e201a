//! The shapes that have a shortcut of their own, which random patterns seldom hit, against the
//! plain engine. Each regex is reused until it has passed through every tier.

use stdrex::testing::Tuning;
use stdrex::{Captures, MatchFlags, Options, Regex, Subject};

use super::generate::Choices;
use super::text::Encoding;

/// `S` and `T` stand for one character each, `Q` for a quantifier and `L` for a long list of words.
pub const SHAPES: &[&str] = &[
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
    // Short runs before a separator, and choices of one unit.
    r"([^-]*)-([^ ]Q) (SQ)-",
    r"([^-]Q)-(?:[^a]*a)Q(?:-(S))?",
    // Stretches of a fixed width.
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
    // Prefilters inside an alternation, a loop or a lookahead.
    r"SQ-TQ|TQ1S",
    r"(?:SQ-|T1Q)a|(T)Qb-",
    r"T(?:SQ-){2,}b",
    r"\b(?:S|^-T)Q(?:a-T|b1)",
    r"SQ(?=TQ-)",
    r"S{2}(T)Qab?(?=(?:S|-)+1)",
    // `^` and `$` in one branch.
    r"(^|S)T?-a",
    r"(?:^T|-)(SQ)|^1",
    r"^-|SQ$|T{2}$",
    r"^S{0,2}|-$",
    r"^1SQ|-TQ$",
    r"^(SQ)-a(?:^|T)?",
    r"(?<=^|-)SQ",
    // Runs that take anything, or must end near the end of the text.
    r"[^]Q(T)",
    r"-?([^]+)(?=S?T$)",
    r"(SQ)(?:T|-a)?$|1",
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
    r"(?:-(?!T)|S|a?b|1(?:-|T)+1)Q(T)",
    r"(?:-T|S+)Qb",
    r"(-|T)(?:1S|(?!\1)S)Q\1",
    r"(?:(?!ab)S)QT",
    r"(?:(?!Ta|-)S)Q",
    r"(ab|aS|b|Tb|a|abb|-|Sa|ab-(T)|)bQ",
    // Word lists.
    r"(L)(?:T|\b)",
    // More groups than marks or clearing serve.
    r"(a)(b)?(S)|(T)|(-)|(a)|(b)|(1)|(S)a|(T)b|(-)-|( )|(é)|(я)|(aa)|(bb)|(SQ)",
    r"(?:()()()()()()()()()()()()()()()()()()()()()()()()()()()()()(a)|(b)(S)|(T)(-)?)Q(T)?",
];
const CHARACTERS: &[&str] = &[
    "a", "-", ".", r"\w", r"\W", r"\s", r"\S", "[ab]", "[^a]", "[^-]", "[a-я]", "[б-яa]", r"[^ы ]",
    "é", "[^]",
];
const QUANTIFIERS: &[&str] =
    &["*", "+", "?", "*?", "+?", "{2,}", "{1,3}", "{2,40}?", "{3}", "{0,31}", "{1,32}"];
const PIECES: &[&str] =
    &["a", "a", "b", "ab", "-", "-a-", " ", "1", "\n", "é", "я", "мы", "ſ", "😀"];

const SUBJECTS_PER_VARIANT: usize = 24;

fn pick(choices: &mut dyn Choices, items: &[&'static str]) -> &'static str {
    items[choices.below(items.len())]
}

fn word_list(choices: &mut dyn Choices) -> String {
    let least = 1 + choices.below(4);
    let word = |_| {
        let len = least + choices.below(7);
        (0..len).map(|_| pick(choices, &["a", "b", "-", "1", " ", "ab", "é"])).collect::<String>()
    };
    (0..900).map(word).collect::<Vec<_>>().join("|")
}

fn variant(choices: &mut dyn Choices, shape: &str) -> String {
    let (first, second) = (pick(choices, CHARACTERS), pick(choices, CHARACTERS));
    let fill = |ch| match ch {
        'S' => first.into(),
        'T' => second.into(),
        'Q' => pick(choices, QUANTIFIERS).into(),
        'L' => word_list(choices),
        _ => String::from(ch),
    };
    shape.chars().map(fill).collect()
}

/// Random pieces would seldom spell it.
fn longest_literal(pattern: &str) -> &str {
    pattern.split(|ch| !"ab1 -".contains(ch)).max_by_key(|run| run.len()).unwrap()
}

fn subject<U: Encoding>(choices: &mut dyn Choices, most: usize, literal: &str) -> Vec<U> {
    let piece = |choices: &mut dyn Choices| match choices.below(30) {
        0 => U::ILL_FORMED[choices.below(U::ILL_FORMED.len())].to_vec(),
        1 => U::encode(&pick(choices, PIECES).repeat(choices.below(45))),
        2 => U::encode(literal),
        _ => U::encode(pick(choices, PIECES)),
    };
    (0..choices.below(most + 1)).flat_map(|_| piece(choices)).collect()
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

fn check<U: Encoding>(choices: &mut dyn Choices, pattern: &str, options: &Options) -> usize {
    let compile = |tuning| Regex::with_options(U::encode(pattern), &options.clone().tuning(tuning));
    let plain = compile(Tuning::plain()).unwrap();
    let tuned = Tuning::all().into_iter().map(|(name, tuning)| (name, compile(tuning).unwrap()));
    let (tuned, mut matches): (Vec<_>, _) = (tuned.collect(), 0);
    for index in 0..SUBJECTS_PER_VARIANT {
        // Code is tuned to the first subject, and in other ways to a long one.
        let most =
            if index == 0 && choices.below(2) == 1 { 500 } else { [3, 12, 30][choices.below(3)] };
        let mut text = subject::<U>(choices, most, longest_literal(pattern));
        // Code that expects ASCII must still get the later subjects right.
        if index == 0 && choices.below(3) == 2 {
            text.retain(|&unit| unit.into() < 0x80);
        }
        let edges = MatchFlags::NOT_BOW | MatchFlags::NOT_EOW | MatchFlags::NOT_EOL;
        let flags = if choices.below(8) == 0 { edges } else { MatchFlags::default() };
        let start = if choices.below(4) == 0 { choices.below(text.len() + 1) } else { 0 };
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

/// Checks one variant of `shape` on several subjects, and returns how many matches they had.
pub fn check_variant(choices: &mut dyn Choices, shape: &str) -> usize {
    let pattern = variant(choices, shape);
    let unicode = cfg!(feature = "unicode") && choices.below(2) == 1;
    let options = Options::new().unicode(unicode).icase(choices.below(4) == 3);
    let options = options.multiline(choices.below(4) == 3);
    let options = options.unicode_words(unicode && choices.below(2) == 1);
    match choices.below(4) {
        0 | 1 => check::<u8>(choices, &pattern, &options),
        2 => check::<u16>(choices, &pattern, &options),
        _ => check::<u32>(choices, &pattern, &options),
    }
}
