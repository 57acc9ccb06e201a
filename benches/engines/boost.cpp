#include <boost/regex.hpp>

#include "../measure/main.hpp"
#include "standard_engine.hpp"

template <class Char>
struct Library {
  using Regex = boost::basic_regex<Char>;
  using Iterator = boost::regex_iterator<const Char*>;
  using TokenIterator = boost::regex_token_iterator<const Char*>;

  static auto flags(const bench::Settings& settings) {
    bench::refuse_unicode(settings);
    const auto flags = bench::standard_flags<Regex>(settings);
    // Boost alone lets `.` match a newline, and `^` and `$` match at one, unless told not to.
    return settings.extended ? flags : flags | Regex::no_mod_s | Regex::no_mod_m;
  }
};

template <class Char>
using Engine = bench::StandardEngine<Library<Char>, Char>;

int main(int argc, char** argv) { return bench::run<Engine, char, wchar_t>(argc, argv); }
