// The forms in which text arrives and leaves, and characters as the core's code units.

#ifndef STDREX_DETAIL_TEXT_HPP
#define STDREX_DETAIL_TEXT_HPP

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <iterator>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "config.hpp"

#ifdef STDREX_HAS_CPP17
#include <string_view>
#endif

STDREX_BEGIN_NAMESPACE
namespace re_detail {

template <bool Condition>
using enable_if = typename std::enable_if<Condition, int>::type;

template <class Iterator>
using value_of = typename std::iterator_traits<Iterator>::value_type;

template <class charT>
using unit_of = typename std::conditional<
    sizeof(charT) == 1, std::uint8_t,
    typename std::conditional<sizeof(charT) == 2, std::uint16_t, std::uint32_t>::type>::type;

// A char-like type need not be an integer, so these two copy its bytes.
template <class charT>
std::uint32_t to_unit(charT ch) noexcept {
  unit_of<charT> unit = 0;
  std::memcpy(&unit, &ch, sizeof unit);
  return unit;
}

template <class charT>
charT from_unit(std::uint32_t value) noexcept {
  const auto unit = static_cast<unit_of<charT>>(value);
  charT ch{};
  std::memcpy(&ch, &unit, sizeof unit);
  return ch;
}

template <class charT>
struct text {
  const charT* data;
  std::size_t size;
};

template <class charT>
text<charT> text_of(const charT* str) {
  return {str, std::char_traits<charT>::length(str)};
}

template <class charT, class ST, class SA>
text<charT> text_of(const std::basic_string<charT, ST, SA>& str) noexcept {
  return {str.data(), str.size()};
}

#ifdef STDREX_HAS_CPP17
template <class charT, class ST>
text<charT> text_of(std::basic_string_view<charT, ST> str) noexcept {
  return {str.data(), str.size()};
}
#endif

/// Whether `T` is a C string, string or string view of `charT`. Conversions do not count, so a
/// function that asks this never competes for the literal 0.
template <class T, class charT, class = text<charT>>
struct is_text : std::false_type {};

template <class T, class charT>
struct is_text<T, charT, decltype(re_detail::text_of(std::declval<const T&>()))> : std::true_type {
};

template <class T, class charT>
using if_text = enable_if<is_text<T, charT>::value>;

/// Whether an `Iterator` is a pointer, or a class that is known to hold one and nothing else.
template <class Iterator>
struct is_address : std::is_pointer<Iterator> {};
#if defined(__GLIBCXX__)
template <class T, class Container>
struct is_address<__gnu_cxx::__normal_iterator<T*, Container>> : std::true_type {};
#elif defined(_LIBCPP_VERSION)
template <class T>
struct is_address<std::__wrap_iter<T*>> : std::true_type {};
#endif

#ifdef __cpp_lib_ranges
template <class Iterator>
struct is_contiguous : std::bool_constant<std::contiguous_iterator<Iterator>> {};
#else
// Before C++20 no iterator says that it is contiguous, so we name those that are.
template <class Iterator>
struct is_contiguous : is_address<Iterator> {};
#ifdef _MSVC_STL_VERSION
template <class T>
struct is_contiguous<std::_String_iterator<T>> : std::true_type {};
template <class T>
struct is_contiguous<std::_String_const_iterator<T>> : std::true_type {};
template <class T>
struct is_contiguous<std::_Vector_iterator<T>> : std::true_type {};
template <class T>
struct is_contiguous<std::_Vector_const_iterator<T>> : std::true_type {};
#ifdef STDREX_HAS_CPP17
template <class T>
struct is_contiguous<std::_String_view_iterator<T>> : std::true_type {};
#endif
#endif
#endif

/// Whether the core can read a range of `Iterator` where it lies.
template <class Iterator, class charT>
using is_array_of =
    std::integral_constant<bool, is_contiguous<Iterator>::value &&
                                     std::is_same<value_of<Iterator>, charT>::value>;

template <class charT>
text<charT> text_between(const charT* first, const charT* last) noexcept {
  return {first, static_cast<std::size_t>(last - first)};
}

/// `Iterator` must be contiguous.
template <class Iterator>
text<value_of<Iterator>> text_between(Iterator first, Iterator last) {
  const auto size = static_cast<std::size_t>(last - first);
  return {size == 0 ? nullptr : std::addressof(*first), size};
}

}  // namespace re_detail
STDREX_END_NAMESPACE

#endif  // STDREX_DETAIL_TEXT_HPP
