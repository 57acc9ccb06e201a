// The core's traits for the last few locales, so that their tables are made once.

#ifndef STDREX_DETAIL_LOCALE_CACHE_HPP
#define STDREX_DETAIL_LOCALE_CACHE_HPP

#include <atomic>
#include <cstddef>
#include <utility>

#include "trampolines.hpp"

STDREX_BEGIN_NAMESPACE
namespace re_detail {

/// A locale is known by the addresses of the facets that a regex uses. Its name proves nothing.
struct facet_key {
  const void* ctype;
  const void* collate;
};

/// Each shared library has its own, since the entries point to its code.
class locale_cache {
 public:
  STDREX_PER_LIBRARY static locale_cache& of_this_library() {
    // The cache has no destructor, so that those of other statics may still ask it.
    static locale_cache cache;
    static const struct closer {
      ~closer() { cache.close(); }
    } at_unload{};
    return cache;
  }

  bool find(facet_key key, held_traits& found) noexcept {
    if (!lock()) {
      return false;
    }
    const entry* match = nullptr;
    for (const entry* each : entries_) {
      if (each != nullptr && each->key.ctype == key.ctype && each->key.collate == key.collate) {
        match = each;
        found = each->traits;
        break;
      }
    }
    unlock();
    return match != nullptr;
  }

  /// Replaces the oldest entry. `traits` must keep the facets of `key` alive.
  void add(facet_key key, const held_traits& traits) {
    const entry* spare = new entry{key, traits};
    if (lock()) {
      std::swap(spare, entries_[added_++ % capacity]);
      unlock();
    }
    delete spare;
  }

 private:
  struct entry {
    facet_key key;
    held_traits traits;
  };

  static constexpr std::size_t capacity = 16;

  /// It gives up sooner than wait for a thread that is asleep, or that `fork` left behind.
  bool lock() noexcept {
    for (int tries = 0; tries < 4096; ++tries) {
      if (!locked_.load(std::memory_order_relaxed) &&
          !locked_.exchange(true, std::memory_order_acquire)) {
        return true;
      }
    }
    return false;
  }

  void unlock() noexcept { locked_.store(false, std::memory_order_release); }

  /// Empties the cache and leaves it locked.
  void close() noexcept {
    if (lock()) {
      for (const entry*& each : entries_) {
        delete each;
        each = nullptr;
      }
    }
  }

  std::atomic<bool> locked_{false};
  std::size_t added_ = 0;
  const entry* entries_[capacity] = {};
};

}  // namespace re_detail
STDREX_END_NAMESPACE

#endif  // STDREX_DETAIL_LOCALE_CACHE_HPP
