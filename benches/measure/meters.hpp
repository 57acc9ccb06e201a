// The three ways to measure: time, time on two threads, and heap.

#ifndef STDREX_BENCH_METERS_HPP
#define STDREX_BENCH_METERS_HPP

#include <algorithm>
#include <chrono>
#include <functional>
#include <future>
#include <utility>
#include <vector>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "operations.hpp"

namespace bench {

struct Reading {
  Checksum checksum;
  double value;  // Nanoseconds or bytes.
};

using Meter = std::function<Reading()>;

// The fastest run in a turn of a few milliseconds, or the only one.
inline Meter fastest_run(Job job) {
  return [job = std::move(job)] {
    using Clock = std::chrono::steady_clock;
    using namespace std::chrono_literals;
    Checksum checksum = 0;
    auto best = Clock::duration::max();
    for (auto total = Clock::duration::zero(); total < 4ms;) {
      const auto start = Clock::now();
      checksum = job();
      const auto elapsed = Clock::now() - start;
      best = std::min(best, elapsed);
      total += elapsed;
    }
    return Reading{checksum, std::chrono::duration<double, std::nano>(best).count()};
  };
}

// Two threads do the same work, each with the engine that `make_engine` gives it.
template <class Char, class MakeEngine>
Meter two_threads(const Settings& settings, const Input<Char>& input, MakeEngine make_engine) {
  // Enough that starting a thread and warming its regex are lost in the whole.
  constexpr int rounds = 20;
  const auto work = [&settings, &input, make_engine] {
    auto engine = make_engine();
    const Job job = reusing_job(engine, settings, input);
    Checksum sum = 0;
    for (int round = 0; round < rounds; ++round) {
      sum += job();
    }
    return sum;
  };
  return fastest_run([work] {
    auto first = std::async(std::launch::async, work);
    auto second = std::async(std::launch::async, work);
    return first.get() + second.get();
  });
}

inline double heap_in_use() {
#ifdef __GLIBC__
  const auto info = mallinfo2();
  return static_cast<double>(info.uordblks + info.hblkhd);
#else
  throw Unsupported("measuring the heap needs glibc");
#endif
}

// The heap that each regex of a large table holds after one search, malloc's overhead included.
template <class Engine, class Char>
Reading heap_per_regex(const Settings& settings, const Input<Char>& input) {
  constexpr std::size_t table_size = 10000;
  std::vector<Engine> table;
  table.reserve(table_size);
  Checksum sum = 0;
  const double before = heap_in_use();
  for (std::size_t i = 0; i < table_size; ++i) {
    sum += table.emplace_back(input.pattern, settings).all(input.lines[i % input.lines.size()]);
  }
  return {sum, (heap_in_use() - before) / table_size};
}

}  // namespace bench

#endif  // STDREX_BENCH_METERS_HPP
