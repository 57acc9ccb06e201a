// The iterator of match_results.

#ifndef STDREX_DETAIL_GROUP_ITERATOR_HPP
#define STDREX_DETAIL_GROUP_ITERATOR_HPP

#include <cstddef>
#include <iterator>

#include "lookup.hpp"

STDREX_BEGIN_NAMESPACE
namespace re_public {

/// A class, as the vendors' is, so that `++m.begin()` compiles. It converts to and from a pointer,
/// through which it is also compared, subtracted and indexed.
template <class Group>
class group_iterator : public member_of_std {
 public:
  using iterator_category = std::random_access_iterator_tag;
#ifdef __cpp_lib_ranges
  using iterator_concept = std::contiguous_iterator_tag;
#endif
  using value_type = Group;
  using difference_type = std::ptrdiff_t;
  using pointer = const Group*;
  using reference = const Group&;

  group_iterator() noexcept : at_(nullptr) {}
  group_iterator(pointer at) noexcept : at_(at) {}
  operator pointer() const noexcept { return at_; }

  reference operator*() const noexcept { return *at_; }
  pointer operator->() const noexcept { return at_; }

  group_iterator& operator++() noexcept { return *this += 1; }
  group_iterator& operator--() noexcept { return *this -= 1; }
  group_iterator operator++(int) noexcept { return at_++; }
  group_iterator operator--(int) noexcept { return at_--; }
  group_iterator& operator+=(difference_type n) noexcept { return *this = at_ + n; }
  group_iterator& operator-=(difference_type n) noexcept { return *this = at_ - n; }

  group_iterator operator+(difference_type n) const noexcept { return at_ + n; }
  group_iterator operator-(difference_type n) const noexcept { return at_ - n; }
  friend group_iterator operator+(difference_type n, const group_iterator& it) noexcept {
    return it + n;
  }

 private:
  pointer at_;
};

}  // namespace re_public
STDREX_END_NAMESPACE

#endif  // STDREX_DETAIL_GROUP_ITERATOR_HPP
