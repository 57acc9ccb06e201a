// Addition: any text as a pattern that matches exactly that text.

#ifndef STDREX_REGEX_ESCAPE_HPP
#define STDREX_REGEX_ESCAPE_HPP

#include <string>

#include "../detail/callback.hpp"
#include "../detail/lookup.hpp"
#include "../detail/writers.hpp"
#include "constants.hpp"

STDREX_BEGIN_NAMESPACE

namespace re_detail {

template <class Text>
using char_of = value_of<decltype(re_detail::text_of(std::declval<const Text&>()).data)>;

template <class charT>
std::basic_string<charT> escaped(text<charT> literal, regex_constants::syntax_option_type syntax) {
  using writer = string_writer<std::basic_string<charT>>;
  std::basic_string<charT> pattern;
  writer write{pattern};
  const stdrex_status status = stdrex_escape(literal.data, literal.size, sizeof(charT), syntax,
                                             call_writer<charT, writer>, &write);
  if (status == STDREX_ERROR_ARGUMENT || status == STDREX_ERROR_SPACE) {
    throw_error(regex_error(regex_constants::error_type(-status)));
  }
  throw_if_failed(status);
  return pattern;
}

}  // namespace re_detail

/// `literal` is a C string, a string or a string view. Only the grammar in `syntax` matters.
template <class Text, class charT = re_detail::char_of<Text>,
          re_detail::enable_if<!std::is_same<charT, char>::value> = 0>
std::basic_string<charT> escape(
    const Text& literal, regex_constants::syntax_option_type syntax = regex_constants::ECMAScript) {
  return re_detail::escaped(re_detail::text_of(literal), syntax);
}

/// Many programs have an `escape` for their strings. As a template, this one loses to it.
template <class charT = char>
std::basic_string<charT> escape(
    re_detail::any_text<charT> literal,
    regex_constants::syntax_option_type syntax = regex_constants::ECMAScript) {
  return re_detail::escaped(re_detail::text_between(literal.first, literal.last), syntax);
}

STDREX_END_NAMESPACE

#endif  // STDREX_REGEX_ESCAPE_HPP
