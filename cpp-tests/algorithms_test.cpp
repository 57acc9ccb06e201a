// [re.submatch], [re.results] and [re.alg]

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "support.hpp"

using stdrex::cmatch;
using stdrex::regex;

TEST_CASE("regex_match considers only matches of the whole text") {
  const regex re("Get|GetValue");
  cmatch m;
  CHECK(found("GetValue", re) == "0-3");
  CHECK(stdrex::regex_match("GetValue", m, re));
  CHECK(spans(m) == "0-8");
  CHECK_FALSE(m.prefix().matched);
  CHECK_FALSE(m.suffix().matched);
  CHECK_FALSE(stdrex::regex_match("GetValues", m, re));
  CHECK(m.ready());
  CHECK(m.empty());
  CHECK(m.begin() == m.end());
  CHECK_FALSE(m[0].matched);
}

TEST_CASE("unmatched groups, and groups past the last, sit at the end of the text") {
  const char* const text = "xaz";
  cmatch m;
  CHECK_FALSE(m.ready());
  REQUIRE(stdrex::regex_search(text, m, regex("(b)?a")));
  for (const std::size_t group : {1U, 2U, 99U}) {
    CHECK_FALSE(m[group].matched);
    CHECK(m[group].first - text == 3);
    CHECK(m[group].second - text == 3);
    CHECK(m.position(group) == 3);
    CHECK(m.str(group).empty());
  }
  CHECK(m.prefix() == "x");
  CHECK(m.suffix() == "z");
}

TEST_CASE("a null range is an empty text") {
  const char* const null = nullptr;
  cmatch m;
  CHECK(stdrex::regex_match(null, null, m, regex("()")));
  CHECK(spans(m) == "0-0 0-0");
}

TEST_CASE("results can be reused across regexes of any size, even as the next subject") {
  std::string many;
  for (int i = 0; i < 1000; ++i) {
    many += "(a)";
  }
  const std::string text(1001, 'a');
  stdrex::smatch m;
  REQUIRE(stdrex::regex_search(text, m, regex(many)));
  CHECK(m.size() == 1001);
  CHECK(m.position(1000) == 999);
  CHECK(stdrex::regex_search(m.suffix().first, m.suffix().second, m, regex("a")));
  CHECK(spans(m) == "0-1");
}

TEST_CASE("results are the same whether they are new or reused, however often a regex is used") {
  for (const std::size_t group_count : {2U, 11U, 12U, 19U, 20U, 40U}) {
    std::string pattern = "(x)?";
    std::string text = "-";
    std::string expected = "1-" + std::to_string(group_count) + " -";
    for (std::size_t i = 1; i < group_count; ++i) {
      pattern += "(a)";
      text += 'a';
      expected += ' ' + std::to_string(i) + '-' + std::to_string(i + 1);
    }
    const regex re(pattern);
    stdrex::smatch reused;
    for (int round = 0; round < 500; ++round) {
      stdrex::smatch fresh;
      for (stdrex::smatch* m : {&fresh, &reused}) {
        REQUIRE(stdrex::regex_search(text, *m, re));
        REQUIRE(spans(*m) == expected);
        REQUIRE((*m)[1].first == text.end());
      }
    }
  }
}

TEST_CASE("an empty match lies where the empty text does") {
  const std::string text = "ab";
  const auto middle = text.begin() + 1;
  stdrex::smatch m;
  REQUIRE(stdrex::regex_match(middle, middle, m, regex("()")));
  CHECK(m[0].first == middle);
  CHECK(m[1].second == middle);
  CHECK(m.position(1) == 0);
}

TEST_CASE("each match flag has its effect") {
  CHECK(found("a", regex("^a"), rc::match_not_bol).empty());
  CHECK(found("a", regex("a$"), rc::match_not_eol).empty());
  CHECK(found("a", regex("\\b"), rc::match_not_bow) == "1-1");
  CHECK(found("a", regex("a\\b"), rc::match_not_eow).empty());
  CHECK(found("ba", regex("a*"), rc::match_not_null) == "1-2");
  CHECK(found("ba", regex("a"), rc::match_continuous).empty());
  CHECK(found("ba", regex("a"), rc::match_any | rc::format_sed | rc::format_no_copy) == "1-2");
}

TEST_CASE("match_prev_avail shows the previous character, and overrides not_bol and not_bow") {
  const auto flags = rc::match_prev_avail | rc::match_not_bol | rc::match_not_bow;
  const auto after_first = [&](const char* text, const regex& re) {
    cmatch m;
    stdrex::regex_search(text + 1, m, re, flags);
    return spans(m);
  };
  CHECK(after_first(" a", regex("\\ba")) == "0-1");
  CHECK(after_first("aa", regex("\\ba")).empty());
  CHECK(after_first("\na", regex("^a", rc::multiline)) == "0-1");
  CHECK(after_first("\na", regex("^a")).empty());
  CHECK(after_first("xa", regex("(?<=(x))a")) == "0-1 -1-0");
  const char* const text = "ab b";
  CHECK(stdrex::regex_replace(text + 1, regex("\\bb"), "[$`]", flags) == "b [b ]");
}

TEST_CASE("sub_match compares as its string does") {
  cmatch m;
  REQUIRE(stdrex::regex_match("ab\xE9", m, regex("(a)()(x)?b(.)")));
  CHECK(m[2].compare(m[3]) == 0);
  CHECK(m[1].compare(m[3]) > 0);
  CHECK(m[3].compare(m[1]) < 0);
  CHECK(m[1].compare(m[0]) < 0);
  CHECK(m[4].compare("z") > 0);
  CHECK(m[3].compare("") == 0);
  CHECK(m[3].compare(std::string(1, '\0')) < 0);

  auto matched = m[1];
  auto unmatched = m[3];
  matched.swap(unmatched);
  CHECK_FALSE(matched.matched);
  CHECK(unmatched == 'a');
}

TEST_CASE("results compare by their text") {
  const auto results = [](const char* text) {
    cmatch m;
    stdrex::regex_search(text, m, regex("(a)|b"));
    return m;
  };
  const std::string same = "xay";
  CHECK(cmatch() == cmatch());
  CHECK(cmatch() != results("none"));
  CHECK(results("none") == results("other"));
  CHECK(results("xay") == results(same.c_str()));
  CHECK(results("xay") != results("xby"));
  CHECK(results("xay") != results("zay"));
  CHECK(results("xay") != results("xaz"));
}

TEST_CASE("references into results survive a swap and a move") {
  cmatch first;
  cmatch second;
  REQUIRE(stdrex::regex_search("ab", first, regex("(b)")));
  const auto* const group = &first[1];
  swap(first, second);
  CHECK_FALSE(first.ready());
  const cmatch third = std::move(second);
  CHECK(&third[1] == group);
  CHECK(spans(third) == "1-2 1-2");
}

TEST_CASE("format reads ECMAScript's and sed's sequences") {
  cmatch m;
  REQUIRE(stdrex::regex_search("<ab>", m, regex("(a)(x)?(b)")));
  CHECK(m.format("$3$2$01 $& $0 $` $' $$ $9 $<n> $") == "ba ab ab < > $  $<n> $");
  CHECK(m.format("\\3\\2\\1 & \\& $1", rc::format_sed) == "ba ab & $1");

  char out[4] = {};
  const std::string format = "$3$1";
  CHECK(m.format(out, format) - out == 2);
  CHECK(std::string(out) == "ba");
}

TEST_CASE("regex_replace follows its flags") {
  const regex re("b*");
  CHECK(stdrex::regex_replace("abc", re, "-") == "-a--c-");
  CHECK(stdrex::regex_replace("abc", re, "[$&]", rc::format_no_copy) == "[][b][][]");
  CHECK(stdrex::regex_replace("abc", re, "-", rc::format_first_only) == "-abc");
  CHECK(stdrex::regex_replace("abc", re, "&&", rc::format_sed | rc::match_not_null) == "abbc");
  CHECK(stdrex::regex_replace("abcb", regex("b"), "[$`]") == "a[a]c[c]");
}

TEST_CASE("regex_replace keeps the order of short and long pieces") {
  for (const std::size_t run : {510U, 511U, 512U, 513U, 5000U}) {
    const std::wstring filler(run, L'x');
    const auto around = [&](const wchar_t* mark) {
      return std::wstring(mark).append(filler).append(mark).append(filler).append(mark);
    };
    CHECK((stdrex::regex_replace(around(L"a"), stdrex::wregex(L"a"), L"<$&>") == around(L"<a>")));
  }
}

namespace {

struct other_traits : std::char_traits<char> {};

struct full_output {
  full_output& operator*() { return *this; }
  full_output& operator++() { return *this; }
  full_output& operator=(char) { throw std::length_error("full"); }
};

}  // namespace

TEST_CASE("strings may have other traits") {
  using other_string = std::basic_string<char, other_traits>;
  const other_string text = "abc";
  const regex re{other_string("b")};
  stdrex::match_results<other_string::const_iterator> m;
  REQUIRE(stdrex::regex_search(text, m, re));
  CHECK((m[0] == other_string("b")));
  CHECK((m.format(other_string("$'")) == "c"));
  CHECK((stdrex::regex_replace(text, re, std::string("-")) == other_string("a-c")));
}

TEST_CASE("what an output iterator throws reaches the caller") {
  const std::string text = "abc";
  const regex re("b");
  stdrex::smatch m;
  REQUIRE(stdrex::regex_search(text, m, re));
  CHECK_THROWS_AS(m.format(full_output(), text), std::length_error);
  CHECK_THROWS_AS(stdrex::regex_replace(full_output(), text.begin(), text.end(), re, "-"),
                  std::length_error);
}
