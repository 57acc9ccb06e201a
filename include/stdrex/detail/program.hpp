// A compiled pattern: the C interface's stdrex_regex, with errors as exceptions.

#ifndef STDREX_DETAIL_PROGRAM_HPP
#define STDREX_DETAIL_PROGRAM_HPP

#include <cstddef>
#include <cstdint>

#include "callback.hpp"
#include "shared.hpp"
#include "text.hpp"
#include "traits_store.hpp"

// Saves each search a jump through the procedure linkage table.
#if defined(__GNUC__) && !defined(__clang__) && defined(__ELF__) && defined(__x86_64__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wredundant-decls"
extern "C" __attribute__((noplt)) decltype(stdrex_regex_search) stdrex_regex_search;
extern "C" __attribute__((noplt)) decltype(stdrex_regex_search_ranges) stdrex_regex_search_ranges;
#pragma GCC diagnostic pop
#endif

STDREX_BEGIN_NAMESPACE
namespace re_detail {

/// The C++ flags that mean the same to a search in C.
STDREX_INLINE_CONSTEXPR std::uint32_t search_flags =
    STDREX_MATCH_NOT_BOL | STDREX_MATCH_NOT_EOL | STDREX_MATCH_NOT_BOW | STDREX_MATCH_NOT_EOW |
    STDREX_MATCH_NOT_NULL | STDREX_MATCH_CONTINUOUS;

/// A default-constructed one matches nothing.
class program {
 public:
  program() = default;

  /// `options.traits` is set here. If the pattern does not compile, it is empty and `error` says
  /// why.
  program(const void* pattern, std::size_t len, stdrex_options options, const core_traits& traits,
          const stdrex_limits* limits, stdrex_error& error)
      : rethrow_(traits.rethrow) {
    options.traits = traits.handle.get();
    const stdrex_regex* compiled = nullptr;
    if (stdrex_regex_new_limited(pattern, len, &options, limits, &compiled, &error) != STDREX_OK) {
      rethrow_from_traits(error.status);
      return;
    }
    handle_ = shared<stdrex_regex>(compiled);
    stdrex_regex_group_count(compiled, &group_count_);
    is_needed_by_results_ = name_count() != 0 || (options.traits != nullptr &&
                                                  (options.syntax & STDREX_PERL_SYNTAX) != 0);
    is_unicode_ =
        (options.syntax & (STDREX_UNICODE | STDREX_UNICODE_SETS | STDREX_UNICODE_WORDS)) != 0;
  }

  const shared<stdrex_regex>& handle() const noexcept { return handle_; }
  bool empty() const noexcept { return handle_.get() == nullptr; }
  std::size_t group_count() const noexcept { return group_count_; }
  std::size_t name_count() const noexcept {
    std::size_t count = 0;
    stdrex_regex_name_count(handle_.get(), &count);
    return count;
  }
  /// It has names, or is Perl's and has traits that say what the cases of a letter are. The results
  /// of a standard pattern hold nothing, as they may outlive its traits and their code.
  bool is_needed_by_results() const noexcept { return is_needed_by_results_; }
  bool is_unicode() const noexcept { return is_unicode_; }

  /// Never returns an error.
  STDREX_HOT stdrex_status search(const void* units, std::size_t len, std::size_t start,
                                  std::uint32_t flags, stdrex_span* spans,
                                  std::size_t span_count) const {
    const stdrex_status status =
        stdrex_regex_search(handle_.get(), units, len, start, flags, spans, span_count);
    return status >= 0 ? status : search_failed(status);
  }

  STDREX_HOT stdrex_status search_ranges(const void* units, std::size_t len, std::size_t start,
                                         std::uint32_t flags, stdrex_range* ranges,
                                         std::size_t range_count) const {
    const stdrex_status status =
        stdrex_regex_search_ranges(handle_.get(), units, len, start, flags, ranges, range_count);
    return status >= 0 ? status : search_failed(status);
  }

  /// Throws if `status`, from a call on this pattern, is an error.
  stdrex_status checked(stdrex_status status) const {
    if (status < 0) {
      fail(status);
    }
    return status;
  }

  /// Returns unless its traits have set an exception aside.
  void rethrow_from_traits(stdrex_status status) const {
    if (status == STDREX_ERROR_TRAITS && rethrow_ != nullptr) {
      rethrow_();
    }
  }

 private:
  [[noreturn]] STDREX_COLD void fail(stdrex_status status) const {
    rethrow_from_traits(status);
    throw_call_error(status);
  }

  // The core refuses a null regex, which spares every other search a test for one.
  STDREX_COLD stdrex_status search_failed(stdrex_status status) const {
    return empty() ? STDREX_NO_MATCH : checked(status);
  }

  shared<stdrex_regex> handle_;
  std::size_t group_count_ = 0;
  bool is_needed_by_results_ = false;
  bool is_unicode_ = false;
  void (*rethrow_)() = nullptr;
};

/// The way to the private members that the algorithms and iterators need.
struct access {
  template <class Regex>
  static auto program_of(const Regex& regex) noexcept -> decltype((regex.program_)) {
    return regex.program_;
  }

  template <class Results>
  static auto state_of(Results& results) noexcept -> decltype((results.state_)) {
    return results.state_;
  }
};

}  // namespace re_detail
STDREX_END_NAMESPACE

#endif  // STDREX_DETAIL_PROGRAM_HPP
