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
    const charT* str, const basic_regex<charT, traits>& e,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  return {str, str + std::char_traits<charT>::length(str), e, flags};
}

template <class ST, class SA, class charT, class traits>
match_range<typename std::basic_string<charT, ST, SA>::const_iterator, charT, traits> regex_matches(
    const std::basic_string<charT, ST, SA>& s, const basic_regex<charT, traits>& e,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  return {s.begin(), s.end(), e, flags};
}

#ifdef STDREX_HAS_CPP17
template <class ST, class charT, class traits>
match_range<const charT*, charT, traits> regex_matches(
    std::basic_string_view<charT, ST> s, const basic_regex<charT, traits>& e,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  return {s.data(), s.data() + s.size(), e, flags};
}
#endif

// A temporary string or regex would be gone before the loop began.
template <class ST, class SA, class charT, class traits>
void regex_matches(const std::basic_string<charT, ST, SA>&&, const basic_regex<charT, traits>&,
                   regex_constants::match_flag_type = regex_constants::match_default) = delete;

template <class Text, class charT, class traits>
void regex_matches(const Text&, const basic_regex<charT, traits>&&,
                   regex_constants::match_flag_type = regex_constants::match_default) = delete;

STDREX_END_NAMESPACE

#endif  // STDREX_REGEX_MATCH_RANGE_HPP
