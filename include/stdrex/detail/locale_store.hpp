// The `traits_inst` of a basic_regex with our own traits, which are nothing but a locale.

#ifndef STDREX_DETAIL_LOCALE_STORE_HPP
#define STDREX_DETAIL_LOCALE_STORE_HPP

#include <cstddef>
#include <cstring>
#include <type_traits>

#include "../regex/traits.hpp"
#include "locale_cache.hpp"

STDREX_BEGIN_NAMESPACE
namespace re_detail {

/// Whether the classic locale is known to be the one that the core has built in. Elsewhere it is
/// asked like any other: on Windows, for one, it has the letters and spaces of all Unicode.
#ifdef __GLIBC__
STDREX_INLINE_CONSTEXPR bool classic_is_built_in = true;
#else
STDREX_INLINE_CONSTEXPR bool classic_is_built_in = false;
#endif

/// regex_traits that look the ctype facet up once, and not for each entry of each table.
template <class charT>
class table_traits : public regex_traits<charT> {
 public:
  explicit table_traits(const std::locale& loc) : ctype_(&std::use_facet<std::ctype<charT>>(loc)) {
    this->imbue(loc);
  }

  charT translate_nocase(charT c) const { return ctype_->tolower(c); }
  bool isctype(charT c, class_mask f) const { return re_detail::is_in_class(*ctype_, c, f); }

 private:
  const std::ctype<charT>* ctype_;
};

/// Of a facet, this is its table of virtual functions. Of a locale, it is the facets that it shares
/// with its copies.
inline bool same_first_word(const void* left, const void* right) noexcept {
  return std::memcmp(left, right, sizeof(void*)) == 0;
}

/// Whether the facet's class is the standard library's. Any other may have its code in a plugin, or
/// belong to the program, and so must not be kept for longer than the program keeps it.
template <class Byname, class Facet>
bool is_standard_facet(const Facet& facet) {
#ifdef _LIBCPP_VERSION
  // The other libraries use the classic locale's classes for named locales too.
  const std::locale sample(std::locale::classic(), new Byname("C"));
  if (same_first_word(&facet, &std::use_facet<Facet>(sample))) {
    return true;
  }
#endif
  return same_first_word(&facet, &std::use_facet<Facet>(std::locale::classic()));
}

/// Once a regex of bytes is compiled, only a Perl format asks the traits anything. With its tables
/// made, the regex can borrow the traits, and so need not point to this library.
STDREX_COLD inline void make_case_tables(const stdrex_traits* traits) {
  const char* const pattern = "[[:lower:]][[:upper:]](?i:a)";
  stdrex_options options = {};
  options.size = sizeof options;
  options.traits = traits;
  const stdrex_regex* compiled = nullptr;
  stdrex_error error;
  if (stdrex_regex_new(pattern, std::strlen(pattern), &options, &compiled, &error) != STDREX_OK) {
    throw_compile_error(error);
  }
  stdrex_regex_release(compiled);
}

template <class charT>
class locale_store {
 public:
  std::locale imbue(const std::locale& loc) { return instance_.imbue(loc); }
  std::locale getloc() const { return instance_.getloc(); }

  held_traits traits_for(text<charT> pattern, bool collates) const {
    return traits_for(pattern, collates, is_locale_free<charT>());
  }

 private:
  using ctype = std::ctype<charT>;
  using collate = std::collate<charT>;
  using adapter = trampolines<table_traits<charT>, true>;

  held_traits traits_for(text<charT>, bool, std::true_type /*locale_free*/) const { return {}; }

  held_traits traits_for(text<charT> pattern, bool collates,
                         std::false_type /*locale_free*/) const {
    const std::locale loc = getloc();
    const bool is_built_in = classic_is_built_in && sizeof loc == sizeof(void*) &&
                             same_first_word(&loc, &std::locale::classic());
    return is_built_in ? held_traits() : traits_of(loc, pattern, collates);
  }

  static bool has_equivalence(text<charT> pattern) noexcept {
    for (std::size_t i = 1; i < pattern.size; ++i) {
      if (pattern.data[i] == '=' && pattern.data[i - 1] == '[') {
        return true;
      }
    }
    return false;
  }

  /// Most patterns need no order, and then it does not matter whose the collate facet is.
  STDREX_COLD static held_traits traits_of(const std::locale& loc, text<charT> pattern,
                                           bool collates) {
    const bool needs_order = collates || has_equivalence(pattern);
    const std::locale& classic = std::locale::classic();
    const ctype& classes = std::use_facet<ctype>(loc);
    const collate& order = std::use_facet<collate>(needs_order ? loc : classic);
    locale_cache& cache = locale_cache::of_this_library();
    held_traits traits{};
    if (cache.find({&classes, &order}, traits)) {
      return traits;
    }
    const bool is_shared = re_detail::is_standard_facet<std::ctype_byname<charT>>(classes) &&
                           re_detail::is_standard_facet<std::collate_byname<charT>>(order);
    if (!classic_is_built_in || &classes != &std::use_facet<ctype>(classic) ||
        &order != &std::use_facet<collate>(classic)) {
      const bool lends = is_shared && sizeof(charT) == 1;
      adapter::hold(traits, is_shared ? with(with(classic, classes), order) : loc, lends);
      if (lends) {
        make_case_tables(traits.core.handle.get());
      }
    }
    if (is_shared) {
      cache.add({&classes, &order}, traits);
    }
    return traits;
  }

  template <class Facet>
  static std::locale with(const std::locale& loc, const Facet& facet) {
    return std::locale(loc, const_cast<Facet*>(&facet));
  }

  regex_traits<charT> instance_;
};

}  // namespace re_detail
STDREX_END_NAMESPACE

#endif  // STDREX_DETAIL_LOCALE_STORE_HPP
