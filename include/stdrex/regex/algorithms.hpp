// [re.alg.search] and [re.alg.match]. A match is a search that must take the whole range.

#ifndef STDREX_REGEX_ALGORITHMS_HPP
#define STDREX_REGEX_ALGORITHMS_HPP

#include <string>

#include "basic_regex.hpp"
#include "match_results.hpp"

STDREX_BEGIN_NAMESPACE

namespace re_detail {

template <class charT, class ST, class SA, class Allocator>
using string_results =
    match_results<typename std::basic_string<charT, ST, SA>::const_iterator, Allocator>;

}  // namespace re_detail

// [re.alg.search]

template <class BidirectionalIterator, class Allocator, class charT, class traits>
inline bool regex_search(BidirectionalIterator first, BidirectionalIterator last,
                         match_results<BidirectionalIterator, Allocator>& m,
                         const basic_regex<charT, traits>& e,
                         regex_constants::match_flag_type flags = regex_constants::match_default) {
  re_detail::scanner<BidirectionalIterator, charT> scan(first, last, flags);
  return re_detail::access::state_of(m).find_first(scan, re_detail::access::program_of(e));
}

template <class BidirectionalIterator, class charT, class traits>
inline bool regex_search(BidirectionalIterator first, BidirectionalIterator last,
                         const basic_regex<charT, traits>& e,
                         regex_constants::match_flag_type flags = regex_constants::match_default) {
  re_detail::scanner<BidirectionalIterator, charT> scan(first, last, flags);
  return scan.test(re_detail::access::program_of(e));
}

template <class charT, class Allocator, class traits>
bool regex_search(const charT* str, match_results<const charT*, Allocator>& m,
                  const basic_regex<charT, traits>& e,
                  regex_constants::match_flag_type flags = regex_constants::match_default) {
  return stdrex::regex_search(str, str + std::char_traits<charT>::length(str), m, e, flags);
}

template <class charT, class traits>
bool regex_search(const charT* str, const basic_regex<charT, traits>& e,
                  regex_constants::match_flag_type flags = regex_constants::match_default) {
  return stdrex::regex_search(str, str + std::char_traits<charT>::length(str), e, flags);
}

template <class ST, class SA, class Allocator, class charT, class traits>
bool regex_search(const std::basic_string<charT, ST, SA>& s,
                  re_detail::string_results<charT, ST, SA, Allocator>& m,
                  const basic_regex<charT, traits>& e,
                  regex_constants::match_flag_type flags = regex_constants::match_default) {
  return stdrex::regex_search(s.begin(), s.end(), m, e, flags);
}

template <class ST, class SA, class Allocator, class charT, class traits>
bool regex_search(const std::basic_string<charT, ST, SA>&&,
                  re_detail::string_results<charT, ST, SA, Allocator>&,
                  const basic_regex<charT, traits>&,
                  regex_constants::match_flag_type = regex_constants::match_default) = delete;

template <class ST, class SA, class charT, class traits>
bool regex_search(const std::basic_string<charT, ST, SA>& s, const basic_regex<charT, traits>& e,
                  regex_constants::match_flag_type flags = regex_constants::match_default) {
  return stdrex::regex_search(s.data(), s.data() + s.size(), e, flags);
}

#ifdef STDREX_HAS_CPP17
/// Additions. Only a view will do, so results never point into a temporary string.
template <class Allocator, class charT, class traits>
bool regex_search(re_detail::a_view<charT> s, match_results<const charT*, Allocator>& m,
                  const re_public::any_regex<charT, traits>& e,
                  regex_constants::match_flag_type flags = regex_constants::match_default) {
  return stdrex::regex_search(s.first, s.last, m, re_detail::regex_of(e), flags);
}

template <class charT, class traits>
bool regex_search(re_detail::a_view<charT> s, const re_public::any_regex<charT, traits>& e,
                  regex_constants::match_flag_type flags = regex_constants::match_default) {
  return stdrex::regex_search(s.first, s.last, re_detail::regex_of(e), flags);
}
#endif

// [re.alg.match]

template <class BidirectionalIterator, class Allocator, class charT, class traits>
inline bool regex_match(BidirectionalIterator first, BidirectionalIterator last,
                        match_results<BidirectionalIterator, Allocator>& m,
                        const basic_regex<charT, traits>& e,
                        regex_constants::match_flag_type flags = regex_constants::match_default) {
  return stdrex::regex_search(first, last, m, e, flags | re_detail::match_whole);
}

template <class BidirectionalIterator, class charT, class traits>
inline bool regex_match(BidirectionalIterator first, BidirectionalIterator last,
                        const basic_regex<charT, traits>& e,
                        regex_constants::match_flag_type flags = regex_constants::match_default) {
  return stdrex::regex_search(first, last, e, flags | re_detail::match_whole);
}

template <class charT, class Allocator, class traits>
bool regex_match(const charT* str, match_results<const charT*, Allocator>& m,
                 const basic_regex<charT, traits>& e,
                 regex_constants::match_flag_type flags = regex_constants::match_default) {
  return stdrex::regex_match(str, str + std::char_traits<charT>::length(str), m, e, flags);
}

template <class charT, class traits>
bool regex_match(const charT* str, const basic_regex<charT, traits>& e,
                 regex_constants::match_flag_type flags = regex_constants::match_default) {
  return stdrex::regex_match(str, str + std::char_traits<charT>::length(str), e, flags);
}

template <class ST, class SA, class Allocator, class charT, class traits>
bool regex_match(const std::basic_string<charT, ST, SA>& s,
                 re_detail::string_results<charT, ST, SA, Allocator>& m,
                 const basic_regex<charT, traits>& e,
                 regex_constants::match_flag_type flags = regex_constants::match_default) {
  return stdrex::regex_match(s.begin(), s.end(), m, e, flags);
}

template <class ST, class SA, class Allocator, class charT, class traits>
bool regex_match(const std::basic_string<charT, ST, SA>&&,
                 re_detail::string_results<charT, ST, SA, Allocator>&,
                 const basic_regex<charT, traits>&,
                 regex_constants::match_flag_type = regex_constants::match_default) = delete;

template <class ST, class SA, class charT, class traits>
bool regex_match(const std::basic_string<charT, ST, SA>& s, const basic_regex<charT, traits>& e,
                 regex_constants::match_flag_type flags = regex_constants::match_default) {
  return stdrex::regex_match(s.data(), s.data() + s.size(), e, flags);
}

#ifdef STDREX_HAS_CPP17
/// Additions. Only a view will do, so results never point into a temporary string.
template <class Allocator, class charT, class traits>
bool regex_match(re_detail::a_view<charT> s, match_results<const charT*, Allocator>& m,
                 const re_public::any_regex<charT, traits>& e,
                 regex_constants::match_flag_type flags = regex_constants::match_default) {
  return stdrex::regex_match(s.first, s.last, m, re_detail::regex_of(e), flags);
}

template <class charT, class traits>
bool regex_match(re_detail::a_view<charT> s, const re_public::any_regex<charT, traits>& e,
                 regex_constants::match_flag_type flags = regex_constants::match_default) {
  return stdrex::regex_match(s.first, s.last, re_detail::regex_of(e), flags);
}
#endif

STDREX_END_NAMESPACE

#endif  // STDREX_REGEX_ALGORITHMS_HPP
