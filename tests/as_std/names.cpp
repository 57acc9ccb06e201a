// Every name of [re.syn] is stdrex's, when <regex> comes before any other header.

#include <regex>

#include <iostream>
#include <stdrex/regex.hpp>
#include <type_traits>

#if __cplusplus >= 201703L
#include <memory_resource>
#endif

#define SAME_TYPE(...) \
  static_assert(std::is_same<std::__VA_ARGS__, stdrex::__VA_ARGS__>::value, #__VA_ARGS__)

#define SAME_FAMILY(name) \
  SAME_TYPE(c##name);     \
  SAME_TYPE(s##name);     \
  SAME_TYPE(wc##name);    \
  SAME_TYPE(ws##name)

SAME_TYPE(regex_constants::syntax_option_type);
SAME_TYPE(regex_constants::match_flag_type);
SAME_TYPE(regex_constants::error_type);
SAME_TYPE(regex_error);
SAME_TYPE(regex_traits<char>);
SAME_TYPE(basic_regex<char>);
SAME_TYPE(regex);
SAME_TYPE(wregex);
SAME_TYPE(sub_match<char*>);
SAME_TYPE(match_results<char*>);
SAME_TYPE(regex_iterator<char*>);
SAME_TYPE(regex_token_iterator<char*>);
SAME_FAMILY(sub_match);
SAME_FAMILY(match);
SAME_FAMILY(regex_iterator);
SAME_FAMILY(regex_token_iterator);

#if __cplusplus >= 201703L
SAME_TYPE(pmr::match_results<char*>);
SAME_TYPE(pmr::cmatch);
SAME_TYPE(pmr::smatch);
SAME_TYPE(pmr::wcmatch);
SAME_TYPE(pmr::wsmatch);

static_assert(std::is_same_v<decltype(std::basic_regex(L"", L"")), stdrex::wregex>);
#endif

namespace {

bool algorithms_work() {
  const std::regex date(R"((\d+)-(\d+))", std::regex_constants::ECMAScript);
  return std::regex_match("1-2", date) && std::regex_search("on 1-2", date) &&
         std::regex_replace("on 1-2", date, "$2/$1") == "on 2/1";
}

bool operators_work() {
  std::cmatch match;
  std::regex_match("ab", match, std::regex("(a)(b)"));
  std::ostringstream text;
  std::operator<<(text, match[2]) << match[1];
  return text.str() == "ba" && match[1] < match[2] && match[1] != "b" &&
         std::operator==(match[1], "a") && std::operator==(match, std::cmatch(match));
}

bool swap_works() {
  std::regex first("a");
  std::regex second("b");
  std::swap(first, second);
  std::cmatch empty;
  std::cmatch found;
  std::regex_match("b", found, first);
  std::swap(empty, found);
  return empty.str() == "b" && found.empty() && std::regex_match("a", second);
}

bool errors_are_caught() {
  try {
    const std::regex unclosed("(");
  } catch (const std::regex_error& error) {
    return error.code() == std::regex_constants::error_paren;
  }
  return false;
}

bool both_namespaces_can_be_opened() {
  using namespace std;
  using namespace stdrex;
  return regex_search("A", regex("a", regex_constants::icase));
}

int failures(bool passed, const char* name) {
  if (!passed) {
    std::cerr << "failed: " << name << '\n';
  }
  return passed ? 0 : 1;
}

}  // namespace

int main() {
  return failures(algorithms_work(), "algorithms") + failures(operators_work(), "operators") +
         failures(swap_works(), "swap") + failures(errors_are_caught(), "errors") +
         failures(both_namespaces_can_be_opened(), "namespaces");
}
