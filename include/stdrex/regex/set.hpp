// Addition: regexes that are searched together, and the indices of those that match.

#ifndef STDREX_REGEX_SET_HPP
#define STDREX_REGEX_SET_HPP

#include <cstddef>
#include <initializer_list>
#include <type_traits>
#include <utility>
#include <vector>

#include "../detail/set_program.hpp"
#include "basic_regex.hpp"

STDREX_BEGIN_NAMESPACE

/// It never changes. Copies share the compiled patterns, and what searches have learned.
template <class charT, class traits = regex_traits<charT>>
class basic_regex_set {
 public:
  using value_type = basic_regex<charT, traits>;
  using size_type = std::size_t;
  using const_iterator = typename std::vector<value_type>::const_iterator;
  using iterator = const_iterator;

  /// The index that stands for no member.
  static constexpr size_type npos = STDREX_UNSET;

  basic_regex_set() = default;
  /// The condition keeps two string literals from passing for a range.
  template <class InputIterator,
            re_detail::enable_if<std::is_constructible<
                value_type, decltype(*std::declval<InputIterator&>())>::value> = 0>
  basic_regex_set(InputIterator first, InputIterator last) : program_(first, last) {}
  basic_regex_set(std::initializer_list<value_type> members)
      : program_(members.begin(), members.end()) {}

  size_type size() const noexcept { return program_.members().size(); }
  STDREX_NODISCARD bool empty() const noexcept { return size() == 0; }
  const value_type& operator[](size_type index) const { return program_.members()[index]; }
  const_iterator begin() const noexcept { return program_.members().begin(); }
  const_iterator end() const noexcept { return program_.members().end(); }

 private:
  friend struct re_detail::access;

  re_detail::set_program<value_type> program_;
};

#ifdef STDREX_HAS_CPP17
template <class InputIterator, class Regex = re_detail::value_of<InputIterator>>
basic_regex_set(InputIterator, InputIterator)
    -> basic_regex_set<typename Regex::value_type, typename Regex::traits_type>;
#else
template <class charT, class traits>
constexpr std::size_t basic_regex_set<charT, traits>::npos;
#endif

using regex_set = basic_regex_set<char>;
using wregex_set = basic_regex_set<wchar_t>;

/// Indices of members, in ascending order.
template <class Allocator = std::allocator<std::size_t>>
class basic_set_results {
 public:
  using value_type = std::size_t;
  using size_type = std::size_t;
  using allocator_type = Allocator;
  using const_iterator = typename std::vector<value_type, Allocator>::const_iterator;
  using iterator = const_iterator;

  basic_set_results() = default;
  explicit basic_set_results(const Allocator& a) : state_(a) {}

  size_type size() const noexcept { return state_.size(); }
  STDREX_NODISCARD bool empty() const noexcept { return state_.empty(); }
  const value_type& operator[](size_type n) const { return state_[n]; }
  const_iterator begin() const noexcept { return state_.begin(); }
  const_iterator end() const noexcept { return state_.end(); }

 private:
  friend struct re_detail::access;

  std::vector<value_type, Allocator> state_;
};

using set_results = basic_set_results<>;

STDREX_END_NAMESPACE

#endif  // STDREX_REGEX_SET_HPP
