// What regex_traits asks of a locale, for character types that have facets and those that do not.

#ifndef STDREX_DETAIL_FACETS_HPP
#define STDREX_DETAIL_FACETS_HPP

#include <cstdint>
#include <string>
#include <type_traits>

#include "text.hpp"

// libstdc++'s <ios> has the locale and both of our facets, without those for money and time, which
// would add a tenth to the time that a small file takes to compile.
#ifdef __GLIBCXX__
#include <ios>
#else
#include <locale>
#endif

STDREX_BEGIN_NAMESPACE
namespace re_detail {

template <class charT>
struct is_utf8 : std::false_type {};
#ifdef __cpp_char8_t
template <>
struct is_utf8<char8_t> : std::true_type {};
#endif

template <class charT>
using is_locale_free =
    std::integral_constant<bool, is_utf8<charT>::value || std::is_same<charT, char16_t>::value ||
                                     std::is_same<charT, char32_t>::value>;

/// The character if it is ASCII, and NUL otherwise. `ctype::narrow` is not used because libstdc++
/// fills its cache without a lock.
template <class charT>
char to_ascii(charT ch) noexcept {
  const std::uint32_t unit = re_detail::to_unit(ch);
  return unit < 0x80 ? static_cast<char>(unit) : '\0';
}

inline char ascii_lower(char ch) noexcept {
  return ch >= 'A' && ch <= 'Z' ? static_cast<char>(ch - 'A' + 'a') : ch;
}

template <class charT, bool = is_locale_free<charT>::value>
struct facets {
  using string_type = std::basic_string<charT>;

  static const std::ctype<charT>& ctype(const std::locale& loc) {
    return std::use_facet<std::ctype<charT>>(loc);
  }
  static string_type sort_key(const std::locale& loc, const string_type& str) {
    return std::use_facet<std::collate<charT>>(loc).transform(str.data(), str.data() + str.size());
  }
};

/// The "C" locale, whatever was imbued.
template <class charT>
struct facets<charT, true> {
  using string_type = std::basic_string<charT>;

  struct ascii_ctype {
    charT tolower(charT ch) const {
      const char ascii = re_detail::to_ascii(ch);
      return ascii != '\0' ? static_cast<charT>(ascii_lower(ascii)) : ch;
    }
    bool is(std::ctype_base::mask mask, charT ch) const {
      return ch < 0x80 &&
             facets<char>::ctype(std::locale::classic()).is(mask, static_cast<char>(ch));
    }
  };

  static ascii_ctype ctype(const std::locale&) { return {}; }
  static string_type sort_key(const std::locale&, const string_type& str) { return str; }
};

}  // namespace re_detail
STDREX_END_NAMESPACE

#endif  // STDREX_DETAIL_FACETS_HPP
