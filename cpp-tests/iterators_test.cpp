// [re.iter]

#include <vector>

#include "support.hpp"

using stdrex::regex;
using matches = stdrex::sregex_iterator;
using tokens = stdrex::sregex_token_iterator;

namespace {

std::string every_match(const std::string& text, const regex& re,
                        rc::match_flag_type flags = rc::match_default) {
  return all_spans(matches(text.begin(), text.end(), re, flags));
}

/// Matched tokens stand in brackets, and unmatched ones are dashes.
std::string listed(tokens token) {
  std::string out;
  for (; token != tokens(); ++token) {
    out += token->matched ? "[" + token->str() + "]" : "-";
  }
  return out;
}

std::string every_token(const std::string& text, const regex& re, const std::vector<int>& groups) {
  return listed(tokens(text.begin(), text.end(), re, groups));
}

}  // namespace

TEST_CASE("after an empty match the iterator tries for a longer one in the same place") {
  CHECK(every_match("aa", regex("|a")) == "[0-0][0-1][1-1][1-2][2-2]");
  CHECK(every_match("baab", regex("a*")) == "[0-0][1-3][3-3][4-4]");
  CHECK(every_match("", regex("")) == "[0-0]");
}

TEST_CASE("later matches see the text before them, and keep the caller's flags") {
  CHECK(every_match("aaa", regex("^a")) == "[0-1]");
  CHECK(every_match("ab c", regex("\\b."), rc::match_not_bow) == "[2-3][3-4]");
  CHECK(every_match("abab", regex("(?<=(aba))b|a")) == "[0-1 -][2-3 -][3-4 0-3]");
  CHECK(every_match("aaba", regex("a"), rc::match_continuous) == "[0-1][1-2]");
}

TEST_CASE("prefix runs from the previous match, also after an empty one") {
  const std::string text = "ab1c";
  const regex re("\\d|(?=b)|$");
  std::string prefixes;
  for (matches match(text.begin(), text.end(), re); match != matches(); ++match) {
    CHECK(match->prefix().matched);
    prefixes += match->prefix().str() + ",";
  }
  CHECK(prefixes == "a,b,c,");
}

TEST_CASE("a copied iterator, and copied results, keep their own match") {
  const std::string text = "abcdefgh12345678";
  for (const char* pattern : {"(.).{7}", "(.)(.)(.)(.)(.)(.)(.)(.)"}) {
    const regex re(pattern);
    matches match(text.begin(), text.end(), re);
    const stdrex::smatch results = *match;
    matches assigned;
    assigned = match;
    const matches before = match++;
    CHECK(match->str(1) == "1");
    CHECK(before->str(1) == "a");
    CHECK(results.str(1) == "a");
    CHECK(assigned == before);
    CHECK(assigned != match);
    CHECK(++assigned == match);
    match = before;
    CHECK(*match == results);
  }
}

TEST_CASE("iterators are equal only over the same range, regex and flags") {
  const std::string text = "aab";
  const regex re("a");
  const regex twin("a");
  const matches match(text.begin(), text.end(), re);
  CHECK(match == matches(text.begin(), text.end(), re));
  CHECK(match != matches(text.begin(), text.end() - 1, re));
  CHECK(match != matches(text.begin(), text.end(), twin));
  CHECK(match != matches(text.begin(), text.end(), re, rc::match_any));
  CHECK(match != std::next(match));
  CHECK(std::next(match, 2) == matches());
}

TEST_CASE("an iterator reads the text as it is at each step") {
  std::string text = "a b c";
  const regex re("a");
  matches match(text.begin(), text.end(), re);
  text[4] = 'a';
  CHECK(all_spans(match) == "[0-1][4-5]");
}

TEST_CASE("splitting keeps empty fields, except the last") {
  const regex comma(",");
  CHECK(every_token(",a,,b", comma, {-1}) == "-[a]-[b]");
  CHECK(every_token("a,", comma, {-1}) == "[a]");
  CHECK(every_token("a", comma, {-1}) == "[a]");
  CHECK(every_token("", comma, {-1}) == "[]");
  CHECK(every_token("a", comma, {0}).empty());
}

TEST_CASE("a token iterator presents the chosen groups in turn") {
  const std::string text = "<a=1 b=>";
  const regex re("(\\w)=(\\d)?");
  const int array[] = {2, -1, 7};
  CHECK(listed(tokens(text.begin(), text.end(), re)) == "[a=1][b=]");
  CHECK(listed(tokens(text.begin(), text.end(), re, 2)) == "[1]-");
  CHECK(listed(tokens(text.begin(), text.end(), re, {1, 0})) == "[a][a=1][b][b=]");
  CHECK(listed(tokens(text.begin(), text.end(), re, array)) == "[1][<]--[ ]-[>]");
  CHECK(every_token(text, re, {}).empty());
}

TEST_CASE("a copied token iterator points at its own token") {
  const std::string text = "a,b;c";
  const regex re("[,;]");
  std::vector<tokens> copies;
  for (tokens token(text.begin(), text.end(), re, {-1, 0}); token != tokens();) {
    copies.push_back(token++);
  }
  REQUIRE(copies.size() == text.size());
  for (std::size_t i = 0; i < copies.size(); ++i) {
    CHECK(*copies[i] == text[i]);
    for (std::size_t j = 0; j < copies.size(); ++j) {
      CHECK((copies[i] == copies[j]) == (i == j));
    }
  }
  CHECK(copies[0] != tokens(text.begin(), text.end(), re, {-1, 1}));
}
