// One search of a range, or the successive searches of an iteration, under C++'s flags.

#ifndef STDREX_DETAIL_SCANNER_HPP
#define STDREX_DETAIL_SCANNER_HPP

#include <cstddef>
#include <cstdint>

#include "../regex/constants.hpp"
#include "../regex/sub_match.hpp"
#include "subject.hpp"

STDREX_BEGIN_NAMESPACE
namespace re_detail {

// Flags that the adapter adds to the caller's.
STDREX_INLINE_CONSTEXPR auto match_whole = regex_constants::match_flag_type(STDREX_MATCH_WHOLE);
STDREX_INLINE_CONSTEXPR auto as_javascript = regex_constants::match_flag_type(STDREX_JAVASCRIPT);

STDREX_INLINE_CONSTEXPR auto any_partial =
    regex_constants::match_flag_type(STDREX_MATCH_PARTIAL | STDREX_MATCH_PARTIAL_HARD);

/// [re.matchflag]: with a previous character, `match_not_bol` and `match_not_bow` are ignored.
constexpr std::uint32_t effective_flags(std::uint32_t flags) noexcept {
  return (flags & regex_constants::match_prev_avail) != 0
             ? flags & ~std::uint32_t{STDREX_MATCH_NOT_BOL | STDREX_MATCH_NOT_BOW}
             : flags;
}

constexpr stdrex_span unmatched_span() noexcept { return {STDREX_UNSET, STDREX_UNSET}; }

template <class Subject, class Iterator>
STDREX_HOT void read_span(Subject& subject, stdrex_span span, sub_match<Iterator>& sub) {
  if (STDREX_USUALLY(span.end != STDREX_UNSET)) {
    sub.first = subject.at(span.start);
    sub.second = subject.at(span.end);
    sub.matched = true;
  } else {
    re_detail::set_sub_match(sub, subject.end(), subject.end(), false);
  }
}

template <class Iterator, class charT>
class scanner {
 public:
  scanner() = default;
  scanner(Iterator first, Iterator last, regex_constants::match_flag_type flags)
      : subject_(first, last, (flags & regex_constants::match_prev_avail) != 0),
        flags_(flags),
        core_flags_(effective_flags(flags) & (search_flags | any_partial | STDREX_MATCH_WHOLE)) {}

  subject_for<Iterator, charT>& subject() noexcept { return subject_; }
  const subject_for<Iterator, charT>& subject() const noexcept { return subject_; }

  /// Whether there is a match, which the core can tell sooner than where.
  template <class Program>
  STDREX_HOT bool test(const Program& regex) {
    return subject_.search(regex, core_flags_, nullptr, 0) != STDREX_NO_MATCH;
  }

  /// Finds the next match and moves past it. `span_count` is at least one. A partial match has
  /// only its first span.
  template <class Program>
  STDREX_HOT stdrex_status next(const Program& regex, stdrex_span* spans, std::size_t span_count) {
    const stdrex_status status = subject_.search(regex, core_flags_, spans, span_count);
    if (status != STDREX_NO_MATCH) {
      move_past(spans[0], status == STDREX_OK);
    }
    return status;
  }

  /// Whether there is a next match, whole or partial. The caller then moves past it.
  STDREX_HOT bool look(const program& regex, stdrex_range* ranges, std::size_t range_count) const {
    return subject_.search_ranges(regex, core_flags_, ranges, range_count) != STDREX_NO_MATCH;
  }

  STDREX_HOT void move_past(stdrex_span match, bool is_complete) {
    ++fresh_matches_;
    if ((core_flags_ & resume_flags) != 0) {
      core_flags_ &= ~resume_flags;
      fresh_matches_ -= match.start == subject_.start_offset() ? 1U : 0U;
    }
    if (match.start == match.end || !is_complete) {
      core_flags_ |= after_empty();
    }
    subject_.move_start(match.end);
  }

  /// The `begin`, `end` and `flags` of [re.regiter.comp].
  bool same_search(const scanner& other) const {
    return subject_.begin() == other.subject_.begin() && subject_.end() == other.subject_.end() &&
           current_flags() == other.current_flags();
  }

 private:
  static constexpr std::uint32_t resume_flags = STDREX_RESUME_AFTER_EMPTY | STDREX_RESUME_SKIP_ONE;

  // [re.regiter.incr] sets match_prev_avail at any step but to a longer match in the same place.
  regex_constants::match_flag_type current_flags() const noexcept {
    return fresh_matches_ > 1 ? flags_ | regex_constants::match_prev_avail : flags_;
  }

  std::uint32_t after_empty() const noexcept {
    return (flags_ & as_javascript) != 0 ? STDREX_RESUME_SKIP_ONE : STDREX_RESUME_AFTER_EMPTY;
  }

  subject_for<Iterator, charT> subject_;
  regex_constants::match_flag_type flags_{};
  std::uint32_t core_flags_ = 0;
  std::size_t fresh_matches_ = 0;
};

}  // namespace re_detail
STDREX_END_NAMESPACE

#endif  // STDREX_DETAIL_SCANNER_HPP
