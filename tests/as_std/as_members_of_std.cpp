// The types behave as the vendors' do, also in ways that the standard does not spell out.

// Programs define these before they include anything.
#define N 100
#define T(text) text
#define emit
#define slots

#include <memory_resource>
#include <regex>

#include "expect.hpp"

namespace {

void lookup_reaches_std() {
  const char text[] = "a a";
  std::regex first("a");
  const std::regex re = move(first);  // NOLINT(clang-diagnostic-unqualified-std-cast-call)
  const std::cregex_iterator match(text, text + 3, re);
  const std::cregex_token_iterator token(text, text + 3, re);
  EXPECT(distance(match, {}) == 2 && next(match)->position() == 2);
  EXPECT(count(token, {}, "a") == 2);
  EXPECT(size(*match) == 1 && next(match->begin()) == end(*match));
  EXPECT(&cref(re).get() == &re);
  std::regex_traits<char> traits;
  EXPECT(addressof(traits) == &traits);
}

// Names that the adapter uses within do not meet the program's.
template <class Any>
int guard(const Any&) {
  return 1;
}
template <class Any>
int previous(Any) {
  return 1;
}

void lookup_reaches_nothing_else() {
  EXPECT(guard(std::regex()) + guard(std::regex_traits<char>()) + previous(std::cmatch()) +
             previous(std::cmatch().begin()) + guard(std::regex_constants::error_brack) ==
         5);
}

void the_iterator_of_results_is_a_class() {
  std::cmatch m;
  EXPECT(std::regex_match("ab", m, std::regex("(a)(b)")));
  EXPECT(*++m.begin() == "a");
  EXPECT((--m.end())->str() == "b");
  EXPECT(m.begin()++ == m.cbegin());
  EXPECT(m.end() - m.begin() == 3 && m.begin() + m.size() == m.end() && m.begin() < m.end() - 1);
  EXPECT(m.begin()[2] == "b" && *(1U + m.begin()) == "a" && m.begin() - 0 == m.begin());
  EXPECT(std::vector<std::string>(++m.begin(), m.end()) == std::vector<std::string>{"a", "b"});
  EXPECT(*std::make_reverse_iterator(m.end()) == "b");
  EXPECT(std::find(m.begin(), m.end(), "b") - m.begin() == 2);
#if __cplusplus >= 202002L
  static_assert(std::contiguous_iterator<std::cmatch::iterator>);
#endif
#ifdef STDREX_REGEX_HPP
  const std::csub_match* const pointer = m.begin();
  const std::cmatch::iterator second = &m[1];
  EXPECT(pointer == &m[0] && second == pointer + 1 && second - pointer == 1);
#endif
}

void pmr_results_take_pmr_strings() {
  static_assert(
      std::is_same_v<std::pmr::smatch, std::pmr::match_results<std::pmr::string::const_iterator>>);
  const std::regex re("b");
  const std::pmr::string text = "abc";
  std::pmr::smatch m;
  EXPECT(std::regex_search(text, m, re) && m[0].first - text.begin() == 1);
  EXPECT(!std::regex_match(text.begin(), text.end(), m, re));
#ifdef STDREX_REGEX_HPP
  const std::string plain = "aab";
  EXPECT(std::regex_search(plain, m, re) && m.position() == 2 && !std::regex_match(plain, m, re));
  EXPECT(std::regex_match(plain.begin() + 2, plain.end(), m, re) && &*m[0].first == &plain[2]);
#endif
}

// Clang reads this file as MSVC does, with names looked up when a template is used.
void swaps_end() {
  std::regex a("a");
  std::regex b("b");
  a.swap(b);
  EXPECT(std::regex_match("b", a));
  std::swap(a, b);
  a.swap(a);
  EXPECT(std::regex_match("a", a));
  std::cmatch matched;
  std::cmatch other;
  EXPECT(std::regex_match("a", matched, a));
  std::swap(matched, other);
  EXPECT(other.str() == "a" && !matched.ready());
}

static_assert(std::is_nothrow_default_constructible_v<std::regex>);

#if defined(_LIBCPP_VERSION) || defined(STDREX_REGEX_HPP)
namespace constants = std::regex_constants;
static_assert(std::regex::flag_type::icase == constants::icase);
static_assert(constants::match_flag_type::format_sed == constants::format_sed);
static_assert(constants::error_type::error_brack == constants::error_brack);
#endif

struct named_regex : std::regex {
  using std::regex::regex;
};

struct own_format : std::string {
  using std::string::string;
};

void derived_classes_are_taken() {
  const named_regex re("a+", named_regex::icase);
  EXPECT(std::regex_replace(own_format("bA"), re, own_format("[$&]")) == "b[A]");
}

void the_algorithms_have_the_standard_signatures() {
  using traits = std::regex_traits<char>;
  using flags = std::regex_constants::match_flag_type;
  std::string (*const replace)(const char*, const std::regex&, const char*, flags) =
      std::regex_replace;
  bool (*const search)(const char*, const std::regex&, flags) = std::regex_search;
  const std::regex re("a");
  EXPECT(replace("a", re, "b", {}) == "b" && search("a", re, {}));
  EXPECT(std::regex_replace<traits, char>("a", re, "b") == "b");
  EXPECT(std::regex_match<char, traits>("a", re));
}

}  // namespace

int main() {
  lookup_reaches_std();
  lookup_reaches_nothing_else();
  the_iterator_of_results_is_a_class();
  pmr_results_take_pmr_strings();
  swaps_end();
  derived_classes_are_taken();
  the_algorithms_have_the_standard_signatures();
}
