//! Classes under `unicode_sets`: nesting, `&&`, `--` and strings (ClassSetExpression).
//!
//! Under `icase` ECMA-262 folds each operand before it combines them. Here each operand takes in
//! all the cases of its characters instead, which gives the same matches.

use super::escapes;
use crate::error::Error;
use crate::memory::TryGrow;
use crate::sort::sort_by;
use crate::syntax::alphabet::Class;
use crate::syntax::bracket::delimited_name;
use crate::syntax::cursor::symbol;
use crate::syntax::parser::{Parser, located};
use crate::syntax::{errors, limits};
use crate::text::MAX_CODE_POINT;
use crate::traits::classic::StandardClass;
use crate::unicode;

/// ClassSetSyntaxCharacter.
const SYNTAX: &[u8] = br"()[]{}/-\|";
/// Each is reserved when doubled (ClassSetReservedDoublePunctuator).
const RESERVED_IN_PAIRS: &[u8] = b"&!#$%*+,.:;<=>?@^`~";
/// ClassSetReservedPunctuator: these may be escaped, besides the syntax characters.
const ESCAPABLE: &[u8] = b"&-!#%,:;<=>@`~";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operator {
    Union,
    Intersection,
    Subtraction,
}

#[derive(Default)]
struct Operand {
    class: Class,
    /// ECMA-262's MayContainStrings, which goes by the spelling and not by the result.
    may_hold_strings: bool,
    is_range: bool,
}

/// A class whose `]` has not been read.
struct Open {
    at: usize,
    negated: bool,
    /// Nothing before the first operand.
    value: Option<Operand>,
    /// Nothing before the second.
    operator: Option<Operator>,
}

/// Reads the class that opens at `at`.
pub(in crate::syntax) fn read(parser: &mut Parser, at: usize) -> Result<(), Error> {
    let mut outer = Vec::new();
    let mut current = Open::new(parser, at);
    loop {
        let operand = if parser.cursor.eat("]") {
            let operand = current.close()?;
            let Some(enclosing) = outer.pop() else {
                return parser.push_class(operand.class, false, at);
            };
            current = enclosing;
            operand
        } else {
            current.read_operator(parser)?;
            let operand_at = parser.cursor.at;
            let Some(operand) = read_operand(parser, current.at)? else {
                if outer.len() + 1 == limits::MAX_NESTING {
                    return Err(limits::NESTED_TOO_DEEPLY.at(operand_at));
                }
                outer.try_push(std::mem::replace(&mut current, Open::new(parser, operand_at)))?;
                continue;
            };
            if operand.is_range && current.operator.is_some_and(|known| known != Operator::Union) {
                return Err(errors::MIXED_OPERATORS.at(operand_at));
            }
            operand
        };
        current.combine(parser, operand)?;
    }
}

impl Open {
    fn new(parser: &mut Parser, at: usize) -> Self {
        Self { at, negated: parser.cursor.eat("^"), value: None, operator: None }
    }

    /// Reads what joins the next operand to those before it.
    fn read_operator(&mut self, parser: &mut Parser) -> Result<(), Error> {
        let cursor = &mut parser.cursor;
        let (Some(value), Some(_)) = (&self.value, cursor.peek()) else { return Ok(()) };
        let at = cursor.at;
        let operator = if cursor.eat("&&") {
            Operator::Intersection
        } else if cursor.eat("--") {
            Operator::Subtraction
        } else {
            Operator::Union
        };
        if operator == Operator::Intersection && cursor.sees("&") {
            return Err(errors::UNESCAPED_IN_SET.at(cursor.at));
        }
        let lacks_operand = operator != Operator::Union && (value.is_range || cursor.sees("]"));
        if lacks_operand || *self.operator.get_or_insert(operator) != operator {
            return Err(errors::MIXED_OPERATORS.at(at));
        }
        Ok(())
    }

    fn combine(&mut self, parser: &mut Parser, mut right: Operand) -> Result<(), Error> {
        let (Some(left), Some(operator)) = (&mut self.value, self.operator) else {
            parser.expand(right.weight())?;
            self.value = Some(right);
            return Ok(());
        };
        if operator == Operator::Union {
            parser.expand(right.weight())?;
            left.may_hold_strings |= right.may_hold_strings;
            left.class.members.unite(&right.class.members)?;
            let mut strings = right.class.strings.into_iter();
            return Ok(strings.try_for_each(|string| left.class.strings.try_push(string))?);
        }
        parser.expand(left.weight() + right.weight())?;
        let keep_shared = operator == Operator::Intersection;
        let others = &mut right.class.strings;
        sort_by(others, &Ord::cmp);
        left.class.strings.retain(|string| others.binary_search(string).is_ok() == keep_shared);
        if keep_shared {
            left.may_hold_strings &= right.may_hold_strings;
            Ok(left.class.members.intersect(right.class.members)?)
        } else {
            Ok(left.class.members.subtract(&right.class.members)?)
        }
    }

    fn close(&mut self) -> Result<Operand, Error> {
        let mut value = Operand { is_range: false, ..self.value.take().unwrap_or_default() };
        if self.negated {
            if value.may_hold_strings {
                return Err(errors::NEGATED_STRINGS.at(self.at));
            }
            value.class.members.invert(MAX_CODE_POINT)?;
        }
        Ok(value)
    }
}

impl Operand {
    fn weight(&self) -> usize {
        self.class.members.weight() + self.class.strings.len()
    }
}

/// Returns nothing after reading the `[` of a nested class.
fn read_operand(parser: &mut Parser, opened_at: usize) -> Result<Option<Operand>, Error> {
    let at = parser.cursor.at;
    let mut operand = Operand::default();
    let class = &mut operand.class;
    if parser.cursor.eat("[") {
        let Some(name) = standard_class_name(parser) else { return Ok(None) };
        parser.alphabet().add_named(class, name, parser.icase(), false).map_err(located(at))?;
    } else if parser.cursor.eat("\\q") {
        read_strings(parser, class, at)?;
    } else if !(parser.cursor.eat("\\") && escapes::add_class(parser, class, at)?) {
        parser.cursor.at = at;
        let first = character(parser, opened_at)?;
        operand.is_range = !parser.cursor.sees("--") && parser.cursor.eat("-");
        let last = if operand.is_range { character(parser, opened_at)? } else { first };
        parser.alphabet().add_range(class, (&[first], &[last]), false).map_err(located(at))?;
    }
    if parser.icase() {
        parser.expand(limits::FOLDING_COST)?;
        unicode::add_other_cases(&mut class.members).map_err(located(at))?;
        class.strings.iter_mut().flatten().for_each(|ch| *ch = unicode::fold(*ch));
    }
    operand.may_hold_strings = !class.strings.is_empty();
    Ok(Some(operand))
}

/// After a `[`, reads `:alpha:]` or its kin. Anything else is a nested class, as in JavaScript.
fn standard_class_name<'p>(parser: &mut Parser<'p>) -> Option<&'p [u32]> {
    let mut ahead = parser.cursor;
    let (b':', name) = delimited_name(&mut ahead)? else { return None };
    StandardClass::named(name)?;
    parser.cursor = ahead;
    Some(name)
}

/// Reads the `{a|bc}` of the `\q` at `at`.
fn read_strings(parser: &mut Parser, class: &mut Class, at: usize) -> Result<(), Error> {
    if !parser.cursor.eat("{") {
        return Err(errors::BAD_STRINGS.at(at));
    }
    let mut string = Vec::new();
    loop {
        match parser.cursor.peek() {
            None | Some(b']') => return Err(errors::BAD_STRINGS.at(at)),
            Some(separator @ (b'|' | b'}')) => {
                parser.cursor.at += 1;
                class.add_element(&string)?;
                string.clear();
                if separator == b'}' {
                    return Ok(());
                }
            }
            Some(_) => string.try_push(character(parser, at)?)?,
        }
    }
}

/// Reads a ClassSetCharacter.
fn character(parser: &mut Parser, opened_at: usize) -> Result<u32, Error> {
    let at = parser.cursor.at;
    let ch = parser.cursor.take().ok_or(errors::UNCLOSED_BRACKET.at(opened_at))?;
    match (symbol(ch), parser.cursor.peek()) {
        (b'\\', Some(next)) if ESCAPABLE.contains(&next) => {
            parser.cursor.at += 1;
            Ok(next.into())
        }
        (b'\\', _) => escapes::class_character(parser, at),
        (this, next)
            if SYNTAX.contains(&this)
                || next == Some(this) && RESERVED_IN_PAIRS.contains(&this) =>
        {
            Err(errors::UNESCAPED_IN_SET.at(at))
        }
        _ => Ok(ch),
    }
}
