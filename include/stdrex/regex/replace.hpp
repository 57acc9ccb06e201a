// [re.alg.replace].

#ifndef STDREX_REGEX_REPLACE_HPP
#define STDREX_REGEX_REPLACE_HPP

#include <string>

#include "../detail/replace.hpp"
#include "../detail/replacement.hpp"

STDREX_BEGIN_NAMESPACE

template <class OutputIterator, class BidirectionalIterator, class traits, class charT, class FST,
          class FSA>
OutputIterator regex_replace(
    OutputIterator out, BidirectionalIterator first, BidirectionalIterator last,
    const basic_regex<charT, traits>& e, const std::basic_string<charT, FST, FSA>& fmt,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  re_detail::replace(re_detail::iterator_writer<OutputIterator>{out}, first, last, e, fmt, flags);
  return out;
}

template <class OutputIterator, class BidirectionalIterator, class traits, class charT>
OutputIterator regex_replace(
    OutputIterator out, BidirectionalIterator first, BidirectionalIterator last,
    const basic_regex<charT, traits>& e, const charT* fmt,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  re_detail::replace(re_detail::iterator_writer<OutputIterator>{out}, first, last, e, fmt, flags);
  return out;
}

template <class traits, class charT, class ST, class SA, class FST, class FSA>
std::basic_string<charT, ST, SA> regex_replace(
    const std::basic_string<charT, ST, SA>& s, const basic_regex<charT, traits>& e,
    const std::basic_string<charT, FST, FSA>& fmt,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  return re_detail::replaced<std::basic_string<charT, ST, SA>>(s.data(), s.data() + s.size(), e,
                                                               fmt, flags);
}

template <class traits, class charT, class ST, class SA>
std::basic_string<charT, ST, SA> regex_replace(
    const std::basic_string<charT, ST, SA>& s, const basic_regex<charT, traits>& e,
    const charT* fmt, regex_constants::match_flag_type flags = regex_constants::match_default) {
  return re_detail::replaced<std::basic_string<charT, ST, SA>>(s.data(), s.data() + s.size(), e,
                                                               fmt, flags);
}

template <class traits, class charT, class FST, class FSA>
std::basic_string<charT> regex_replace(
    const charT* s, const basic_regex<charT, traits>& e,
    const std::basic_string<charT, FST, FSA>& fmt,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  const charT* const last = s + std::char_traits<charT>::length(s);
  return re_detail::replaced<std::basic_string<charT>>(s, last, e, fmt, flags);
}

template <class traits, class charT>
std::basic_string<charT> regex_replace(
    const charT* s, const basic_regex<charT, traits>& e, const charT* fmt,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  const charT* const last = s + std::char_traits<charT>::length(s);
  return re_detail::replaced<std::basic_string<charT>>(s, last, e, fmt, flags);
}

// Additions. The subject may be a string view. `fmt` may be one too, or a function that takes the
// match_results and returns the text to insert: a C string, a string, a string view or a sub_match.
// That text is not read as a format.

template <class OutputIterator, class BidirectionalIterator, class traits, class charT>
OutputIterator regex_replace(
    OutputIterator out, BidirectionalIterator first, BidirectionalIterator last,
    const re_public::any_regex<charT, traits>& e,
    re_detail::a_replacement<re_detail::iterator_writer<OutputIterator>, BidirectionalIterator,
                             charT, traits>
        fmt,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  fmt.apply({out}, first, last, re_detail::regex_of(e), flags);
  return out;
}

template <class traits, class charT>
std::basic_string<charT> regex_replace(
    re_detail::a_string<charT> s, const re_public::any_regex<charT, traits>& e,
    re_detail::a_replacement_in<std::basic_string<charT>, traits> fmt,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  std::basic_string<charT> result;
  fmt.apply({result}, s.value.begin(), s.value.end(), re_detail::regex_of(e), flags);
  return result;
}

template <class traits, class charT, class ST, class SA,
          re_detail::if_other_string<charT, ST, SA> = 0>
std::basic_string<charT, ST, SA> regex_replace(
    const std::basic_string<charT, ST, SA>& s, const re_public::any_regex<charT, traits>& e,
    re_detail::a_replacement_in<std::basic_string<charT, ST, SA>, traits> fmt,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  std::basic_string<charT, ST, SA> result;
  fmt.apply({result}, s.begin(), s.end(), re_detail::regex_of(e), flags);
  return result;
}

template <class traits, class charT>
std::basic_string<charT> regex_replace(
    re_detail::a_pointer_or_view<charT> s, const re_public::any_regex<charT, traits>& e,
    re_detail::a_replacement_in<std::basic_string<charT>, traits, const charT*> fmt,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  std::basic_string<charT> result;
  fmt.apply({result}, s.first, s.last, re_detail::regex_of(e), flags);
  return result;
}

#ifdef STDREX_HAS_CPP17
template <class traits, class charT, class ST,
          re_detail::if_other_string<charT, ST, std::allocator<charT>> = 0>
std::basic_string<charT, ST> regex_replace(
    std::basic_string_view<charT, ST> s, const re_public::any_regex<charT, traits>& e,
    re_detail::a_replacement_in<std::basic_string<charT, ST>, traits, const charT*> fmt,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  std::basic_string<charT, ST> result;
  fmt.apply({result}, s.data(), s.data() + s.size(), re_detail::regex_of(e), flags);
  return result;
}
#endif

STDREX_END_NAMESPACE

#endif  // STDREX_REGEX_REPLACE_HPP
