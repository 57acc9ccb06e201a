// [re.traits], locales, and traits classes other than ours. Needs the locale en_US.UTF-8.

#include <regex>
#include <stdexcept>

#include "support.hpp"

namespace {

template <class Regex = stdrex::wregex>
Regex in_locale(const std::locale& locale, const typename Regex::value_type* pattern,
                rc::syntax_option_type flags = rc::ECMAScript) {
  Regex re;
  re.imbue(locale);
  return re.assign(pattern, flags);
}

template <class C>
std::uint64_t class_of(const char* name, bool icase = false) {
  const auto wide = widen<C>(name);
  return stdrex::regex_traits<C>().lookup_classname(wide.begin(), wide.end(), icase);
}

/// The same answers as ours, but the core must ask for them.
template <class C>
struct asked_traits : stdrex::regex_traits<C> {};

struct throwing_traits : stdrex::regex_traits<wchar_t> {
  static inline wchar_t refused = 0;
  static inline int instances = 0;

  throwing_traits() { ++instances; }
  throwing_traits(const throwing_traits& other) : regex_traits(other) { ++instances; }
  ~throwing_traits() { --instances; }

  bool isctype(wchar_t c, char_class_type classes) const {
    if (c == refused && c != 0) {
      throw std::domain_error("isctype");
    }
    return c > 0xFF || regex_traits::isctype(c, classes);
  }

  template <class Iterator>
  string_type lookup_collatename(Iterator, Iterator) const {
    throw 42;  // NOLINT(misc-throw-by-value-catch-by-reference): any type must get through.
  }
};

/// A facet of the user's, which makes `_` a space. Its locale has no name.
struct underscore_is_space : std::ctype<wchar_t> {
  static inline int instances = 0;

  underscore_is_space() { ++instances; }
  ~underscore_is_space() override { --instances; }

  bool do_is(mask classes, wchar_t c) const override {
    return ctype::do_is(classes, c == L'_' ? L' ' : c);
  }
};

struct msvc_masks : std::ctype_base {
  static constexpr mask blank = space;
};

/// As MSVC's in a UTF-8 locale.
struct strict_collate : std::collate<char> {
  std::string do_transform(const char* first, const char* last) const override {
    if (last - first == 1 && (*first & 0x80) != 0) {
      throw std::length_error("part of a character");
    }
    return {first, last};
  }
};

/// Fails some number of times in a row, from when it is asked about the byte 0x90.
class failing_collate : public std::collate<char> {
 public:
  explicit failing_collate(int failures) : failures_(failures) {}

 private:
  std::string do_transform(const char* first, const char* last) const override {
    has_begun_ = has_begun_ || *first == '\x90';
    if (has_begun_ && failures_-- > 0) {
      throw std::domain_error("transform");
    }
    return {first, last};
  }

  mutable int failures_;
  mutable bool has_begun_ = false;
};

}  // namespace

// Programs write this to use std::regex with a character type for which it has no traits. No other
// file of this program may use char32_t.
template <>
struct stdrex::regex_traits<char32_t> : stdrex::regex_traits<char16_t> {
  using char_type = char32_t;
  using string_type = std::u32string;

  char32_t translate(char32_t c) const { return c; }
  char32_t translate_nocase(char32_t) const { return U'x'; }
  bool isctype(char32_t, char_class_type) const { return false; }
  int value(char32_t, int) const { return -1; }
  string_type transform(const char32_t*, const char32_t*) const { return {}; }
  string_type transform_primary(const char32_t*, const char32_t*) const { return {}; }
  string_type lookup_collatename(const char32_t*, const char32_t*) const { return {}; }
};

TEST_CASE("a specialisation of regex_traits is asked like any other traits") {
  CHECK(found(U"b", stdrex::u32regex(U"a", rc::icase)) == "0-1");
}

// A flag that a rename has missed must not be taken for the pattern's length.
static_assert(!std::is_constructible_v<stdrex::regex, const char*, std::regex::flag_type>);

TEST_CASE_TEMPLATE("the members of regex_traits", C, char, wchar_t, char16_t) {
  const stdrex::regex_traits<C> traits;
  CHECK((traits.translate('A') == 'A'));
  CHECK((traits.translate_nocase('A') == 'a'));
  CHECK(traits.value('7', 8) == 7);
  CHECK(traits.value('8', 8) == -1);
  CHECK(traits.value('F', 16) == 15);
  CHECK(traits.value('g', 16) == -1);

  CHECK(class_of<C>("DiGiT") == class_of<C>("d"));
  CHECK(class_of<C>("digits") == 0);
  CHECK(class_of<C>("a name longer than any that is known to the traits") == 0);
  CHECK(traits.isctype('_', class_of<C>("w")));
  CHECK_FALSE(traits.isctype('_', class_of<C>("alnum")));
  CHECK(traits.isctype('A', class_of<C>("lower", true)));
  CHECK_FALSE(traits.isctype('A', class_of<C>("lower")));
  CHECK(traits.isctype(' ', class_of<C>("upper") | class_of<C>("blank")));

  const auto element = [&](const char* name) {
    const auto wide = widen<C>(name);
    return traits.lookup_collatename(wide.begin(), wide.end());
  };
  CHECK((element("tilde") == widen<C>("~")));
  CHECK((element("NUL") == std::basic_string<C>(1, 0)));
  CHECK((element("\xE9") == widen<C>("\xE9")));
  CHECK(element("Tilde").empty());
}

TEST_CASE_TEMPLATE("the core's own \"C\" locale agrees with regex_traits", C, char, wchar_t) {
  std::basic_string<C> text;
  for (int unit = 0; unit < (sizeof(C) == 1 ? 0x100 : 0x500); ++unit) {
    text += static_cast<C>(unit);
  }
  const std::basic_string<C> nothing;
  for (const char* set : {"\\w", "\\s", "\\d", "[[:alpha:]]", "[[:blank:]]", "[[:cntrl:]]",
                          "[[:graph:]]", "[[:lower:]]", "[[:print:]]", "[[:punct:]]",
                          "[[:xdigit:]]", "[[=k=]]", "[[.space.]-F]", "[x-\xE9]"}) {
    for (const auto flags : {rc::ECMAScript, rc::icase, rc::collate}) {
      INFO(std::string(set), " with flags ", flags);
      const stdrex::basic_regex<C> built_in(widen<C>(set), flags);
      const stdrex::basic_regex<C, asked_traits<C>> asked(widen<C>(set), flags);
      CHECK((stdrex::regex_replace(text, built_in, nothing) ==
             stdrex::regex_replace(text, asked, nothing)));
    }
  }
}

TEST_CASE("the classic locale knows the letters that the platform gives it") {
  const std::string word = found(L"caf\u00E9", stdrex::wregex(L"\\w+"));
  const std::string folded = found(L"\u044F", stdrex::wregex(L"\u042F", rc::icase));
#ifdef _WIN32
  CHECK(word == "0-4");
  CHECK(folded == (std::tolower(L'\u042F', std::locale::classic()) == L'\u044F' ? "0-1" : ""));
#elif defined(__GLIBC__)
  CHECK(word == "0-3");
  CHECK(folded.empty());
#endif
  CHECK(found(L"\r\n\t \v", stdrex::wregex(L"[[:blank:]]+")) == "2-4");
  CHECK(found("\r\n\t \v", stdrex::regex("[[:blank:]]+")) == "2-4");
}

TEST_CASE("blank holds no line break, even where its mask is that of space") {
  const auto blank = stdrex::re_detail::class_named<msvc_masks>("blank", false);
  stdrex::regex_traits<wchar_t> traits;
  traits.imbue(english());
  for (const wchar_t ch : std::wstring(L"\t \u3000")) {
    CHECK(traits.isctype(ch, blank));
  }
  for (const wchar_t ch : std::wstring(L"a\n\v\f\r\x85\u2028\u2029")) {
    CHECK_FALSE(traits.isctype(ch, blank));
  }
}

TEST_CASE_TEMPLATE("a collator may refuse the bytes that are only part of a character", Traits,
                   stdrex::regex_traits<char>, asked_traits<char>) {
  using regex = stdrex::basic_regex<char, Traits>;
  const std::locale locale(std::locale::classic(), new strict_collate);
  CHECK(found("z\xC3\xA9"
              "b",
              in_locale<regex>(locale, "[a-f]", rc::collate)) == "3-4");
  CHECK(found("b\xC3\xA9", in_locale<regex>(locale, "[^a-f]+", rc::collate)) == "1-3");
  CHECK(found("\xC3\xA9"
              "eE",
              in_locale<regex>(locale, "[[=e=]]+")) == "2-4");
}

TEST_CASE("any other failure of a collator reaches the caller") {
  for (const int failures : {1, 1000}) {
    const std::locale locale(std::locale::classic(), new failing_collate(failures));
    CHECK_THROWS_AS(in_locale<stdrex::regex>(locale, "[a-f]", rc::collate), std::domain_error);
  }
}

TEST_CASE("a locale decides classes, case, order and equivalence" *
          doctest::skip(!has_named_locales)) {
  CHECK(found(L" na\u00EFve", in_locale(english(), L"\\b\\w+\\b")) == "1-6");
  CHECK(found(L"\u044F\u042F", in_locale(english(), L"(\u042F)\\1", rc::icase)) == "0-2 0-1");
  CHECK(found(L"z\u00E9", in_locale(english(), L"[a-f]", rc::collate)) == "1-2");
  CHECK(found(L"z\u00E9", in_locale(english(), L"[a-f]")).empty());
  CHECK(found(L"xe\u00E9\u00CAf", in_locale(english(), L"[[=e=]]+")) == "1-4");
  CHECK(found("xeEf", in_locale<stdrex::regex>(english(), "[[=e=]]+")) == "1-3");
  CHECK(found(L",.", in_locale(english(), L"[[=.=]]", rc::extended)) == "1-2");
}

TEST_CASE("a regex takes the global locale of the moment it is made") {
  std::locale::global(english());
  stdrex::wregex re;
  std::locale::global(std::locale::classic());
  re = L"\\w";
  CHECK(re.getloc() == english());
  CHECK(found(L"\u00E9", re) == "0-1");
  CHECK(re.imbue(std::locale::classic()) == english());
}

TEST_CASE("the Unicode character types ignore the locale") {
  CHECK(found(u"\u00E9e", in_locale<stdrex::u16regex>(english(), u"\\w")) == "1-2");
}

TEST_CASE("a facet of the user's is honoured, and is not kept after the regex") {
  {
    const std::locale locale(std::locale::classic(), new underscore_is_space);
    CHECK(found(L"a_", in_locale(locale, L"\\s")) == "1-2");
  }
  CHECK(underscore_is_space::instances == 0);
}

TEST_CASE("std::regex_traits can be the traits") {
  using narrow = stdrex::basic_regex<char, std::regex_traits<char>>;
  using wide = stdrex::basic_regex<wchar_t, std::regex_traits<wchar_t>>;
  CHECK(found("1 aB_~", narrow("\\b[[:lower:]]{2}\\w[[.tilde.]]", rc::icase)) == "2-6");
  CHECK(found(L" \u044F", in_locale<wide>(english(), L"\\w")) == "1-2");
}

TEST_CASE("what the traits throw reaches the caller, and spoils nothing") {
  using regex = stdrex::basic_regex<wchar_t, throwing_traits>;
  {
    regex re(L"\\d+");
    CHECK_THROWS_AS(re.assign(L"[[.a.]]"), int);

    throwing_traits::refused = L'\u4E00';
    CHECK_THROWS_AS(stdrex::regex_match(L"1\u4E00", re), std::domain_error);
    CHECK_THROWS_AS(stdrex::regex_replace(L"1\u4E00", re, L""), std::domain_error);
    throwing_traits::refused = 0;
    CHECK(found(L"1\u4E00", re) == "0-2");

    re.imbue(english());
    CHECK(throwing_traits::instances == 1);
  }
  CHECK(throwing_traits::instances == 0);
}
