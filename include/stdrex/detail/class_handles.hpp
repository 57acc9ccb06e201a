// The traits' masks of character classes, as the 64-bit handles that the core keeps.

#ifndef STDREX_DETAIL_CLASS_HANDLES_HPP
#define STDREX_DETAIL_CLASS_HANDLES_HPP

#include <atomic>
#include <cstdint>
#include <type_traits>

#include "config.hpp"

STDREX_BEGIN_NAMESPACE
namespace re_detail {

/// A mask that is an integer is its own handle.
template <class Mask, bool = std::is_integral<Mask>::value && sizeof(Mask) <= sizeof(std::uint64_t)>
class class_handles {
 public:
  std::uint64_t handle_of(Mask mask) const noexcept { return static_cast<std::uint64_t>(mask); }
  static Mask mask_of(std::uint64_t handle) noexcept { return static_cast<Mask>(handle); }
};

/// That of any other is the address of a copy, in a list that any thread may add to.
template <class Mask>
class class_handles<Mask, false> {
 public:
  class_handles() = default;
  class_handles(const class_handles&) = delete;
  class_handles& operator=(const class_handles&) = delete;
  ~class_handles() {
    for (const node* each = head_.load(); each != nullptr;) {
      const node* const next = each->next;
      delete each;
      each = next;
    }
  }

  std::uint64_t handle_of(const Mask& mask) {
    for (const node* each = head_.load(); each != nullptr; each = each->next) {
      if (each->mask == mask) {
        return reinterpret_cast<std::uintptr_t>(each);
      }
    }
    node* const added = new node{mask, head_.load()};
    while (!head_.compare_exchange_weak(added->next, added)) {
    }
    return reinterpret_cast<std::uintptr_t>(added);
  }

  static const Mask& mask_of(std::uint64_t handle) noexcept {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the handle came from handle_of.
    return reinterpret_cast<const node*>(static_cast<std::uintptr_t>(handle))->mask;
  }

 private:
  struct node {
    Mask mask;
    node* next;
  };

  std::atomic<node*> head_{nullptr};
};

}  // namespace re_detail
STDREX_END_NAMESPACE

#endif  // STDREX_DETAIL_CLASS_HANDLES_HPP
