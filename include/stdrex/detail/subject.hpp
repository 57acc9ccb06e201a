// A range of characters as the core sees it, and the place where the next search of it begins.
//
// The kinds of subject have the same members. Offsets are those of the latest search's spans. What
// lies before the start is context for `^`, `\b` and lookbehind. A `Program` is anything with the
// `search` of a `program`.

#ifndef STDREX_DETAIL_SUBJECT_HPP
#define STDREX_DETAIL_SUBJECT_HPP

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <iterator>
#include <type_traits>

#include "program.hpp"
#include "text.hpp"
#include "window.hpp"

STDREX_BEGIN_NAMESPACE
namespace re_detail {

/// An iterator at or before every group of a match, and its distance from the start of the range.
/// `match_results::position` counts from here, so that it never walks the whole of a list.
template <class Iterator>
struct landmark {
  Iterator at;
  std::ptrdiff_t position;
};

template <class Iterator>
Iterator previous(Iterator it) {
  return --it;
}

/// Contiguous characters, searched where they lie.
template <class Iterator, class charT>
class array_subject {
 public:
  array_subject() = default;
  array_subject(Iterator first, Iterator last, bool has_previous)
      : base_(has_previous ? re_detail::previous(first) : first),
        text_(re_detail::text_between(base_, last)),
        context_(has_previous ? 1 : 0),
        start_(context_) {}

  template <class Program>
  STDREX_HOT stdrex_status search(const Program& regex, std::uint32_t flags, stdrex_span* spans,
                                  std::size_t span_count) const {
    return regex.search(text_.data, text_.size, start_, flags, spans, span_count);
  }

  Iterator at(std::size_t offset) const { return base_ + static_cast<difference_type>(offset); }
  Iterator begin() const { return at(context_); }
  Iterator end() const { return at(text_.size); }
  landmark<Iterator> origin() const { return {begin(), 0}; }

  Iterator start() const { return at(start_); }
  std::size_t start_offset() const noexcept { return start_; }
  void move_start(std::size_t offset) noexcept { start_ = offset; }

  /// This kind alone: all the characters, context included.
  text<charT> units() const noexcept { return text_; }

  /// This kind alone, and only if the iterators are addresses.
  STDREX_HOT stdrex_status search_ranges(const program& regex, std::uint32_t flags,
                                         stdrex_range* ranges, std::size_t range_count) const {
    // An empty text has an address too, which no dereference can give.
    const void* address = nullptr;
    std::memcpy(static_cast<void*>(&address), static_cast<const void*>(&base_), sizeof address);
    return regex.search_ranges(address, text_.size, start_, flags, ranges, range_count);
  }

  std::size_t offset_of(Iterator it) const { return static_cast<std::size_t>(it - base_); }

 private:
  using difference_type = typename std::iterator_traits<Iterator>::difference_type;

  Iterator base_{};
  text<charT> text_{};
  std::size_t context_ = 0;
  std::size_t start_ = 0;
};

/// Any other range. Each search copies a window around its start, and widens it on the side where
/// the core asks for more, so it costs time in proportion to the text that it examines. No copy is
/// kept for the next search, as the text may have changed by then.
template <class Iterator, class charT>
class window_subject {
 public:
  window_subject() = default;
  window_subject(Iterator first, Iterator last, bool has_previous)
      : begin_(first),
        end_(last),
        start_(first),
        origin_{first, 0},
        context_(has_previous ? 1 : 0) {}

  template <class Program>
  stdrex_status search(const Program& regex, std::uint32_t flags, stdrex_span* spans,
                       std::size_t span_count) {
    std::size_t after = expected_after();
    for (std::size_t before = first_before;; before *= 2) {
      const stdrex_status status = search_from(before, after, regex, flags, spans, span_count);
      if (status != STDREX_NEED_BEFORE) {
        return status;
      }
    }
  }

  Iterator at(std::size_t offset) {
    re_detail::move_by(cursor_, static_cast<std::ptrdiff_t>(offset - cursor_offset_));
    cursor_offset_ = offset;
    return cursor_;
  }
  Iterator begin() const { return begin_; }
  Iterator end() const { return end_; }
  landmark<Iterator> origin() const { return origin_; }

  Iterator start() const { return start_; }
  std::size_t start_offset() const noexcept { return start_offset_; }
  void move_start(std::size_t offset) {
    start_ = at(offset);
    passed_ += offset - start_offset_;
    start_offset_ = offset;
  }

 private:
  using window_type = window<Iterator, charT>;

  // The first window holds a character of context in any encoding, and a typical token.
  static constexpr std::size_t first_before = 8;
  static constexpr std::size_t first_after = 32;

  // Where copying is quick, a few hundred characters too many cost less than another call.
  static constexpr bool copies_quickly = can_jump<Iterator>::value;

  /// The next match may well lie as far on as the last one did.
  std::size_t expected_after() const noexcept {
    const std::size_t guess = copies_quickly && start_offset_ > first_after ? 2 * start_offset_ : 0;
    return guess == 0 ? first_after : guess < window_type::few / 2 ? guess : window_type::few / 2;
  }

  template <class Program>
  stdrex_status search_from(std::size_t before, std::size_t& after, const Program& regex,
                            std::uint32_t flags, stdrex_span* spans, std::size_t span_count) {
    if (before < context_ + passed_) {
      flags |= STDREX_WINDOW_MORE_BEFORE;
    } else {
      before = context_ + passed_;
    }
    cursor_ = start_;
    cursor_offset_ = start_offset_ = before;
    origin_ = {at(0), static_cast<std::ptrdiff_t>(passed_) - static_cast<std::ptrdiff_t>(before)};

    window_type units(origin_.at, end_);
    for (;; after *= copies_quickly && after < window_type::few / 4 ? 4U : 2U) {
      units.fill(before + after);
      const std::uint32_t more = units.has_more() ? STDREX_WINDOW_MORE_AFTER : 0;
      const stdrex_status status =
          regex.search(units.data(), units.size(), before, flags | more, spans, span_count);
      if (status != STDREX_NEED_AFTER) {
        return status;
      }
    }
  }

  Iterator begin_{};
  Iterator end_{};
  Iterator start_{};
  Iterator cursor_{};
  landmark<Iterator> origin_{};
  std::size_t context_ = 0;  // Readable characters before begin_.
  std::size_t passed_ = 0;   // Characters from begin_ to start_.
  std::size_t start_offset_ = 0;
  std::size_t cursor_offset_ = 0;
};

/// Any other range, copied whole for a replace. It has what a replace needs of an array_subject.
template <class Iterator, class charT>
class copied_subject {
 public:
  copied_subject(Iterator first, Iterator last, bool has_previous)
      : begin_(first),
        end_(last),
        context_(has_previous ? 1 : 0),
        cursor_(has_previous ? re_detail::previous(first) : first),
        copy_(cursor_, last) {
    copy_.fill_all();
  }

  Iterator at(std::size_t offset) {
    re_detail::move_by(cursor_, static_cast<std::ptrdiff_t>(offset - cursor_offset_));
    cursor_offset_ = offset;
    return cursor_;
  }
  Iterator begin() const { return begin_; }
  Iterator end() const { return end_; }
  std::size_t start_offset() const noexcept { return context_; }
  text<charT> units() const noexcept { return {copy_.data(), copy_.size()}; }

 private:
  Iterator begin_;
  Iterator end_;
  std::size_t context_;
  Iterator cursor_;
  std::size_t cursor_offset_ = 0;
  window<Iterator, charT> copy_;
};

template <class Iterator, class charT>
using whole_subject_for =
    typename std::conditional<is_array_of<Iterator, charT>::value, array_subject<Iterator, charT>,
                              copied_subject<Iterator, charT>>::type;

template <class Iterator, class charT>
using subject_for =
    typename std::conditional<is_array_of<Iterator, charT>::value, array_subject<Iterator, charT>,
                              window_subject<Iterator, charT>>::type;

}  // namespace re_detail
STDREX_END_NAMESPACE

#endif  // STDREX_DETAIL_SUBJECT_HPP
