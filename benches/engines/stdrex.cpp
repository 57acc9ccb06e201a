#include <stdrex/regex.hpp>

#include "../measure/main.hpp"
#include "../measure/table.hpp"
#include "standard_engine.hpp"

template <class Char>
struct Library {
  using Regex = stdrex::basic_regex<Char>;
  using Iterator = stdrex::regex_iterator<const Char*>;
  using TokenIterator = stdrex::regex_token_iterator<const Char*>;

  static auto flags(const bench::Settings& settings) {
    const auto flags = bench::standard_flags<Regex>(settings);
    return settings.unicode() ? flags | stdrex::regex_constants::unicode : flags;
  }
};

template <class Char>
class Engine : public bench::StandardEngine<Library<Char>, Char> {
  using Base = bench::StandardEngine<Library<Char>, Char>;

 public:
  Engine(const bench::String<Char>& pattern, const bench::Settings& settings)
      : Base(pattern, settings), streams_(settings.stream) {}

  bench::Checksum all(bench::View<Char> subject) const {
    return streams_ ? all_in_chunks(subject) : Base::all(subject);
  }

 private:
  bench::Checksum all_in_chunks(bench::View<Char> subject) const {
    constexpr std::size_t chunk = (std::size_t{64} << 10) / sizeof(Char);
    bench::Checksum sum = 0;
    const auto add = [&](const stdrex::match_results<const Char*>& m, std::uint64_t offset) {
      const auto place = [&](const Char* at) {
        return at - m[0].first + static_cast<std::ptrdiff_t>(offset);
      };
      ++sum;
      for (std::size_t i = 0; i < m.size(); ++i) {
        sum += m[i].matched ? bench::group_checksum(i, place(m[i].first), place(m[i].second)) : 0;
      }
    };
    stdrex::basic_regex_stream<Char> stream(this->regex());
    for (std::size_t at = 0; at < subject.size(); at += chunk) {
      stream.feed(subject.substr(at, chunk), add);
    }
    stream.finish(add);
    return sum;
  }

  bool streams_;
};

class Table {
 public:
  Table(const bench::Patterns& patterns, const bench::Settings& settings)
      : set_(patterns.begin(), patterns.end()), loops_(settings.loop) {}

  bench::Checksum which(const std::string& subject) {
    bench::Checksum sum = 0;
    if (loops_) {
      for (std::size_t i = 0; i < set_.size(); ++i) {
        sum += regex_search(subject, set_[i]) ? i + 1 : 0;
      }
    } else if (regex_search(subject, found_, set_)) {
      for (const std::size_t index : found_) {
        sum += index + 1;
      }
    }
    return sum;
  }

 private:
  stdrex::regex_set set_;
  stdrex::set_results found_;
  bool loops_;
};

int main(int argc, char** argv) {
  return bench::asks_for_table(argc, argv)
             ? bench::run_table<Table>(argc, argv)
             : bench::run<Engine, char, wchar_t, char16_t>(argc, argv);
}
