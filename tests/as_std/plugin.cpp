// Uses regexes in each way that could leave something behind. See plugin_host.cpp.

#include <locale>
#include <regex>

namespace {

struct own_ctype : std::ctype<wchar_t> {};
struct own_numpunct : std::numpunct<char> {};

}  // namespace

/// `with` is the host's, and compiles a pattern in the global locale.
extern "C" __attribute__((visibility("default"))) bool work(std::regex* kept, bool (*with)()) {
  kept->assign("(\\w)\\1", std::regex::icase);
  bool worked = std::regex_match(L"\x3A9", std::wregex(L"\\w"));
  const std::locale original;
  for (const std::locale& own : {std::locale(std::locale("de_DE.UTF-8"), new own_numpunct),
                                 std::locale(original, new own_ctype)}) {
    std::locale::global(own);
    worked = worked && with();
  }
  std::locale::global(original);
  return worked;
}
