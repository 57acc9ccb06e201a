// What makes name lookup and overload resolution treat us as they do the standard <regex>.

#ifndef STDREX_DETAIL_LOOKUP_HPP
#define STDREX_DETAIL_LOOKUP_HPP

#include <new>
#include <string>
#include <type_traits>
#include <utility>

#include "text.hpp"

STDREX_BEGIN_NAMESPACE

/// Types that reach the user's code. Argument-dependent lookup searches here, so unlike re_detail
/// it has no functions.
namespace re_public {

/// Any empty base from namespace std leads unqualified `move`, `distance` and `next` there.
struct member_of_std : std::nothrow_t {};

// An added overload must lose to any function of the user's that can take the same call. So it
// takes the regex by this base, which is worse than by its own type, and its other arguments by
// conversions like those below, which are no better than any.
template <class charT, class traits>
struct any_regex : member_of_std {};

/// A `std::basic_string<charT>`.
template <class charT>
struct string_argument {
  string_argument(const std::basic_string<charT>& str) noexcept : value(str) {}

  const std::basic_string<charT>& value;
};

/// The same, but no temporary.
template <class charT>
struct lasting_string_argument : string_argument<charT> {
  lasting_string_argument(const std::basic_string<charT>& str) noexcept
      : string_argument<charT>(str) {}
  lasting_string_argument(const std::basic_string<charT>&&) = delete;
};

/// Text of any type that `Admits`.
template <class charT, template <class, class> class Admits>
struct text_argument {
  template <class Text, re_detail::enable_if<Admits<Text, charT>::value> = 0>
  text_argument(const Text& text) : text_argument(re_detail::text_of(text), 0) {}
  text_argument(re_detail::text<charT> units, int /*not_a_conversion*/) noexcept
      : first(units.data), last(units.data + units.size) {}

  const charT* first;
  const charT* last;
};

}  // namespace re_public

namespace re_detail {

template <class T>
struct identity {
  using type = T;
};

template <class T>
using not_deduced = typename identity<T>::type;

template <class charT>
std::false_type view_test(...);
#ifdef STDREX_HAS_CPP17
template <class charT, class ST>
std::true_type view_test(const std::basic_string_view<charT, ST>*);
#endif

template <class T, class charT>
struct is_view : decltype(re_detail::view_test<charT>(std::declval<const T*>())) {};

template <class T, class charT>
struct is_any_text : is_text<T, charT> {};

template <class T, class charT>
struct is_pointer_or_view
    : std::conditional<std::is_class<T>::value, is_view<T, charT>, is_text<T, charT>>::type {};

template <class charT>
using a_string = not_deduced<re_public::string_argument<charT>>;
template <class charT>
using a_lasting_string = not_deduced<re_public::lasting_string_argument<charT>>;
template <class charT>
using a_view = not_deduced<re_public::text_argument<charT, is_view>>;
template <class charT>
using a_pointer_or_view = not_deduced<re_public::text_argument<charT, is_pointer_or_view>>;
template <class charT>
using any_text = not_deduced<re_public::text_argument<charT, is_any_text>>;

/// Admits the strings that `a_string` does not.
template <class charT, class ST, class SA>
using if_other_string =
    enable_if<!std::is_same<std::basic_string<charT, ST, SA>, std::basic_string<charT>>::value>;

}  // namespace re_detail
STDREX_END_NAMESPACE

#endif  // STDREX_DETAIL_LOOKUP_HPP
