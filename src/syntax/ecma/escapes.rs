//! Escapes that stand for characters or properties. Each function starts after the backslash,
//! whose offset is `at`.

use crate::error::Error;
use crate::syntax::alphabet::{Class, ClassEscape};
use crate::syntax::bracket::Item;
use crate::syntax::cursor::symbol;
use crate::syntax::escape::ECMA_SYNTAX;
use crate::syntax::parser::{Parser, located};
use crate::syntax::{errors, limits};
use crate::text::{self, MAX_CODE_POINT};
use crate::unicode::{self, Spelling};

const BACKSPACE: u32 = 0x08;

/// Reads a CharacterEscape. Reads and returns nothing if the number of a group comes next.
pub(super) fn character(parser: &mut Parser, at: usize) -> Result<Option<u32>, Error> {
    let strict = parser.alphabet().is_unicode();
    let ch = parser.cursor.take().ok_or(errors::TRAILING_BACKSLASH.at(at))?;
    let value = match symbol(ch) {
        b't' => 0x09,
        b'n' => 0x0A,
        b'v' => 0x0B,
        b'f' => 0x0C,
        b'r' => 0x0D,
        b'c' => {
            let letter = parser.cursor.take().filter(|&ch| symbol(ch).is_ascii_alphabetic());
            letter.ok_or(errors::BAD_CONTROL.at(at))? % 32
        }
        b'x' => hexadecimal(parser, 2)?.ok_or(errors::BAD_HEX.at(at))?,
        b'u' if strict => code_point(parser, at)?,
        b'u' => hexadecimal(parser, 4)?.ok_or(errors::BAD_UNICODE_ESCAPE.at(at))?,
        other if ECMA_SYNTAX.contains(&other) => ch,
        _ => match parser.alphabet().digit_value(ch, 10)? {
            Some(0) if strict && parser.digit(10)?.is_some() => {
                return Err(errors::OCTAL_ESCAPE.at(at));
            }
            Some(0) => 0,
            Some(_) => {
                parser.cursor.at -= 1;
                return Ok(None);
            }
            None if strict => return Err(errors::UNKNOWN_STRICT_ESCAPE.at(at)),
            None => ch,
        },
    };
    parser.numbered_char(value, at).map(Some)
}

fn hexadecimal(parser: &mut Parser, len: usize) -> Result<Option<u32>, Error> {
    let (value, count) = parser.digits(16, len)?;
    Ok((count == len).then_some(value))
}

/// Reads what follows `\u` in Unicode mode, where two escaped surrogates make one character.
pub(super) fn code_point(parser: &mut Parser, at: usize) -> Result<u32, Error> {
    if parser.cursor.eat("{") {
        let value = parser.number(16)?.filter(|&ch| ch <= MAX_CODE_POINT && parser.cursor.eat("}"));
        return value.ok_or(errors::BAD_CODE_POINT.at(at));
    }
    let first = hexadecimal(parser, 4)?.ok_or(errors::BAD_UNICODE_ESCAPE.at(at))?;
    let after_first = parser.cursor;
    if text::is_lead_surrogate(first)
        && parser.cursor.eat("\\u")
        && let Some(second) = hexadecimal(parser, 4)?
        && text::is_trail_surrogate(second)
    {
        return Ok(text::pair(first, second));
    }
    parser.cursor = after_first;
    Ok(first)
}

/// Reads an escape that stands for one character inside a class.
pub(in crate::syntax) fn class_character(parser: &mut Parser, at: usize) -> Result<u32, Error> {
    if parser.cursor.eat("b") {
        Ok(BACKSPACE)
    } else if parser.cursor.eat("-") {
        Ok(b'-'.into())
    } else {
        character(parser, at)?.ok_or(errors::REFERENCE_IN_CLASS.at(at))
    }
}

/// Reads a CharacterClassEscape into `class`, if one comes next.
#[inline(always)]
pub(in crate::syntax) fn add_class(
    parser: &mut Parser,
    class: &mut Class,
    at: usize,
) -> Result<bool, Error> {
    if let Some(escape) = parser.cursor.peek().and_then(ClassEscape::of) {
        parser.cursor.at += 1;
        parser.alphabet().add_escape(class, escape, parser.icase()).map_err(located(at))?;
        if parser.options.unicode_words {
            parser.expand(limits::WORD_CLASS_COST)?;
        }
    } else if sees_property(parser) {
        let property = Property::read(parser, at)?;
        property.add_to(parser, class, at)?;
    } else {
        return Ok(false);
    }
    Ok(true)
}

/// Adds the class escape, `\b` or `\B` that comes next outside any class, if one does.
#[inline(always)]
pub(in crate::syntax) fn push_class_or_boundary(
    parser: &mut Parser,
    at: usize,
) -> Result<bool, Error> {
    let (letter, icase) = (parser.cursor.peek(), parser.icase());
    let leaf = if let Some(escape) = letter.and_then(ClassEscape::of) {
        parser.leaves.escape(escape, icase)
    } else if matches!(letter, Some(b'b' | b'B')) {
        parser.leaves.word_boundary(icase, letter == Some(b'B'))
    } else if sees_property(parser) {
        return push_property(parser, at).map(|()| true);
    } else {
        return Ok(false);
    };
    parser.cursor.at += 1;
    parser.builder.push(leaf.map_err(located(at))?)?;
    Ok(true)
}

/// Reads a ClassEscape.
pub(super) fn class_item(parser: &mut Parser, class: &mut Class, at: usize) -> Result<Item, Error> {
    if add_class(parser, class, at)? {
        return Ok(Item::Added);
    }
    class_character(parser, at).map(Item::Char)
}

#[inline]
fn sees_property(parser: &Parser) -> bool {
    parser.alphabet().is_unicode() && matches!(parser.cursor.peek(), Some(b'p' | b'P'))
}

/// Adds a property that stands outside any class.
fn push_property(parser: &mut Parser, at: usize) -> Result<(), Error> {
    let property = Property::read(parser, at)?;
    if !property.may_hold_strings()
        && let Some(leaf) = parser.leaves.known(parser.cursor.since(at), parser.icase())
    {
        return Ok(parser.builder.push(leaf)?);
    }
    let mut class = Class::default();
    property.add_to(parser, &mut class, at)?;
    parser.push_class(class, false, at)
}

/// `\p{...}` or `\P{...}`.
struct Property {
    data: unicode::Property,
    negated: bool,
}

impl Property {
    fn read(parser: &mut Parser, at: usize) -> Result<Self, Error> {
        let cursor = &mut parser.cursor;
        let (mut negated, perl) = (cursor.take() == Some(b'P'.into()), parser.options.perl_syntax);
        let is_name = |next: u8| next != b'=' && next != b'}' && !(perl && next == b':');
        let (name, value) = if cursor.eat("{") {
            negated ^= perl && cursor.eat("^");
            let name = cursor.take_while(is_name);
            let has_value = cursor.eat("=") || perl && cursor.eat(":");
            let value = has_value.then(|| cursor.take_while(is_name));
            (Some(name).filter(|_| cursor.eat("}")), value)
        } else {
            let start = cursor.at;
            (cursor.take().filter(|_| perl).map(|_| cursor.since(start)), None)
        };
        let name = name.ok_or(errors::BAD_PROPERTY.at(at))?;
        let spelling = if perl { Spelling::Loose } else { Spelling::Exact };
        let data = unicode::Property::named(name, value, spelling).map_err(located(at))?;
        let property = Self { data: data.ok_or(errors::UNKNOWN_PROPERTY.at(at))?, negated };
        match property.may_hold_strings() {
            true if !parser.options.unicode_sets => Err(errors::STRINGS_NEED_SETS.at(at)),
            true if negated => Err(errors::NEGATED_STRINGS.at(at)),
            _ => Ok(property),
        }
    }

    fn may_hold_strings(&self) -> bool {
        self.data.has_strings()
    }

    /// `\P` under `icase` is where the two Unicode modes differ. `unicode` folds the complement,
    /// so `\P{Lu}` matches `A`; `unicode_sets`, like Perl, takes the complement of what is folded.
    #[inline(never)]
    fn add_to(&self, parser: &mut Parser, class: &mut Class, at: usize) -> Result<(), Error> {
        let mut members = self.data.members()?;
        if self.negated {
            if (parser.options.unicode_sets || parser.options.perl_syntax) && parser.icase() {
                unicode::add_other_cases(&mut members).map_err(located(at))?;
            }
            members.invert(MAX_CODE_POINT)?;
        }
        let weight = members.weight() + self.data.add_strings(&mut class.strings)?;
        class.members.absorb(members)?;
        parser.expand(weight)
    }
}
