//! Turns any text into a pattern that matches it.

use super::cursor::symbol;
use crate::error::Error;
use crate::memory::{TryGrow, try_with_capacity};
use crate::options::Grammar;
use crate::text::Unit;

/// ECMA-262's SyntaxCharacter, and the slash: what every ECMAScript mode lets a backslash escape.
pub(super) const ECMA_SYNTAX: &[u8] = br"^$\.*+?()[]{}|/";

/// Special only in a class or after an unfinished construct. Under `unicode` these cannot be
/// escaped with a backslash, so they are written by number.
const ECMA_CONTEXTUAL: &[u8] = b"-,=<>#&!%:;@~`";

const BASIC_SYNTAX: &[u8] = br"^$\.*[";
const EXTENDED_SYNTAX: &[u8] = br"^$\.*+?()[{|";

/// An ECMAScript pattern that matches exactly `text`, with or without the Unicode options.
///
/// The result may be joined to other pattern text or put in a class. Units outside ASCII are
/// copied, so ill-formed text survives.
///
/// ```
/// assert_eq!(stdrex::escape(b"f(x) * 2.5")?, br"f\(x\) \* 2\.5");
/// # Ok::<(), stdrex::Error>(())
/// ```
///
/// # Errors
///
/// [`ErrorKind::Space`](crate::ErrorKind::Space) if memory runs out.
pub fn escape<U: Unit>(text: &[U]) -> Result<Vec<U>, Error> {
    escape_for(text, Grammar::EcmaScript)
}

/// [`escape`] for any grammar. In the POSIX grammars the result cannot be put in a class.
///
/// ```
/// use stdrex::{Grammar, escape_for};
///
/// assert_eq!(escape_for(b"f(x) * 2.5", Grammar::Basic)?, br"f(x) \* 2\.5");
/// # Ok::<(), stdrex::Error>(())
/// ```
///
/// # Errors
///
/// [`ErrorKind::Space`](crate::ErrorKind::Space) if memory runs out.
pub fn escape_for<U: Unit>(text: &[U], grammar: Grammar) -> Result<Vec<U>, Error> {
    let mut pattern = try_with_capacity(text.len())?;
    for (index, &unit) in text.iter().enumerate() {
        let byte = symbol(unit.into());
        let spelling: &[u8] = match spelling(byte, grammar, index == 0) {
            Spelling::Itself => {
                pattern.try_push(unit)?;
                continue;
            }
            Spelling::Backslashed => &[b'\\', byte],
            Spelling::Hexadecimal => &[b'\\', b'x', hex_digit(byte >> 4), hex_digit(byte & 0xF)],
            Spelling::Bracketed => &[b'[', byte, b']'],
        };
        spelling.iter().try_for_each(|&byte| pattern.try_push(U::truncate(byte.into())))?;
    }
    Ok(pattern)
}

enum Spelling {
    Itself,
    Backslashed,
    Hexadecimal,
    Bracketed,
}

fn spelling(byte: u8, grammar: Grammar, is_first: bool) -> Spelling {
    let syntax = match grammar {
        Grammar::EcmaScript => ECMA_SYNTAX,
        Grammar::Basic | Grammar::Grep => BASIC_SYNTAX,
        Grammar::Extended | Grammar::Awk | Grammar::Egrep => EXTENDED_SYNTAX,
    };
    // A first digit would lengthen a `\1` that stood before it.
    let is_first_digit = is_first && byte.is_ascii_digit();
    match grammar {
        _ if syntax.contains(&byte) => Spelling::Backslashed,
        Grammar::EcmaScript
            if is_first_digit || byte.is_ascii_control() || ECMA_CONTEXTUAL.contains(&byte) =>
        {
            Spelling::Hexadecimal
        }
        Grammar::Awk if is_first_digit => Spelling::Bracketed,
        Grammar::Grep | Grammar::Egrep if byte == b'\n' => Spelling::Bracketed,
        _ => Spelling::Itself,
    }
}

fn hex_digit(value: u8) -> u8 {
    b"0123456789abcdef"[usize::from(value)]
}
