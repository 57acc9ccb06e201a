// A program's own functions are chosen over the additions that have their names.

#include <functional>
#include <regex>
#include <string>
#include <string_view>

#include "expect.hpp"

namespace {

const std::regex& letter() {
  static const std::regex re("a");
  return re;
}

std::string upper(const std::smatch&) { return "A"; }

}  // namespace

// A widely copied helper puts itself in namespace std.
namespace std {  // NOLINT(bugprone-std-namespace-modification,cert-dcl58-cpp)
template <class Traits, class Function>
wstring regex_replace(const wstring&, const basic_regex<wchar_t, Traits>&, Function) {
  return L"theirs";
}
}  // namespace std

namespace by_template {

template <class Traits, class Char, class Function>
std::string regex_replace(const std::string& text, const std::basic_regex<Char, Traits>&,
                          Function function) {
  return function(text);
}

template <class Out, class Iterator, class Function>
int regex_replace(Out, Iterator, Iterator, const std::regex&, Function&&) {
  return 7;
}

void test() {
  // It would not compile with a match_results.
  const auto exclaim = [](const auto& text) { return text + "!"; };
  std::string text = "a";
  EXPECT(regex_replace(text, letter(), exclaim) == "a!");
  EXPECT(regex_replace("a", std::regex("a"), exclaim) == "a!");
  EXPECT(regex_replace(text.begin(), text.cbegin(), text.cend(), letter(), exclaim) == 7);
  EXPECT(std::regex_replace(L"a", std::wregex(L"a"), exclaim) == L"theirs");
}

}  // namespace by_template

namespace by_conversion {

std::string regex_replace(const std::string&, const std::regex&,
                          const std::function<std::string(const std::smatch&)>&) {
  return "theirs";
}

void test() {
  const std::string text = "a";
  EXPECT(regex_replace(text, letter(), upper) == "theirs");
  EXPECT(regex_replace("a", letter(), [](const auto& m) { return m.str(); }) == "theirs");
  EXPECT(regex_replace(text, letter(), "b") == "b");
  // NOLINTBEGIN(clang-diagnostic-braced-scalar-init): the braces are what is tested.
  EXPECT(regex_replace(text, letter(), {"b"}) == "b");
  EXPECT(regex_replace("a", letter(), {"b"}, {}) == "b");
  // NOLINTEND(clang-diagnostic-braced-scalar-init)
}

}  // namespace by_conversion

namespace for_views {

struct span {
  span(std::string_view) {}
};

template <class Char, class Results>
int regex_search(std::basic_string_view<Char>, Results&, const std::basic_regex<Char>&) {
  return 7;
}
int regex_match(span, const std::regex&) { return 7; }
template <class Format>
int regex_replace(std::string_view, const std::regex&, const Format&) {
  return 7;
}
template <class Iterator>
int operator==(const std::sub_match<Iterator>&, std::string_view) {
  return 7;
}

void test() {
  const std::string_view view = "a";
  std::cmatch m;
  EXPECT(regex_search(view, m, letter()) == 7);
  EXPECT(regex_match(view, letter()) == 7);
  EXPECT(regex_replace(view, letter(), "b") == 7);
  EXPECT((m[0] == view) == 7);
}

}  // namespace for_views

namespace with_our_names {

int regex_matches(const std::string&, const std::regex&) { return 7; }
int escape(const std::string&) { return 7; }

void test() {
  EXPECT(regex_matches("a", letter()) == 7);
  EXPECT(regex_matches(std::string("a"), std::regex("a")) == 7);
#ifdef STDREX_REGEX_HPP
  using stdrex::escape;
  using with_our_names::escape;
#endif
  EXPECT(escape("a") == 7);
}

}  // namespace with_our_names

// With no rival, the additions are found in every way.
namespace additions {

void test() {
#ifdef STDREX_REGEX_HPP
  const std::string text = "ba";
  auto count = [calls = 0](auto&) mutable { return std::to_string(++calls); };
  EXPECT(std::regex_replace(text, letter(), upper) == "bA");
  EXPECT(regex_replace(text, letter(), &upper) == "bA");
  EXPECT(regex_replace(text, letter(), count) == "b1");
  EXPECT(regex_replace(std::string_view(text), letter(), std::string_view("$&$&")) == "baa");
  EXPECT(regex_search(std::string_view(text), letter()));
#endif
}

}  // namespace additions

int main() {
  by_template::test();
  by_conversion::test();
  for_views::test();
  with_our_names::test();
  additions::test();
}
