// [re.alg.replace].
//
// In every form `fmt` is a C string or a string, as in the standard. As additions it may be a
// string view, or a function that takes the match_results and returns the text to insert: a C
// string, a string, a string view or a sub_match. That text is not read as a format.

#ifndef STDREX_REGEX_REPLACE_HPP
#define STDREX_REGEX_REPLACE_HPP

#include <string>

#include "../detail/replace.hpp"

STDREX_BEGIN_NAMESPACE

template <class OutputIterator, class BidirectionalIterator, class traits, class charT,
          class Replacement,
          re_detail::if_replacement<Replacement, BidirectionalIterator, charT> = 0>
OutputIterator regex_replace(
    OutputIterator out, BidirectionalIterator first, BidirectionalIterator last,
    const basic_regex<charT, traits>& e, Replacement&& fmt,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  re_detail::replace(re_detail::iterator_writer<OutputIterator>{out}, first, last, e, fmt, flags);
  return out;
}

template <class traits, class charT, class ST, class SA, class Replacement,
          re_detail::if_replacement<
              Replacement, typename std::basic_string<charT, ST, SA>::const_iterator, charT> = 0>
std::basic_string<charT, ST, SA> regex_replace(
    const std::basic_string<charT, ST, SA>& s, const basic_regex<charT, traits>& e,
    Replacement&& fmt, regex_constants::match_flag_type flags = regex_constants::match_default) {
  return re_detail::replaced<std::basic_string<charT, ST, SA>>(s.begin(), s.end(), e, fmt, flags);
}

template <class traits, class charT, class Replacement,
          re_detail::if_replacement<Replacement, const charT*, charT> = 0>
std::basic_string<charT> regex_replace(
    const charT* s, const basic_regex<charT, traits>& e, Replacement&& fmt,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  const charT* const last = s + std::char_traits<charT>::length(s);
  return re_detail::replaced<std::basic_string<charT>>(s, last, e, fmt, flags);
}

#ifdef STDREX_HAS_CPP17
/// Addition.
template <class traits, class charT, class ST, class Replacement,
          re_detail::if_replacement<Replacement, const charT*, charT> = 0>
std::basic_string<charT, ST> regex_replace(
    std::basic_string_view<charT, ST> s, const basic_regex<charT, traits>& e, Replacement&& fmt,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  const auto text = re_detail::text_of(s);
  return re_detail::replaced<std::basic_string<charT, ST>>(text.data, text.data + text.size, e, fmt,
                                                           flags);
}
#endif

STDREX_END_NAMESPACE

#endif  // STDREX_REGEX_REPLACE_HPP
