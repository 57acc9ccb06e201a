// regex_set, against a loop over its members.

#include <cstddef>
#include <iterator>
#include <list>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "support.hpp"

namespace {

using stdrex::regex;
using stdrex::regex_set;
using Indices = std::vector<std::size_t>;

Indices listed(const stdrex::set_results& which) { return {which.begin(), which.end()}; }

template <class Results>
std::string described(std::size_t index, const Results& m) {
  if (index == regex_set::npos) {
    return m.ready() && m.empty() ? "none" : "stale";
  }
  return std::to_string(index) + ": " + spans(m) + " after " + m.prefix().str() + " before " +
         m.suffix().str();
}

template <class Iterator>
void check_against_loop(Iterator first, Iterator last, const regex_set& set,
                        rc::match_flag_type flags) {
  Indices anywhere;
  Indices whole;
  std::string lowest = "none";
  std::string lowest_whole = "none";
  std::string leftmost = "none";
  std::ptrdiff_t least_position = std::distance(first, last);
  stdrex::match_results<Iterator> m;
  for (std::size_t i = set.size(); i-- > 0;) {
    if (stdrex::regex_search(first, last, m, set[i], flags)) {
      anywhere.insert(anywhere.begin(), i);
      lowest = described(i, m);
      if (m.position() <= least_position) {
        least_position = m.position();
        leftmost = lowest;
      }
    }
    if (stdrex::regex_match(first, last, m, set[i], flags)) {
      whole.insert(whole.begin(), i);
      lowest_whole = described(i, m);
    }
  }
  stdrex::set_results which;
  CHECK(stdrex::regex_search(first, last, set, flags) == !anywhere.empty());
  CHECK(stdrex::regex_search(first, last, which, set, flags) == !anywhere.empty());
  CHECK(listed(which) == anywhere);
  CHECK(stdrex::regex_match(first, last, which, set, flags) == !whole.empty());
  CHECK(listed(which) == whole);
  CHECK(described(stdrex::regex_search_first(first, last, m, set, flags), m) == lowest);
  CHECK(described(stdrex::regex_match_first(first, last, m, set, flags), m) == lowest_whole);
  CHECK(described(stdrex::regex_search_leftmost(first, last, m, set, flags), m) == leftmost);
}

/// Takes `-` for a letter, and cannot classify one Cyrillic letter.
struct odd_traits : stdrex::regex_traits<wchar_t> {
  bool isctype(wchar_t c, char_class_type classes) const {
    if (c == L'\u0416') {
      throw std::range_error("no class");
    }
    return stdrex::regex_traits<wchar_t>::isctype(c == L'-' ? L'a' : c, classes);
  }
};

}  // namespace

TEST_CASE("a set gives the answers of a loop, under every flag and on any iterator") {
  const regex_set set{regex(R"((\d+)(px)?$)"),
                      regex(),
                      regex("(a|ab)(c|bcd)", rc::extended),
                      regex(R"((?<=-)\w+)"),
                      regex(R"(\b(\w)\1)", rc::icase),
                      regex(R"(x+\Ky)", rc::perl_syntax),
                      regex("^[a-z]*")};
  const std::string row(70, 'x');
  const std::string texts[] = {"-",      "-12px",           "zabcd",  "-ab",
                               " Aa 7p", "-" + row + "y 5", "1" + row};
  for (const std::string& text : texts) {
    const std::list<char> list(text.begin(), text.end());
    for (const auto flags :
         {rc::match_default, rc::match_not_bol, rc::match_not_eol, rc::match_not_bow,
          rc::match_not_eow, rc::match_not_null, rc::match_continuous, rc::match_prev_avail,
          rc::match_partial, rc::match_partial_hard,
          rc::match_continuous | rc::match_prev_avail | rc::match_not_null}) {
      CAPTURE(text);
      CAPTURE(flags);
      check_against_loop(std::next(text.begin()), text.end(), set, flags);
      check_against_loop(std::next(list.begin()), list.end(), set, flags);
    }
  }
}

TEST_CASE("a set takes strings, C strings and views") {
  const std::vector<std::string> patterns = {"(?<unit>k?g)", R"(\d+)"};
  const regex_set set(patterns.begin(), patterns.end());
  const std::string text = "12 kg";
  stdrex::set_results which;
  CHECK((regex_search("12 kg", which, set) && listed(which) == Indices{0, 1}));
  CHECK((regex_match(std::string("12"), which, set) && which.size() == 1 && which[0] == 1));
  CHECK((!regex_match(std::string_view(text), which, set) && which.empty()));
  CHECK((regex_search(text, set) && !regex_match(text, set)));

  stdrex::smatch in_string;
  stdrex::cmatch m;
  CHECK((regex_search_first(text, in_string, set) == 0 && in_string["unit"] == "kg"));
  CHECK((regex_search_leftmost(std::string_view(text), m, set) == 1 && spans(m) == "0-2"));
  CHECK((regex_match_first("g", m, set) == 0 && m.format("<$<unit>>") == "<g>"));
}

TEST_CASE_TEMPLATE("there is a set for each type of character", C, wchar_t, char16_t) {
  using Regex = stdrex::basic_regex<C>;
  const stdrex::basic_regex_set<C> set{Regex(widen<C>("caf\xE9")), Regex(widen<C>("f(.)"))};
  std::basic_string<C> text = widen<C>("caf\xE9");
  stdrex::match_results<const C*> m;
  CHECK(regex_search_first(text.c_str(), m, set) == 0);
  text.back() = static_cast<C>(0x1E9);  // The sieve sees these two as one.
  CHECK((regex_search_first(text.c_str(), m, set) == 1 && spans(m) == "2-4 3-4"));
}

TEST_CASE("members keep their traits, whose exceptions reach the caller") {
  using Regex = stdrex::basic_regex<wchar_t, odd_traits>;
  const stdrex::basic_regex_set<wchar_t, odd_traits> set{Regex(LR"(\bb)"), Regex(LR"(a\w)")};
  stdrex::set_results which;
  CHECK((regex_search(L"a-b", which, set) && listed(which) == Indices{1}));
  CHECK_THROWS_AS(regex_search(L"a\u0416", which, set), std::range_error);
}

TEST_CASE("a set outlives its members, and an empty one matches nothing") {
  regex_set set;
  stdrex::cmatch m;
  CHECK(
      (set.empty() && !regex_search("", set) && regex_search_first("", m, set) == regex_set::npos));
  {
    const std::vector<regex> members(1000, regex("b"));
    regex_set original(members.begin(), members.end());
    set = std::move(original);
  }
  stdrex::set_results which;
  CHECK((regex_search("abc", which, regex_set(set)) && which.size() == 1000));
  CHECK(std::distance(set.begin(), set.end()) == 1000);
}
