// An uninitialised array for the length of one search: on the stack if it is small.

#ifndef STDREX_DETAIL_SCRATCH_HPP
#define STDREX_DETAIL_SCRATCH_HPP

#include <cstddef>
#include <new>

#include "../regex/error.hpp"

STDREX_BEGIN_NAMESPACE
namespace re_detail {

template <class T, std::size_t StackSize>
class scratch {
 public:
  explicit scratch(std::size_t size) : data_(size <= StackSize ? stack_ : allocate(size)) {}
  scratch(const scratch&) = delete;
  scratch& operator=(const scratch&) = delete;
  ~scratch() {
    if (data_ != stack_) {
      delete[] data_;
    }
  }

  T* data() noexcept { return data_; }

 private:
  STDREX_COLD static T* allocate(std::size_t size) {
    T* const items = new (std::nothrow) T[size];
    if (items == nullptr) {
      throw_match_error(STDREX_ERROR_STACK);
    }
    return items;
  }

  T stack_[StackSize];
  T* data_;
};

// Half a kilobyte of stack. Beside a search with more groups, one allocation is nothing.
using span_buffer = scratch<stdrex_span, 32>;

}  // namespace re_detail
STDREX_END_NAMESPACE

#endif  // STDREX_DETAIL_SCRATCH_HPP
