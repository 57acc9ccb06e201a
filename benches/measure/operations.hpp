// The work that is measured. An engine is built from a pattern and the settings, and has:
//
//   test(subject)              whether it matches, wholly or anywhere as the settings say
//   parse(subject)             the checksum of the groups of a whole match
//   first(subject)             the checksum of the groups of the first match
//   all(subject)               the checksum of the groups of every match
//   split(subject)             the checksum of the lengths of the pieces between matches
//   replace(subject, format)   the subject with every match replaced

#ifndef STDREX_BENCH_OPERATIONS_HPP
#define STDREX_BENCH_OPERATIONS_HPP

#include <cstddef>
#include <functional>

#include "request.hpp"

namespace bench {

using Job = std::function<Checksum()>;

// How many regexes one run of `once` or `build` makes.
constexpr std::size_t regexes_per_run = 50;

inline Checksum group_checksum(std::size_t group, std::ptrdiff_t start, std::ptrdiff_t end) {
  return (group + 1) * static_cast<Checksum>(end) + static_cast<Checksum>(start);
}

inline Checksum piece_checksum(std::ptrdiff_t length) {
  return static_cast<Checksum>(length) * static_cast<Checksum>(length);
}

// Samples the text, so that checking a replacement costs little beside making it.
template <class Char>
Checksum text_checksum(const String<Char>& text) {
  Checksum sum = text.size();
  for (std::size_t i = 0; i < text.size(); i += 16) {
    sum += static_cast<Checksum>(text[i]);
  }
  return sum;
}

template <class Char, class Function>
Job for_each_line(const Input<Char>& input, Function function) {
  return [&input, function] {
    Checksum sum = 0;
    for (const String<Char>& line : input.lines) {
      sum += function(line);
    }
    return sum;
  };
}

// An operation on a regex that is built once, outside the measurement.
template <class Engine, class Char>
Job reusing_job(Engine& engine, const Settings& settings, const Input<Char>& input) {
  using Line = const String<Char>&;
  const std::string& operation = settings.operation;
  if (operation == "match" || operation == "grep") {
    return for_each_line(input, [&](Line line) -> Checksum { return engine.test(line); });
  }
  if (operation == "parse") {
    return for_each_line(input, [&](Line line) { return engine.parse(line); });
  }
  if (operation == "first") {
    return for_each_line(input, [&](Line line) { return engine.first(line); });
  }
  if (operation == "split") {
    return for_each_line(input, [&](Line line) { return engine.split(line); });
  }
  if (operation == "replace") {
    return for_each_line(
        input, [&](Line line) { return text_checksum(engine.replace(line, input.format)); });
  }
  if (operation == "all") {
    return [&] { return engine.all(input.text); };
  }
  throw std::invalid_argument("unknown operation " + operation);
}

// Builds a pattern, uses it on one line and drops it. No pattern is seen twice, so a cache of
// compiled patterns would gain nothing.
template <class Engine, class Char>
Job once_job(const Settings& settings, const Input<Char>& input) {
  return [&settings, &input, serial = std::size_t{0}]() mutable {
    Checksum sum = 0;
    for (std::size_t i = 0; i < regexes_per_run; ++i) {
      const String<Char> suffix = widen<Char>("(?:@@" + std::to_string(++serial) + ")?");
      sum += Engine(input.pattern + suffix, settings).all(input.lines[i % input.lines.size()]);
    }
    return sum;
  };
}

template <class Engine, class Char>
Job build_job(const Settings& settings, const Input<Char>& input) {
  return [&] {
    for (std::size_t i = 0; i < regexes_per_run; ++i) {
      const Engine engine(input.pattern, settings);
    }
    return Checksum{regexes_per_run};
  };
}

}  // namespace bench

#endif  // STDREX_BENCH_OPERATIONS_HPP
