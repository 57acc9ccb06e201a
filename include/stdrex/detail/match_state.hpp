// What a match_results holds, how a search fills it, and how a format reads it.

#ifndef STDREX_DETAIL_MATCH_STATE_HPP
#define STDREX_DETAIL_MATCH_STATE_HPP

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "group_store.hpp"
#include "perl_filler.hpp"
#include "scanner.hpp"
#include "writers.hpp"

STDREX_BEGIN_NAMESPACE
namespace re_detail {

/// Everything but the groups; it needs no allocator.
template <class Iterator>
struct match_frame {
  // With a defaulted one GCC clears it by `rep stos`, which takes as long as a short search.
  match_frame() {}  // NOLINT(modernize-use-equals-default)

  sub_match<Iterator> prefix;
  sub_match<Iterator> suffix;
  sub_match<Iterator> unmatched;
  landmark<Iterator> origin{};
  /// The pattern, if names or formats need it. Results may outlive their regex.
  shared<stdrex_regex> regex;
  bool unicode = false;
  bool ready = false;
};

template <class Iterator, class Allocator>
struct match_state {
  using sub_type = sub_match<Iterator>;

  group_store<sub_type, Allocator> groups;
  match_frame<Iterator> frame;

  /// Records the scanner's first match, or that there is none.
  template <class charT>
  STDREX_HOT bool find_first(scanner<Iterator, charT>& scan, const program& regex) {
    const bool found = find_next(scan, regex);
    record_search(scan, regex, found);
    return found;
  }

  /// The same, once the scanner has given its `status` and `spans` for a search from `start`.
  template <class charT>
  void take_first(scanner<Iterator, charT>& scan, const program& regex, Iterator start,
                  stdrex_status status, stdrex_span* spans) {
    if (status != STDREX_NO_MATCH) {
      record_groups(scan, status, spans, regex.group_count() + 1);
      surround(start, scan.subject().start(), scan.subject().end());
    }
    record_search(scan, regex, status != STDREX_NO_MATCH);
  }

  /// Records what differs between the scanner's next match and its last, if there is a next.
  template <class charT>
  STDREX_HOT bool find_next(scanner<Iterator, charT>& scan, const program& regex) {
    const Iterator start = scan.subject().start();
    if (!find_groups(scan, regex, core_writes_groups<charT>())) {
      return false;
    }
    surround(start, scan.subject().start(), scan.subject().end());
    if (!is_array_of<Iterator, charT>::value) {
      frame.origin = scan.subject().origin();
    }
    return true;
  }

  /// Records what all the matches in a text that ends at `last` share.
  STDREX_HOT void begin_with(const program& regex, Iterator last) {
    frame.ready = true;
    frame.unicode = regex.is_unicode();
    re_detail::set_sub_match(frame.unmatched, last, last, false);
  }

  void keep_regex(const program& regex) noexcept {
    if (regex.is_needed_by_results()) {
      frame.regex = regex.handle();
    } else {
      frame.regex = shared<stdrex_regex>();
    }
  }

  /// Records a match that the core has found by itself, in a search from `start`.
  template <class Subject>
  void assign(Subject& subject, Iterator start, const stdrex_span* spans, std::size_t count) {
    sub_type* const subs = groups.resize(count);
    std::size_t lowest = spans[0].start;
    for (std::size_t i = 0; i < count; ++i) {
      re_detail::read_span(subject, spans[i], subs[i]);
      lowest = spans[i].start < lowest ? spans[i].start : lowest;
    }
    frame.origin = {subject.at(lowest),
                    static_cast<std::ptrdiff_t>(lowest - subject.start_offset())};
    surround(start, subs[0].second, subject.end());
  }

  /// Records a match whose surroundings are gone.
  STDREX_HOT void assign_alone(Iterator text, const stdrex_span* spans, std::size_t count) {
    const Iterator first = text + spans[0].start;
    const Iterator last = text + spans[0].end;
    sub_type* const subs = groups.resize(count);
    re_detail::set_sub_match(subs[0], first, last, true);
    for (std::size_t i = 1; i < count; ++i) {
      const bool matched = spans[i].end != STDREX_UNSET;
      re_detail::set_sub_match(subs[i], matched ? text + spans[i].start : last,
                               matched ? text + spans[i].end : last, matched);
    }
    frame.origin = {first, 0};
    re_detail::set_sub_match(frame.prefix, first, first, false);
    re_detail::set_sub_match(frame.suffix, last, last, false);
    re_detail::set_sub_match(frame.unmatched, last, last, false);
  }

  // Without a match, these two lie at the end of the text, as an unmatched group does.
  const sub_type& prefix() const noexcept {
    return groups.size() != 0 ? frame.prefix : frame.unmatched;
  }
  const sub_type& suffix() const noexcept {
    return groups.size() != 0 ? frame.suffix : frame.unmatched;
  }

  const sub_type& group(std::size_t index) const noexcept {
    return index < groups.size() ? groups.data()[index] : frame.unmatched;
  }

  /// The group of this name that took part in the match, if there is one.
  template <class charT>
  const sub_type& group(text<charT> name) const noexcept {
    std::size_t index = 0;
    while (stdrex_regex_find_group(frame.regex.get(), name.data, name.size, index + 1, &index) ==
           STDREX_OK) {
      if (group(index).matched) {
        return group(index);
      }
    }
    return frame.unmatched;
  }

  /// What a piece of `fmt` stands for, unless it is a literal.
  template <class charT>
  const sub_type& sub_of(stdrex_piece piece, text<charT> fmt) const noexcept {
    const text<charT> name = {fmt.data + piece.units.start, piece.units.end - piece.units.start};
    return piece.kind == STDREX_PIECE_GROUP    ? group(piece.group)
           : piece.kind == STDREX_PIECE_NAME   ? group(name)
           : piece.kind == STDREX_PIECE_PREFIX ? prefix()
                                               : suffix();
  }

  template <class charT, class Writer>
  void format(const Writer& write, text<charT> fmt, std::uint32_t flags) const {
    flags &= STDREX_FORMAT_SED | STDREX_FORMAT_PERL;
    if (flags == STDREX_FORMAT_PERL) {
      perl_filler<match_state, charT, Writer>{*this, fmt, write, {}}.fill();
      return;
    }
    auto write_piece = [&](stdrex_piece piece) {
      if (piece.kind == STDREX_PIECE_LITERAL) {
        write(fmt.data + piece.units.start, piece.units.end - piece.units.start);
        return;
      }
      const sub_type& sub = sub_of(piece, fmt);
      if (sub.matched) {
        re_detail::write_range<charT>(write, sub.first, sub.second);
      }
    };
    throw_if_failed(stdrex_format_read(fmt.data, fmt.size, sizeof(charT), flags, frame.regex.get(),
                                       call_function<decltype(write_piece), stdrex_piece>,
                                       &write_piece));
  }

 private:
  STDREX_HOT void surround(Iterator start, Iterator match_last, Iterator last) {
    const Iterator match_first = groups.data()[0].first;
    re_detail::set_sub_match(frame.prefix, start, match_first, start != match_first);
    re_detail::set_sub_match(frame.suffix, match_last, last, match_last != last);
  }

  /// Whether a `sub_type` has the layout and the meaning of a stdrex_range.
  template <class charT>
  using core_writes_groups =
      std::integral_constant<bool, is_array_of<Iterator, charT>::value &&
                                       is_address<Iterator>::value &&
                                       sizeof(sub_type) == sizeof(stdrex_range)>;

  template <class charT>
  STDREX_HOT bool find_groups(scanner<Iterator, charT>& scan, const program& regex,
                              std::true_type /*in_place*/) {
    const std::size_t count = regex.group_count() + 1;
    // Results that are too small grow only once there is a match.
    const bool fits = count <= groups.capacity();
    few_ranges few;
    scratch<stdrex_range> spare(few, fits ? 0 : count);
    if (!scan.look(regex, fits ? reinterpret_cast<stdrex_range*>(groups.room()) : spare.data(),
                   count)) {
      return false;
    }
    sub_type* const subs = groups.resize(count);
    if (!fits) {
      std::memcpy(static_cast<void*>(subs), spare.data(), count * sizeof(stdrex_range));
    }
    const auto& subject = scan.subject();
    scan.move_past({subject.offset_of(subs[0].first), subject.offset_of(subs[0].second)},
                   subs[0].matched);
    return true;
  }

  template <class charT>
  STDREX_HOT bool find_groups(scanner<Iterator, charT>& scan, const program& regex,
                              std::false_type /*in_place*/) {
    const std::size_t count = regex.group_count() + 1;
    few_spans few;
    scratch<stdrex_span> buffer(few, count);
    stdrex_span* const spans = buffer.data();
    const stdrex_status status = scan.next(regex, spans, count);
    if (status == STDREX_NO_MATCH) {
      return false;
    }
    record_groups(scan, status, spans, count);
    return true;
  }

  template <class charT>
  STDREX_HOT void record_groups(scanner<Iterator, charT>& scan, stdrex_status status,
                                stdrex_span* spans, std::size_t count) {
    if (status != STDREX_OK) {
      unset_groups(spans, count);
    }
    sub_type* const subs = groups.resize(count);
    re_detail::set_sub_match(subs[0], scan.subject().at(spans[0].start), scan.subject().start(),
                             status == STDREX_OK);
    for (std::size_t i = 1; i < count; ++i) {
      re_detail::read_span(scan.subject(), spans[i], subs[i]);
    }
  }

  template <class charT>
  STDREX_HOT void record_search(scanner<Iterator, charT>& scan, const program& regex, bool found) {
    begin_with(regex, scan.subject().end());
    frame.origin = scan.subject().origin();
    if (!found) {
      groups.clear();
    } else if (regex.is_needed_by_results() || frame.regex.get() != nullptr) {
      keep_regex(regex);
    }
  }

  STDREX_COLD static void unset_groups(stdrex_span* spans, std::size_t count) noexcept {
    for (std::size_t i = 1; i < count; ++i) {
      spans[i] = unmatched_span();
    }
  }
};

}  // namespace re_detail
STDREX_END_NAMESPACE

#endif  // STDREX_DETAIL_MATCH_STATE_HPP
