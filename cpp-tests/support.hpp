// Results as short strings, so that a test states all of one in a line.

#ifndef STDREX_TESTS_SUPPORT_HPP
#define STDREX_TESTS_SUPPORT_HPP

#include <doctest/doctest.h>

#include <locale>
#include <ostream>
#include <stdrex/regex.hpp>
#include <string>

namespace rc = stdrex::regex_constants;

/// MinGW's standard library has no locale but the classic one.
#ifdef __MINGW32__
constexpr bool has_named_locales = false;
#else
constexpr bool has_named_locales = true;
#endif

/// A locale that knows the letters outside ASCII, as the classic one does on Windows.
inline std::locale english() { return std::locale(has_named_locales ? "en_US.UTF-8" : "C"); }

/// Each byte becomes one character, so "\xE9" is é in every type.
template <class C>
std::basic_string<C> widen(const std::string& text) {
  std::basic_string<C> wide;
  for (const char byte : text) {
    wide += static_cast<C>(static_cast<unsigned char>(byte));
  }
  return wide;
}

/// "1-3 2-3 -": the offsets of each group, or a dash for one that is unmatched.
template <class Results>
std::string spans(const Results& m) {
  std::string out;
  for (std::size_t i = 0; i < m.size(); ++i) {
    out += i == 0 ? "" : " ";
    out += m[i].matched
               ? std::to_string(m.position(i)) + "-" + std::to_string(m.position(i) + m.length(i))
               : "-";
  }
  return out;
}

/// The `spans` of a search; empty if there is no match.
template <class C, class Traits>
std::string found(const std::basic_string<C>& text, const stdrex::basic_regex<C, Traits>& re,
                  rc::match_flag_type flags = rc::match_default) {
  stdrex::match_results<typename std::basic_string<C>::const_iterator> m;
  const bool with_results = stdrex::regex_search(text, m, re, flags);
  CHECK(with_results == stdrex::regex_search(text, re, flags));
  return spans(m);
}

template <class C, class Traits>
std::string found(const C* text, const stdrex::basic_regex<C, Traits>& re,
                  rc::match_flag_type flags = rc::match_default) {
  return found(std::basic_string<C>(text), re, flags);
}

/// "[0-1][2-3]": the `spans` of each match.
template <class Iterator>
std::string all_spans(Iterator match) {
  std::string out;
  for (; match != Iterator(); ++match) {
    out += "[" + spans(*match) + "]";
  }
  return out;
}

/// The code of the regex_error that `action` throws, or zero.
template <class Action>
rc::error_type error_from(const Action& action) {
  try {
    action();
  } catch (const stdrex::regex_error& error) {
    return error.code();
  }
  return {};
}

#endif  // STDREX_TESTS_SUPPORT_HPP
