// Ranges that are not arrays, which reach the core in windows.

#include <array>
#include <deque>
#include <list>
#include <random>
#include <vector>

#include "support.hpp"

using stdrex::regex;

namespace {

/// The least that a bidirectional iterator can be. It counts its steps.
class counting_iterator {
 public:
  using iterator_category = std::bidirectional_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  static inline std::size_t steps = 0;

  counting_iterator() = default;
  explicit counting_iterator(const char* at) : at_(at) {}

  reference operator*() const { return *at_; }
  counting_iterator& operator++() { return step(1); }
  counting_iterator& operator--() { return step(-1); }
  bool operator==(counting_iterator other) const { return at_ == other.at_; }
  bool operator!=(counting_iterator other) const { return at_ != other.at_; }
  template <class T>
  void operator,(const T&) const = delete;

 private:
  counting_iterator& step(int by) {
    ++steps;
    at_ += by;
    return *this;
  }

  const char* at_ = nullptr;
};

std::string repeated(const std::string& piece, std::size_t count) {
  std::string text;
  for (std::size_t i = 0; i < count; ++i) {
    text += piece;
  }
  return text;
}

/// Ten times the text may take at most twelve times the steps.
template <class Work>
void check_linear(const Work& work) {
  const auto steps_for = [&](std::size_t words) {
    const std::string text = repeated("word ", words);
    counting_iterator::steps = 0;
    CHECK(work(counting_iterator(text.data()), counting_iterator(text.data() + text.size())) ==
          words);
    return counting_iterator::steps;
  };
  CHECK(steps_for(2000) <= 12 * steps_for(200));
}

/// Every match, the whole match, and a replacement by a format and by a callback.
template <class Iterator>
std::string results_of(Iterator first, Iterator last, const regex& re, rc::match_flag_type flags) {
  stdrex::match_results<Iterator> m;
  CHECK(stdrex::regex_match(first, last, m, re, flags) ==
        stdrex::regex_match(first, last, re, flags));
  std::string out = all_spans(stdrex::regex_iterator<Iterator>(first, last, re, flags)) + spans(m);
  stdrex::regex_replace(std::back_inserter(out), first, last, re, "<$1|$`>", flags);
  const auto show = [](const stdrex::match_results<Iterator>& each) {
    return "<" + spans(each) + each.prefix().str() + std::to_string(each.suffix().length()) + ">";
  };
  stdrex::regex_replace(std::back_inserter(out), first, last, re, show, flags);
  return out;
}

/// The first character is only context.
template <class Container>
std::string results_in(const std::string& text, const regex& re, rc::match_flag_type flags) {
  const Container units(text.begin(), text.end());
  return results_of(std::next(units.begin()), units.end(), re, flags);
}

/// Runs of a few characters, some longer than the first windows, some of several bytes.
std::string random_text(std::mt19937& random) {
  const char* const pieces[] = {"a",           "b", " ", "\n", "\xC3\xA9", "\xF0\x9F\x98\x80",
                                "\xE2\x80\xA8"};
  std::string text = "a";
  for (auto runs = random() % 12; runs > 0; --runs) {
    const char* const piece = pieces[random() % std::size(pieces)];
    text += repeated(piece, 1 + random() % (random() % 3 == 0 ? 70 : 3));
  }
  return text;
}

}  // namespace

TEST_CASE("windows give the results of an array") {
  const std::pair<const char*, rc::syntax_option_type> patterns[] = {
      {"a+", {}},
      {"(a*)b", {}},
      {"\\b\\w", {}},
      {"^.|.$", rc::multiline},
      {"$", {}},
      {"a(?=[^]*b$)", {}},
      {"(?<=^(a[^]*))b", {}},
      {"(?<!b[^ ]*) ", {}},
      {"(a+) +\\1", {}},
      {"([ab ])(?:\\w+ ?){0,2}?\\1\\n", {}},
      {"(?<=\\1(.))\\n", {}},
      {"\\([ab][ab]*\\) *\\1", rc::basic},
      {"[^]*", {}},
      {"|b+", {}},
      {"(a|aa)(a*b)?", rc::extended},
      {"", rc::unicode},
      {"\\uFFFD", rc::unicode},
      {"(?<=\\uFFFD.*)[^]", rc::unicode},
      {"\xC3\xA9+", rc::unicode},
      {".$", rc::unicode | rc::multiline}};
  const rc::match_flag_type flag_sets[] = {
      rc::match_default, rc::match_prev_avail, rc::match_partial, rc::match_continuous,
      rc::match_not_bol | rc::match_not_eol | rc::match_not_eow};
  std::mt19937 random(1);  // NOLINT(bugprone-random-generator-seed): the same cases on every run.
  for (const auto& pattern : patterns) {
    const regex re(pattern.first, pattern.second);
    for (std::size_t round = 0; round < 60; ++round) {
      const std::string text = random_text(random);
      const auto flags = flag_sets[round % std::size(flag_sets)];
      const char* const first = text.data() + 1;
      const char* const last = text.data() + text.size();
      INFO(std::string(pattern.first), " with flags ", flags, " on ", text);
      const std::string expected = results_of(first, last, re, flags);
      REQUIRE(results_of(counting_iterator(first), counting_iterator(last), re, flags) == expected);
      REQUIRE(results_in<std::deque<char>>(text, re, flags) == expected);
      REQUIRE(results_in<std::list<char>>(text, re, flags) == expected);
      const std::string reversed(text.rbegin(), text.rend());
      REQUIRE(results_of(reversed.rbegin() + 1, reversed.rend(), re, flags) == expected);
    }
  }
}

TEST_CASE("a window that cuts a match off does not use up the work budget") {
  const std::string text = " 'the quick brown fox jumps over the lazy dog and runs far away'";
  const regex re(R"((['"])(?:\w+ ?)*\1)");
  CHECK(results_in<std::deque<char>>(text, re, {}) == "[0-63 0-1]0-63 0-1<'|><0-63 0-10>");
}

TEST_CASE("the standard containers and reverse iterators can be searched") {
  const std::string text = repeated("x", 5000) + "ab";
  const regex re("(a)b|b(a)");
  const auto search = [&](auto first, auto last) {
    stdrex::match_results<decltype(first)> m;
    stdrex::regex_search(first, last, m, re);
    return spans(m);
  };
  const std::list<char> list(text.begin(), text.end());
  const std::deque<char> deque(text.begin(), text.end());
  std::vector<char> vector(text.begin(), text.end());
  CHECK(search(list.begin(), list.end()) == "5000-5002 5000-5001 -");
  CHECK(search(deque.begin(), deque.end()) == "5000-5002 5000-5001 -");
  CHECK(search(vector.begin(), vector.end()) == "5000-5002 5000-5001 -");
  CHECK(search(text.rbegin(), text.rend()) == "0-2 - 1-2");

  const std::array<unsigned char, 2> bytes = {'a', 'b'};
  CHECK(stdrex::regex_match(bytes.begin(), bytes.end(), re));
}

TEST_CASE("a loop of searches over the rest of a text takes linear time") {
  for (const char* pattern : {"\\w+ ", "^\\w+ "}) {
    const regex re(pattern);
    check_linear([&](counting_iterator first, counting_iterator last) {
      std::size_t count = 0;
      for (stdrex::match_results<counting_iterator> m; stdrex::regex_search(first, last, m, re);) {
        first = m.suffix().first;
        ++count;
      }
      return count;
    });
  }
}

TEST_CASE("an anchored search that fails does not read on") {
  const regex anchored("^\\d");
  const regex digit("\\d");
  check_linear([&](counting_iterator first, counting_iterator last) {
    std::size_t misses = 0;
    for (; first != last; std::advance(first, 5)) {
      const bool any = stdrex::regex_search(first, last, anchored) ||
                       stdrex::regex_search(first, last, digit, rc::match_continuous) ||
                       stdrex::regex_match(first, last, digit);
      misses += any ? 0 : 1;
    }
    return misses;
  });
}

TEST_CASE("iterating takes linear time, with every position") {
  const regex re("(?<!\\w)\\b(w)");
  check_linear([&](counting_iterator first, counting_iterator last) {
    std::size_t count = 0;
    for (const auto& m : stdrex::match_range<counting_iterator>(first, last, re)) {
      count += static_cast<std::size_t>(m.position(1)) == 5 * count ? 1U : 0U;
    }
    return count;
  });
}

TEST_CASE("a callback sees the results of a regex_iterator, in linear time") {
  const regex re("(?<=(?<before> )|^)w(x)?");
  check_linear([&](counting_iterator first, counting_iterator last) {
    stdrex::regex_iterator<counting_iterator> expected(first, last, re);
    std::size_t count = 0;
    std::string out;
    stdrex::regex_replace(std::back_inserter(out), first, last, re, [&](const auto& m) {
      const bool same = m.prefix() == expected->prefix() && m.position() == expected->position() &&
                        (count == 0 || m.position("before") == expected->position(1)) &&
                        !m[2].matched && m.suffix().first == expected->suffix().first;
      ++expected;
      count += same ? 1U : 0U;
      return "";
    });
    return count;
  });
}

TEST_CASE("splitting, and one long match, take linear time") {
  const regex space(" ");
  const regex everything(".*");
  check_linear([&](counting_iterator first, counting_iterator last) {
    using tokens = stdrex::regex_token_iterator<counting_iterator>;
    CHECK(stdrex::regex_match(first, last, everything));
    return static_cast<std::size_t>(std::distance(tokens(first, last, space, -1), tokens()));
  });
}
