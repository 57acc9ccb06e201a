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
using Engine = bench::StandardEngine<Library<Char>, Char>;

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
