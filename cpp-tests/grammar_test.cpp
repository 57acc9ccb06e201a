// Each paragraph of [re.grammar], through traits that disagree with every real locale.

#include <bitset>
#include <cstring>

#include "support.hpp"

namespace {

/// The least that [re.req] allows: no copy, its own locale and mask types, no default arguments.
///
/// Letters sort backwards, `@` is a capital `a`, `0` translates to `o`, Roman numerals are the
/// digits, `~` is the space, and `e` and `\xE9` are equivalent.
template <class C>
class odd_traits {
 public:
  using char_type = C;
  using string_type = std::basic_string<C>;
  using char_class_type = std::bitset<100>;
  struct locale_type {
    explicit locale_type(const char* letters) : vowels(letters) {}
    const char* vowels;
  };

  static inline int collator_calls = 0;

  odd_traits() = default;
  odd_traits(const odd_traits&) = delete;
  odd_traits& operator=(const odd_traits&) = delete;

  static std::size_t length(const C* p) { return std::char_traits<C>::length(p); }
  C translate(C c) const { return c == '0' ? C('o') : c; }
  C translate_nocase(C c) const { return c == '@' ? C('a') : c; }

  template <class Iterator>
  string_type transform(Iterator first, Iterator last) const {
    ++collator_calls;
    string_type key(first, last);
    for (C& c : key) {
      c = c >= 'a' && c <= 'z' ? static_cast<C>('z' - c + 'a') : c;
    }
    return key;
  }

  template <class Iterator>
  string_type transform_primary(Iterator first, Iterator last) const {
    ++collator_calls;
    const string_type text(first, last);
    return text == widen<C>("\xE9") ? widen<C>("e") : text == widen<C>("?") ? string_type() : text;
  }

  template <class Iterator>
  string_type lookup_collatename(Iterator first, Iterator last) const {
    const string_type name(first, last);
    if (name == widen<C>("bang")) {
      return widen<C>("!");
    }
    return name.size() == 1 || name == widen<C>("ch") ? name : string_type();
  }

  template <class Iterator>
  char_class_type lookup_classname(Iterator first, Iterator last, bool icase) const {
    const std::pair<const char*, char_class> classes[] = {{"d", digit},
                                                          {"digit", digit},
                                                          {"s", space},
                                                          {"space", space},
                                                          {"w", word},
                                                          {"alnum", alnum},
                                                          {"vowel", icase ? digit : vowel}};
    for (const auto& each : classes) {
      if (string_type(first, last) == widen<C>(each.first)) {
        return char_class_type().set(each.second);
      }
    }
    return {};
  }

  bool isctype(C c, char_class_type classes) const {
    const auto among = [&](const char* set) { return widen<C>(set).find(c) != string_type::npos; };
    return (classes[digit] && among("IVX")) || (classes[space] && among("~")) ||
           (classes[alnum] && among("abIVX")) || (classes[word] && among("abIVX_")) ||
           (classes[vowel] && among(locale_.vowels));
  }

  int value(C c, int radix) const {
    const int number = c == 'I' ? 1 : c == 'V' ? 5 : c == 'X' ? 10 : c == 'O' ? 0 : -1;
    return number < radix ? number : -1;
  }

  locale_type imbue(locale_type locale) {
    std::swap(locale_, locale);
    return locale;
  }
  locale_type getloc() const { return locale_; }

 private:
  enum char_class { digit = 1, space = 40, alnum = 70, word = 80, vowel = 99 };

  locale_type locale_{"aeiou"};
};

template <class C>
using odd_regex = stdrex::basic_regex<C, odd_traits<C>>;

template <class C>
std::string search(const char* pattern, const char* text, rc::syntax_option_type flags = {}) {
  return found(widen<C>(text), odd_regex<C>(widen<C>(pattern), flags));
}

template <class C>
rc::error_type error_in(const char* pattern, rc::syntax_option_type flags = {}) {
  return error_from([&] { odd_regex<C>(widen<C>(pattern), flags); });
}

}  // namespace

TEST_CASE_TEMPLATE("1: the grammar is ECMA-262's", C, char, wchar_t) {
  CHECK(search<C>("(?:(a)|b)*", "ab") == "0-2 -");
  CHECK(search<C>("(a?b?\?)*", "ab") == "0-2 1-2");
}

TEST_CASE_TEMPLATE("2: each regex has its own traits, and assign keeps them", C, char, wchar_t) {
  using locale = typename odd_traits<C>::locale_type;
  const auto pattern = widen<C>("[[:vowel:]]");
  const odd_regex<C> english(pattern);
  odd_regex<C> welsh = english;
  CHECK(std::string(welsh.imbue(locale("wy")).vowels) == "aeiou");
  CHECK(found(widen<C>("away"), welsh).empty());
  welsh.assign(pattern);
  CHECK(found(widen<C>("away"), welsh) == "1-2");
  CHECK(found(widen<C>("away"), english) == "0-1");
  CHECK(std::string(welsh.imbue(locale("")).vowels) == "wy");
  CHECK(std::string(english.getloc().vowels) == "aeiou");
}

TEST_CASE_TEMPLATE("3: any character but c may be escaped", C, char, wchar_t) {
  CHECK(search<C>("\\_\\q", "x_q") == "1-3");
  CHECK(error_in<C>("\\c") == rc::error_escape);
}

TEST_CASE_TEMPLATE("4, 5: brackets hold classes, elements and equivalences", C, char, wchar_t) {
  CHECK(search<C>("[[:digit:][.bang.][=e=]-]+", "xV!\xE9-x") == "1-5");
  CHECK(search<C>("[^[:digit:][.bang.][=e=]]", "V!\xE9x") == "3-4");
}

TEST_CASE_TEMPLATE("6: the flags modify the grammar", C, char, wchar_t) {
  CHECK(search<C>("\\([[:vowel:]]\\)\\{V\\}", "xaeiou", rc::basic) == "1-6 5-6");
}

TEST_CASE_TEMPLATE("7: the escapes for classes ask the traits", C, char, wchar_t) {
  CHECK(search<C>("\\d+", "12IV") == "2-4");
  CHECK(search<C>("\\D+", "IV12") == "2-4");
  CHECK(search<C>("\\s", " ~") == "1-2");
  CHECK(search<C>("\\S", "~ ") == "1-2");
  CHECK(search<C>("\\w+", "ca_Vc") == "1-4");
  CHECK(search<C>("\\W", "a_Vc") == "3-4");
  CHECK(search<C>("\\b.", "ccacc") == "2-3");
}

TEST_CASE_TEMPLATE("8: a collating element is what the traits say", C, char, wchar_t) {
  CHECK(search<C>("[[.bang.]]", "b!") == "1-2");
  CHECK(search<C>("[[.ch.]x]+", "cxchc") == "1-4");
  CHECK(error_in<C>("[[.tilde.]]") == rc::error_collate);
}

TEST_CASE_TEMPLATE("9: classes unite", C, char, wchar_t) {
  CHECK(search<C>("[[:vowel:]\\d[:s:]]+", "xeV~x") == "1-4");
}

TEST_CASE_TEMPLATE("10: an equivalence needs a name and a primary key", C, char, wchar_t) {
  CHECK(error_in<C>("[[=tilde=]]") == rc::error_collate);
  CHECK(error_in<C>("[[=?=]]") == rc::error_collate);
}

TEST_CASE_TEMPLATE("11: a class name that the traits lack is an error", C, char, wchar_t) {
  CHECK(error_in<C>("[[:upper:]]") == rc::error_ctype);
}

TEST_CASE("12: a Unicode escape must fit the character type") {
  CHECK(error_in<char>("\\uOIOO") == rc::error_escape);
  CHECK(search<char>("\\uOOVV", "TU") == "1-2");
  CHECK(found(L"a\u0100", odd_regex<wchar_t>(L"\\uOIOO")) == "1-2");
}

TEST_CASE_TEMPLATE("13: every number is read by value()", C, char, wchar_t) {
  CHECK(search<C>("a{I,V}", "aaaaaa") == "0-5");
  CHECK(search<C>("\\xVX", "YZ") == "1-2");
  CHECK(search<C>("(.)\\I", "abb") == "1-3 1-2");
  CHECK(error_in<C>("a{1}") != rc::error_type());
}

TEST_CASE_TEMPLATE("14.1: characters compare by the translation the flags pick", C, char, wchar_t) {
  CHECK(search<C>("a", "A@", rc::icase) == "1-2");
  CHECK(search<C>("[@]", "Aa", rc::icase) == "1-2");
  CHECK(search<C>("o", "O0", rc::collate) == "1-2");
  CHECK(search<C>("o", "0o", rc::collate | rc::icase) == "1-2");
  CHECK(search<C>("a|o", "@0").empty());
  CHECK(search<C>("(.)\\I", "o0a@", rc::icase) == "2-4 2-3");
  CHECK(search<C>("(.)\\I", "a@o0", rc::collate) == "2-4 2-3");
}

TEST_CASE_TEMPLATE("14.2: ranges go by value, or under collate by sort key", C, char, wchar_t) {
  CHECK(search<C>("[b-d]+", "abcde") == "1-4");
  CHECK(search<C>("[\x7F-\xFF]", "a\xE9") == "1-2");
  CHECK(search<C>("[d-b]+", "abcde", rc::collate) == "1-4");
  CHECK(search<C>("[p-n]", "10", rc::collate) == "1-2");
  CHECK(search<C>("[b-a]", "A@", rc::collate | rc::icase) == "1-2");
  CHECK(error_in<C>("[b-d]", rc::collate) == rc::error_range);
}

TEST_CASE_TEMPLATE("14.3: equivalence goes by primary key", C, char, wchar_t) {
  CHECK(search<C>("[[=e=]]+",
                  "E\xE9"
                  "e\xE8") == "1-3");
}

TEST_CASE_TEMPLATE("14.4: a class is looked up with the state of icase", C, char, wchar_t) {
  CHECK(search<C>("[[:vowel:]]", "Ve") == "1-2");
  CHECK(search<C>("[[:vowel:]]", "eV", rc::icase) == "1-2");
}

TEST_CASE_TEMPLATE("a plain set never calls the collator", C, char, wchar_t) {
  odd_traits<C>::collator_calls = 0;
  CHECK(search<C>("[x][a-c]\\w", "xab", rc::icase) == "0-3");
  CHECK(search<C>("[x]", "x", rc::collate) == "0-1");
  CHECK(odd_traits<C>::collator_calls == 0);
}
