// C++ code that the core calls. No exception may pass through Rust, so it is set aside, the core
// is told to stop, and the caller rethrows it. The core does the same for a thread that is ending.

#ifndef STDREX_DETAIL_CALLBACK_HPP
#define STDREX_DETAIL_CALLBACK_HPP

#include <cstddef>
#include <exception>
#include <new>

#include "../regex/error.hpp"

STDREX_BEGIN_NAMESPACE
namespace re_detail {

#ifdef STDREX_HAS_EXCEPTIONS

// A plain pointer has no destructor, so it still works while the thread or the program is ending.
inline std::exception_ptr*& pending_exception() noexcept {
  static thread_local std::exception_ptr* pending = nullptr;
  return pending;
}

/// Called in a handler. What is no C++ exception, such as the end of the thread, goes on its way.
STDREX_COLD inline void set_exception_aside() {
  const std::exception_ptr exception = std::current_exception();
  if (!exception) {
    throw;
  }
  delete pending_exception();
  pending_exception() = new (std::nothrow) std::exception_ptr(exception);
}

inline void forget_pending() noexcept {
  delete pending_exception();
  pending_exception() = nullptr;
}

/// Returns if nothing was set aside.
STDREX_COLD inline void rethrow_pending() {
  if (const std::exception_ptr* pending = pending_exception()) {
    const std::exception_ptr exception = *pending;
    forget_pending();
    std::rethrow_exception(exception);
  }
}

/// Runs `body`, and returns what a callback of the C interface does: zero, unless it threw.
template <class Body>
int guard(const Body& body) {
  try {
    body();
    return 0;
  } catch (...) {
    set_exception_aside();
    return 1;
  }
}

#else

inline void forget_pending() noexcept {}
inline void rethrow_pending() {}

template <class Body>
int guard(const Body& body) {
  body();
  return 0;
}

#endif

/// A `stdrex_write_fn` whose context is a writer.
template <class charT, class Writer>
int call_writer(void* writer, const void* units, std::size_t len) {
  return re_detail::guard(
      [=] { (*static_cast<Writer*>(writer))(static_cast<const charT*>(units), len); });
}

/// A `stdrex_span_fn` or `stdrex_piece_fn` whose context is a function object.
template <class Function, class Item>
int call_function(void* function, Item item) {
  return re_detail::guard([=] { (*static_cast<Function*>(function))(item); });
}

[[noreturn]] STDREX_COLD inline void throw_call_error(stdrex_status status) {
  if (status == STDREX_ERROR_STOPPED) {
    rethrow_pending();
  }
  throw_match_error(status);
}

inline void throw_if_failed(stdrex_status status) {
  if (status < 0) {
    throw_call_error(status);
  }
}

}  // namespace re_detail
STDREX_END_NAMESPACE

#endif  // STDREX_DETAIL_CALLBACK_HPP
