// The members of a set and the C interface's stdrex_set over them, with errors as exceptions.

#ifndef STDREX_DETAIL_SET_PROGRAM_HPP
#define STDREX_DETAIL_SET_PROGRAM_HPP

#include <cstddef>
#include <cstdint>
#include <vector>

#include "program.hpp"
#include "scanner.hpp"
#include "scratch.hpp"

STDREX_BEGIN_NAMESPACE
namespace re_detail {

/// A default-constructed one has no members.
template <class Regex>
class set_program {
 public:
  set_program() = default;

  template <class InputIterator>
  set_program(InputIterator first, InputIterator last) : members_(first, last) {
    const stdrex_regex* few[64];
    scratch<const stdrex_regex*> handles(few, members_.size());
    for (std::size_t i = 0; i < members_.size(); ++i) {
      const program& member = access::program_of(members_[i]);
      handles.data()[i] = member.handle().get();
      most_groups_ = member.group_count() > most_groups_ ? member.group_count() : most_groups_;
    }
    const stdrex_set* made = nullptr;
    throw_if_failed(stdrex_set_new(handles.data(), members_.size(), &made));
    handle_ = shared<stdrex_set>(made);
  }

  const std::vector<Regex>& members() const noexcept { return members_; }

  /// Whether any member matches.
  template <class Scanner>
  bool test(Scanner& scan) const {
    std::size_t count = 0;
    return scan.test(all_query{*this, nullptr, 0, &count});
  }

  /// Puts the index of each member that matches into a vector.
  template <class Scanner, class Indices>
  bool find_all(Scanner& scan, Indices& indices) const {
    std::size_t few[512];
    scratch<std::size_t> found(few, members_.size());
    std::size_t count = 0;
    scan.test(all_query{*this, found.data(), members_.size(), &count});
    indices.assign(found.data(), found.data() + count);
    return count != 0;
  }

  /// Puts the match of the member that `choose` finds into a match_state, and returns its index.
  template <class Scanner, class State>
  std::size_t find_one(decltype(&stdrex_set_search_first) choose, Scanner& scan,
                       State& state) const {
    few_spans few;
    scratch<stdrex_span> spans(few, most_groups_ + 1);
    const auto start = scan.subject().start();
    std::size_t index = STDREX_UNSET;
    const stdrex_status status =
        scan.next(one_query{*this, choose, &index}, spans.data(), most_groups_ + 1);
    const program none;
    state.take_first(scan, status == STDREX_NO_MATCH ? none : access::program_of(members_[index]),
                     start, status, spans.data());
    return index;
  }

 private:
  // To a scanner, each of these two looks like a program.
  struct all_query {
    const set_program& set;
    std::size_t* indices;
    std::size_t capacity;
    std::size_t* count;

    stdrex_status search(const void* units, std::size_t len, std::size_t start, std::uint32_t flags,
                         stdrex_span* /*spans*/, std::size_t /*span_count*/) const {
      return set.checked(
          stdrex_set_search(set.handle_.get(), units, len, start, flags, indices, capacity, count));
    }
  };

  struct one_query {
    const set_program& set;
    decltype(&stdrex_set_search_first) choose;
    std::size_t* index;

    stdrex_status search(const void* units, std::size_t len, std::size_t start, std::uint32_t flags,
                         stdrex_span* spans, std::size_t span_count) const {
      return set.checked(
          choose(set.handle_.get(), units, len, start, flags, index, spans, span_count));
    }
  };

  stdrex_status checked(stdrex_status status) const {
    return status >= 0 ? status : search_failed(status);
  }

  STDREX_COLD stdrex_status search_failed(stdrex_status status) const {
    if (handle_.get() == nullptr) {
      return STDREX_NO_MATCH;
    }
    for (const Regex& member : members_) {
      access::program_of(member).rethrow_from_traits(status);
    }
    throw_call_error(status);
  }

  std::vector<Regex> members_;
  shared<stdrex_set> handle_;
  std::size_t most_groups_ = 0;
};

}  // namespace re_detail
STDREX_END_NAMESPACE

#endif  // STDREX_DETAIL_SET_PROGRAM_HPP
