// [re.traits]: what a character is, according to a std::locale.

#ifndef STDREX_REGEX_TRAITS_HPP
#define STDREX_REGEX_TRAITS_HPP

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string>

#include "../detail/facets.hpp"
#include "../detail/lookup.hpp"
#include "../stdrex.h"

STDREX_BEGIN_NAMESPACE

namespace re_public {

/// Tells our regex_traits from a user's specialisation.
template <class charT>
struct stock_traits : member_of_std {};

}  // namespace re_public

namespace re_detail {

// A class is a ctype_base::mask, with bits above all of those for `_`, and for the spaces that
// break no line.
using class_mask = std::uint64_t;
STDREX_INLINE_CONSTEXPR class_mask underscore_class = class_mask{1} << 32;
STDREX_INLINE_CONSTEXPR class_mask inline_space_class = class_mask{1} << 33;

/// A name of a class or collating element as ASCII. One that cannot be valid is empty.
class ascii_name {
 public:
  template <class ForwardIterator>
  ascii_name(ForwardIterator first, ForwardIterator last, bool lower) {
    for (std::size_t size = 0; first != last; ++first) {
      const char ch = re_detail::to_ascii(*first);
      if (ch == '\0' || size + 1 == sizeof chars_) {
        chars_[0] = '\0';
        return;
      }
      chars_[size++] = lower ? ascii_lower(ch) : ch;
    }
  }

  const char* c_str() const noexcept { return chars_; }

 private:
  char chars_[32] = {};
};

/// MSVC's mask for `blank` is that for `space`, and no wide character has MinGW's.
template <class ctype>
constexpr bool lacks_blank() noexcept {
#ifdef _WIN32
  return true;
#else
  return ctype::blank == ctype::space;
#endif
}

template <class ctype = std::ctype_base>
class_mask class_named(const char* name, bool icase) noexcept {
  using ctype_mask = typename ctype::mask;
  if (lacks_blank<ctype>() && std::strcmp(name, "blank") == 0) {
    return inline_space_class;
  }
  static const struct {
    const char* name;
    ctype_mask mask;
  } classes[] = {{"alnum", ctype::alnum}, {"alpha", ctype::alpha}, {"blank", ctype::blank},
                 {"cntrl", ctype::cntrl}, {"digit", ctype::digit}, {"d", ctype::digit},
                 {"graph", ctype::graph}, {"lower", ctype::lower}, {"print", ctype::print},
                 {"punct", ctype::punct}, {"space", ctype::space}, {"s", ctype::space},
                 {"upper", ctype::upper}, {"w", ctype::alnum},     {"xdigit", ctype::xdigit}};
  // Both cases are within alnum already; with them, the mask of `w` contains that of each.
  const class_mask word_extras =
      underscore_class | to_unit(ctype_mask{ctype::lower | ctype::upper});
  for (const auto& each : classes) {
    if (std::strcmp(each.name, name) == 0) {
      class_mask mask = to_unit(each.mask);
      if (icase && (each.mask == ctype::lower || each.mask == ctype::upper)) {
        mask |= to_unit(ctype_mask{ctype::alpha});
      }
      return name[0] == 'w' ? mask | word_extras : mask;
    }
  }
  return 0;
}

inline bool breaks_line(std::uint32_t unit, bool is_wide) noexcept {
  return (unit >= '\n' && unit <= '\r') || (is_wide && (unit == 0x85 || (unit | 1) == 0x2029));
}

template <class Ctype, class charT>
bool is_in_class(const Ctype& ctype, charT c, class_mask mask) {
  return ctype.is(static_cast<std::ctype_base::mask>(mask), c) ||
         ((mask & underscore_class) != 0 && re_detail::to_ascii(c) == '_') ||
         ((mask & inline_space_class) != 0 && ctype.is(std::ctype_base::space, c) &&
          !breaks_line(re_detail::to_unit(c), sizeof c > 1));
}

}  // namespace re_detail

/// For `char8_t`, `char16_t` and `char32_t` the answers are those of the "C" locale, whichever
/// locale is imbued.
template <class charT>
struct regex_traits : private re_public::stock_traits<charT> {
  using char_type = charT;
  using string_type = std::basic_string<char_type>;
  using locale_type = std::locale;
  using char_class_type = re_detail::class_mask;

  // Provided by us, so that `const regex_traits<char> t;` is valid under every compiler.
  regex_traits() noexcept : locale_() {}

  static std::size_t length(const char_type* p) { return std::char_traits<charT>::length(p); }

  charT translate(charT c) const { return c; }

  charT translate_nocase(charT c) const { return facets::ctype(locale_).tolower(c); }

  template <class ForwardIterator>
  string_type transform(ForwardIterator first, ForwardIterator last) const {
    return facets::sort_key(locale_, string_type(first, last));
  }

  /// The sort key of the lower-case text, up to the end of its first level where keys have levels.
  template <class ForwardIterator>
  string_type transform_primary(ForwardIterator first, ForwardIterator last) const {
    string_type lower(first, last);
    for (charT& c : lower) {
      c = translate_nocase(c);
    }
    string_type key = facets::sort_key(locale_, lower);
    // glibc, FreeBSD and Windows all end a level with the unit 1. A character that the first level
    // ignores keeps its whole key, or it would equal every other such character.
    const std::size_t level_end = key.find(re_detail::from_unit<charT>(1));
    if (level_end != 0 && level_end < key.size() && key.compare(lower) != 0) {
      key.resize(level_end);
    }
    return key;
  }

  /// A single character, or one of POSIX's names for the portable characters.
  template <class ForwardIterator>
  string_type lookup_collatename(ForwardIterator first, ForwardIterator last) const {
    string_type name(first, last);
    if (name.size() <= 1) {
      return name;
    }
    const re_detail::ascii_name ascii(name.begin(), name.end(), false);
    std::uint32_t unit = 0;
    const bool known = stdrex_collating_element(ascii.c_str(), &unit) == STDREX_OK;
    return string_type(known ? 1 : 0, re_detail::from_unit<charT>(unit));
  }

  template <class ForwardIterator>
  char_class_type lookup_classname(ForwardIterator first, ForwardIterator last,
                                   bool icase = false) const {
    return re_detail::class_named(re_detail::ascii_name(first, last, true).c_str(), icase);
  }

  bool isctype(charT c, char_class_type f) const {
    return re_detail::is_in_class(facets::ctype(locale_), c, f);
  }

  int value(charT ch, int radix) const {
    const char c = re_detail::ascii_lower(re_detail::to_ascii(ch));
    const int digit = c >= 'a' && c <= 'f' ? c - 'a' + 10 : c >= '0' && c <= '9' ? c - '0' : -1;
    return digit < radix ? digit : -1;
  }

  locale_type imbue(locale_type l) {
    std::swap(locale_, l);
    return l;
  }

  locale_type getloc() const { return locale_; }

 private:
  using facets = re_detail::facets<charT>;

  locale_type locale_;
};

STDREX_END_NAMESPACE

#endif  // STDREX_REGEX_TRAITS_HPP
