// [re.submatch]: the characters that one group matched.

#ifndef STDREX_REGEX_SUB_MATCH_HPP
#define STDREX_REGEX_SUB_MATCH_HPP

#include <cstddef>
#include <iosfwd>
#include <iterator>
#include <string>
#include <type_traits>
#include <utility>

#include "../detail/text.hpp"

#ifdef STDREX_HAS_THREE_WAY_COMPARISON
#include <compare>
#endif

STDREX_BEGIN_NAMESPACE

template <class BidirectionalIterator>
class sub_match;

namespace re_detail {

/// `basic_string::compare` for two ranges, without the strings.
template <class Left, class Right>
int compare_ranges(Left left, Left left_end, Right right, Right right_end) {
  using traits = std::char_traits<value_of<Left>>;
  for (; left != left_end && right != right_end; ++left, void(++right)) {
    if (!traits::eq(*left, *right)) {
      return traits::lt(*left, *right) ? -1 : 1;
    }
  }
  return left != left_end ? 1 : right != right_end ? -1 : 0;
}

template <class Iterator>
int compare_text(const sub_match<Iterator>& sub, text<value_of<Iterator>> other) {
  return sub.matched
             ? re_detail::compare_ranges(sub.first, sub.second, other.data, other.data + other.size)
             : -static_cast<int>(other.size != 0);
}

template <class Iterator>
void set_sub_match(sub_match<Iterator>& sub, Iterator first, Iterator last, bool matched) {
  sub.first = first;
  sub.second = last;
  sub.matched = matched;
}

/// Admits strings and, as an addition, string views.
template <class Text, class Iterator>
using if_string = enable_if<std::is_class<Text>::value && is_text<Text, value_of<Iterator>>::value>;

namespace swap_lookup {
using std::swap;
template <class T>
struct is_nothrow {
  static constexpr bool value = noexcept(swap(std::declval<T&>(), std::declval<T&>()));
};
}  // namespace swap_lookup

}  // namespace re_detail

template <class BidirectionalIterator>
class sub_match : public std::pair<BidirectionalIterator, BidirectionalIterator> {
  using base = std::pair<BidirectionalIterator, BidirectionalIterator>;

 public:
  using value_type = typename std::iterator_traits<BidirectionalIterator>::value_type;
  using difference_type = typename std::iterator_traits<BidirectionalIterator>::difference_type;
  using iterator = BidirectionalIterator;
  using string_type = std::basic_string<value_type>;

  bool matched;

  constexpr sub_match() : base(), matched() {}

  difference_type length() const { return matched ? std::distance(this->first, this->second) : 0; }
  operator string_type() const { return str(); }
  string_type str() const {
    return matched ? string_type(this->first, this->second) : string_type();
  }

#ifdef STDREX_HAS_CPP17
  /// Addition: the characters where they lie. The iterator must be contiguous.
  template <class Iterator = iterator,
            re_detail::enable_if<re_detail::is_contiguous<Iterator>::value> = 0>
  std::basic_string_view<value_type> view() const {
    if (!matched) {
      return {};
    }
    const auto range = re_detail::text_between(this->first, this->second);
    return {range.data, range.size};
  }
#endif

  int compare(const sub_match& s) const {
    if (matched && s.matched) {
      return re_detail::compare_ranges(this->first, this->second, s.first, s.second);
    }
    return static_cast<int>(matched && this->first != this->second) -
           static_cast<int>(s.matched && s.first != s.second);
  }
  int compare(const string_type& s) const {
    return re_detail::compare_text(*this, re_detail::text_of(s));
  }
  int compare(const value_type* s) const {
    return re_detail::compare_text(*this, re_detail::text_of(s));
  }

  void swap(sub_match& s) noexcept(re_detail::swap_lookup::is_nothrow<iterator>::value) {
    base::swap(s);
    std::swap(matched, s.matched);
  }
};

// [re.submatch.op]
// `sub op x` for every kind of `x`. The result of `op` is converted to the type that follows it.
#define STDREX_COMPARISON(op, ...)                                                                \
  template <class BiIter>                                                                         \
  __VA_ARGS__ operator op(const sub_match<BiIter>& lhs, const sub_match<BiIter>& rhs) {           \
    return lhs.compare(rhs) op 0;                                                                 \
  }                                                                                               \
  template <class BiIter, class Text, re_detail::if_string<Text, BiIter> = 0>                     \
  __VA_ARGS__ operator op(const sub_match<BiIter>& lhs, const Text& rhs) {                        \
    return re_detail::compare_text(lhs, re_detail::text_of(rhs)) op 0;                            \
  }                                                                                               \
  template <class BiIter>                                                                         \
  __VA_ARGS__ operator op(const sub_match<BiIter>& lhs, const re_detail::value_of<BiIter>* rhs) { \
    return lhs.compare(rhs) op 0;                                                                 \
  }                                                                                               \
  template <class BiIter>                                                                         \
  __VA_ARGS__ operator op(const sub_match<BiIter>& lhs, const re_detail::value_of<BiIter>& rhs) { \
    return re_detail::compare_text(lhs, {std::addressof(rhs), 1}) op 0;                           \
  }

#ifdef STDREX_HAS_THREE_WAY_COMPARISON

STDREX_COMPARISON(==, bool)
STDREX_COMPARISON(<=>, std::compare_three_way_result_t<typename sub_match<BiIter>::string_type>)

#else

// Before C++20, `x op sub` must be spelled out too. It is `sub mirrored x`.
#define STDREX_BOTH_WAYS(op, mirrored)                                                     \
  template <class BiIter, class Text, re_detail::if_string<Text, BiIter> = 0>              \
  bool operator op(const Text& lhs, const sub_match<BiIter>& rhs) {                        \
    return rhs mirrored lhs;                                                               \
  }                                                                                        \
  template <class BiIter>                                                                  \
  bool operator op(const re_detail::value_of<BiIter>* lhs, const sub_match<BiIter>& rhs) { \
    return rhs mirrored lhs;                                                               \
  }                                                                                        \
  template <class BiIter>                                                                  \
  bool operator op(const re_detail::value_of<BiIter>& lhs, const sub_match<BiIter>& rhs) { \
    return rhs mirrored lhs;                                                               \
  }                                                                                        \
  STDREX_COMPARISON(op, bool)

STDREX_BOTH_WAYS(==, ==)
STDREX_BOTH_WAYS(!=, !=)
STDREX_BOTH_WAYS(<, >)
STDREX_BOTH_WAYS(>, <)
STDREX_BOTH_WAYS(<=, >=)
STDREX_BOTH_WAYS(>=, <=)
#undef STDREX_BOTH_WAYS

#endif
#undef STDREX_COMPARISON

template <class charT, class ST, class BiIter>
std::basic_ostream<charT, ST>& operator<<(std::basic_ostream<charT, ST>& os,
                                          const sub_match<BiIter>& m) {
  return os << m.str();
}

using csub_match = sub_match<const char*>;
using wcsub_match = sub_match<const wchar_t*>;
using ssub_match = sub_match<std::string::const_iterator>;
using wssub_match = sub_match<std::wstring::const_iterator>;

STDREX_END_NAMESPACE

#endif  // STDREX_REGEX_SUB_MATCH_HPP
