// What the harness asks of a measuring program.
//
//   usage: PROGRAM OPERATION ENCODING [icase] [extended] [loop] [stream] [locale=NAME]
//                  [threads=shared|own]
//
// Standard input holds a line with a number of bytes, then that many: the pattern, a NUL, the
// format, a NUL and the text, all in ENCODING. Each byte after those asks for one reading.

#ifndef STDREX_BENCH_REQUEST_HPP
#define STDREX_BENCH_REQUEST_HPP

#include <cstdint>
#include <cstring>
#include <iostream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace bench {

// A digest of an engine's answers. A time counts only if it equals the other engines'.
using Checksum = std::uint64_t;

template <class Char>
using String = std::basic_string<Char>;
template <class Char>
using View = std::basic_string_view<Char>;

// The engine lacks a feature that the workload needs.
struct Unsupported : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Settings {
  std::string operation;
  std::string encoding;
  std::string locale;
  std::string threads;
  bool icase = false;
  bool extended = false;
  bool loop = false;    // A table is searched one pattern at a time.
  bool stream = false;  // `all` is given its text in chunks.

  bool unicode() const { return encoding == "utf8" || encoding == "utf16"; }
  bool whole_subject() const { return operation == "match" || operation == "parse"; }
};

inline Settings parse_settings(const std::vector<std::string>& arguments) {
  Settings settings;
  settings.operation = arguments.at(0);
  settings.encoding = arguments.at(1);
  for (auto option = arguments.begin() + 2; option != arguments.end(); ++option) {
    const std::size_t equals = option->find('=');
    const std::string name = option->substr(0, equals);
    if (name == "icase") {
      settings.icase = true;
    } else if (name == "extended") {
      settings.extended = true;
    } else if (name == "loop") {
      settings.loop = true;
    } else if (name == "stream") {
      settings.stream = true;
    } else if (name == "locale") {
      settings.locale = option->substr(equals + 1);
    } else if (name == "threads") {
      settings.threads = option->substr(equals + 1);
    } else {
      throw std::invalid_argument("unknown option " + name);
    }
  }
  return settings;
}

template <class Char>
String<Char> widen(const std::string& ascii) {
  return String<Char>(ascii.begin(), ascii.end());
}

template <class Char>
struct Input {
  String<Char> pattern;
  String<Char> format;
  String<Char> text;
  std::vector<String<Char>> lines;
};

template <class Char>
std::vector<String<Char>> split_lines(View<Char> text) {
  std::vector<String<Char>> lines;
  while (!text.empty()) {
    View<Char> line = text.substr(0, text.find('\n'));
    text.remove_prefix(line.size() < text.size() ? line.size() + 1 : line.size());
    if (!line.empty() && line.back() == '\r') {
      line.remove_suffix(1);
    }
    lines.emplace_back(line);
  }
  return lines;
}

template <class Char>
Input<Char> read_input() {
  std::size_t size = 0;
  (std::cin >> size).ignore();
  std::string bytes(size, '\0');
  std::cin.read(bytes.data(), static_cast<std::streamsize>(size));
  String<Char> units(bytes.size() / sizeof(Char), Char());
  std::memcpy(units.data(), bytes.data(), units.size() * sizeof(Char));

  const std::size_t pattern_end = units.find(Char());
  const std::size_t format_end = units.find(Char(), pattern_end + 1);
  if (format_end == String<Char>::npos) {
    throw std::invalid_argument("standard input must hold a pattern, a format and a text");
  }
  Input<Char> input;
  input.pattern = units.substr(0, pattern_end);
  input.format = units.substr(pattern_end + 1, format_end - pattern_end - 1);
  input.text = units.substr(format_end + 1);
  input.lines = split_lines<Char>(input.text);
  return input;
}

}  // namespace bench

#endif  // STDREX_BENCH_REQUEST_HPP
