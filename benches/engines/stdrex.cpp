#include <stdrex/regex.hpp>

#include "../measure/main.hpp"
#include "standard_engine.hpp"

template <class Char>
struct Library {
  using Regex = stdrex::basic_regex<Char>;
  using Iterator = stdrex::regex_iterator<const Char*>;
  using TokenIterator = stdrex::regex_token_iterator<const Char*>;

  static auto flags(const bench::Settings& settings) {
    const auto flags = bench::standard_flags<Regex>(settings);
    return settings.unicode() ? flags | stdrex::regex_constants::unicode : flags;
  }
};

template <class Char>
using Engine = bench::StandardEngine<Library<Char>, Char>;

int main(int argc, char** argv) { return bench::run<Engine, char, wchar_t, char16_t>(argc, argv); }
