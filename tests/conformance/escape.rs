//! `escape` makes any text a literal pattern.

use stdrex::{Grammar, Options, Regex, escape, escape_for};

use crate::model::text::Encoding;
use crate::syntax::GRAMMARS;

fn every_mode() -> [Options; 3] {
    [Options::new(), Options::new().unicode(true), Options::new().unicode_sets(true)]
}

#[test]
fn each_pair_of_bytes_matches_only_itself_in_every_grammar() {
    let bytes = || (0..=0x80_u8).filter(|byte| !matches!(byte, b'c'..=b'z' | b'C'..=b'Z' | 14..32));
    for grammar in GRAMMARS {
        for text in bytes().flat_map(|first| bytes().map(move |second| [first, second])) {
            let pattern = escape_for(&text, grammar).unwrap();
            let regex = Regex::with_options(&pattern, &Options::new().grammar(grammar)).unwrap();
            let others: [&[u8]; 4] = [b"", &text[..1], &[b'z', text[1]], &[text[0], b'z']];
            assert!(regex.is_whole_match(&text).unwrap(), "{text:?} in {grammar:?}");
            assert!(!others.iter().any(|other| regex.is_match(other).unwrap()), "{text:?}");
        }
    }
}

#[test]
fn the_result_can_stand_in_a_class() {
    for options in every_mode() {
        for byte in 0..0x80_u8 {
            let pattern =
                [b"[", &escape(&[byte, byte, b'a', byte, b'c']).unwrap()[..], b"]"].concat();
            let regex = Regex::with_options(pattern, &options).unwrap();
            let members: Vec<u8> = (0..0x80).filter(|&b| regex.is_match(&[b]).unwrap()).collect();
            let expected = (0..0x80).filter(|other| [byte, b'a', b'c'].contains(other));
            assert_eq!(members, expected.collect::<Vec<_>>());
        }
    }
}

#[test]
fn a_first_digit_does_not_join_the_escape_before_it() {
    for (grammar, before) in [(Grammar::EcmaScript, r"(a)\1"), (Grammar::Awk, r"a\141")] {
        let pattern = [before.as_bytes(), &escape_for(b"01", grammar).unwrap()].concat();
        let regex = Regex::with_options(pattern, &Options::new().grammar(grammar)).unwrap();
        assert!(regex.is_whole_match("aa01").unwrap());
    }
}

#[test]
fn text_outside_ascii_survives_even_if_ill_formed() {
    fn check<U: Encoding>() {
        let text = [U::encode("(é😀\u{2028})"), U::ILL_FORMED.concat(), U::encode("*")].concat();
        for options in every_mode() {
            let regex = Regex::with_options(escape(&text).unwrap(), &options).unwrap();
            assert!(regex.is_whole_match(&text).unwrap());
        }
    }
    check::<u8>();
    check::<u16>();
    check::<u32>();
}
