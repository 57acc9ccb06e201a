// Addition: the searches of a set. Each gives the answer of a loop over the members.

#ifndef STDREX_REGEX_SET_ALGORITHMS_HPP
#define STDREX_REGEX_SET_ALGORITHMS_HPP

#include <cstddef>
#include <string>

#include "algorithms.hpp"
#include "set.hpp"

STDREX_BEGIN_NAMESPACE

// Which members match, or only whether any does.

template <class BidirectionalIterator, class Allocator, class charT, class traits>
bool regex_search(BidirectionalIterator first, BidirectionalIterator last,
                  basic_set_results<Allocator>& which, const basic_regex_set<charT, traits>& set,
                  regex_constants::match_flag_type flags = regex_constants::match_default) {
  re_detail::scanner<BidirectionalIterator, charT> scan(first, last, flags);
  return re_detail::access::program_of(set).find_all(scan, re_detail::access::state_of(which));
}

template <class Allocator, class charT, class traits>
bool regex_search(re_detail::any_text<charT> s, basic_set_results<Allocator>& which,
                  const basic_regex_set<charT, traits>& set,
                  regex_constants::match_flag_type flags = regex_constants::match_default) {
  return stdrex::regex_search(s.first, s.last, which, set, flags);
}

template <class BidirectionalIterator, class charT, class traits>
bool regex_search(BidirectionalIterator first, BidirectionalIterator last,
                  const basic_regex_set<charT, traits>& set,
                  regex_constants::match_flag_type flags = regex_constants::match_default) {
  re_detail::scanner<BidirectionalIterator, charT> scan(first, last, flags);
  return re_detail::access::program_of(set).test(scan);
}

template <class charT, class traits>
bool regex_search(re_detail::any_text<charT> s, const basic_regex_set<charT, traits>& set,
                  regex_constants::match_flag_type flags = regex_constants::match_default) {
  return stdrex::regex_search(s.first, s.last, set, flags);
}

// The same for all of the text.

template <class BidirectionalIterator, class Allocator, class charT, class traits>
bool regex_match(BidirectionalIterator first, BidirectionalIterator last,
                 basic_set_results<Allocator>& which, const basic_regex_set<charT, traits>& set,
                 regex_constants::match_flag_type flags = regex_constants::match_default) {
  return stdrex::regex_search(first, last, which, set, flags | re_detail::match_whole);
}

template <class Allocator, class charT, class traits>
bool regex_match(re_detail::any_text<charT> s, basic_set_results<Allocator>& which,
                 const basic_regex_set<charT, traits>& set,
                 regex_constants::match_flag_type flags = regex_constants::match_default) {
  return stdrex::regex_match(s.first, s.last, which, set, flags);
}

template <class BidirectionalIterator, class charT, class traits>
bool regex_match(BidirectionalIterator first, BidirectionalIterator last,
                 const basic_regex_set<charT, traits>& set,
                 regex_constants::match_flag_type flags = regex_constants::match_default) {
  return stdrex::regex_search(first, last, set, flags | re_detail::match_whole);
}

template <class charT, class traits>
bool regex_match(re_detail::any_text<charT> s, const basic_regex_set<charT, traits>& set,
                 regex_constants::match_flag_type flags = regex_constants::match_default) {
  return stdrex::regex_match(s.first, s.last, set, flags);
}

// The lowest index that matches, with its groups, or `npos`.

template <class BidirectionalIterator, class Allocator, class charT, class traits>
std::size_t regex_search_first(
    BidirectionalIterator first, BidirectionalIterator last,
    match_results<BidirectionalIterator, Allocator>& m, const basic_regex_set<charT, traits>& set,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  re_detail::scanner<BidirectionalIterator, charT> scan(first, last, flags);
  return re_detail::access::program_of(set).find_one(stdrex_set_search_first, scan,
                                                     re_detail::access::state_of(m));
}

template <class Allocator, class charT, class traits>
std::size_t regex_search_first(
    re_detail::a_pointer_or_view<charT> s, match_results<const charT*, Allocator>& m,
    const basic_regex_set<charT, traits>& set,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  return stdrex::regex_search_first(s.first, s.last, m, set, flags);
}

template <class ST, class SA, class Allocator, class charT, class traits>
std::size_t regex_search_first(
    const std::basic_string<charT, ST, SA>& s,
    re_detail::string_results<charT, ST, SA, Allocator>& m,
    const basic_regex_set<charT, traits>& set,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  return stdrex::regex_search_first(s.begin(), s.end(), m, set, flags);
}

template <class ST, class SA, class Allocator, class charT, class traits>
std::size_t regex_search_first(
    const std::basic_string<charT, ST, SA>&&, re_detail::string_results<charT, ST, SA, Allocator>&,
    const basic_regex_set<charT, traits>&,
    regex_constants::match_flag_type = regex_constants::match_default) = delete;

// The same for all of the text.

template <class BidirectionalIterator, class Allocator, class charT, class traits>
std::size_t regex_match_first(
    BidirectionalIterator first, BidirectionalIterator last,
    match_results<BidirectionalIterator, Allocator>& m, const basic_regex_set<charT, traits>& set,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  return stdrex::regex_search_first(first, last, m, set, flags | re_detail::match_whole);
}

template <class Allocator, class charT, class traits>
std::size_t regex_match_first(
    re_detail::a_pointer_or_view<charT> s, match_results<const charT*, Allocator>& m,
    const basic_regex_set<charT, traits>& set,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  return stdrex::regex_match_first(s.first, s.last, m, set, flags);
}

template <class ST, class SA, class Allocator, class charT, class traits>
std::size_t regex_match_first(
    const std::basic_string<charT, ST, SA>& s,
    re_detail::string_results<charT, ST, SA, Allocator>& m,
    const basic_regex_set<charT, traits>& set,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  return stdrex::regex_match_first(s.begin(), s.end(), m, set, flags);
}

template <class ST, class SA, class Allocator, class charT, class traits>
std::size_t regex_match_first(
    const std::basic_string<charT, ST, SA>&&, re_detail::string_results<charT, ST, SA, Allocator>&,
    const basic_regex_set<charT, traits>&,
    regex_constants::match_flag_type = regex_constants::match_default) = delete;

// The member whose match starts first; of several, the lowest index.

template <class BidirectionalIterator, class Allocator, class charT, class traits>
std::size_t regex_search_leftmost(
    BidirectionalIterator first, BidirectionalIterator last,
    match_results<BidirectionalIterator, Allocator>& m, const basic_regex_set<charT, traits>& set,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  re_detail::scanner<BidirectionalIterator, charT> scan(first, last, flags);
  return re_detail::access::program_of(set).find_one(stdrex_set_search_leftmost, scan,
                                                     re_detail::access::state_of(m));
}

template <class Allocator, class charT, class traits>
std::size_t regex_search_leftmost(
    re_detail::a_pointer_or_view<charT> s, match_results<const charT*, Allocator>& m,
    const basic_regex_set<charT, traits>& set,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  return stdrex::regex_search_leftmost(s.first, s.last, m, set, flags);
}

template <class ST, class SA, class Allocator, class charT, class traits>
std::size_t regex_search_leftmost(
    const std::basic_string<charT, ST, SA>& s,
    re_detail::string_results<charT, ST, SA, Allocator>& m,
    const basic_regex_set<charT, traits>& set,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  return stdrex::regex_search_leftmost(s.begin(), s.end(), m, set, flags);
}

template <class ST, class SA, class Allocator, class charT, class traits>
std::size_t regex_search_leftmost(
    const std::basic_string<charT, ST, SA>&&, re_detail::string_results<charT, ST, SA, Allocator>&,
    const basic_regex_set<charT, traits>&,
    regex_constants::match_flag_type = regex_constants::match_default) = delete;

STDREX_END_NAMESPACE

#endif  // STDREX_REGEX_SET_ALGORITHMS_HPP
