// The body of every measuring program: for each reading it prints a checksum and one figure.

#ifndef STDREX_BENCH_MAIN_HPP
#define STDREX_BENCH_MAIN_HPP

#include <iomanip>
#include <iostream>
#include <type_traits>

#include "meters.hpp"

namespace bench {

inline void serve(const Meter& meter) {
  for (char request = 0; std::cin.get(request);) {
    const Reading reading = meter();
    std::cout << reading.checksum << ' ' << std::fixed << std::setprecision(0) << reading.value
              << '\n'
              << std::flush;
  }
}

template <class Engine, class Char>
void measure(const Settings& settings, const Input<Char>& input) {
  if (input.lines.empty()) {
    throw std::invalid_argument("the text is empty");
  }
  if (settings.operation == "once") {
    serve(fastest_run(once_job<Engine>(settings, input)));
  } else if (settings.operation == "build") {
    serve(fastest_run(build_job<Engine>(settings, input)));
  } else if (settings.operation == "heap") {
    const Reading heap = heap_per_regex<Engine>(settings, input);
    serve([heap] { return heap; });
  } else if (Engine engine(input.pattern, settings); settings.threads.empty()) {
    serve(fastest_run(reusing_job(engine, settings, input)));
  } else if constexpr (Engine::copies_share_the_regex) {
    serve(two_threads(settings, input, [&] {
      return settings.threads == "shared" ? engine : Engine(input.pattern, settings);
    }));
  } else {
    throw Unsupported("threads");
  }
}

template <class Char>
bool is_unit_of(const std::string& encoding) {
  if (std::is_same_v<Char, char>) {
    return encoding == "bytes" || encoding == "utf8";
  }
  return encoding == (std::is_same_v<Char, wchar_t> ? "wide" : "utf16");
}

template <template <class> class Engine, class Char, class... Others>
void measure_in_encoding(const Settings& settings) {
  if (is_unit_of<Char>(settings.encoding)) {
    measure<Engine<Char>>(settings, read_input<Char>());
  } else if constexpr (sizeof...(Others) > 0) {
    measure_in_encoding<Engine, Others...>(settings);
  } else {
    throw Unsupported(settings.encoding);
  }
}

inline int run_with_settings(int argc, char** argv, void (*body)(const Settings&)) try {
  body(parse_settings({argv + 1, argv + argc}));
  return 0;
} catch (const Unsupported& error) {
  std::cerr << "not supported: " << error.what() << '\n';
  return 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}

// `Chars` are the character types that the engine has.
template <template <class> class Engine, class... Chars>
int run(int argc, char** argv) {
  return run_with_settings(argc, argv, measure_in_encoding<Engine, Chars...>);
}

}  // namespace bench

#endif  // STDREX_BENCH_MAIN_HPP
