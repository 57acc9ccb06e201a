// [re.results]: the groups of one match.

#ifndef STDREX_REGEX_MATCH_RESULTS_HPP
#define STDREX_REGEX_MATCH_RESULTS_HPP

#include <cstddef>
#include <iterator>
#include <string>
#include <utility>

#include "../detail/group_iterator.hpp"
#include "../detail/match_state.hpp"
#include "constants.hpp"
#include "sub_match.hpp"

STDREX_BEGIN_NAMESPACE

template <class BidirectionalIterator,
          class Allocator = std::allocator<sub_match<BidirectionalIterator>>>
class match_results : public re_public::member_of_std {
 public:
  using value_type = sub_match<BidirectionalIterator>;
  using const_reference = const value_type&;
  using reference = value_type&;
  using const_iterator = re_public::group_iterator<value_type>;
  using iterator = const_iterator;
  using difference_type = typename std::iterator_traits<BidirectionalIterator>::difference_type;
  using size_type = typename std::allocator_traits<Allocator>::size_type;
  using allocator_type = Allocator;
  using char_type = typename std::iterator_traits<BidirectionalIterator>::value_type;
  using string_type = std::basic_string<char_type>;

  // [re.results.const]
  match_results() : match_results(Allocator()) {}
  explicit match_results(const Allocator& a) : state_{store(a), {}} {}
  match_results(const match_results&) = default;
  match_results(const match_results& m, const Allocator& a)
      : state_{store(m.state_.groups, a), m.state_.frame} {}
  match_results(match_results&& m) noexcept : state_(std::move(m.state_)) {}
  match_results(match_results&& m, const Allocator& a)
      : state_{store(std::move(m.state_.groups), a), std::move(m.state_.frame)} {}
  match_results& operator=(const match_results&) = default;
  // NOLINTNEXTLINE(performance-noexcept-move-constructor): that depends on the allocator.
  match_results& operator=(match_results&&) = default;
  ~match_results() = default;

  // [re.results.state]
  bool ready() const noexcept { return state_.frame.ready; }

  // [re.results.size]
  size_type size() const noexcept { return static_cast<size_type>(state_.groups.size()); }
  size_type max_size() const noexcept { return static_cast<size_type>(state_.groups.max_size()); }
  STDREX_NODISCARD bool empty() const noexcept { return size() == 0; }

  // [re.results.acc]
  difference_type length(size_type sub = 0) const { return (*this)[sub].length(); }
  difference_type position(size_type sub = 0) const { return position_of((*this)[sub]); }
  string_type str(size_type sub = 0) const { return (*this)[sub].str(); }
  const_reference operator[](size_type n) const { return state_.group(n); }

  /// Additions: the same by the name of a group, given as a C string, a string or a string view.
  /// An unknown name is an unmatched group, as a number past the last group is.
  template <class Name, re_detail::if_text<Name, char_type> = 0>
  difference_type length(const Name& name) const {
    return (*this)[name].length();
  }
  template <class Name, re_detail::if_text<Name, char_type> = 0>
  difference_type position(const Name& name) const {
    return position_of((*this)[name]);
  }
  template <class Name, re_detail::if_text<Name, char_type> = 0>
  string_type str(const Name& name) const {
    return (*this)[name].str();
  }
  template <class Name, re_detail::if_text<Name, char_type> = 0>
  const_reference operator[](const Name& name) const {
    return state_.group(re_detail::text_of(name));
  }

  const_reference prefix() const { return state_.prefix(); }
  const_reference suffix() const { return state_.suffix(); }
  const_iterator begin() const noexcept { return state_.groups.data(); }
  const_iterator end() const noexcept { return state_.groups.data() + size(); }
  const_iterator cbegin() const noexcept { return begin(); }
  const_iterator cend() const noexcept { return end(); }

  // [re.results.form]
  template <class OutputIter>
  OutputIter format(
      OutputIter out, const char_type* fmt_first, const char_type* fmt_last,
      regex_constants::match_flag_type flags = regex_constants::format_default) const {
    state_.format(re_detail::iterator_writer<OutputIter>{out},
                  re_detail::text_between(fmt_first, fmt_last), flags);
    return out;
  }
  template <class OutputIter, class ST, class SA>
  OutputIter format(
      OutputIter out, const std::basic_string<char_type, ST, SA>& fmt,
      regex_constants::match_flag_type flags = regex_constants::format_default) const {
    return format(out, fmt.data(), fmt.data() + fmt.size(), flags);
  }
  template <class ST, class SA>
  std::basic_string<char_type, ST, SA> format(
      const std::basic_string<char_type, ST, SA>& fmt,
      regex_constants::match_flag_type flags = regex_constants::format_default) const {
    return formatted<std::basic_string<char_type, ST, SA>>(re_detail::text_of(fmt), flags);
  }
  string_type format(const char_type* fmt, regex_constants::match_flag_type flags =
                                               regex_constants::format_default) const {
    return formatted<string_type>(re_detail::text_of(fmt), flags);
  }
#ifdef STDREX_HAS_CPP17
  /// Addition.
  template <class ST>
  string_type format(
      std::basic_string_view<char_type, ST> fmt,
      regex_constants::match_flag_type flags = regex_constants::format_default) const {
    return formatted<string_type>(re_detail::text_of(fmt), flags);
  }
#endif

  // [re.results.all]
  allocator_type get_allocator() const { return state_.groups.get_allocator(); }

  // [re.results.swap]
  void swap(match_results& that) noexcept {
    state_.groups.swap(that.state_.groups);
    std::swap(state_.frame, that.state_.frame);
  }

 private:
  friend struct re_detail::access;
  using store = re_detail::group_store<value_type, Allocator>;

  difference_type position_of(const_reference sub) const {
    const auto& origin = state_.frame.origin;
    return static_cast<difference_type>(origin.position + std::distance(origin.at, sub.first));
  }

  template <class String>
  String formatted(re_detail::text<char_type> fmt, regex_constants::match_flag_type flags) const {
    String result;
    state_.format(re_detail::string_writer<String>{result}, fmt, flags);
    return result;
  }

  re_detail::match_state<BidirectionalIterator, Allocator> state_;
};

template <class BidirectionalIterator, class Allocator>
void swap(match_results<BidirectionalIterator, Allocator>& m1,
          match_results<BidirectionalIterator, Allocator>& m2) noexcept {
  m1.swap(m2);
}

// [re.results.nonmember]
template <class BidirectionalIterator, class Allocator>
bool operator==(const match_results<BidirectionalIterator, Allocator>& m1,
                const match_results<BidirectionalIterator, Allocator>& m2) {
  if (m1.ready() != m2.ready() || m1.size() != m2.size()) {
    return false;
  }
  for (auto sub1 = m1.begin(), sub2 = m2.begin(); sub1 != m1.end(); ++sub1, ++sub2) {
    if (*sub1 != *sub2) {
      return false;
    }
  }
  return m1.empty() || (m1.prefix() == m2.prefix() && m1.suffix() == m2.suffix());
}

#ifndef STDREX_HAS_THREE_WAY_COMPARISON
template <class BidirectionalIterator, class Allocator>
bool operator!=(const match_results<BidirectionalIterator, Allocator>& m1,
                const match_results<BidirectionalIterator, Allocator>& m2) {
  return !(m1 == m2);
}
#endif

using cmatch = match_results<const char*>;
using wcmatch = match_results<const wchar_t*>;
using smatch = match_results<std::string::const_iterator>;
using wsmatch = match_results<std::wstring::const_iterator>;

STDREX_END_NAMESPACE

#endif  // STDREX_REGEX_MATCH_RESULTS_HPP
