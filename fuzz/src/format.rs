//! Any text as a format, in all four dialects.
//!
//! The input is one byte that picks the regex, the format, a `0xFE`, and the subject.

use std::sync::LazyLock;

use stdrex::{Error, Options, Regex, ecma};

const SEPARATOR: u8 = 0xFE;

const PATTERNS: [&str; 5] =
    ["", "a*", r"(\w)(\d)?", r"(?<n>a)|(?<n>b)(?<é>.)?", "(.)(a)?()()()()()()()(b)?(.)?"];

static REGEXES: LazyLock<Vec<Regex>> = LazyLock::new(|| {
    let compile = |unicode| {
        PATTERNS
            .map(|pattern| Regex::with_options(pattern, &Options::new().unicode(unicode)).unwrap())
    };
    [false, true].into_iter().flat_map(compile).collect()
});

type Replace = fn(&Regex, &[u8], &[u8]) -> Result<Vec<u8>, Error>;

struct Dialect {
    replace: Replace,
    /// The characters that mean something, and what goes before one to make it literal.
    special: &'static [u8],
    quote: u8,
}

const DIALECTS: [Dialect; 4] = [
    Dialect {
        replace: |regex, text, format| regex.replace(text, format),
        special: b"$",
        quote: b'$',
    },
    Dialect {
        replace: |regex, text, format| ecma::replace(text, regex, format),
        special: b"$",
        quote: b'$',
    },
    Dialect {
        replace: |regex, text, format| regex.replace_sed(text, format),
        special: b"&\\",
        quote: b'\\',
    },
    Dialect {
        replace: |regex, text, format| regex.replace_perl(text, format),
        special: b"$\\",
        quote: b'\\',
    },
];

pub fn check(data: &[u8]) {
    let [choice, rest @ ..] = data else { return };
    let regex = &REGEXES[usize::from(*choice) % REGEXES.len()];
    let mut parts = rest.splitn(2, |&byte| byte == SEPARATOR);
    let (format, subject) = (parts.next().unwrap_or_default(), parts.next().unwrap_or(b"a1 b"));
    // None of the patterns can match more after matching nothing, so all dialects find the same.
    let literally = regex.replace_with(subject, |_| format).unwrap();
    let removed = regex.replace(subject, "").unwrap();
    for Dialect { replace, special, quote } in DIALECTS {
        let mut replaced = replace(regex, subject, format).unwrap().into_iter();
        let keeps_the_rest = removed.iter().all(|&kept| replaced.any(|byte| byte == kept));
        assert!(keeps_the_rest, "text between matches is copied");

        let quoted =
            |&byte: &u8| special.contains(&byte).then_some(quote).into_iter().chain([byte]);
        let quoted: Vec<u8> = format.iter().flat_map(quoted).collect();
        assert_eq!(replace(regex, subject, &quoted).unwrap(), literally);
    }
}
