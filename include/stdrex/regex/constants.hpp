// [re.const]: syntax options, match flags and error codes.

#ifndef STDREX_REGEX_CONSTANTS_HPP
#define STDREX_REGEX_CONSTANTS_HPP

#include <cstdint>

#include "../detail/config.hpp"
#include "../stdrex.h"

STDREX_BEGIN_NAMESPACE

namespace regex_constants {

// The operators of [bitmask.types].
// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#define STDREX_BITMASK(type)                                                          \
  constexpr type operator&(type a, type b) noexcept {                                 \
    return type(std::uint32_t{a} & std::uint32_t{b});                                 \
  }                                                                                   \
  constexpr type operator|(type a, type b) noexcept {                                 \
    return type(std::uint32_t{a} | std::uint32_t{b});                                 \
  }                                                                                   \
  constexpr type operator^(type a, type b) noexcept {                                 \
    return type(std::uint32_t{a} ^ std::uint32_t{b});                                 \
  }                                                                                   \
  constexpr type operator~(type a) noexcept { return type(~std::uint32_t{a}); }       \
  STDREX_CONSTEXPR14 type& operator&=(type& a, type b) noexcept { return a = a & b; } \
  STDREX_CONSTEXPR14 type& operator|=(type& a, type b) noexcept { return a = a | b; } \
  STDREX_CONSTEXPR14 type& operator^=(type& a, type b) noexcept { return a = a ^ b; }
// NOLINTEND(bugprone-macro-parentheses)

// [re.synopt]
enum syntax_option_type : std::uint32_t {};
STDREX_BITMASK(syntax_option_type)

STDREX_INLINE_CONSTEXPR auto icase = syntax_option_type(STDREX_ICASE);
STDREX_INLINE_CONSTEXPR auto nosubs = syntax_option_type(STDREX_NOSUBS);
STDREX_INLINE_CONSTEXPR auto optimize = syntax_option_type(STDREX_OPTIMIZE);
STDREX_INLINE_CONSTEXPR auto collate = syntax_option_type(STDREX_COLLATE);
STDREX_INLINE_CONSTEXPR auto ECMAScript = syntax_option_type(STDREX_ECMASCRIPT);
STDREX_INLINE_CONSTEXPR auto basic = syntax_option_type(STDREX_BASIC);
STDREX_INLINE_CONSTEXPR auto extended = syntax_option_type(STDREX_EXTENDED);
STDREX_INLINE_CONSTEXPR auto awk = syntax_option_type(STDREX_AWK);
STDREX_INLINE_CONSTEXPR auto grep = syntax_option_type(STDREX_GREP);
STDREX_INLINE_CONSTEXPR auto egrep = syntax_option_type(STDREX_EGREP);
STDREX_INLINE_CONSTEXPR auto multiline = syntax_option_type(STDREX_MULTILINE);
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
enum match_flag_type : std::uint32_t {};
STDREX_BITMASK(match_flag_type)

STDREX_INLINE_CONSTEXPR auto match_default = match_flag_type();
STDREX_INLINE_CONSTEXPR auto match_not_bol = match_flag_type(STDREX_MATCH_NOT_BOL);
STDREX_INLINE_CONSTEXPR auto match_not_eol = match_flag_type(STDREX_MATCH_NOT_EOL);
STDREX_INLINE_CONSTEXPR auto match_not_bow = match_flag_type(STDREX_MATCH_NOT_BOW);
STDREX_INLINE_CONSTEXPR auto match_not_eow = match_flag_type(STDREX_MATCH_NOT_EOW);
STDREX_INLINE_CONSTEXPR auto match_not_null = match_flag_type(STDREX_MATCH_NOT_NULL);
STDREX_INLINE_CONSTEXPR auto match_continuous = match_flag_type(STDREX_MATCH_CONTINUOUS);
// These two never reach the C interface, which leaves their bits free.
STDREX_INLINE_CONSTEXPR auto match_any = match_flag_type(1 << 4);
STDREX_INLINE_CONSTEXPR auto match_prev_avail = match_flag_type(1 << 7);
/// Addition: a match that the end of the text cut short counts, with `m[0].matched` false.
STDREX_INLINE_CONSTEXPR auto match_partial = match_flag_type(STDREX_MATCH_PARTIAL);
STDREX_INLINE_CONSTEXPR auto format_default = match_flag_type();
STDREX_INLINE_CONSTEXPR auto format_sed = match_flag_type(STDREX_FORMAT_SED);
STDREX_INLINE_CONSTEXPR auto format_no_copy = match_flag_type(STDREX_FORMAT_NO_COPY);
STDREX_INLINE_CONSTEXPR auto format_first_only = match_flag_type(STDREX_FORMAT_FIRST_ONLY);
/// Addition: the format is Perl's, with `${1}`, `${name}`, `\n`, `\U` and `\u`.
STDREX_INLINE_CONSTEXPR auto format_perl = match_flag_type(STDREX_FORMAT_PERL);

#undef STDREX_BITMASK

}  // namespace regex_constants

namespace re_detail {

// The standard's codes are objects, but a switch over them needs enumerators to be free of
// warnings.
enum error_code : int {
  code_collate = -STDREX_ERROR_COLLATE,
  code_ctype = -STDREX_ERROR_CTYPE,
  code_escape = -STDREX_ERROR_ESCAPE,
  code_backref = -STDREX_ERROR_BACKREF,
  code_brack = -STDREX_ERROR_BRACK,
  code_paren = -STDREX_ERROR_PAREN,
  code_brace = -STDREX_ERROR_BRACE,
  code_badbrace = -STDREX_ERROR_BADBRACE,
  code_range = -STDREX_ERROR_RANGE,
  code_space = -STDREX_ERROR_SPACE,
  code_badrepeat = -STDREX_ERROR_BADREPEAT,
  code_complexity = -STDREX_ERROR_COMPLEXITY,
  code_stack = -STDREX_ERROR_STACK,
  code_argument = -STDREX_ERROR_ARGUMENT
};

}  // namespace re_detail

namespace regex_constants {

// [re.err]
using error_type = re_detail::error_code;

STDREX_INLINE_CONSTEXPR error_type error_collate = re_detail::code_collate;
STDREX_INLINE_CONSTEXPR error_type error_ctype = re_detail::code_ctype;
STDREX_INLINE_CONSTEXPR error_type error_escape = re_detail::code_escape;
STDREX_INLINE_CONSTEXPR error_type error_backref = re_detail::code_backref;
STDREX_INLINE_CONSTEXPR error_type error_brack = re_detail::code_brack;
STDREX_INLINE_CONSTEXPR error_type error_paren = re_detail::code_paren;
STDREX_INLINE_CONSTEXPR error_type error_brace = re_detail::code_brace;
STDREX_INLINE_CONSTEXPR error_type error_badbrace = re_detail::code_badbrace;
STDREX_INLINE_CONSTEXPR error_type error_range = re_detail::code_range;
STDREX_INLINE_CONSTEXPR error_type error_space = re_detail::code_space;
STDREX_INLINE_CONSTEXPR error_type error_badrepeat = re_detail::code_badrepeat;
STDREX_INLINE_CONSTEXPR error_type error_complexity = re_detail::code_complexity;
STDREX_INLINE_CONSTEXPR error_type error_stack = re_detail::code_stack;
/// Addition: the options contradict each other, as two grammars do.
STDREX_INLINE_CONSTEXPR error_type error_argument = re_detail::code_argument;

}  // namespace regex_constants

STDREX_END_NAMESPACE

#endif  // STDREX_REGEX_CONSTANTS_HPP
