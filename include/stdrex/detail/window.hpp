// A copy of part of a range that is not an array, which can grow at its end.

#ifndef STDREX_DETAIL_WINDOW_HPP
#define STDREX_DETAIL_WINDOW_HPP

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <iterator>
#include <type_traits>

#include "scratch.hpp"
#include "text.hpp"

// libstdc++'s <string> has std::copy, without the rest that is slow to compile.
#ifndef __GLIBCXX__
#include <algorithm>
#endif

STDREX_BEGIN_NAMESPACE
namespace re_detail {

/// A class that derives from an iterator inherits its category, but perhaps not its meaning. Then
/// `+=` gives the base.
template <class Iterator, class = Iterator&>
struct can_jump : std::false_type {};

template <class Iterator>
struct can_jump<Iterator, decltype(std::declval<Iterator&>() += 1)>
    : std::is_base_of<std::random_access_iterator_tag,
                      typename std::iterator_traits<Iterator>::iterator_category> {};

template <class Iterator, enable_if<can_jump<Iterator>::value> = 0>
void move_by(Iterator& it, std::ptrdiff_t distance) {
  it += static_cast<typename std::iterator_traits<Iterator>::difference_type>(distance);
}

template <class Iterator, enable_if<!can_jump<Iterator>::value> = 0>
void move_by(Iterator& it, std::ptrdiff_t distance) {
  for (; distance > 0; --distance) {
    ++it;
  }
  for (; distance < 0; ++distance) {
    --it;
  }
}

/// The standard library copies a deque block by block.
template <class Iterator, class charT>
void copy_range(Iterator first, Iterator last, charT* out) {
  std::copy(first, last, out);
}

/// Compilers see one instruction in this.
inline std::uint64_t reversed_bytes(std::uint64_t x) noexcept {
  x = (x << 32) | (x >> 32);
  x = ((x & 0x0000FFFF0000FFFF) << 16) | ((x >> 16) & 0x0000FFFF0000FFFF);
  return ((x & 0x00FF00FF00FF00FF) << 8) | ((x >> 8) & 0x00FF00FF00FF00FF);
}

template <class Iterator, enable_if<is_array_of<Iterator, char>::value> = 0>
void copy_range(std::reverse_iterator<Iterator> first, std::reverse_iterator<Iterator> last,
                char* out) {
  const text<char> bytes = re_detail::text_between(last.base(), first.base());
  std::size_t left = bytes.size;
  for (std::uint64_t word = 0; left >= sizeof word; left -= sizeof word, out += sizeof word) {
    std::memcpy(&word, bytes.data + left - sizeof word, sizeof word);
    word = reversed_bytes(word);
    std::memcpy(out, &word, sizeof word);
  }
  while (left != 0) {
    *out++ = bytes.data[--left];
  }
}

template <class Iterator, class charT>
class window {
 public:
  /// Most windows fit the stack.
  static constexpr std::size_t few = 4096 / sizeof(charT);

  window(Iterator first, Iterator last) : next_(first), last_(last) {}
  window(const window&) = delete;
  window& operator=(const window&) = delete;
  ~window() { delete[] heap_; }

  /// Reads on until it has `size` characters, or all that there are.
  void fill(std::size_t size) { fill(size, in_bulk()); }

  void fill_all() {
    for (std::size_t size = in_bulk::value ? ~std::size_t{0} : few; has_more(); size *= 2) {
      fill(size);
    }
  }

  const charT* data() const noexcept { return size_ != 0 ? data_ : nullptr; }
  std::size_t size() const noexcept { return size_; }
  bool has_more() const { return next_ != last_; }

 private:
  using in_bulk = std::integral_constant<bool, can_jump<Iterator>::value &&
                                                   std::is_same<value_of<Iterator>, charT>::value>;

  void fill(std::size_t size, std::true_type /*in_bulk*/) {
    const auto rest = static_cast<std::size_t>(last_ - next_);
    const std::size_t count = size - size_ < rest ? size - size_ : rest;
    reserve(size_ + count);
    const Iterator first = next_;
    re_detail::move_by(next_, static_cast<std::ptrdiff_t>(count));
    re_detail::copy_range(first, next_, data_ + size_);
    size_ += count;
  }

  void fill(std::size_t size, std::false_type /*in_bulk*/) {
    reserve(size);
    // Locals, because a store of a character might change any member.
    charT* const units = data_;
    const Iterator last = last_;
    Iterator next = next_;
    std::size_t count = size_;
    for (; count < size && next != last; ++next) {
      units[count++] = static_cast<charT>(*next);
    }
    next_ = next;
    size_ = count;
  }

  void reserve(std::size_t size) {
    if (size > few) {
      auto* const larger = re_detail::allocate<charT>(size);
      std::memcpy(static_cast<void*>(larger), data_, size_ * sizeof(charT));
      delete[] heap_;
      data_ = heap_ = larger;
    }
  }

  Iterator next_;
  Iterator last_;
  std::size_t size_ = 0;
  charT* heap_ = nullptr;
  charT* data_ = stack_;
  charT stack_[few];
};

}  // namespace re_detail
STDREX_END_NAMESPACE

#endif  // STDREX_DETAIL_WINDOW_HPP
