// What <regex> does not have: docs/cpp.md and <stdrex/ecma.hpp>.

#include <stdexcept>
#include <stdrex/ecma.hpp>
#include <string_view>

#include "support.hpp"

using namespace std::literals;
using stdrex::regex;

namespace {

template <class C>
stdrex::regex_error error_in(const std::basic_string<C>& pattern) {
  try {
    stdrex::basic_regex<C>{pattern};
  } catch (const stdrex::regex_error& error) {
    return error;
  }
  throw std::logic_error("the pattern compiled");
}

/// The lines of `what()` after the message.
std::string place_in(const stdrex::regex_error& error) {
  const std::string what = error.what();
  return what.substr(what.find('\n') + 1);
}

std::string split(std::string_view text, const regex& re, std::size_t limit = 99) {
  std::string out;
  for (const auto& item : stdrex::ecma::split(text, re, limit)) {
    out += item.matched ? "[" + item.str() + "]" : "-";
  }
  return out;
}

}  // namespace

TEST_CASE("groups can be had by name, even after the regex is gone") {
  stdrex::cmatch m;
  REQUIRE(stdrex::regex_search("on 07/1969", m, regex("(?<y>\\d{4})-\\d\\d|\\d\\d/(?<y>\\d{4})")));
  const stdrex::cmatch copy = m;
  CHECK(copy["y"] == "1969");
  CHECK(copy.str("y"s) == "1969");
  CHECK(copy.position("y"sv) == 6);
  CHECK(copy.length("y") == 4);
  CHECK(copy.format("$<y>$<z>!") == "1969!");
  CHECK_FALSE(copy["z"].matched);

  REQUIRE(stdrex::regex_search("ab", m, regex("(a)(b)")));
  CHECK_FALSE(m["y"].matched);
  CHECK(m.format("$<y>") == "$<y>");
}

TEST_CASE("a regex lists its names") {
  const auto groups = stdrex::u16regex(u"(a)(?<\u00E9>b)|(?<c>c)").named_groups();
  REQUIRE(groups.size() == 2);
  CHECK((groups[0].name == u"\u00E9"));
  CHECK(groups[0].index == 2);
  CHECK((groups[1].name == u"c"));
  CHECK(groups[1].index == 3);
}

TEST_CASE("under unicode, every algorithm advances by code point") {
  const std::u16string text = u"\U0001F600a";
  const stdrex::u16regex by_unit(u"");
  const stdrex::u16regex by_code_point(u"", rc::unicode);
  CHECK(all_spans(stdrex::regex_matches(text, by_unit).begin()) == "[0-0][1-1][2-2][3-3]");
  CHECK(all_spans(stdrex::regex_matches(text, by_code_point).begin()) == "[0-0][2-2][3-3]");
  CHECK(all_spans(stdrex::ecma::match_all(text, by_code_point).begin()) == "[0-0][2-2][3-3]");
  CHECK((stdrex::regex_replace(text, by_code_point, u"-") == u"-\U0001F600-a-"));
  CHECK(stdrex::ecma::split(text, by_code_point).size() == 2);
  using tokens = stdrex::u16sregex_token_iterator;
  CHECK(std::next(tokens(text.begin(), text.end(), by_code_point, -1))->length() == 2);
}

TEST_CASE("ill-formed UTF-8 is copied unchanged") {
  CHECK(stdrex::regex_replace("\xE9\xC3\xA9\xC3", regex(".", rc::unicode), "[$&]") ==
        "[\xE9][\xC3\xA9][\xC3]");
}

TEST_CASE("dotall and unicode_sets reach the core") {
  CHECK(found("\n", regex(".", regex::dotall)) == "0-1");
  CHECK(found(u"ab", stdrex::u16regex(u"[\\w--a]", rc::unicode_sets)) == "1-2");
}

TEST_CASE("an escaped text matches itself alone, in every grammar") {
  const std::string text = "1. a|b (c)* [d] {2} ^$ \\ +?";
  for (const auto grammar :
       {rc::ECMAScript, rc::basic, rc::extended, rc::awk, rc::grep, rc::egrep}) {
    CHECK(stdrex::regex_match(text, regex(stdrex::escape(text, grammar), grammar)));
  }
  CHECK((stdrex::escape(L"a.b") == L"a\\.b"));
  CHECK(error_from([] { stdrex::escape("a", rc::awk | rc::grep); }) == rc::error_argument);
}

TEST_CASE("string views need no terminator, and view() copies nothing") {
  const std::string_view text = "key=value!"sv.substr(0, 9);
  const regex re("(\\w+)=(\\w+)(;)?"sv);
  stdrex::cmatch m;
  REQUIRE(stdrex::regex_match(text, m, re));
  CHECK(m[2].view() == "value");
  CHECK(m[2].view().data() - text.data() == 4);
  CHECK(m[3].view().empty());
  CHECK(stdrex::regex_replace(text, re, "$2!"sv.substr(0, 2)) == "value");
}

TEST_CASE("a callback's result is inserted as it is") {
  const regex number("\\d+");
  const auto doubled = [](const auto& m) { return "$" + std::to_string(2 * std::stoi(m.str())); };
  CHECK(stdrex::regex_replace("4 by 12"s, number, doubled) == "$8 by $24");
  CHECK(stdrex::regex_replace("4 by 12", number, doubled, rc::format_first_only) == "$8 by 12");
  CHECK(stdrex::regex_replace("4 by 12"sv, number, doubled, rc::format_no_copy) == "$8$24");

  auto counter = [count = 0](const stdrex::cmatch&) mutable { return ++count == 1 ? "x" : ""; };
  CHECK(stdrex::regex_replace("4 by 12", number, counter) == "x by ");
  CHECK_THROWS_AS(stdrex::regex_replace("99999999999", number, doubled), std::out_of_range);
}

TEST_CASE("a partial match spans the end of the text, and is not matched") {
  const regex end("(<)/end>");
  stdrex::cmatch m;
  REQUIRE(stdrex::regex_search("text </e", m, end, rc::match_partial));
  CHECK(spans(m) == "- -");
  CHECK(m.position() == 5);
  CHECK(std::string(m[0].first, m[0].second) == "</e");
  CHECK(m.prefix() == "text ");

  CHECK(found("</end>", end, rc::match_partial) == "0-6 0-1");
  CHECK(found("text", end, rc::match_partial).empty());
  CHECK(found("12", regex("\\d+"), rc::match_partial) == "0-2");
  CHECK(stdrex::regex_match("</", end, rc::match_partial));
  CHECK_FALSE(stdrex::regex_match("x</", end, rc::match_partial));
  CHECK(all_spans(stdrex::regex_matches("</end></", end, rc::match_partial).begin()) ==
        "[0-6 0-1][- -]");
  CHECK(stdrex::regex_replace("</end></", end, "x", rc::match_partial) == "x</");
}

TEST_CASE("a work budget ends a search with backreferences") {
  const std::string text = std::string(40, 'a') + "cb";
  const char* const pattern = "^(a*)(a*)(a*)\\1\\2\\3b";
  const regex tight(pattern, rc::ECMAScript, stdrex::work_budget(100));
  CHECK(error_from([&] { stdrex::regex_search(text, tight); }) == rc::error_complexity);
  CHECK(error_from([&] { stdrex::regex_replace(text, tight, ""); }) == rc::error_complexity);
  CHECK_FALSE(stdrex::regex_search(text, regex(pattern)));
}

TEST_CASE("an error shows its place in the pattern") {
  const auto error = error_in("ab[z-a]"s);
  CHECK(error.offset() == 3);
  CHECK(place_in(error) == "  ab[z-a]\n     ^");

  // One column for each character, whatever its encoding.
  CHECK(place_in(error_in("\xC3\xA9\n[z-a]"s)) == "  \xC3\xA9\xE2\x90\x8A[z-a]\n     ^");
  CHECK(place_in(error_in(u"\u00E9[z-a]"s)) == "  \xC3\xA9[z-a]\n    ^");

  const std::string filler(1000, 'x');
  CHECK(place_in(error_in(filler + "[z-a]" + filler)) == "  ..." + filler.substr(0, 31) + "[z-a]" +
                                                             filler.substr(0, 28) + "...\n" +
                                                             std::string(37, ' ') + "^");
}

TEST_CASE("ecma::match_all and replace move on after an empty match") {
  const regex re("|a");
  CHECK(all_spans(stdrex::ecma::match_all("aa", re).begin()) == "[0-0][1-1][2-2]");
  CHECK(stdrex::ecma::replace("aa", re, "-") == "-a-a-");
  CHECK(stdrex::ecma::replace("aa", re, [](const auto&) { return "-"; }) == "-a-a-");
  CHECK(stdrex::ecma::replace("aa", re, "-", rc::format_first_only) == "-aa");
  CHECK(stdrex::ecma::replace("abcb", regex("(b)"), "[$`|$2|$0]") == "a[a|$2|$0]c[abc|$2|$0]");
}

TEST_CASE("ecma::split keeps groups and the last empty item") {
  const regex sign("(-)|,");
  CHECK(split("a-b,", sign) == "[a][-][b]-[]");
  CHECK(split("a-b,", sign, 2) == "[a][-]");
  CHECK(split("", regex("")).empty());
  CHECK(split("a-b", regex()) == "[a-b]");
}
