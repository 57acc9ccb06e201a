// [re.tokiter]: chosen groups of every match, or the text between matches.

#ifndef STDREX_REGEX_TOKEN_ITERATOR_HPP
#define STDREX_REGEX_TOKEN_ITERATOR_HPP

#include <cstddef>
#include <initializer_list>
#include <iterator>
#include <string>
#include <vector>

#include "../detail/scanner.hpp"
#include "basic_regex.hpp"
#include "sub_match.hpp"

STDREX_BEGIN_NAMESPACE

/// It holds no match_results, and asks the core only for the groups that it will present.
template <class BidirectionalIterator,
          class charT = typename std::iterator_traits<BidirectionalIterator>::value_type,
          class traits = regex_traits<charT>>
class regex_token_iterator : public re_public::member_of_std {
 public:
  using regex_type = basic_regex<charT, traits>;
  using iterator_category = std::forward_iterator_tag;
  using iterator_concept = std::input_iterator_tag;
  using value_type = sub_match<BidirectionalIterator>;
  using difference_type = std::ptrdiff_t;
  using pointer = const value_type*;
  using reference = const value_type&;

  // [re.tokiter.cnstr]
  regex_token_iterator() : stage_(stage::end) {}
  STDREX_HOT regex_token_iterator(
      BidirectionalIterator a, BidirectionalIterator b, const regex_type& re, int submatch = 0,
      regex_constants::match_flag_type m = regex_constants::match_default)
      : regex_token_iterator(re, a, b, m, &submatch, 1) {}
  regex_token_iterator(BidirectionalIterator a, BidirectionalIterator b, const regex_type& re,
                       const std::vector<int>& submatches,
                       regex_constants::match_flag_type m = regex_constants::match_default)
      : regex_token_iterator(re, a, b, m, submatches.data(), submatches.size()) {}
  regex_token_iterator(BidirectionalIterator a, BidirectionalIterator b, const regex_type& re,
                       std::initializer_list<int> submatches,
                       regex_constants::match_flag_type m = regex_constants::match_default)
      : regex_token_iterator(re, a, b, m, submatches.begin(), submatches.size()) {}
  template <std::size_t Count>
  regex_token_iterator(BidirectionalIterator a, BidirectionalIterator b, const regex_type& re,
                       const int (&submatches)[Count],
                       regex_constants::match_flag_type m = regex_constants::match_default)
      : regex_token_iterator(re, a, b, m, submatches, Count) {}

  regex_token_iterator(BidirectionalIterator, BidirectionalIterator, const regex_type&&, int = 0,
                       regex_constants::match_flag_type = regex_constants::match_default) = delete;
  regex_token_iterator(BidirectionalIterator, BidirectionalIterator, const regex_type&&,
                       const std::vector<int>&,
                       regex_constants::match_flag_type = regex_constants::match_default) = delete;
  regex_token_iterator(BidirectionalIterator, BidirectionalIterator, const regex_type&&,
                       std::initializer_list<int>,
                       regex_constants::match_flag_type = regex_constants::match_default) = delete;
  template <std::size_t Count>
  regex_token_iterator(BidirectionalIterator, BidirectionalIterator, const regex_type&&,
                       const int (&)[Count],
                       regex_constants::match_flag_type = regex_constants::match_default) = delete;

  regex_token_iterator(const regex_token_iterator&) = default;
  regex_token_iterator& operator=(const regex_token_iterator&) = default;
  ~regex_token_iterator() = default;

  // [re.tokiter.comp]
  bool operator==(const regex_token_iterator& right) const {
    return stage_ == right.stage_ && (stage_ == stage::end || same_place(right));
  }
#ifndef STDREX_HAS_THREE_WAY_COMPARISON
  bool operator!=(const regex_token_iterator& right) const { return !(*this == right); }
#endif
#ifdef __cpp_lib_ranges
  bool operator==(std::default_sentinel_t) const noexcept { return stage_ == stage::end; }
#endif

  // [re.tokiter.deref]
  const value_type& operator*() const {
    return current_ == 0 ? first_.value : others_[current_ - 1].value;
  }
  const value_type* operator->() const { return std::addressof(**this); }

  // [re.tokiter.incr]
  STDREX_HOT regex_token_iterator& operator++() {
    if (stage_ == stage::suffix) {
      stage_ = stage::end;
    } else if (current_ < other_count_) {
      ++current_;
    } else {
      current_ = 0;
      if (!find_next()) {
        finish(scanner_.subject().start() != scanner_.subject().end());
      }
    }
    return *this;
  }
  regex_token_iterator operator++(int) {
    regex_token_iterator before = *this;
    ++*this;
    return before;
  }

 private:
  enum class stage { match, suffix, end };

  struct token {
    int index;
    value_type value;
  };

  STDREX_HOT regex_token_iterator(const regex_type& re, BidirectionalIterator a,
                                  BidirectionalIterator b, regex_constants::match_flag_type flags,
                                  const int* indices, std::size_t count)
      : stage_(count == 0 ? stage::end : stage::match),
        regex_(std::addressof(re)),
        scanner_(a, b, flags & ~re_detail::any_partial) {
    if (count == 0) {
      return;
    }
    choose(first_, indices[0]);
    if (count > 1) {
      choose_others(indices + 1, count - 1);
    }
    if (!find_next()) {
      finish(true);
    }
  }

  STDREX_HOT void choose(token& chosen, int index) {
    chosen.index = index;
    splits_ = splits_ || index == -1;
    const auto group = static_cast<std::size_t>(index);
    if (group >= span_count_ && group <= regex_->mark_count()) {
      span_count_ = group + 1;
    }
  }

  void choose_others(const int* indices, std::size_t count) {
    std::vector<token>(count).swap(others_);
    other_count_ = count;
    for (std::size_t i = 0; i < count; ++i) {
      choose(others_[i], indices[i]);
    }
  }

  STDREX_HOT bool find_next() {
    re_detail::few_spans few;
    re_detail::scratch<stdrex_span> spans(few, span_count_);
    const BidirectionalIterator start = scanner_.subject().start();
    const re_detail::program& program = re_detail::access::program_of(*regex_);
    if (scanner_.next(program, spans.data(), span_count_) == STDREX_NO_MATCH) {
      return false;
    }
    match_first_ = scanner_.subject().at(spans.data()[0].start);
    read(first_, start, spans.data());
    for (std::size_t i = 0; i < other_count_; ++i) {
      read(others_[i], start, spans.data());
    }
    return true;
  }

  STDREX_HOT void read(token& each, BidirectionalIterator start, const stdrex_span* spans) {
    const auto group = static_cast<std::size_t>(each.index);
    if (each.index == -1) {
      re_detail::set_sub_match(each.value, start, match_first_, start != match_first_);
    } else {
      re_detail::read_span(scanner_.subject(),
                           group < span_count_ ? spans[group] : re_detail::unmatched_span(),
                           each.value);
    }
  }

  STDREX_HOT void finish(bool has_suffix) {
    stage_ = splits_ && has_suffix ? stage::suffix : stage::end;
    if (stage_ == stage::suffix) {
      auto& subject = scanner_.subject();
      re_detail::set_sub_match(first_.value, subject.start(), subject.end(), true);
    }
  }

  bool same_place(const regex_token_iterator& right) const {
    if (stage_ == stage::suffix) {
      return first_.value == right.first_.value;
    }
    bool same = regex_ == right.regex_ && current_ == right.current_ &&
                first_.index == right.first_.index && other_count_ == right.other_count_;
    for (std::size_t i = 0; same && i < other_count_; ++i) {
      same = others_[i].index == right.others_[i].index;
    }
    return same && scanner_.same_search(right.scanner_) &&
           re_detail::compare_ranges(match_first_, scanner_.subject().start(), right.match_first_,
                                     right.scanner_.subject().start()) == 0;
  }

  stage stage_;
  bool splits_ = false;
  const regex_type* regex_ = nullptr;
  re_detail::scanner<BidirectionalIterator, charT> scanner_;
  BidirectionalIterator match_first_{};
  std::size_t span_count_ = 1;
  // The first token stands apart so that the usual single index allocates nothing.
  token first_{};
  std::vector<token> others_;
  std::size_t other_count_ = 0;
  std::size_t current_ = 0;
};

using cregex_token_iterator = regex_token_iterator<const char*>;
using wcregex_token_iterator = regex_token_iterator<const wchar_t*>;
using sregex_token_iterator = regex_token_iterator<std::string::const_iterator>;
using wsregex_token_iterator = regex_token_iterator<std::wstring::const_iterator>;

STDREX_END_NAMESPACE

#endif  // STDREX_REGEX_TOKEN_ITERATOR_HPP
