// A program written for std::regex. Linking stdrex::as_std is all that moves it to stdrex.

#include <iostream>
#include <regex>
#include <string>

int main() {
  // With libstdc++'s std::regex, a value this long overflows the stack.
  const std::string line = "data=" + std::string(1000000, 'x');
  std::smatch match;
  if (!std::regex_match(line, match, std::regex(R"((\w+)=(.*))"))) {
    return 1;
  }
  std::cout << match[1] << " has " << match.length(2) << " characters\n";
}
