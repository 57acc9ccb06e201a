// What a match_results holds, how a search fills it, and how a format reads it.

#ifndef STDREX_DETAIL_MATCH_STATE_HPP
#define STDREX_DETAIL_MATCH_STATE_HPP

#include <cstddef>
#include <cstdint>

#include "group_store.hpp"
#include "scanner.hpp"
#include "writers.hpp"

STDREX_BEGIN_NAMESPACE
namespace re_detail {

/// Everything but the groups; it needs no allocator.
template <class Iterator>
struct match_frame {
  sub_match<Iterator> prefix;
  sub_match<Iterator> suffix;
  sub_match<Iterator> unmatched;
  landmark<Iterator> origin{};
  /// The pattern, if it names a group. Results may outlive their regex.
  shared<stdrex_regex> names;
  bool ready = false;
};

template <class Iterator, class Allocator>
struct match_state {
  using sub_type = sub_match<Iterator>;

  group_store<sub_type, Allocator> groups;
  match_frame<Iterator> frame;

  /// Records the scanner's next match, or that there is none.
  template <class charT>
  bool find_next(scanner<Iterator, charT>& scan, const program& regex) {
    const std::size_t count = regex.group_count() + 1;
    span_buffer spans(count);
    const Iterator start = scan.subject().start();
    const stdrex_status status = scan.next(regex, spans.data(), count);
    const Iterator last = scan.subject().end();
    frame.ready = true;
    frame.origin = scan.subject().origin();
    re_detail::set_sub_match(frame.unmatched, last, last, false);
    if (status == STDREX_NO_MATCH) {
      groups.clear();
      re_detail::set_sub_match(frame.prefix, last, last, false);
      re_detail::set_sub_match(frame.suffix, last, last, false);
      return false;
    }

    sub_type* const subs = groups.resize(count);
    const bool complete = status == STDREX_OK;
    for (std::size_t i = 1; i < count; ++i) {
      scan.read(complete ? spans.data()[i] : unmatched_span(), subs[i]);
    }
    const Iterator match_first = scan.subject().at(spans.data()[0].start);
    const Iterator match_last = scan.subject().start();
    re_detail::set_sub_match(subs[0], match_first, match_last, complete);
    re_detail::set_sub_match(frame.prefix, start, match_first, start != match_first);
    re_detail::set_sub_match(frame.suffix, match_last, last, match_last != last);
    if (regex.name_count() != 0 || frame.names.get() != nullptr) {
      keep_names(regex);
    }
    return true;
  }

  const sub_type& group(std::size_t index) const noexcept {
    return index < groups.size() ? groups.data()[index] : frame.unmatched;
  }

  /// The group of this name that took part in the match, if there is one.
  template <class charT>
  const sub_type& group(text<charT> name) const noexcept {
    std::size_t index = 0;
    while (stdrex_regex_find_group(frame.names.get(), name.data, name.size, index + 1, &index) ==
           STDREX_OK) {
      if (group(index).matched) {
        return group(index);
      }
    }
    return frame.unmatched;
  }

  template <class charT, class Writer>
  void format(const Writer& write, text<charT> fmt, std::uint32_t flags) const {
    auto write_piece = [&](stdrex_piece piece) {
      const text<charT> units = {fmt.data + piece.units.start, piece.units.end - piece.units.start};
      if (piece.kind == STDREX_PIECE_LITERAL) {
        write(units.data, units.size);
        return;
      }
      const sub_type& sub = piece.kind == STDREX_PIECE_GROUP    ? group(piece.group)
                            : piece.kind == STDREX_PIECE_NAME   ? group(units)
                            : piece.kind == STDREX_PIECE_PREFIX ? frame.prefix
                                                                : frame.suffix;
      if (sub.matched) {
        re_detail::write_range<charT>(write, sub.first, sub.second);
      }
    };
    throw_if_failed(stdrex_format_read(
        fmt.data, fmt.size, sizeof(charT), flags & STDREX_FORMAT_SED, frame.names.get(),
        call_function<decltype(write_piece), stdrex_piece>, &write_piece));
  }

 private:
  void keep_names(const program& regex) noexcept {
    if (regex.name_count() != 0) {
      frame.names = regex.handle();
    } else {
      frame.names = shared<stdrex_regex>();
    }
  }
};

}  // namespace re_detail
STDREX_END_NAMESPACE

#endif  // STDREX_DETAIL_MATCH_STATE_HPP
