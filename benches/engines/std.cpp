#include <regex>

#include "../measure/main.hpp"
#include "standard_engine.hpp"

template <class Char>
struct Library {
  using Regex = std::basic_regex<Char>;
  using Iterator = std::regex_iterator<const Char*>;
  using TokenIterator = std::regex_token_iterator<const Char*>;

  static auto flags(const bench::Settings& settings) {
    bench::refuse_unicode(settings);
    return bench::standard_flags<Regex>(settings);
  }
};

template <class Char>
using Engine = bench::StandardEngine<Library<Char>, Char>;

int main(int argc, char** argv) { return bench::run<Engine, char, wchar_t>(argc, argv); }
