#include <re2/re2.h>
#include <re2/set.h>

#include <memory>
#include <vector>

#include "../measure/main.hpp"
#include "../measure/table.hpp"
#include "finder_engine.hpp"

class Finder {
 public:
  Finder(const std::string& pattern, const bench::Settings& settings)
      : regex_(std::make_unique<RE2>(pattern, options(settings))),
        anchor_(settings.whole_subject() ? RE2::ANCHOR_BOTH : RE2::UNANCHORED) {
    if (!regex_->ok()) {
      throw bench::Unsupported(regex_->error());
    }
    groups_.resize(static_cast<std::size_t>(regex_->NumberOfCapturingGroups()) + 1);
  }

  bool test(std::string_view subject) { return match(subject, 0, 0); }

  bool find(std::string_view subject, std::size_t from) {
    base_ = subject.data();
    return match(subject, from, static_cast<int>(groups_.size()));
  }

  std::size_t group_count() const { return groups_.size(); }

  bench::Span group(std::size_t index) const {
    const re2::StringPiece& text = groups_[index];
    if (text.data() == nullptr) {
      return {};
    }
    return {text.data() - base_, text.data() + text.size() - base_};
  }

 private:
  static RE2::Options options(const bench::Settings& settings) {
    RE2::Options result(settings.unicode() ? RE2::DefaultOptions : RE2::Latin1);
    result.set_case_sensitive(!settings.icase);
    result.set_log_errors(false);
    return result;
  }

  bool match(std::string_view subject, std::size_t from, int groups_wanted) {
    return regex_->Match({subject.data(), subject.size()}, from, subject.size(), anchor_,
                         groups_.data(), groups_wanted);
  }

  std::unique_ptr<RE2> regex_;
  RE2::Anchor anchor_;
  std::vector<re2::StringPiece> groups_;
  const char* base_ = nullptr;
};

template <class Char>
using Engine = bench::FinderEngine<Finder, Char>;

class Table {
 public:
  Table(const bench::Patterns& patterns, const bench::Settings& /*settings*/)
      : set_(options(), RE2::UNANCHORED) {
    for (const std::string& pattern : patterns) {
      if (set_.Add(pattern, nullptr) < 0) {
        throw bench::Unsupported(pattern);
      }
    }
    if (!set_.Compile()) {
      throw bench::Unsupported("so many patterns");
    }
  }

  bench::Checksum which(const std::string& subject) {
    bench::Checksum sum = 0;
    if (set_.Match(subject, &found_)) {
      for (const int index : found_) {
        sum += static_cast<bench::Checksum>(index) + 1;
      }
    }
    return sum;
  }

 private:
  static RE2::Options options() {
    RE2::Options result(RE2::Latin1);
    result.set_log_errors(false);
    result.set_max_mem(bench::table_memory);
    return result;
  }

  RE2::Set set_;
  std::vector<int> found_;
};

int main(int argc, char** argv) {
  return bench::asks_for_table(argc, argv) ? bench::run_table<Table>(argc, argv)
                                           : bench::run<Engine, char>(argc, argv);
}
