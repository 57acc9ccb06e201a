// Addition: bounds on a pattern's size and on the calls that use it.

#ifndef STDREX_REGEX_LIMITS_HPP
#define STDREX_REGEX_LIMITS_HPP

#include <atomic>
#include <cstddef>
#include <cstdint>

#include "error.hpp"

// All of <chrono> takes longer to compile than we do.
#if defined(_GLIBCXX_RELEASE) && _GLIBCXX_RELEASE >= 12
#include <bits/chrono.h>
#else
#include <chrono>
#endif

STDREX_BEGIN_NAMESPACE

/// A field left at zero or null means no limit. A replace or a split counts as one call. The
/// exception names the limit, and the regex stays usable.
struct limits {
  /// Of a pattern with its counts written out: `error_space`, at construction.
  std::size_t states = 0;
  /// Bytes for one call: `error_stack`.
  std::size_t memory = 0;
  /// For one call, of a few nanoseconds each: `error_complexity`.
  std::uint64_t steps = 0;
  /// Likewise. A time below zero has run out already.
  std::chrono::nanoseconds time{};
  /// Likewise, while it is true. It must outlast all that it binds.
  const std::atomic<bool>* stop = nullptr;

  /// For other people's patterns.
  static limits untrusted() noexcept {
    stdrex_limits core = {};
    core.size = sizeof core;
    stdrex_limits_untrusted(&core);
    limits result;
    result.states = core.states;
    result.memory = core.memory;
    result.steps = core.steps;
    return result;
  }
};

namespace re_detail {

inline stdrex_limits for_core(const limits& given) noexcept {
  static_assert(sizeof(std::atomic<bool>) == 1, "the core reads the stop flag as one byte");
  const auto time = given.time.count();
  const std::uint64_t nanoseconds = time < 0 ? 1 : static_cast<std::uint64_t>(time);
  return {sizeof(stdrex_limits), given.states, given.memory, given.steps, nanoseconds, given.stop};
}

}  // namespace re_detail

/// While it lives, its limits bind each construction and each call on this thread. Scopes nest, and
/// the tighter limit wins.
class scoped_limits {
 public:
  explicit scoped_limits(const limits& bounds) noexcept {
    const stdrex_limits core = re_detail::for_core(bounds);
    stdrex_limits_scope_enter(&core, &scope_);
  }
  scoped_limits(const scoped_limits&) = delete;
  scoped_limits& operator=(const scoped_limits&) = delete;
  ~scoped_limits() { stdrex_limits_scope_leave(scope_); }

 private:
  stdrex_limits_scope* scope_ = nullptr;
};

STDREX_END_NAMESPACE

#endif  // STDREX_REGEX_LIMITS_HPP
