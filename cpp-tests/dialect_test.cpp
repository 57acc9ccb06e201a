// perl_syntax, unicode_words, format_perl and scoped_syntax, as the adapter passes them on.

#include <iterator>
#include <list>
#include <stdexcept>

#include "support.hpp"

using stdrex::regex;

namespace {

/// `!` is the upper case of `1`.
struct keyboard_traits : stdrex::regex_traits<char> {
  char translate_nocase(char ch) const {
    return ch == '!' ? '1' : regex_traits::translate_nocase(ch);
  }
  bool isctype(char ch, char_class_type mask) const {
    const char letter = ch == '!' ? 'A' : 'a';
    return regex_traits::isctype(ch == '!' || ch == '1' ? letter : ch, mask);
  }
};

/// The same replacement by each way to it: one call, a list's iterators, and a match_results.
template <class Regex>
std::string replaced(const std::string& text, const Regex& re, const std::string& fmt) {
  const std::list<char> list(text.begin(), text.end());
  std::string from_list;
  stdrex::regex_replace(std::back_inserter(from_list), list.begin(), list.end(), re, fmt,
                        rc::format_perl);
  CHECK(from_list == stdrex::regex_replace(text, re, fmt, rc::format_perl));
  stdrex::smatch m;
  REQUIRE(stdrex::regex_search(text, m, Regex(re)));
  CHECK(m.prefix().str() + m.format(fmt, rc::format_perl) + m.suffix().str() == from_list);
  return from_list;
}

}  // namespace

TEST_CASE("perl_syntax is an option of the ECMAScript grammar") {
  CHECK(found("xAB", regex(R"((?i)a++\Kb\z)", regex::perl_syntax)) == "2-3");
  CHECK(error_from([] { regex("a", rc::extended | rc::perl_syntax); }) == rc::error_argument);
  CHECK_THROWS_WITH(regex("(?i)a"), doctest::Contains("perl_syntax"));
}

TEST_CASE("what \\K leaves out of a match belongs to its prefix") {
  const std::string text = "aab";
  const regex re(R"(a\K)", rc::perl_syntax);
  CHECK(all_spans(stdrex::sregex_iterator(text.begin(), text.end(), re)) == "[1-1][2-2]");
  CHECK(stdrex::regex_replace(text, re, "[$`]") == "a[a]a[a]b");

  const std::list<char> list(text.begin(), text.end());
  using list_iterator = stdrex::regex_iterator<std::list<char>::const_iterator>;
  CHECK(all_spans(list_iterator(list.begin(), list.end(), re)) == "[1-1][2-2]");
}

TEST_CASE("unicode_words implies unicode") {
  CHECK(found("société été", regex(R"(\bé.é\b)", regex::unicode_words)) == "10-15");
}

TEST_CASE("format_perl takes its cases from the regex") {
  CHECK(replaced("<ab cd>", regex(R"((\w+) (?<b>\w+))"), R"(\u${b}\t\U$1x\E${1}0)") ==
        "<Cd\tABXab0>");
  CHECK(replaced("é", regex(".+"), R"(\U$&)") == "é");
  CHECK(replaced("éß", regex(".+", rc::unicode), R"(\U$&\x{3b1})") == "ÉSSΑ");
  CHECK(replaced("a1B!", stdrex::basic_regex<char, keyboard_traits>(".+", rc::perl_syntax),
                 R"(\U$& \L$&)") == "A!B! a1b1");
}

TEST_CASE("a format has one dialect") {
  const regex re("a");
  const auto both = rc::format_perl | rc::format_sed;
  stdrex::cmatch m;
  REQUIRE(stdrex::regex_match("a", m, re));
  CHECK(error_from([&] { m.format("b", both); }) == rc::error_argument);
  CHECK(error_from([&] { stdrex::regex_replace("a", re, "b", both); }) == rc::error_argument);
}

TEST_CASE("scoped_syntax adds to the ECMAScript regexes that are built while it lives") {
  regex kept;
  {
    const stdrex::scoped_syntax outer(rc::unicode);
    try {
      const stdrex::scoped_syntax inner(rc::icase);
      kept.assign("É");
      throw std::runtime_error("leaves the inner scope");
    } catch (const std::runtime_error&) {
      CHECK(found("éÉ", regex("É")) == "2-4");
    }
    CHECK(found("é", regex(".", rc::extended)) == "0-1");
  }
  CHECK(found("é", regex(".")) == "0-1");
  CHECK(replaced("é", kept, R"(\u$&)") == "É");
  CHECK(kept.flags() == rc::ECMAScript);
  CHECK(error_from([] { const stdrex::scoped_syntax scope(rc::awk); }) == rc::error_argument);
}
