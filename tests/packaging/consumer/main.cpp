// Reorders a date. With an argument, it compiles that as a Unicode pattern first.

#include <iostream>

#ifdef AS_STD
#include <regex>
namespace library = std;
#else
#include <stdrex/regex.hpp>
namespace library = stdrex;
#endif

int main(int argc, char** argv) try {
  if (argc > 1) {
    const library::regex pattern(argv[1], library::regex_constants::unicode);
  }
  const library::regex date(R"((?<month>\d+)-(?<year>\d+))");
  std::cout << library::regex_replace("07-2031", date, "$<year>/$<month>") << '\n';
} catch (const library::regex_error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
