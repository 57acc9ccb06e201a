// [re.regiter]: every match in a range, one after another.

#ifndef STDREX_REGEX_ITERATOR_HPP
#define STDREX_REGEX_ITERATOR_HPP

#include <cstddef>
#include <iterator>
#include <string>

#include "basic_regex.hpp"
#include "match_results.hpp"

STDREX_BEGIN_NAMESPACE

template <class BidirectionalIterator,
          class charT = typename std::iterator_traits<BidirectionalIterator>::value_type,
          class traits = regex_traits<charT>>
class regex_iterator : public re_public::member_of_std {
 public:
  using regex_type = basic_regex<charT, traits>;
  using iterator_category = std::forward_iterator_tag;
  using iterator_concept = std::input_iterator_tag;
  using value_type = match_results<BidirectionalIterator>;
  using difference_type = std::ptrdiff_t;
  using pointer = const value_type*;
  using reference = const value_type&;

  // [re.regiter.cnstr]
  regex_iterator() : regex_(nullptr) {}
  regex_iterator(BidirectionalIterator a, BidirectionalIterator b, const regex_type& re,
                 regex_constants::match_flag_type m = regex_constants::match_default)
      : regex_(std::addressof(re)), scanner_(a, b, m) {
    auto& state = re_detail::access::state_of(match_);
    state.groups.borrow(few_groups_);
    if (!state.find_first(scanner_, re_detail::access::program_of(re))) {
      regex_ = nullptr;
    }
  }
  regex_iterator(BidirectionalIterator, BidirectionalIterator, const regex_type&&,
                 regex_constants::match_flag_type = regex_constants::match_default) = delete;
  regex_iterator(const regex_iterator& other) : regex_(other.regex_), scanner_(other.scanner_) {
    re_detail::access::state_of(match_).groups.borrow(few_groups_);
    match_ = other.match_;
  }
  // NOLINTNEXTLINE(bugprone-unhandled-self-assignment): each member allows it.
  regex_iterator& operator=(const regex_iterator& other) {
    match_ = other.match_;
    scanner_ = other.scanner_;
    regex_ = other.regex_;
    return *this;
  }
  ~regex_iterator() = default;

  // [re.regiter.comp]
  bool operator==(const regex_iterator& right) const {
    return regex_ == right.regex_ && (regex_ == nullptr || (scanner_.same_search(right.scanner_) &&
                                                            match_[0] == right.match_[0]));
  }
#ifndef STDREX_HAS_THREE_WAY_COMPARISON
  bool operator!=(const regex_iterator& right) const { return !(*this == right); }
#endif
#ifdef __cpp_lib_ranges
  bool operator==(std::default_sentinel_t) const noexcept { return regex_ == nullptr; }
#endif

  // [re.regiter.deref]
  const value_type& operator*() const { return match_; }
  const value_type* operator->() const { return std::addressof(match_); }

  // [re.regiter.incr]
  STDREX_HOT regex_iterator& operator++() {
    const re_detail::program& program = re_detail::access::program_of(*regex_);
    if (!re_detail::access::state_of(match_).find_next(scanner_, program)) {
      regex_ = nullptr;
    }
    return *this;
  }
  regex_iterator operator++(int) {
    regex_iterator before = *this;
    ++*this;
    return before;
  }

 private:
  const regex_type* regex_;  // Null at the end of the sequence.
  re_detail::scanner<BidirectionalIterator, charT> scanner_;
  // Lent to match_, to spare it an allocation.
  re_detail::few_groups<sub_match<BidirectionalIterator>> few_groups_;
  value_type match_;
};

using cregex_iterator = regex_iterator<const char*>;
using wcregex_iterator = regex_iterator<const wchar_t*>;
using sregex_iterator = regex_iterator<std::string::const_iterator>;
using wsregex_iterator = regex_iterator<std::wstring::const_iterator>;

STDREX_END_NAMESPACE

#endif  // STDREX_REGEX_ITERATOR_HPP
