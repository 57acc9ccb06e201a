// An uninitialised array for the length of one search: on the stack if it is small.

#ifndef STDREX_DETAIL_SCRATCH_HPP
#define STDREX_DETAIL_SCRATCH_HPP

#include <cstddef>
#include <new>

#include "../regex/error.hpp"

STDREX_BEGIN_NAMESPACE
namespace re_detail {

/// For `delete[]`.
template <class T>
STDREX_COLD T* allocate(std::size_t size) {
  T* const items = new (std::nothrow) T[size];
  if (items == nullptr) {
    throw_match_error(STDREX_ERROR_STACK);
  }
  return items;
}

/// The caller holds the array on the stack. As a member it would keep `heap_` out of a register.
template <class T>
class scratch {
 public:
  template <std::size_t StackSize>
  scratch(T (&stack)[StackSize], std::size_t size)
      : heap_(size <= StackSize ? nullptr : re_detail::allocate<T>(size)),
        data_(size <= StackSize ? stack : heap_) {}
  scratch(const scratch&) = delete;
  scratch& operator=(const scratch&) = delete;
  ~scratch() { delete[] heap_; }

  T* data() noexcept { return data_; }

 private:
  T* heap_;
  T* data_;
};

// Half a kilobyte of stack. Beside a search with more groups, one allocation is nothing.
using few_spans = stdrex_span[32];
using few_ranges = stdrex_range[20];

}  // namespace re_detail
STDREX_END_NAMESPACE

#endif  // STDREX_DETAIL_SCRATCH_HPP
