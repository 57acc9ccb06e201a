// cxxopts matches each argument against a regex. With libstdc++'s, this one overflows the stack.

#include <cxxopts.hpp>

static_assert(std::is_same_v<std::regex, stdrex::regex>);

int main() {
  cxxopts::Options options("program");
  options.add_options()("d,data", "", cxxopts::value<std::string>());
  options.add_options()("n,number", "", cxxopts::value<int>());
  options.add_options()("v,verbose", "");

  const std::string data(200000, 'x');
  const std::string long_argument = "--data=" + data;
  const char* arguments[] = {"program", long_argument.c_str(), "-vn", "0x1F"};
  const auto parsed = options.parse(4, arguments);

  const bool is_right = parsed["data"].as<std::string>() == data &&
                        parsed["number"].as<int>() == 31 && parsed["verbose"].as<bool>();
  return is_right ? 0 : 1;
}
