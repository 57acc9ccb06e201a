// JavaScript's matchAll, replace and split. They differ from C++'s algorithms after an empty match,
// in `` $` `` and `$0`, and in the groups that split keeps. Needs C++17.

#ifndef STDREX_ECMA_HPP
#define STDREX_ECMA_HPP

#include "regex.hpp"

#ifndef STDREX_HAS_CPP17
#error "<stdrex/ecma.hpp> needs C++17 or later"
#endif

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

STDREX_BEGIN_NAMESPACE

namespace re_detail {

// Strings and literals convert to it.
template <class charT>
using view_of = not_deduced<std::basic_string_view<charT>>;

}  // namespace re_detail

namespace ecma {

/// `text.matchAll(re)`: a range of `match_results<const charT*>`.
template <class charT, class traits>
match_range<const charT*, charT, traits> match_all(re_detail::view_of<charT> text,
                                                   const basic_regex<charT, traits>& re) {
  return stdrex::regex_matches(text, re, re_detail::as_javascript);
}

/// `text.replace(re, format)` under the flag `g`, or without it under `format_first_only`.
/// `format` may be a callback, as in `regex_replace`.
template <class charT, class traits, class Replacement,
          re_detail::if_replacement<typename std::remove_reference<Replacement>::type, charT> = 0>
std::basic_string<charT> replace(
    re_detail::view_of<charT> text, const basic_regex<charT, traits>& re, Replacement&& format,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  const auto javascript = (flags & ~regex_constants::format_sed) | re_detail::as_javascript;
  return stdrex::regex_replace(text, re, format, javascript);
}

/// `text.split(re, limit)`. An item is unmatched where JavaScript has `undefined`.
template <class charT, class traits>
std::vector<sub_match<const charT*>> split(re_detail::view_of<charT> text,
                                           const basic_regex<charT, traits>& re,
                                           std::size_t limit = STDREX_NO_LIMIT) {
  std::vector<sub_match<const charT*>> items;
  auto add = [&](stdrex_span span) {
    const bool matched = span.end != STDREX_UNSET;
    re_detail::set_sub_match(items.emplace_back(),
                             text.data() + (matched ? span.start : text.size()),
                             text.data() + (matched ? span.end : text.size()), matched);
  };
  const re_detail::program& program = re_detail::access::program_of(re);
  if (!program.empty()) {
    program.checked(stdrex_regex_split(program.handle().get(), text.data(), text.size(),
                                       STDREX_JAVASCRIPT, limit,
                                       re_detail::call_function<decltype(add), stdrex_span>, &add));
  } else if (limit != 0) {
    add({0, text.size()});
  }
  return items;
}

// These results would outlive a temporary string or regex.
template <class charT, class ST, class SA, class traits>
void match_all(const std::basic_string<charT, ST, SA>&&,
               const basic_regex<charT, traits>&) = delete;

template <class charT, class traits>
void match_all(re_detail::view_of<charT>, const basic_regex<charT, traits>&&) = delete;

template <class charT, class ST, class SA, class traits>
void split(const std::basic_string<charT, ST, SA>&&, const basic_regex<charT, traits>&,
           std::size_t = STDREX_NO_LIMIT) = delete;

}  // namespace ecma

STDREX_END_NAMESPACE

#endif  // STDREX_ECMA_HPP
