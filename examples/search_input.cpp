// Prints each match in standard input, with its offset in bytes. The input may be of any size, and
// a match is printed as soon as it is certain:
//
//   tail -f app.log | search_input 'ERROR.*'

#include <cstdint>
#include <iostream>
#include <stdexcept>
#include <stdrex/regex.hpp>
#include <string_view>
#include <vector>

namespace {

constexpr std::size_t chunk_size = std::size_t{64} << 10;
// An attempt that never ends would otherwise keep all the input.
constexpr std::size_t longest_match = std::size_t{256} << 20;

// Waits for one byte, and takes whatever else has arrived.
std::string_view read_some(std::vector<char>& buffer) {
  if (!std::cin.get(buffer[0])) {
    return {};
  }
  const auto more = std::cin.readsome(&buffer[1], static_cast<std::streamsize>(buffer.size() - 1));
  return {buffer.data(), static_cast<std::size_t>(more) + 1};
}

// The length of the byte-order mark that the input begins with.
std::size_t mark_length(std::string_view head) {
  const std::string_view two = head.substr(0, 2);
  if (two == "\xFF\xFE" || two == "\xFE\xFF" || two.find('\0') != std::string_view::npos) {
    throw std::runtime_error("the input is UTF-16 or UTF-32; convert it with iconv -t UTF-8");
  }
  return head.substr(0, 3) == "\xEF\xBB\xBF" ? 3 : 0;
}

bool print_matches(const char* pattern) {
  stdrex::limits limits;
  limits.memory = longest_match;
  stdrex::regex_stream stream(
      stdrex::regex(pattern, stdrex::regex::unicode | stdrex::regex::multiline, limits));

  std::vector<char> buffer(chunk_size);
  std::string_view chunk = read_some(buffer);
  const std::size_t skipped = mark_length(chunk);
  bool found = false;
  const auto print = [&](const stdrex::cmatch& m, std::uint64_t offset) {
    std::cout << skipped + offset << ": " << m[0] << '\n';
    found = true;
  };
  stream.feed(chunk.substr(skipped), print);
  // Reading flushes the output.
  while (!(chunk = read_some(buffer)).empty()) {
    stream.feed(chunk, print);
  }
  if (std::cin.bad()) {
    throw std::runtime_error("cannot read the input");
  }
  stream.finish(print);
  return found;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: search_input PATTERN <FILE\n";
    return 2;
  }
  std::ios::sync_with_stdio(false);
  try {
    return print_matches(argv[1]) ? 0 : 1;
  } catch (const std::exception& error) {
    std::cerr << "search_input: " << error.what() << '\n';
    return 2;
  }
}
