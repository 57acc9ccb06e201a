// Addition: the matches of a regex_iterator as a range, for range-`for`.

#ifndef STDREX_REGEX_MATCH_RANGE_HPP
#define STDREX_REGEX_MATCH_RANGE_HPP

#include <string>

#include "iterator.hpp"

STDREX_BEGIN_NAMESPACE

/// It refers to the text and the regex, and searches anew each time `begin` is called.
template <class BidirectionalIterator,
          class charT = typename std::iterator_traits<BidirectionalIterator>::value_type,
          class traits = regex_traits<charT>>
class match_range {
 public:
  using iterator = regex_iterator<BidirectionalIterator, charT, traits>;
  using const_iterator = iterator;
  using regex_type = typename iterator::regex_type;

  match_range(BidirectionalIterator first, BidirectionalIterator last, const regex_type& re,
              regex_constants::match_flag_type flags = regex_constants::match_default)
      : first_(first), last_(last), regex_(std::addressof(re)), flags_(flags) {}
  match_range(BidirectionalIterator, BidirectionalIterator, const regex_type&&,
              regex_constants::match_flag_type = regex_constants::match_default) = delete;

  iterator begin() const { return iterator(first_, last_, *regex_, flags_); }
  iterator end() const { return iterator(); }

 private:
  BidirectionalIterator first_;
  BidirectionalIterator last_;
  const regex_type* regex_;
  regex_constants::match_flag_type flags_;
};

template <class charT, class traits>
match_range<const charT*, charT, traits> regex_matches(
    re_detail::a_pointer_or_view<charT> s, const re_public::any_regex<charT, traits>& e,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  return {s.first, s.last, re_detail::regex_of(e), flags};
}

template <class charT, class traits>
match_range<typename std::basic_string<charT>::const_iterator, charT, traits> regex_matches(
    re_detail::a_lasting_string<charT> s, const re_public::any_regex<charT, traits>& e,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  return {s.value.begin(), s.value.end(), re_detail::regex_of(e), flags};
}

template <class ST, class SA, class charT, class traits,
          re_detail::if_other_string<charT, ST, SA> = 0>
match_range<typename std::basic_string<charT, ST, SA>::const_iterator, charT, traits> regex_matches(
    const std::basic_string<charT, ST, SA>& s, const re_public::any_regex<charT, traits>& e,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  return {s.begin(), s.end(), re_detail::regex_of(e), flags};
}

// A temporary string or regex would be gone before the loop began.
template <class ST, class SA, class charT, class traits,
          re_detail::if_other_string<charT, ST, SA> = 0>
void regex_matches(const std::basic_string<charT, ST, SA>&&,
                   const re_public::any_regex<charT, traits>&,
                   regex_constants::match_flag_type = regex_constants::match_default) = delete;

template <class charT, class traits>
void regex_matches(re_detail::any_text<charT>, const re_public::any_regex<charT, traits>&&,
                   regex_constants::match_flag_type = regex_constants::match_default) = delete;

STDREX_END_NAMESPACE

#endif  // STDREX_REGEX_MATCH_RANGE_HPP
