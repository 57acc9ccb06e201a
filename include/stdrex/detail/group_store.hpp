// The groups of a match_results: an allocator-aware array that keeps its capacity.
//
// It has no inline storage, because a swap or move must not invalidate references to its elements.
// A regex_iterator, whose results cannot be swapped or moved from, lends it some instead.

#ifndef STDREX_DETAIL_GROUP_STORE_HPP
#define STDREX_DETAIL_GROUP_STORE_HPP

#include <cstddef>
#include <type_traits>
#include <utility>
#include <vector>

#include "config.hpp"

STDREX_BEGIN_NAMESPACE
namespace re_detail {

constexpr std::size_t few_groups_count() noexcept { return 6; }

/// Room to lend to a store.
template <class Group, bool = std::is_trivially_copy_constructible<Group>::value>
class few_groups {
 public:
  Group* data() noexcept { return items_; }

 private:
  Group items_[few_groups_count()];
};

/// Such groups need no constructor, and clearing them takes as long as a short search.
template <class Group>
class few_groups<Group, true> {
 public:
  // NOLINTNEXTLINE(modernize-use-equals-default): a defaulted one would let `{}` clear it.
  few_groups() noexcept {}
  Group* data() noexcept { return reinterpret_cast<Group*>(bytes_); }

 private:
  alignas(Group) unsigned char bytes_[few_groups_count() * sizeof(Group)];
};

template <class Group, class Allocator>
class group_store {
  using own_allocator = typename std::allocator_traits<Allocator>::template rebind_alloc<Group>;
  using own_traits = std::allocator_traits<own_allocator>;
  using array = std::vector<Group, own_allocator>;

 public:
  explicit group_store(const Allocator& allocator) : owned_(own_allocator(allocator)) {}
  group_store(const group_store& other)
      : owned_(own_traits::select_on_container_copy_construction(other.owned_.get_allocator())) {
    copy_items(other);
  }
  group_store(const group_store& other, const Allocator& allocator) : group_store(allocator) {
    copy_items(other);
  }
  group_store(group_store&& other) noexcept : owned_(std::move(other.owned_)) { take_size(other); }
  group_store(group_store&& other, const Allocator& allocator)
      : owned_(std::move(other.owned_), own_allocator(allocator)) {
    take_size(other);
  }
  ~group_store() = default;

  group_store& operator=(const group_store& other) {
    if (this != &other) {
      if (own_traits::propagate_on_container_copy_assignment::value) {
        forget_items();
        owned_ = other.owned_;
      }
      copy_items(other);
    }
    return *this;
  }

  group_store& operator=(group_store&& other) noexcept(
      std::is_nothrow_move_assignable<array>::value) {
    if (this != &other) {
      forget_items();
      owned_ = std::move(other.owned_);
      take_size(other);
    }
    return *this;
  }

  void swap(group_store& other) noexcept {
    owned_.swap(other.owned_);
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
  }

  /// Uses `items` for as long as they suffice. The store must be empty.
  void borrow(few_groups<Group>& items) noexcept {
    data_ = items.data();
    capacity_ = few_groups_count();
  }

  /// Where up to `capacity()` elements can be set before a `resize`.
  Group* room() noexcept { return data_; }
  std::size_t capacity() const noexcept { return capacity_; }

  /// The caller sets every element.
  Group* resize(std::size_t size) {
    if (size > capacity_) {
      grow(size);
    }
    size_ = size;
    return data_;
  }

  void clear() noexcept { size_ = 0; }
  const Group* data() const noexcept { return data_; }
  std::size_t size() const noexcept { return size_; }
  std::size_t max_size() const noexcept { return owned_.max_size(); }
  Allocator get_allocator() const { return Allocator(owned_.get_allocator()); }

 private:
  STDREX_COLD void grow(std::size_t size) {
    array(size, Group(), owned_.get_allocator()).swap(owned_);
    use_owned();
  }

  void use_owned() noexcept {
    data_ = owned_.data();
    capacity_ = owned_.size();
  }

  void forget_items() noexcept {
    data_ = nullptr;
    size_ = capacity_ = 0;
  }

  void copy_items(const group_store& other) {
    Group* const items = resize(other.size_);
    for (std::size_t i = 0; i < other.size_; ++i) {
      items[i] = other.data_[i];
    }
  }

  // After `owned_` has been moved from `other`'s.
  void take_size(group_store& other) noexcept {
    use_owned();
    size_ = other.size_;
    other.forget_items();
  }

  array owned_;
  Group* data_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

}  // namespace re_detail
STDREX_END_NAMESPACE

#endif  // STDREX_DETAIL_GROUP_STORE_HPP
