// Uses every name of the interface once. It is built in each version of C++, with every warning an
// error, and without exceptions, so it does without doctest.

#include <stdrex/regex.hpp>

#if defined(_GLIBCXX_REGEX) || defined(_LIBCPP_REGEX)
#error "<stdrex/regex.hpp> must not include <regex>"
#endif

#ifdef STDREX_HAS_CPP17
#include <memory_resource>
#include <stdrex/ecma.hpp>
#endif
#ifdef __cpp_lib_ranges
#include <ranges>
#endif
#include <cstdio>
#include <cstdlib>
#include <list>
#include <sstream>
#include <type_traits>

#define EXPECT(condition) expect(condition, __LINE__)

namespace rc = stdrex::regex_constants;
using std::declval;

template class stdrex::basic_regex<wchar_t>;
template class stdrex::sub_match<const char*>;
template class stdrex::match_results<std::string::const_iterator>;
template class stdrex::regex_iterator<const char16_t*>;
template class stdrex::regex_token_iterator<std::list<char>::const_iterator>;

namespace {

void expect(bool holds, int line) {
  if (!holds) {
    std::fprintf(stderr, "synopsis.cpp:%d failed\n", line);
    std::abort();
  }
}

// Code that must not compile, each case beside the nearest one that must.
#define DETECT_CALL(name, function)                                               \
  template <class... Arguments>                                                   \
  constexpr auto name(int) -> decltype(function(declval<Arguments>()...), true) { \
    return true;                                                                  \
  }                                                                               \
  template <class...>                                                             \
  constexpr bool name(long) {                                                     \
    return false;                                                                 \
  }
DETECT_CALL(can_match, stdrex::regex_match)
DETECT_CALL(can_search, stdrex::regex_search)
DETECT_CALL(can_range, stdrex::regex_matches)
DETECT_CALL(can_replace, stdrex::regex_replace)

using string = std::string;
using regex = stdrex::regex;
using chars = const char*;

static_assert(can_match<string&, stdrex::smatch&, regex>(0), "");
static_assert(!can_match<string, stdrex::smatch&, regex>(0), "");
static_assert(can_search<string&, stdrex::smatch&, regex>(0), "");
static_assert(!can_search<string, stdrex::smatch&, regex>(0), "");
static_assert(!can_search<string, stdrex::cmatch&, regex>(0), "");
static_assert(can_search<string, regex>(0), "");
static_assert(can_range<string&, regex&>(0), "");
static_assert(!can_range<string, regex&>(0), "");
static_assert(!can_range<string&, regex>(0), "");
static_assert(!can_range<chars, regex>(0), "");
static_assert(can_replace<string, regex, chars>(0), "");
static_assert(!can_replace<string, regex, const wchar_t*>(0), "");

template <class Iterator, class... Rest>
constexpr bool needs_lasting_regex() {
  return std::is_constructible<Iterator, chars, chars, regex&, Rest...>::value &&
         !std::is_constructible<Iterator, chars, chars, regex, Rest...>::value;
}
static_assert(needs_lasting_regex<stdrex::cregex_iterator>(), "");
static_assert(needs_lasting_regex<stdrex::match_range<chars>>(), "");
static_assert(needs_lasting_regex<stdrex::cregex_token_iterator>(), "");
static_assert(needs_lasting_regex<stdrex::cregex_token_iterator, std::vector<int>>(), "");
static_assert(needs_lasting_regex<stdrex::cregex_token_iterator, std::initializer_list<int>>(), "");
static_assert(needs_lasting_regex<stdrex::cregex_token_iterator, int (&)[2]>(), "");

enum length { three = 3 };
static_assert(std::is_constructible<regex, chars, length>::value, "");
static_assert(!std::is_constructible<regex, chars, rc::match_flag_type>::value, "");
static_assert(!std::is_convertible<chars, regex>::value, "");
static_assert(std::is_nothrow_move_constructible<regex>::value, "");
static_assert(std::is_nothrow_move_assignable<regex>::value, "");
static_assert(std::is_nothrow_move_constructible<stdrex::smatch>::value, "");
static_assert(std::is_base_of<std::runtime_error, stdrex::regex_error>::value, "");
static_assert(std::is_same<stdrex::u16smatch::char_type, char16_t>::value, "");
static_assert(std::is_same<stdrex::u32cregex_iterator::regex_type, stdrex::u32regex>::value, "");

static_assert(((rc::icase | rc::awk) & ~rc::awk) == (rc::icase ^ rc::syntax_option_type()), "");
static_assert(rc::match_default == 0 && rc::format_default == 0 && rc::ECMAScript != 0, "");
constexpr const rc::error_type* address_of_code = &rc::error_brack;
static_assert(*address_of_code == rc::error_brack, "");
constexpr stdrex::csub_match constant_sub_match;
static_assert(!constant_sub_match.matched, "");

template <class Less, class More>
bool ordered(const Less& less, const More& more) {
  return less < more && less <= more && less != more && !(less == more) && more > less &&
         more >= less && !(more < less) && !(less > more);
}

void comparisons() {
  stdrex::cmatch m;
  EXPECT(stdrex::regex_match("bc", m, regex("(b)(c)")));
  EXPECT(ordered(m[1], m[2]));
  EXPECT(ordered("a", m[1]) && ordered(m[1], "ba") && m[1] == "b");
  EXPECT(ordered(string("a"), m[1]) && ordered(m[1], string("c")) && string("b") == m[1]);
  EXPECT(ordered('a', m[1]) && ordered(m[1], '\xE9') && 'b' == m[1]);
  std::ostringstream out;
  out << m[2] << m[1];
  EXPECT(out.str() == "cb");
}

// Unqualified names, found through their arguments beside everything in std.
void lookup() {
  using namespace std;
  const regex::flag_type& referenced = regex::icase;
  regex first("a", referenced);
  regex second{'b'};
  swap(first, second);
  EXPECT(regex_search("A", second) && regex_match(::string("b"), first));
  EXPECT(regex_replace("abc", first, "$&$&") == "abbc");
}

template <class Iterator>
void algorithms(Iterator first, Iterator last) {
  const regex re("(?<digit>\\d)");
  stdrex::match_results<Iterator> m;
  const auto unready = m;
  EXPECT(stdrex::regex_search(first, last, m, re) && !stdrex::regex_match(first, last, re));
  EXPECT(m[0] == m["digit"] && m.position(0) == 1 && m.str(0) == "1" && m.length(0) == 1);
  EXPECT(m.format("$`") == "a" && m != unready);

  string out;
  stdrex::regex_replace(std::back_inserter(out), first, last, re, "<$1>");
  stdrex::regex_replace(std::back_inserter(out), first, last, re,
                        [](const stdrex::match_results<Iterator>& each) { return each.prefix(); });
  EXPECT(out == "a<1>b<2>aabb");

  using tokens = stdrex::regex_token_iterator<Iterator>;
  EXPECT(std::distance(tokens(first, last, re, {-1, 1}), tokens()) == 4);
}

static_assert(!std::is_constructible<stdrex::regex_set, const char*, const char*>::value,
              "two patterns are no range");

void sets() {
  const stdrex::regex_set set{regex("(b)"), regex("a")};
  const std::size_t& none = stdrex::regex_set::npos;
  stdrex::set_results which;
  stdrex::cmatch m;
  EXPECT(regex_search("ab", which, set) && which.size() == 2 && !regex_match("ab", set));
  EXPECT(regex_search_first("ab", m, set) == 0 && regex_search_leftmost("ab", m, set) == 1);
  EXPECT(regex_match_first("ab", m, set) == none);
}

void additions() {
  const regex re(stdrex::escape("1+1"), rc::ECMAScript, stdrex::work_budget(1000));
  for (const stdrex::cmatch& m : stdrex::regex_matches("1+1", re)) {
    EXPECT(m.length() == 3 && re.named_groups().empty());
  }
  EXPECT(stdrex::regex_match(U"\U0001F600", stdrex::u32regex(U".")));
}

#ifdef STDREX_HAS_CPP17
DETECT_CALL(can_match_all, stdrex::ecma::match_all)
DETECT_CALL(can_split, stdrex::ecma::split)
static_assert(can_match_all<string&, regex&>(0) && can_match_all<chars, regex&>(0));
static_assert(!can_match_all<string, regex&>(0) && !can_match_all<std::string_view, regex>(0));
static_assert(can_split<string&, regex>(0) && !can_split<string, regex&>(0));

void since_cpp17() {
  const std::wstring pattern = L"a";
  static_assert(std::is_same_v<decltype(stdrex::basic_regex(pattern.begin(), pattern.end())),
                               stdrex::wregex>);
  static_assert(std::is_same_v<decltype(stdrex::basic_regex("a")), regex>);

  const regex comma(std::string_view(","));
  stdrex::pmr::cmatch m(std::pmr::new_delete_resource());
  EXPECT(stdrex::regex_search(std::string_view("a,b"), m, comma) && m.suffix().view() == "b");
  EXPECT(ordered(m[0], std::string_view("a")));
  EXPECT(stdrex::ecma::split("a,b", comma).size() == 2);
  EXPECT(stdrex::ecma::replace("a,b", comma, "$`") == "aab");
  EXPECT(stdrex::ecma::match_all("a,b", comma).begin()->position() == 1);
}
#else
void since_cpp17() {}
#endif

#ifdef __cpp_lib_ranges
static_assert(std::input_iterator<stdrex::cregex_iterator>);
static_assert(!std::forward_iterator<stdrex::cregex_token_iterator>);
static_assert(std::ranges::input_range<stdrex::match_range<chars>>);
static_assert(std::ranges::random_access_range<stdrex::cmatch>);
static_assert(std::is_same_v<decltype(stdrex::csub_match() <=> "a"), std::strong_ordering>);

void since_cpp20() {
  const regex a("a");
  const string text = "a";
  const stdrex::sregex_iterator match(text.begin(), text.end(), a);
  const stdrex::sregex_token_iterator token(text.begin(), text.end(), a);
  EXPECT(match != std::default_sentinel && std::next(match) == std::default_sentinel);
  EXPECT(std::default_sentinel != token && std::default_sentinel == std::next(token));

  // Bidirectional by C++20's concept, but only an input iterator by the older requirements.
  const auto next = text | std::views::transform([](char c) { return static_cast<char>(c + 1); });
  stdrex::match_results<decltype(next.begin())> m;
  EXPECT(stdrex::regex_match(next.begin(), next.end(), m, regex("b")) && m.str() == "b");

  const stdrex::u8regex any(u8".");
  EXPECT(stdrex::regex_match(u8"\u00E9", any) && any.flags() == rc::ECMAScript);
}
#else
void since_cpp20() {}
#endif

}  // namespace

int main() {
  const string text = "a1b2";
  const std::list<char> list(text.begin(), text.end());
  comparisons();
  lookup();
  algorithms(text.begin(), text.end());
  algorithms(list.begin(), list.end());
  additions();
  sets();
  since_cpp17();
  since_cpp20();
}
