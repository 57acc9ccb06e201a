// The file whose compile time is measured, with and without USE_STD_REGEX.

#include <string>

#ifdef USE_STD_REGEX
#include <regex>
namespace library = std;
#else
#include <stdrex/regex.hpp>
namespace library = stdrex;
#endif

std::string year_of(const std::string& date) {
  library::smatch match;
  const library::regex pattern(R"((\d{4})-(\d\d)-(\d\d))");
  return library::regex_match(date, match, pattern) ? match.str(1) : "";
}
