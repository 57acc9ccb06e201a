// An owning pointer to one of the core's counted objects. (<memory> is slow to compile.)

#ifndef STDREX_DETAIL_SHARED_HPP
#define STDREX_DETAIL_SHARED_HPP

#include <utility>

#include "../stdrex.h"
#include "config.hpp"

STDREX_BEGIN_NAMESPACE
namespace re_detail {

template <class T>
class shared {
 public:
  shared() = default;
  /// Takes over the caller's reference.
  explicit shared(const T* object) noexcept : object_(object) {}
  shared(const shared& other) noexcept : object_(other.object_) {
    if (object_ != nullptr) {
      retain(object_);
    }
  }
  shared(shared&& other) noexcept { swap(other); }
  ~shared() {
    if (object_ != nullptr) {
      release(object_);
    }
  }

  /// Leaves the count alone if both point to the same object.
  // NOLINTNEXTLINE(bugprone-unhandled-self-assignment): the comparison covers it.
  shared& operator=(const shared& other) noexcept {
    if (object_ != other.object_) {
      shared(other).swap(*this);
    }
    return *this;
  }
  shared& operator=(shared&& other) noexcept {
    shared(std::move(other)).swap(*this);
    return *this;
  }

  void swap(shared& other) noexcept { std::swap(object_, other.object_); }
  const T* get() const noexcept { return object_; }

 private:
  static void retain(const stdrex_regex* object) noexcept { stdrex_regex_retain(object); }
  static void retain(const stdrex_set* object) noexcept { stdrex_set_retain(object); }
  static void retain(const stdrex_traits* object) noexcept { stdrex_traits_retain(object); }
  static void release(const stdrex_regex* object) noexcept { stdrex_regex_release(object); }
  static void release(const stdrex_set* object) noexcept { stdrex_set_release(object); }
  static void release(const stdrex_traits* object) noexcept { stdrex_traits_release(object); }

  const T* object_ = nullptr;
};

}  // namespace re_detail
STDREX_END_NAMESPACE

#endif  // STDREX_DETAIL_SHARED_HPP
