// Addition: options for the regexes of code that cannot be edited.

#ifndef STDREX_REGEX_SCOPED_SYNTAX_HPP
#define STDREX_REGEX_SCOPED_SYNTAX_HPP

#include <cstdint>

#include "constants.hpp"
#include "error.hpp"

STDREX_BEGIN_NAMESPACE

/// While it lives, its options are added to those of each ECMAScript regex that this thread
/// constructs or assigns. A regex keeps them for good, a static one too. Scopes nest.
class scoped_syntax {
 public:
  /// Throws `error_argument` if `options` name another grammar.
  explicit scoped_syntax(regex_constants::syntax_option_type options) {
    if (stdrex_syntax_scope_enter(options, &outer_) != STDREX_OK) {
      re_detail::throw_error(regex_error(regex_constants::error_argument));
    }
  }
  scoped_syntax(const scoped_syntax&) = delete;
  scoped_syntax& operator=(const scoped_syntax&) = delete;
  ~scoped_syntax() { stdrex_syntax_scope_leave(outer_); }

 private:
  std::uint32_t outer_ = 0;
};

STDREX_END_NAMESPACE

#endif  // STDREX_REGEX_SCOPED_SYNTAX_HPP
