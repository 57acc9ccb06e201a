// The types of regex_constants. The standard's constants are objects, but libc++ and MSVC make them
// enumerators, and programs write `syntax_option_type::icase`. Here they are both.

#ifndef STDREX_DETAIL_ENUMS_HPP
#define STDREX_DETAIL_ENUMS_HPP

#include <cstdint>

#include "config.hpp"

STDREX_BEGIN_NAMESPACE
namespace re_enums {

enum syntax_option_type : std::uint32_t {
  icase = STDREX_ICASE,
  nosubs = STDREX_NOSUBS,
  optimize = STDREX_OPTIMIZE,
  collate = STDREX_COLLATE,
  ECMAScript = STDREX_ECMASCRIPT,
  basic = STDREX_BASIC,
  extended = STDREX_EXTENDED,
  awk = STDREX_AWK,
  grep = STDREX_GREP,
  egrep = STDREX_EGREP,
  multiline = STDREX_MULTILINE
};

enum match_flag_type : std::uint32_t {
  match_default = 0,
  match_not_bol = STDREX_MATCH_NOT_BOL,
  match_not_eol = STDREX_MATCH_NOT_EOL,
  match_not_bow = STDREX_MATCH_NOT_BOW,
  match_not_eow = STDREX_MATCH_NOT_EOW,
  match_not_null = STDREX_MATCH_NOT_NULL,
  match_continuous = STDREX_MATCH_CONTINUOUS,
  // These two never reach the C interface, which leaves their bits free.
  match_any = 1 << 4,
  match_prev_avail = 1 << 7,
  format_default = 0,
  format_sed = STDREX_FORMAT_SED,
  format_no_copy = STDREX_FORMAT_NO_COPY,
  format_first_only = STDREX_FORMAT_FIRST_ONLY
};

enum error_type : int {
  error_collate = -STDREX_ERROR_COLLATE,
  error_ctype = -STDREX_ERROR_CTYPE,
  error_escape = -STDREX_ERROR_ESCAPE,
  error_backref = -STDREX_ERROR_BACKREF,
  error_brack = -STDREX_ERROR_BRACK,
  error_paren = -STDREX_ERROR_PAREN,
  error_brace = -STDREX_ERROR_BRACE,
  error_badbrace = -STDREX_ERROR_BADBRACE,
  error_range = -STDREX_ERROR_RANGE,
  error_space = -STDREX_ERROR_SPACE,
  error_badrepeat = -STDREX_ERROR_BADREPEAT,
  error_complexity = -STDREX_ERROR_COMPLEXITY,
  error_stack = -STDREX_ERROR_STACK,
  error_argument = -STDREX_ERROR_ARGUMENT
};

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

STDREX_BITMASK(syntax_option_type)
STDREX_BITMASK(match_flag_type)
#undef STDREX_BITMASK

}  // namespace re_enums
STDREX_END_NAMESPACE

#endif  // STDREX_DETAIL_ENUMS_HPP
