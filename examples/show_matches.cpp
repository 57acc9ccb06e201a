// Prints each match of a pattern in the lines of a file, with its groups.
//
// As with grep, the status is 0 if there is a match, 1 if there is none and 2 after an error.

#include <iostream>
#include <stdrex/regex.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "text_file.hpp"

namespace {

// `unicode` makes the pattern work on characters rather than bytes. Its syntax is stricter than
// that of std::regex, so a pattern such as `\_` is tried again without it.
stdrex::regex compile(const std::string& pattern) {
  try {
    return stdrex::regex(pattern, stdrex::regex_constants::unicode);
  } catch (const stdrex::regex_error& strict_error) {
    try {
      stdrex::regex lenient(pattern);
      std::cerr << "show_matches: matching bytes, not characters, because of this under `unicode`: "
                << strict_error.what() << '\n';
      return lenient;
    } catch (const stdrex::regex_error&) {
      throw strict_error;
    }
  }
}

// Under `unicode`, a byte that is not part of a UTF-8 character matches as U+FFFD.
void warn_if_not_utf8(const std::string& path, const std::vector<std::string_view>& lines) {
  const stdrex::regex replacement(R"(\u{FFFD})", stdrex::regex_constants::unicode);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    for (const stdrex::cmatch& match : stdrex::regex_matches(lines[i], replacement)) {
      if (match.length() == 1) {
        std::cerr << "show_matches: " << path << ':' << i + 1
                  << " is not UTF-8, so its accented letters will not match: save it as UTF-8\n";
        return;
      }
    }
  }
}

std::vector<std::string> group_labels(const stdrex::regex& pattern) {
  std::vector<std::string> labels;
  for (std::size_t index = 0; index <= pattern.mark_count(); ++index) {
    labels.push_back(std::to_string(index));
  }
  for (const auto& group : pattern.named_groups()) {
    labels[group.index] += " <" + group.name + ">";
  }
  return labels;
}

std::size_t show_matches(const stdrex::regex& pattern, const std::vector<std::string_view>& lines) {
  const std::vector<std::string> labels = group_labels(pattern);
  std::size_t count = 0;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    for (const stdrex::cmatch& match : stdrex::regex_matches(lines[i], pattern)) {
      ++count;
      std::cout << "line " << i + 1 << ": " << match[0] << '\n';
      for (std::size_t group = 1; group < match.size(); ++group) {
        std::cout << "  " << labels[group] << ": "
                  << (match[group].matched ? match[group].view() : "(unmatched)") << '\n';
      }
    }
  }
  return count;
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 3) {
    std::cerr << "usage: show_matches PATTERN FILE\n";
    return 2;
  }
  const stdrex::regex pattern = compile(argv[1]);
  const std::string text = read_text_file(argv[2]);
  const std::vector<std::string_view> lines = split_lines(text);
  warn_if_not_utf8(argv[2], lines);

  const std::size_t count = show_matches(pattern, lines);
  std::cout << count << (count == 1 ? " match\n" : " matches\n");
  return count > 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << "show_matches: " << error.what() << '\n';
  return 2;
}
