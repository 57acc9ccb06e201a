// The operations, for a library that only finds one match at a time.

#ifndef STDREX_BENCH_FINDER_ENGINE_HPP
#define STDREX_BENCH_FINDER_ENGINE_HPP

#include <cstddef>

#include "../measure/operations.hpp"

namespace bench {

// Both are negative for a group that took no part.
struct Span {
  std::ptrdiff_t start = -1;
  std::ptrdiff_t end = -1;
};

// For a library that cannot be asked for a match of the whole subject.
template <class Char>
String<Char> anchored_if_whole(const String<Char>& pattern, const Settings& settings) {
  return settings.whole_subject() ? widen<Char>("^(?:") + pattern + widen<Char>(")\\z") : pattern;
}

// A `Finder` has test(subject), find(subject, from), and group_count() and group(index), which
// tell of the last match found and count the whole match as group 0.
template <class Finder, class Char>
class FinderEngine {
 public:
  static constexpr bool copies_share_the_regex = false;

  FinderEngine(const String<Char>& pattern, const Settings& settings)
      : finder_(pattern, settings), unicode_(settings.unicode()) {
    if (settings.extended || !settings.locale.empty()) {
      throw Unsupported("POSIX grammars and locales");
    }
  }

  bool test(View<Char> subject) { return finder_.test(subject); }

  Checksum first(View<Char> subject) { return finder_.find(subject, 0) ? checksum() : 0; }

  // For this operation the finder is anchored at both ends.
  Checksum parse(View<Char> subject) { return first(subject); }

  Checksum all(View<Char> subject) {
    Checksum sum = 0;
    for_each_match(subject, [&](View<Char>) { sum += checksum(); });
    return sum;
  }

  Checksum split(View<Char> subject) {
    Checksum sum = 0;
    const auto add = [&](View<Char> piece) { sum += piece_checksum(piece.end() - piece.begin()); };
    add(for_each_match(subject, add));
    return sum;
  }

  String<Char> replace(View<Char> subject, View<Char> format) {
    String<Char> output;
    const View<Char> rest = for_each_match(subject, [&](View<Char> before) {
      output += before;
      append_format(output, subject, format);
    });
    output += rest;
    return output;
  }

 private:
  // Gives `visit` the text before each match, and returns the text after the last.
  template <class Visit>
  View<Char> for_each_match(View<Char> subject, Visit visit) {
    std::size_t done = 0;
    for (std::size_t from = 0; from <= subject.size() && finder_.find(subject, from);) {
      const Span match = finder_.group(0);
      visit(subject.substr(done, static_cast<std::size_t>(match.start) - done));
      done = static_cast<std::size_t>(match.end);
      from = match.start == match.end ? next_character(subject, done) : done;
    }
    return subject.substr(done);
  }

  std::size_t next_character(View<Char> subject, std::size_t at) const {
    const auto continues = [](Char unit) {
      return sizeof(Char) == 1 ? (unit & 0xC0) == 0x80 : (unit & 0xFC00) == 0xDC00;
    };
    do {
      ++at;
    } while (unicode_ && at < subject.size() && continues(subject[at]));
    return at;
  }

  // Knows `$0` to `$9`, which is all that the workloads use.
  void append_format(String<Char>& output, View<Char> subject, View<Char> format) const {
    for (std::size_t i = 0; i < format.size(); ++i) {
      if (format[i] != '$' || i + 1 == format.size()) {
        output += format[i];
        continue;
      }
      const auto index = static_cast<std::size_t>(format[++i] - '0');
      const Span group = index < finder_.group_count() ? finder_.group(index) : Span();
      if (group.start >= 0) {
        output.append(subject.data() + group.start, subject.data() + group.end);
      }
    }
  }

  Checksum checksum() const {
    Checksum sum = 1;
    for (std::size_t index = 0; index < finder_.group_count(); ++index) {
      const Span group = finder_.group(index);
      if (group.start >= 0) {
        sum += group_checksum(index, group.start, group.end);
      }
    }
    return sum;
  }

  Finder finder_;
  bool unicode_;
};

}  // namespace bench

#endif  // STDREX_BENCH_FINDER_ENGINE_HPP
