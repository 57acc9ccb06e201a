// [re.const]: syntax options, match flags and error codes.

#ifndef STDREX_REGEX_CONSTANTS_HPP
#define STDREX_REGEX_CONSTANTS_HPP

#include "../detail/enums.hpp"

STDREX_BEGIN_NAMESPACE

namespace regex_constants {

using re_enums::operator&;
using re_enums::operator|;
using re_enums::operator^;
using re_enums::operator~;
using re_enums::operator&=;
using re_enums::operator|=;
using re_enums::operator^=;

// [re.synopt]
using re_enums::syntax_option_type;

STDREX_INLINE_CONSTEXPR auto icase = syntax_option_type::icase;
STDREX_INLINE_CONSTEXPR auto nosubs = syntax_option_type::nosubs;
STDREX_INLINE_CONSTEXPR auto optimize = syntax_option_type::optimize;
STDREX_INLINE_CONSTEXPR auto collate = syntax_option_type::collate;
STDREX_INLINE_CONSTEXPR auto ECMAScript = syntax_option_type::ECMAScript;
STDREX_INLINE_CONSTEXPR auto basic = syntax_option_type::basic;
STDREX_INLINE_CONSTEXPR auto extended = syntax_option_type::extended;
STDREX_INLINE_CONSTEXPR auto awk = syntax_option_type::awk;
STDREX_INLINE_CONSTEXPR auto grep = syntax_option_type::grep;
STDREX_INLINE_CONSTEXPR auto egrep = syntax_option_type::egrep;
STDREX_INLINE_CONSTEXPR auto multiline = syntax_option_type::multiline;
/// Addition: `.` also matches line terminators (JavaScript's `s`).
STDREX_INLINE_CONSTEXPR auto dotall = syntax_option_type(STDREX_DOTALL);
/// Addition: pattern and text are UTF-8, -16 or -32, read by code point (JavaScript's `u`).
STDREX_INLINE_CONSTEXPR auto unicode = syntax_option_type(STDREX_UNICODE);
/// Addition: `unicode`, with set operations and strings in classes (JavaScript's `v`).
STDREX_INLINE_CONSTEXPR auto unicode_sets = syntax_option_type(STDREX_UNICODE_SETS);
/// Addition: `unicode`, in which `\w`, `\d`, `\s` and `\b` know every script (UTS #18).
STDREX_INLINE_CONSTEXPR auto unicode_words = syntax_option_type(STDREX_UNICODE_WORDS);
/// Addition: ECMAScript with PCRE2's syntax: `(?i)`, `\A`, `\K`, `x++` and the rest.
STDREX_INLINE_CONSTEXPR auto perl_syntax = syntax_option_type(STDREX_PERL_SYNTAX);

// [re.matchflag]
using re_enums::match_flag_type;

STDREX_INLINE_CONSTEXPR auto match_default = match_flag_type::match_default;
STDREX_INLINE_CONSTEXPR auto match_not_bol = match_flag_type::match_not_bol;
STDREX_INLINE_CONSTEXPR auto match_not_eol = match_flag_type::match_not_eol;
STDREX_INLINE_CONSTEXPR auto match_not_bow = match_flag_type::match_not_bow;
STDREX_INLINE_CONSTEXPR auto match_not_eow = match_flag_type::match_not_eow;
STDREX_INLINE_CONSTEXPR auto match_not_null = match_flag_type::match_not_null;
STDREX_INLINE_CONSTEXPR auto match_continuous = match_flag_type::match_continuous;
STDREX_INLINE_CONSTEXPR auto match_any = match_flag_type::match_any;
STDREX_INLINE_CONSTEXPR auto match_prev_avail = match_flag_type::match_prev_avail;
/// Addition: a match that the end of the text cut short counts, with `m[0].matched` false.
STDREX_INLINE_CONSTEXPR auto match_partial = match_flag_type(STDREX_MATCH_PARTIAL);
/// Addition: a match is partial whenever more text could change it.
STDREX_INLINE_CONSTEXPR auto match_partial_hard = match_flag_type(STDREX_MATCH_PARTIAL_HARD);
STDREX_INLINE_CONSTEXPR auto format_default = match_flag_type::format_default;
STDREX_INLINE_CONSTEXPR auto format_sed = match_flag_type::format_sed;
STDREX_INLINE_CONSTEXPR auto format_no_copy = match_flag_type::format_no_copy;
STDREX_INLINE_CONSTEXPR auto format_first_only = match_flag_type::format_first_only;
/// Addition: the format is Perl's, with `${1}`, `${name}`, `\n`, `\U` and `\u`.
STDREX_INLINE_CONSTEXPR auto format_perl = match_flag_type(STDREX_FORMAT_PERL);

// [re.err]
using re_enums::error_type;

STDREX_INLINE_CONSTEXPR auto error_collate = error_type::error_collate;
STDREX_INLINE_CONSTEXPR auto error_ctype = error_type::error_ctype;
STDREX_INLINE_CONSTEXPR auto error_escape = error_type::error_escape;
STDREX_INLINE_CONSTEXPR auto error_backref = error_type::error_backref;
STDREX_INLINE_CONSTEXPR auto error_brack = error_type::error_brack;
STDREX_INLINE_CONSTEXPR auto error_paren = error_type::error_paren;
STDREX_INLINE_CONSTEXPR auto error_brace = error_type::error_brace;
STDREX_INLINE_CONSTEXPR auto error_badbrace = error_type::error_badbrace;
STDREX_INLINE_CONSTEXPR auto error_range = error_type::error_range;
STDREX_INLINE_CONSTEXPR auto error_space = error_type::error_space;
STDREX_INLINE_CONSTEXPR auto error_badrepeat = error_type::error_badrepeat;
STDREX_INLINE_CONSTEXPR auto error_complexity = error_type::error_complexity;
STDREX_INLINE_CONSTEXPR auto error_stack = error_type::error_stack;
/// Addition: the options contradict each other, as two grammars do.
STDREX_INLINE_CONSTEXPR auto error_argument = error_type::error_argument;

}  // namespace regex_constants

STDREX_END_NAMESPACE

#endif  // STDREX_REGEX_CONSTANTS_HPP
