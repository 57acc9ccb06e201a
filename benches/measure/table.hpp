// Measures a table of patterns, one on each line of the request's pattern. A table is built from
// them and the settings, and has `which(subject)`: the sum of one more than each index that
// matches.
//
//   which        that, for each line of the text
//   which-once   the same, by a table that is built for it

#ifndef STDREX_BENCH_TABLE_HPP
#define STDREX_BENCH_TABLE_HPP

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "main.hpp"

namespace bench {

using Patterns = std::vector<std::string>;

// What the peers may use for a table. With their defaults they refuse some, or thrash.
constexpr std::size_t table_memory = std::size_t{256} << 20;

inline bool asks_for_table(int argc, char** argv) {
  return argc > 1 && std::string_view(argv[1]).substr(0, 5) == "which";
}

template <class Table>
void measure_table(const Settings& settings) {
  const Input<char> input = read_input<char>();
  const Patterns patterns = split_lines<char>(input.pattern);
  const auto pass = [&](Table& table) {
    return for_each_line(input, [&](const std::string& line) { return table.which(line); })();
  };
  if (settings.operation == "which") {
    Table table(patterns, settings);
    serve(fastest_run([&] { return pass(table); }));
  } else {
    serve(fastest_run([&] {
      Table table(patterns, settings);
      return pass(table);
    }));
  }
}

template <class Table>
int run_table(int argc, char** argv) {
  return run_with_settings(argc, argv, measure_table<Table>);
}

}  // namespace bench

#endif  // STDREX_BENCH_TABLE_HPP
