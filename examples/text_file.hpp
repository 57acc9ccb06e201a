// Reads a text file as editors on any system save it.

#ifndef STDREX_EXAMPLES_TEXT_FILE_HPP
#define STDREX_EXAMPLES_TEXT_FILE_HPP

#include <string>
#include <string_view>
#include <vector>

// The file's text without its byte-order mark. UTF-16 and UTF-32 are turned into UTF-8 if a mark
// announces them; other bytes are kept as they are. Throws std::runtime_error if it cannot be read.
std::string read_text_file(const std::string& path);

// The lines, without their ends: LF, CR LF or CR.
std::vector<std::string_view> split_lines(std::string_view text);

#endif  // STDREX_EXAMPLES_TEXT_FILE_HPP
