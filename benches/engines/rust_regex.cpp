// Rust's regex crate, through rure, its C API.

#include <rure.h>

#include <memory>
#include <vector>

#include "../measure/main.hpp"
#include "../measure/table.hpp"
#include "finder_engine.hpp"

inline const std::uint8_t* bytes(std::string_view text) {
  return reinterpret_cast<const std::uint8_t*>(text.data());
}

class Finder {
 public:
  Finder(const std::string& pattern, const bench::Settings& settings) {
    const std::string source = bench::anchored_if_whole(pattern, settings);
    const std::uint32_t flags =
        (settings.icase ? RURE_FLAG_CASEI : 0U) | (settings.unicode() ? RURE_FLAG_UNICODE : 0U);
    regex_.reset(rure_compile(bytes(source), source.size(), flags, nullptr, nullptr));
    if (!regex_) {
      throw bench::Unsupported("this pattern");
    }
    captures_.reset(rure_captures_new(regex_.get()));
    group_count_ = rure_captures_len(captures_.get());
  }

  bool test(std::string_view subject) {
    return rure_is_match(regex_.get(), bytes(subject), subject.size(), 0);
  }

  // Without groups the crate has a faster way, which its users would take.
  bool find(std::string_view subject, std::size_t from) {
    return group_count_ == 1
               ? rure_find(regex_.get(), bytes(subject), subject.size(), from, &match_)
               : rure_find_captures(regex_.get(), bytes(subject), subject.size(), from,
                                    captures_.get());
  }

  std::size_t group_count() const { return group_count_; }

  bench::Span group(std::size_t index) const {
    rure_match span = match_;
    if (group_count_ > 1 && !rure_captures_at(captures_.get(), index, &span)) {
      return {};
    }
    return {static_cast<std::ptrdiff_t>(span.start), static_cast<std::ptrdiff_t>(span.end)};
  }

 private:
  std::unique_ptr<rure, void (*)(rure*)> regex_{nullptr, rure_free};
  std::unique_ptr<rure_captures, void (*)(rure_captures*)> captures_{nullptr, rure_captures_free};
  rure_match match_{};
  std::size_t group_count_ = 0;
};

template <class Char>
using Engine = bench::FinderEngine<Finder, Char>;

class Table {
 public:
  Table(const bench::Patterns& patterns, const bench::Settings& /*settings*/)
      : found_(std::make_unique<bool[]>(patterns.size())), size_(patterns.size()) {
    std::vector<const std::uint8_t*> starts;
    std::vector<std::size_t> lengths;
    for (const std::string& pattern : patterns) {
      starts.push_back(bytes(pattern));
      lengths.push_back(pattern.size());
    }
    rure_options* const options = rure_options_new();
    rure_options_size_limit(options, bench::table_memory);
    rure_options_dfa_size_limit(options, bench::table_memory);
    set_.reset(rure_compile_set(starts.data(), lengths.data(), size_, 0, options, nullptr));
    rure_options_free(options);
    if (!set_) {
      throw bench::Unsupported("these patterns");
    }
  }

  bench::Checksum which(const std::string& subject) {
    bench::Checksum sum = 0;
    if (rure_set_matches(set_.get(), bytes(subject), subject.size(), 0, found_.get())) {
      for (std::size_t i = 0; i < size_; ++i) {
        sum += found_[i] ? i + 1 : 0;
      }
    }
    return sum;
  }

 private:
  std::unique_ptr<rure_set, void (*)(rure_set*)> set_{nullptr, rure_set_free};
  std::unique_ptr<bool[]> found_;
  std::size_t size_;
};

int main(int argc, char** argv) {
  return bench::asks_for_table(argc, argv) ? bench::run_table<Table>(argc, argv)
                                           : bench::run<Engine, char>(argc, argv);
}
