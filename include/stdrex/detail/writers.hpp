// Where formatted text goes. A writer is called with a pointer and a length.

#ifndef STDREX_DETAIL_WRITERS_HPP
#define STDREX_DETAIL_WRITERS_HPP

#include <cstddef>
#include <type_traits>

#include "text.hpp"

STDREX_BEGIN_NAMESPACE
namespace re_detail {

template <class String>
struct string_writer {
  String& result;

  void operator()(const typename String::value_type* data, std::size_t size) const {
    // Most results arrive in one piece, and constructing takes a third of the time of growing.
    if (result.empty()) {
      result = String(data, size, result.get_allocator());
    } else {
      result.append(data, size);
    }
  }
};

template <class OutputIterator>
struct iterator_writer {
  OutputIterator& out;

  template <class charT>
  void operator()(const charT* data, std::size_t size) const {
    for (std::size_t i = 0; i < size; ++i) {
      *out = data[i];
      ++out;
    }
  }
};

template <class charT, class Writer, class Iterator,
          enable_if<is_array_of<Iterator, charT>::value> = 0>
void write_range(const Writer& write, Iterator first, Iterator last) {
  const text<charT> range = re_detail::text_between(first, last);
  if (range.size != 0) {
    write(range.data, range.size);
  }
}

template <class charT, class Writer, class Iterator,
          enable_if<!is_array_of<Iterator, charT>::value> = 0>
void write_range(const Writer& write, Iterator first, Iterator last) {
  for (; first != last; ++first) {
    const auto ch = static_cast<charT>(*first);
    write(&ch, 1);
  }
}

}  // namespace re_detail
STDREX_END_NAMESPACE

#endif  // STDREX_DETAIL_WRITERS_HPP
