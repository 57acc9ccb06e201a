// [re.badexp]: the exception, and the one place that throws it.

#ifndef STDREX_REGEX_ERROR_HPP
#define STDREX_REGEX_ERROR_HPP

#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>

#include "constants.hpp"

STDREX_BEGIN_NAMESPACE

class STDREX_VISIBLE regex_error : public std::runtime_error {
 public:
  explicit regex_error(regex_constants::error_type ecode)
      : regex_error(ecode, stdrex_status_message(-ecode), STDREX_UNSET) {}

  /// Addition: an error with its own text and its place in the pattern.
  regex_error(regex_constants::error_type ecode, const char* message, std::size_t place)
      : std::runtime_error(message), code_(ecode), offset_(place) {}

  regex_constants::error_type code() const noexcept { return code_; }

  /// Addition: where in the pattern the fault lies, in code units; `std::string::npos` if nowhere.
  std::size_t offset() const noexcept { return offset_; }

 private:
  regex_constants::error_type code_;
  std::size_t offset_;
};

namespace re_detail {

[[noreturn]] STDREX_COLD inline void throw_error(const regex_error& error) {
#ifdef STDREX_HAS_EXCEPTIONS
  throw regex_error(error);
#else
  std::fprintf(stderr, "stdrex::regex_error: %s\n", error.what());
  std::abort();
#endif
}

// [re.except] allows an algorithm only the first two codes. Only an addition can bring the third.
[[noreturn]] STDREX_COLD inline void throw_match_error(stdrex_status status) {
  const auto code = status == STDREX_ERROR_COMPLEXITY ? regex_constants::error_complexity
                    : status != STDREX_ERROR_ARGUMENT ? regex_constants::error_stack
                                                      : regex_constants::error_argument;
  throw_error(regex_error(code, stdrex_last_error_message(status), STDREX_UNSET));
}

STDREX_COLD inline regex_error compile_error(const stdrex_error& error) {
  const bool has_code = error.status >= STDREX_ERROR_STACK || error.status == STDREX_ERROR_ARGUMENT;
  const auto code =
      has_code ? regex_constants::error_type(-error.status) : regex_constants::error_space;
  return {code, error.message, error.offset};
}

[[noreturn]] STDREX_COLD inline void throw_compile_error(const stdrex_error& error) {
  throw_error(compile_error(error));
}

}  // namespace re_detail

STDREX_END_NAMESPACE

#endif  // STDREX_REGEX_ERROR_HPP
