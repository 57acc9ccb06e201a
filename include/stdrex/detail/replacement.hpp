// A format or a callback, as an argument of the added forms of regex_replace. See lookup.hpp.

#ifndef STDREX_DETAIL_REPLACEMENT_HPP
#define STDREX_DETAIL_REPLACEMENT_HPP

#include <type_traits>

#include "lookup.hpp"
#include "replace.hpp"

STDREX_BEGIN_NAMESPACE

namespace re_detail {

/// A class is not asked whether it can be called. A generic lambda that was meant for a function of
/// the user's might not compile with our argument.
template <class T, class charT>
using if_replacement = enable_if<is_text<T, charT>::value || std::is_class<T>::value ||
                                 std::is_function<typename std::remove_pointer<T>::type>::value>;

}  // namespace re_detail

namespace re_public {

template <class Writer, class Iterator, class charT, class traits>
class replacement_argument {
  using regex_type = basic_regex<charT, traits>;
  using flag_type = regex_constants::match_flag_type;

 public:
  template <class Given, class T = typename std::remove_reference<Given>::type,
            re_detail::enable_if<!std::is_same<const T, const replacement_argument>::value> = 0,
            re_detail::if_replacement<T, charT> = 0>
  // NOLINTNEXTLINE(bugprone-forwarding-reference-overload): the first condition sees to that.
  replacement_argument(Given&& given) noexcept
      : given_(const_cast<void*>(reinterpret_cast<const void*>(std::addressof(given)))),
        apply_(apply_as<T>) {}

  void apply(Writer write, Iterator first, Iterator last, const regex_type& regex,
             flag_type flags) const {
    apply_(given_, write, first, last, regex, flags);
  }

 private:
  template <class T>
  static void apply_as(void* given, Writer write, Iterator first, Iterator last,
                       const regex_type& regex, flag_type flags) {
    re_detail::replace(write, first, last, regex, *reinterpret_cast<T*>(given), flags);
  }

  void* given_;
  void (*apply_)(void*, Writer, Iterator, Iterator, const regex_type&, flag_type);
};

}  // namespace re_public

namespace re_detail {

template <class Writer, class Iterator, class charT, class traits>
using a_replacement = not_deduced<re_public::replacement_argument<Writer, Iterator, charT, traits>>;

template <class String, class traits, class Iterator = typename String::const_iterator>
using a_replacement_in =
    a_replacement<string_writer<String>, Iterator, typename String::value_type, traits>;

}  // namespace re_detail
STDREX_END_NAMESPACE

#endif  // STDREX_DETAIL_REPLACEMENT_HPP
