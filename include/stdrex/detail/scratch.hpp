// An uninitialised array for the length of one search: on the stack if it is small.

#ifndef STDREX_DETAIL_SCRATCH_HPP
#define STDREX_DETAIL_SCRATCH_HPP

#include <cstddef>
#include <new>

#include "../regex/error.hpp"

STDREX_BEGIN_NAMESPACE
namespace re_detail {

/// For `delete[]`.
template <class Item>
STDREX_COLD Item* allocate(std::size_t size) {
  Item* const items = new (std::nothrow) Item[size];
  if (items == nullptr) {
    throw_match_error(STDREX_ERROR_STACK);
  }
  return items;
}

/// The caller holds the array on the stack. As a member it would keep `heap_` out of a register.
template <class Item>
class scratch {
 public:
  template <std::size_t StackSize>
  scratch(Item (&stack)[StackSize], std::size_t size)
      : heap_(size <= StackSize ? nullptr : re_detail::allocate<Item>(size)),
        data_(size <= StackSize ? stack : heap_) {}
  scratch(const scratch&) = delete;
  scratch& operator=(const scratch&) = delete;
  ~scratch() { delete[] heap_; }

  Item* data() noexcept { return data_; }

 private:
  Item* heap_;
  Item* data_;
};

// Half a kilobyte of stack. Beside a search with more groups, one allocation is nothing.
using few_spans = stdrex_span[32];
using few_ranges = stdrex_range[20];

}  // namespace re_detail
STDREX_END_NAMESPACE

#endif  // STDREX_DETAIL_SCRATCH_HPP
