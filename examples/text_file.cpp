#include "text_file.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <stdexcept>
#include <system_error>

namespace {

using namespace std::string_view_literals;

struct Encoding {
  std::string_view mark;
  std::size_t unit_size;
  bool is_big_endian;
};

// UTF-32's marks come first, because one of them starts with one of UTF-16's.
constexpr std::array<Encoding, 5> encodings{{
    {"\xFF\xFE\0\0"sv, 4, false},
    {"\0\0\xFE\xFF"sv, 4, true},
    {"\xFF\xFE"sv, 2, false},
    {"\xFE\xFF"sv, 2, true},
    {"\xEF\xBB\xBF"sv, 1, false},
}};

std::string read_bytes(const std::string& path) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"),
                                                             std::fclose);
  std::string bytes;
  while (file && !std::feof(file.get()) && !std::ferror(file.get())) {
    std::array<char, 4096> block{};
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file.get()));
  }
  if (!file || std::ferror(file.get())) {
    const int reason = errno;
    throw std::system_error(reason, std::generic_category(), "cannot read " + path);
  }
  return bytes;
}

char32_t first_unit(std::string_view bytes, const Encoding& encoding) {
  char32_t unit = 0;
  for (std::size_t i = 0; i < encoding.unit_size; ++i) {
    const std::size_t at = encoding.is_big_endian ? i : encoding.unit_size - 1 - i;
    unit = unit << 8 | static_cast<unsigned char>(bytes[at]);
  }
  return unit;
}

bool is_lead_surrogate(char32_t unit) { return unit >= 0xD800 && unit < 0xDC00; }
bool is_trail_surrogate(char32_t unit) { return unit >= 0xDC00 && unit < 0xE000; }

void append_utf8(std::string& text, char32_t code) {
  if (is_lead_surrogate(code) || is_trail_surrogate(code) || code > 0x10FFFF) {
    code = 0xFFFD;
  }
  constexpr std::array<char32_t, 4> lead_bits{0x00, 0xC0, 0xE0, 0xF0};
  std::size_t trailing = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(lead_bits[trailing] | code >> 6 * trailing);
  while (trailing-- > 0) {
    text += static_cast<char>(0x80 | (code >> 6 * trailing & 0x3F));
  }
}

std::string to_utf8(std::string_view bytes, const Encoding& encoding) {
  if (encoding.unit_size == 1) {
    return std::string(bytes);
  }
  std::string text;
  while (!bytes.empty()) {
    char32_t code = first_unit(bytes, encoding);
    bytes.remove_prefix(encoding.unit_size);
    if (is_lead_surrogate(code) && !bytes.empty() &&
        is_trail_surrogate(first_unit(bytes, encoding))) {
      code = 0x10000 + ((code - 0xD800) << 10) + (first_unit(bytes, encoding) - 0xDC00);
      bytes.remove_prefix(encoding.unit_size);
    }
    append_utf8(text, code);
  }
  return text;
}

}  // namespace

std::string read_text_file(const std::string& path) {
  std::string bytes = read_bytes(path);
  for (const Encoding& encoding : encodings) {
    if (bytes.compare(0, encoding.mark.size(), encoding.mark) == 0) {
      if (bytes.size() % encoding.unit_size != 0) {
        throw std::runtime_error(path + " ends in the middle of a UTF-16 or UTF-32 character");
      }
      return to_utf8(std::string_view(bytes).substr(encoding.mark.size()), encoding);
    }
  }
  if (bytes.find('\0') != std::string::npos) {
    throw std::runtime_error(
        path +
        " holds NUL bytes, so it is binary, or UTF-16 without a byte-order mark: save it as UTF-8");
  }
  return bytes;
}

std::vector<std::string_view> split_lines(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    lines.push_back(text.substr(0, text.find_first_of("\r\n")));
    text.remove_prefix(lines.back().size());
    text.remove_prefix(text.substr(0, 2) == "\r\n" ? 2 : std::min<std::size_t>(1, text.size()));
  }
  return lines;
}
