//! Every way in which a pattern can be malformed: what is wrong, then how to mend it.

use crate::error::{Error, ErrorKind};

macro_rules! errors {
    ($($kind:ident { $($name:ident: $message:literal,)* })*) => {
        $($(pub(super) const $name: Error = Error::new(ErrorKind::$kind, $message);)*)*

        /// For a pattern that is valid under `perl_syntax`.
        pub(super) fn with_perl_remedy(error: Error) -> Error {
            let messages = &[$($(concat!($message, "; or use the perl_syntax option"),)*)*];
            let message = messages.iter().find(|message| message.starts_with(error.message()));
            match (message, error.offset()) {
                (Some(message), Some(at)) => Error::new(error.kind(), message).at(at),
                _ => error,
            }
        }
    };
}

errors! {
    Argument {
        PERL_NEEDS_ECMASCRIPT:
            "perl_syntax adds to the ECMAScript grammar; remove it or the POSIX grammar",
    }
    Collate {
        UNKNOWN_COLLATING_ELEMENT:
            "unknown collating element; write one character or a POSIX name such as hyphen",
        NO_PRIMARY_KEY:
            "the traits give this element no primary sort key; list the characters instead",
    }
    Ctype {
        UNKNOWN_CLASS:
            "unknown character class; the standard names are alnum, alpha, blank, cntrl, digit, \
             graph, lower, print, punct, space, upper, xdigit, d, s and w",
        UNKNOWN_PROPERTY:
            "unknown Unicode property; names are case-sensitive, as in \\p{Lu}, \\p{Alphabetic} \
             and \\p{Script=Greek}",
        STRINGS_NEED_SETS: "this property holds strings; compile with the unicode_sets option",
        NEGATED_STRINGS:
            "a class or property that may hold strings cannot be negated; subtract it with --, or \
             use (?!...)",
    }
    Escape {
        TRAILING_BACKSLASH: "the pattern ends in a backslash; to match one, write \\\\",
        BAD_CONTROL: "\\c must be followed by a letter, as in \\cJ",
        BAD_HEX: "\\x must be followed by two hexadecimal digits, as in \\x0A",
        BAD_UNICODE_ESCAPE:
            "\\u must be followed by four hexadecimal digits, as in \\u00E9; \\u{...} needs the \
             unicode option",
        BAD_CODE_POINT: "\\u{...} must hold a hexadecimal number up to 10FFFF",
        ESCAPE_TOO_LARGE:
            "the escape's value does not fit the character type; use a wider type or the unicode \
             option",
        OCTAL_ESCAPE: "there are no octal escapes; write the character as \\xHH",
        REFERENCE_IN_CLASS:
            "a backreference cannot stand in a class; write a character by number as \\xHH",
        UNKNOWN_STRICT_ESCAPE:
            "under the unicode options only syntax characters may be escaped; remove the backslash",
        UNKNOWN_POSIX_ESCAPE:
            "the POSIX grammars have no such escape; remove the backslash, use a class such as \
             [[:digit:]], or use the ECMAScript grammar",
        BAD_PROPERTY: "\\p and \\P must be followed by a property in braces, as in \\p{L}",
        BAD_NAMED_REFERENCE: "\\k must be followed by a group's name, as in \\k<year>",
        BAD_STRINGS: "\\q must be followed by strings in braces, as in \\q{ch|ll}",
        BAD_BRACED_NUMBER: "the braces must hold a number, as in \\x{E9}, \\o{351} and \\N{U+E9}",
        BAD_PERL_REFERENCE:
            "a reference must hold a group's number or name, as in \\g{2}, \\g{-1}, \\k{year} and \
             (?P=year)",
        UNKNOWN_PERL_ESCAPE:
            "this letter has no escape here; to match the letter, remove the backslash",
        CHARACTER_NAME: "characters cannot be named by \\N{...}; write the number, as in \\x{E9}",
        SEARCH_START: "\\G is not supported; search with the match_continuous flag",
        GRAPHEME_CLUSTER:
            "\\X is not supported; for a character with its marks, write (?>\\P{M}\\p{M}*)",
        RESET_IN_LOOKAROUND: "\\K cannot stand in a lookaround; move it outside",
        UNESCAPED_IN_SET:
            "under unicode_sets, ( ) [ ] { } / - | and doubled punctuation are reserved in a \
             class; put a backslash before the character",
    }
    Backref {
        NO_SUCH_GROUP: "the backreference's group does not exist; groups are numbered from 1",
        NO_SUCH_NAME: "no group has this name; define it with (?<name>...)",
        GROUP_NOT_CLOSED: "in the POSIX grammars a backreference must come after its whole group",
        REFERENCE_WITH_NOSUBS: "under nosubs there are no groups to refer to; remove the option",
    }
    Brack {
        UNCLOSED_BRACKET: "this [ is never closed; add ], or write \\[ to match the character",
        UNCLOSED_NAME: "this name is never closed; write [:name:], [.name.] or [=name=]",
        LONE_BRACKET: "under the unicode options a lone ] is an error; write \\]",
    }
    Paren {
        UNCLOSED_GROUP:
            "this group is never closed; close it, or write [(] to match the character",
        UNOPENED_GROUP: "no group is open here; open one, or write [)] to match the character",
        UNKNOWN_GROUP:
            "(? must begin (?:, (?=, (?!, (?<=, (?<!, (?<name> or a modifier such as (?i:",
        BARE_MODIFIER:
            "a modifier must enclose what it applies to; write (?i:...) in place of (?i), or use \
             an option such as icase",
        BAD_MODIFIERS: "name at least one of the modifiers i, m and s, each once, as in (?i-s:...)",
        UNKNOWN_PERL_GROUP:
            "(? must begin (?:, (?>, (?#, a lookaround, a named group or modifiers such as (?i-s)",
        UNKNOWN_MODIFIER:
            "unknown modifier; those supported are i, m, n, s, x, J and U, but not xx",
        UNCLOSED_COMMENT: "this comment is never closed; add )",
        RECURSION:
            "recursion and subroutine calls are not supported; write the group out where it is \
             called",
        CONDITIONAL:
            "conditional groups are not supported; write alternatives, as in (?:(?=a)b|(?!a)c)",
        VERB:
            "verbs such as (*SKIP) and (*UTF) are not supported; use an option, a lookaround or \
             (?>...)",
        BRANCH_RESET:
            "branch reset groups are not supported; give the alternatives' groups one name",
        CALLOUT: "callouts and code are not supported; test the match after the search",
        BAD_GROUP_NAME: "a group's name must be an identifier followed by >, as in (?<year>...)",
        DUPLICATE_NAME:
            "two groups may share a name only in different alternatives; rename one of them",
    }
    Brace {
        UNCLOSED_COUNT: "this count is never closed; close it, or write \\{ to match the character",
        UNCLOSED_BASIC_COUNT: "this count is never closed; add \\}",
        LONE_BRACE: "under the unicode options a lone } is an error; write \\}",
    }
    BadBrace {
        BAD_COUNT: "a count must be {n}, {n,} or {n,m}; to match the character, write \\{",
        BAD_BASIC_COUNT:
            "a count must be \\{n\\}, \\{n,\\} or \\{n,m\\}; to match the character, write {",
        PROPERTY_NEEDS_UNICODE:
            "\\p{...} and \\P{...} name a property only under the unicode option; add the option",
        REVERSED_COUNT: "the count's minimum is above its maximum; swap them",
    }
    Range {
        REVERSED_RANGE: "the range ends before it begins; swap its ends",
        CLASS_IN_RANGE:
            "both ends of a range must be single characters; to match a dash, put it last",
        MIXED_OPERATORS:
            "a class holds a list, or single operands joined by && or by --; nest classes to mix \
             them, as in [[a-z]--[aeiou]]",
    }
    BadRepeat {
        NOTHING_TO_REPEAT:
            "the quantifier has nothing to repeat; to match the character, write \\*, \\+ or \\?",
        NOTHING_TO_COUNT: "the count has nothing to repeat; to match the character, write \\{",
        NOTHING_TO_COUNT_BASIC: "the count has nothing to repeat; to match the character, write {",
        REPEATED_ASSERTION: "an assertion cannot be repeated; remove the quantifier",
        STACKED_QUANTIFIER:
            "under the unicode options a quantifier cannot follow another; enclose the first in \
             (?:...)",
    }
}
