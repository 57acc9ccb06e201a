// [re.regex] and [re.badexp]

#include <sstream>
#include <utility>

#include "support.hpp"

using namespace std::string_literals;
using stdrex::regex;

TEST_CASE("a default-constructed regex matches nothing, in every algorithm") {
  const regex none;
  const std::string text = "ab";
  CHECK(none.flags() == rc::ECMAScript);
  CHECK(none.mark_count() == 0);
  CHECK(found("", none).empty());
  CHECK_FALSE(stdrex::regex_match("", none));
  CHECK(stdrex::regex_replace(text, none, "x") == "ab");
  CHECK(stdrex::regex_replace(text, none, "x", rc::format_no_copy).empty());
  CHECK(all_spans(stdrex::sregex_iterator(text.begin(), text.end(), none)).empty());
}

TEST_CASE("every constructor reads the same pattern") {
  const std::string pattern = "(a)b";
  const auto flags = rc::extended | rc::icase;
  const regex made[] = {regex("(a)b", flags), regex("(a)bcd", 4, flags), regex(pattern, flags),
                        regex(pattern.begin(), pattern.end(), flags),
                        regex({'(', 'a', ')', 'b'}, flags)};
  for (const regex& each : made) {
    CHECK(each.flags() == flags);
    CHECK(each.mark_count() == 1);
    CHECK(found("xAB", each) == "1-3 1-2");
  }
}

TEST_CASE("assign takes input iterators, and operator= resets the flags") {
  std::istringstream input("a+");
  regex re;
  re.assign(std::istreambuf_iterator<char>(input), std::istreambuf_iterator<char>(), rc::icase);
  CHECK(re.flags() == rc::icase);
  CHECK(found("bAa", re) == "1-3");
  re = "a";
  CHECK(re.flags() == rc::ECMAScript);
  CHECK(found("Aa", re) == "1-2");
}

TEST_CASE("assign changes nothing if it throws") {
  regex re("(a)", rc::icase);
  CHECK(error_from([&] { re.assign("(b)(", rc::extended); }) == rc::error_paren);
  CHECK(re.flags() == rc::icase);
  CHECK(re.mark_count() == 1);
  CHECK(found("A", re) == "0-1 0-1");
}

TEST_CASE("a copy outlives its original and is independent of it") {
  regex copy;
  {
    regex original("(a)");
    copy = original;
    original.imbue(std::locale::classic());
    CHECK(found("a", original).empty());
  }
  regex moved = std::move(copy);
  copy = "b";
  moved.swap(copy);
  CHECK(found("ab", copy) == "0-1 0-1");
  CHECK(found("ab", moved) == "1-2");
}

TEST_CASE("nosubs leaves no marks") {
  const regex re("(a)(b)", rc::nosubs);
  CHECK(re.mark_count() == 0);
  CHECK(found("ab", re) == "0-2");
}

TEST_CASE("each grammar flag chooses its grammar") {
  CHECK(found("ab", regex("a|ab", rc::ECMAScript)) == "0-1");
  CHECK(found("ab", regex("a|ab", rc::extended)) == "0-2");
  CHECK(found("aa+", regex("a+", rc::basic)) == "1-3");
  CHECK(found("aA", regex("\\101", rc::awk)) == "1-2");
  CHECK(found("bb+", regex("a\nb+", rc::grep)) == "1-3");
  CHECK(found("bb+", regex("a\nb+", rc::egrep)) == "0-2");
  CHECK(found("a\nb", regex("^b", rc::multiline)) == "2-3");
  CHECK(error_from([] { regex("a", rc::basic | rc::extended); }) == rc::error_argument);
}

TEST_CASE("NUL is an ordinary character in patterns, subjects and formats") {
  CHECK(stdrex::regex_replace("a\0b\0c"s, regex("b\0"s), "\0$&"s) == "a\0\0b\0c"s);
}

TEST_CASE("each fault in a pattern has the standard's code") {
  const std::pair<const char*, rc::error_type> faults[] = {
      {"[[.nothing.]]", rc::error_collate},
      {"[[:nothing:]]", rc::error_ctype},
      {"a\\", rc::error_escape},
      {"(a)\\2", rc::error_backref},
      {"[a", rc::error_brack},
      {"(a", rc::error_paren},
      {"a{1", rc::error_brace},
      {"a{2,1}", rc::error_badbrace},
      {"[z-a]", rc::error_range},
      {"(((a{1000}){1000}){1000}){1000}", rc::error_space},
      {"*a", rc::error_badrepeat}};
  for (const auto& fault : faults) {
    CAPTURE(std::string(fault.first));
    CHECK(error_from([&] { regex{fault.first}; }) == fault.second);
  }
}

TEST_CASE("a regex_error made from a code describes it") {
  const stdrex::regex_error error(rc::error_brack);
  CHECK(error.code() == rc::error_brack);
  CHECK(error.offset() == std::string::npos);
  CHECK(std::string(error.what()) == "mismatched [ and ]");
}
