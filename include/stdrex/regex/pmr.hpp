// [re.syn]: the results of namespace pmr.

#ifndef STDREX_REGEX_PMR_HPP
#define STDREX_REGEX_PMR_HPP

#include <string>
#include <vector>  // It declares the allocator.

#include "algorithms.hpp"

#ifdef STDREX_HAS_CPP17
#if __has_include(<memory_resource>)
#define STDREX_HAS_PMR
#endif
#endif

#ifdef STDREX_HAS_PMR
STDREX_BEGIN_NAMESPACE

namespace re_detail {

template <class charT>
using plain_iterator = typename std::basic_string<charT>::const_iterator;

// Only libstdc++ gives pmr::string iterators of its own. They are spelled out because the string
// cannot be instantiated without <memory_resource>.
#if defined(__GLIBCXX__) && _GLIBCXX_USE_CXX11_ABI
template <class charT>
using pmr_iterator = __gnu_cxx::__normal_iterator<const charT*, std::pmr::basic_string<charT>>;
#else
template <class charT>
using pmr_iterator = plain_iterator<charT>;
#endif

}  // namespace re_detail

namespace pmr {

template <class BidirectionalIterator>
using match_results =
    stdrex::match_results<BidirectionalIterator,
                          std::pmr::polymorphic_allocator<sub_match<BidirectionalIterator>>>;

using cmatch = match_results<const char*>;
using wcmatch = match_results<const wchar_t*>;
using smatch = match_results<re_detail::pmr_iterator<char>>;
using wsmatch = match_results<re_detail::pmr_iterator<wchar_t>>;

}  // namespace pmr

// Additions: `pmr::smatch` takes a std::string, as it does on the other standard libraries.
#if defined(__GLIBCXX__) && _GLIBCXX_USE_CXX11_ABI

template <class charT, class traits, class Allocator>
bool regex_search(re_detail::plain_iterator<charT> first, re_detail::plain_iterator<charT> last,
                  match_results<re_detail::pmr_iterator<charT>, Allocator>& m,
                  const re_public::any_regex<charT, traits>& e,
                  regex_constants::match_flag_type flags = regex_constants::match_default) {
  using iterator = re_detail::pmr_iterator<charT>;
  return stdrex::regex_search(iterator(first.base()), iterator(last.base()), m,
                              re_detail::regex_of(e), flags);
}

template <class charT, class traits, class Allocator>
bool regex_search(re_detail::a_lasting_string<charT> s,
                  match_results<re_detail::pmr_iterator<charT>, Allocator>& m,
                  const re_public::any_regex<charT, traits>& e,
                  regex_constants::match_flag_type flags = regex_constants::match_default) {
  return stdrex::regex_search(s.value.begin(), s.value.end(), m, e, flags);
}

template <class charT, class traits, class Allocator>
bool regex_match(re_detail::plain_iterator<charT> first, re_detail::plain_iterator<charT> last,
                 match_results<re_detail::pmr_iterator<charT>, Allocator>& m,
                 const re_public::any_regex<charT, traits>& e,
                 regex_constants::match_flag_type flags = regex_constants::match_default) {
  using iterator = re_detail::pmr_iterator<charT>;
  return stdrex::regex_match(iterator(first.base()), iterator(last.base()), m,
                             re_detail::regex_of(e), flags);
}

template <class charT, class traits, class Allocator>
bool regex_match(re_detail::a_lasting_string<charT> s,
                 match_results<re_detail::pmr_iterator<charT>, Allocator>& m,
                 const re_public::any_regex<charT, traits>& e,
                 regex_constants::match_flag_type flags = regex_constants::match_default) {
  return stdrex::regex_match(s.value.begin(), s.value.end(), m, e, flags);
}

#endif

STDREX_END_NAMESPACE
#endif

#endif  // STDREX_REGEX_PMR_HPP
