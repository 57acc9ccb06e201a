//! Formats outside a replace: filled in from one match, or read into pieces.

use std::ffi::{c_int, c_void};
use std::ptr;

use super::any_regex::with_regex;
use super::boundary::{call_back, perform};
use super::callbacks::{BufferedWriter, Writer, stdrex_write_fn};
use super::flags;
use super::pointers;
use super::regex::stdrex_regex;
use super::span::stdrex_span;
use super::status::{Failure, require, stdrex_status};
use super::unit_size::{UnitSize, with_unit};
use crate::engine::Span;
use crate::regex::Regex;
use crate::regex::case::CaseWriter;
use crate::regex::format::{Dialect, Filling, Piece, Pieces};
use crate::sanitizer;
use crate::syntax::Tree;
use crate::text::Unit;
use crate::traits::Traits;

/// Piece: the `units` of the format themselves.
pub const STDREX_PIECE_LITERAL: u32 = 0;
/// Piece: the text of `group`.
pub const STDREX_PIECE_GROUP: u32 = 1;
/// Piece: the text of whichever group took part, of those named by the `units` of the format.
pub const STDREX_PIECE_NAME: u32 = 2;
/// Piece: the text before the match.
pub const STDREX_PIECE_PREFIX: u32 = 3;
/// Piece: the text after the match.
pub const STDREX_PIECE_SUFFIX: u32 = 4;

/// One part of a format. A field that its kind does not use is zero.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct stdrex_piece {
    /// One of STDREX_PIECE_*.
    pub kind: u32,
    /// A group's number; 0 is the whole match.
    pub group: usize,
    /// A part of the format.
    pub units: stdrex_span,
}

impl stdrex_piece {
    /// Nothing for those pieces of a Perl format that stand for no text of the caller's.
    fn of(piece: &Piece) -> Option<Self> {
        let (kind, group, units) = match piece.clone() {
            Piece::Literal(units) => (STDREX_PIECE_LITERAL, 0, units),
            Piece::Group(group) => (STDREX_PIECE_GROUP, group, 0..0),
            Piece::Named(units) => (STDREX_PIECE_NAME, 0, units),
            Piece::Prefix => (STDREX_PIECE_PREFIX, 0, 0..0),
            Piece::Suffix => (STDREX_PIECE_SUFFIX, 0, 0..0),
            Piece::Char(_) | Piece::Case(_) => return None,
        };
        Some(Self { kind, group, units: stdrex_span { start: units.start, end: units.end } })
    }
}

/// Receives one piece of a format. Returns zero to go on.
pub type stdrex_piece_fn =
    Option<unsafe extern "C" fn(context: *mut c_void, piece: stdrex_piece) -> c_int>;

/// Writes `format`, filled in from the `spans` of a match in `text`. `` $` `` runs from offset 0,
/// and a group past `span_count` is empty. `flags` is 0, STDREX_FORMAT_SED, STDREX_FORMAT_PERL or
/// STDREX_JAVASCRIPT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_regex_format(
    regex: *const stdrex_regex,
    text: *const c_void,
    len: usize,
    spans: *const stdrex_span,
    span_count: usize,
    flags: u32,
    format: *const c_void,
    format_len: usize,
    write: stdrex_write_fn,
    context: *mut c_void,
) -> stdrex_status {
    // SAFETY: the header's contract, and a `Span` is laid out as a `stdrex_span`.
    perform(|| unsafe {
        let (any, writer) = (pointers::object(regex)?, Writer::new(write, context)?);
        let (dialect, spans) =
            (flags::for_format(flags)?, pointers::array(spans.cast(), span_count)?);
        with_regex!(any.regex, regex => {
            let (text, format) = (pointers::array(text, len)?, pointers::array(format, format_len)?);
            fill(regex, text, spans, format, dialect, writer)
        })
    })
}

// Not inlined, so that the stack holds one buffer and not one for each size of unit.
#[inline(never)]
fn fill<U: Unit>(
    regex: &Regex<U>,
    text: &[U],
    spans: &[Span],
    format: &[U],
    dialect: Dialect,
    writer: Writer,
) -> Result<(), Failure> {
    let spans = &spans[..spans.len().min(regex.group_count() + 1)];
    let in_text = |span: &Span| text.get(span.start..span.end).is_some();
    require(spans.first().is_some_and(in_text))?;
    require(spans.iter().all(|span| !span.is_matched() || in_text(span)))?;

    let names = &regex.searcher.tree().names;
    let filling = Filling { format, names, text, spans, prefix_start: 0 };
    let mut buffer = BufferedWriter::new(writer);
    let mut cased = regex.case_writer();
    for piece in regex.pieces(format, dialect) {
        cased.write(&piece, filling.units(&piece), &mut |units| buffer.write(units))?;
    }
    buffer.flush()
}

/// Hands `emit` the pieces of a format in order, for a caller whose text is not one array. `flags`
/// is 0, STDREX_FORMAT_SED or STDREX_JAVASCRIPT. `regex` says which groups and names exist; if it
/// is null, every number is a group and there are no names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_format_read(
    format: *const c_void,
    len: usize,
    unit_size: u32,
    flags: u32,
    regex: *const stdrex_regex,
    emit: stdrex_piece_fn,
    context: *mut c_void,
) -> stdrex_status {
    // SAFETY: the header's contract.
    perform(|| unsafe {
        let (dialect, emit) = (flags::for_format(flags)?, emit.ok_or(Failure::ARGUMENT)?);
        require(dialect != Dialect::Perl)?;
        let tree = pointers::optional(regex)?.map(stdrex_regex::tree);
        with_unit!(UnitSize::new(unit_size)?, U => {
            pieces::<U>(pointers::array(format, len)?, dialect, tree)
                .filter_map(|piece| stdrex_piece::of(&piece))
                .try_for_each(|piece| call_back(|| emit(context, piece)))
        })
    })
}

/// Points `text`, which is empty, at what one piece of a format stands for. The units must last
/// until the next call. Returns zero to go on.
pub type stdrex_fetch_fn = Option<
    unsafe extern "C" fn(
        context: *mut c_void,
        piece: stdrex_piece,
        text: *mut stdrex_text,
    ) -> c_int,
>;

/// Code units of the caller's.
#[repr(C)]
pub struct stdrex_text {
    /// The first of them.
    pub units: *const c_void,
    /// How many there are.
    pub len: usize,
}

/// Writes a Perl format, for a caller whose text is not one array: `fetch` supplies each piece.
/// Both callbacks get `context`. `regex` says which groups and names exist, and what the cases of
/// a letter are. If it is null, every number is a group, there are no names, and the cases are the
/// "C" locale's, or Unicode's if `unicode` is set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_format_fill_perl(
    format: *const c_void,
    len: usize,
    unit_size: u32,
    regex: *const stdrex_regex,
    unicode: bool,
    fetch: stdrex_fetch_fn,
    write: stdrex_write_fn,
    context: *mut c_void,
) -> stdrex_status {
    // SAFETY: the header's contract.
    perform(|| unsafe {
        let (fetch, writer) = (fetch.ok_or(Failure::ARGUMENT)?, Writer::new(write, context)?);
        let (tree, classic) =
            (pointers::optional(regex)?.map(stdrex_regex::tree), Traits::default());
        let (utf, traits) = tree.map_or((unicode, &classic), |tree| (tree.utf, &tree.traits));
        let mut cased = CaseWriter::new(utf, traits);
        with_unit!(UnitSize::new(unit_size)?, U => {
            for piece in pieces::<U>(pointers::array(format, len)?, Dialect::Perl, tree).encoded(utf) {
                let mut text = stdrex_text { units: ptr::null(), len: 0 };
                if let Some(wanted) = stdrex_piece::of(&piece) {
                    sanitizer::written(&text);
                    let place = &raw mut text;
                    call_back(|| fetch(context, wanted, place))?;
                }
                let units = pointers::array::<U>(text.units, text.len)?;
                cased.write(&piece, units, &mut |units| writer.write(units))?;
            }
            Ok(())
        })
    })
}

fn pieces<'a, U: Unit>(format: &'a [U], dialect: Dialect, tree: Option<&'a Tree>) -> Pieces<'a, U> {
    match tree {
        Some(tree) => Pieces::new(format, dialect, tree.group_count as usize, &tree.names),
        None => Pieces::new(format, dialect, usize::MAX, &[]),
    }
}
