// A locale is its facets, whatever its name.

#include <locale>
#include <regex>

#include "expect.hpp"

namespace {

template <class Char>
bool matches(const std::locale& locale, const Char* pattern, const Char* text,
             std::regex::flag_type flags) {
  std::basic_regex<Char> re;
  re.imbue(locale);
  return std::regex_match(text, re.assign(pattern, flags));
}

bool folds_i(const std::locale& locale) { return matches(locale, L"i", L"I", std::regex::icase); }

bool sorts_as_dictionaries_do(const std::locale& locale) {
  return matches(locale, "[a-c]", "B", std::regex::collate);
}

void combined_locales_keep_apart() {
  const std::locale english("en_US.UTF-8");
  const std::locale turkish("tr_TR.UTF-8");
  for (const std::locale& base : {english, std::locale::classic()}) {
    EXPECT(!folds_i(base.combine<std::ctype<wchar_t>>(turkish)));
    EXPECT(folds_i(base));
  }
  EXPECT(!sorts_as_dictionaries_do(english.combine<std::collate<char>>(std::locale::classic())));
  EXPECT(sorts_as_dictionaries_do(english));
  EXPECT(sorts_as_dictionaries_do(std::locale::classic().combine<std::collate<char>>(english)));
}

// A new facet may be given the address of one that has gone.
void more_locales_than_are_kept() {
  std::regex early;
  early.imbue(std::locale("de_DE.ISO-8859-1"));
  early.assign(".");
  for (int round = 0; round < 40; ++round) {
    EXPECT(folds_i(std::locale(round % 3 == 0 ? "tr_TR.UTF-8" : "en_US.UTF-8")) ==
           (round % 3 != 0));
  }
#ifdef STDREX_REGEX_HPP
  EXPECT(std::regex_replace("a", early, "\\U$&", std::regex_constants::format_perl) == "A");
#endif
}

int living = 0;

template <class Facet>
struct counted : Facet {
  counted() { ++living; }
  ~counted() override { --living; }
};

/// Digits sort as one.
struct own_collate : counted<std::collate<char>> {
  std::string do_transform(const char* first, const char* last) const override {
    return first != last && *first >= '0' && *first <= '9' ? "0" : std::string(first, last);
  }
};

void own_facets_are_honoured_and_not_kept() {
  {
    const std::locale german("de_DE.ISO-8859-1");
    const std::locale own(std::locale(german, new counted<std::numpunct<char>>), new own_collate);
    EXPECT(matches(own, "\xE4", "\xC4", std::regex::icase));
    EXPECT(matches(own, "[1-2]", "7", std::regex::collate));
    EXPECT(matches(own, "[[=1=]]", "7", std::regex::ECMAScript));
    EXPECT(!matches(german, "[1-2]", "7", std::regex::collate));
    EXPECT(folds_i(std::locale(own, new counted<std::ctype<wchar_t>>)));
  }
  EXPECT(living == 0);
}

// It is destroyed after all that the first regex has made.
const struct last_user {
  ~last_user() { EXPECT(!folds_i(std::locale("tr_TR.UTF-8"))); }
} at_exit;

}  // namespace

int main() {
  combined_locales_keep_apart();
  more_locales_than_are_kept();
  own_facets_are_honoured_and_not_kept();
}
