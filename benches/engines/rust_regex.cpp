// Rust's regex crate, through rure, its C API.

#include <rure.h>

#include <memory>

#include "../measure/main.hpp"
#include "finder_engine.hpp"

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
  static const std::uint8_t* bytes(std::string_view text) {
    return reinterpret_cast<const std::uint8_t*>(text.data());
  }

  std::unique_ptr<rure, void (*)(rure*)> regex_{nullptr, rure_free};
  std::unique_ptr<rure_captures, void (*)(rure_captures*)> captures_{nullptr, rure_captures_free};
  rure_match match_{};
  std::size_t group_count_ = 0;
};

template <class Char>
using Engine = bench::FinderEngine<Finder, Char>;

int main(int argc, char** argv) { return bench::run<Engine, char>(argc, argv); }
