// Limits, checking a pattern without an exception, and streams.

#include <atomic>
#include <chrono>
#include <cstdint>
#include <deque>
#include <stdexcept>
#include <string>

#include "support.hpp"

namespace {

/// What the regex_error that `action` throws says.
template <class Action>
std::string message_from(const Action& action) {
  try {
    action();
  } catch (const stdrex::regex_error& error) {
    return error.what();
  }
  return {};
}

bool has(const std::string& text, const char* part) { return text.find(part) != std::string::npos; }

}  // namespace

TEST_CASE("each limit has its code and its name, and leaves the regex usable") {
  const std::string text = std::string(300000, 'a') + "c";
  const std::atomic<bool> stop{true};
  stdrex::limits steps;
  stdrex::limits memory;
  stdrex::limits time;
  stdrex::limits stopped;
  steps.steps = 5000;
  memory.memory = 50000;
  time.time = std::chrono::nanoseconds(-1);
  stopped.stop = &stop;

  const stdrex::regex re(R"((a|ab)*(c)\2?)");
  const auto search = [&] { return found(text, re); };
  for (const auto& each : {std::make_pair(steps, "steps"), std::make_pair(memory, "memory"),
                           std::make_pair(time, "time"), std::make_pair(stopped, "stop")}) {
    const stdrex::scoped_limits scope(each.first);
    CHECK(error_from(search) == (each.first.memory != 0 ? rc::error_stack : rc::error_complexity));
    CHECK(has(message_from(search), each.second));
  }
  CHECK(found("abc", re) == "0-3 0-2 2-3");
}

TEST_CASE("a regex keeps its own limits, and so do its copies") {
  stdrex::limits limits;
  limits.steps = 5000;
  const stdrex::regex comma(",", rc::ECMAScript, limits);
  const std::string text(20000, ',');
  const std::deque<char> units(text.begin(), text.end());
  const auto nothing = [](const auto&) { return ""; };
  std::string out;
  CHECK(found(text, comma) == "0-1");
  CHECK(error_from([&] { stdrex::regex_replace(text, stdrex::regex(comma), ""); }) ==
        rc::error_complexity);
  CHECK(error_from([&] { stdrex::regex_replace(text, comma, nothing); }) == rc::error_complexity);
  CHECK(error_from([&] {
          stdrex::regex_replace(std::back_inserter(out), units.begin(), units.end(), comma, "");
        }) == rc::error_complexity);
}

TEST_CASE("try_assign gives the error that assign would throw") {
  stdrex::regex re("old");
  const stdrex::assign_result bad = re.try_assign("a(b");
  CHECK((!bad && bad.error().code() == rc::error_paren && bad.error().offset() == 1));
  const stdrex::assign_result large =
      re.try_assign("(?:ab){999999}", rc::ECMAScript, stdrex::limits::untrusted());
  CHECK((!large && large.error().code() == rc::error_space && has(large.error().what(), "states")));
  CHECK(found("old", re) == "0-3");
  CHECK(static_cast<bool>(re.try_assign(std::string("NEW"), rc::icase)));
  CHECK((found("new", re) == "0-3" && re.flags() == rc::icase));
}

TEST_CASE("a hard partial match is one that more text could change, on any iterator") {
  const stdrex::regex number(R"(\d+(\.\d+)?)");
  for (const auto& each : {std::make_pair("pi 3.", false), std::make_pair("pi 3.x", true)}) {
    const std::string text = std::string(100, ' ') + each.first;
    const std::deque<char> units(text.begin(), text.end());
    stdrex::smatch m;
    stdrex::match_results<std::deque<char>::const_iterator> in_deque;
    CHECK(stdrex::regex_search(text, m, number, rc::match_partial_hard));
    CHECK(
        stdrex::regex_search(units.begin(), units.end(), in_deque, number, rc::match_partial_hard));
    CHECK((m[0].matched == each.second && in_deque[0].matched == each.second));
    CHECK((m[0].first - text.begin() == 103 && in_deque[0].first - units.begin() == 103));
  }
}

TEST_CASE_TEMPLATE("a stream gives groups, names and offsets", C, char, wchar_t) {
  stdrex::basic_regex_stream<C> stream(stdrex::basic_regex<C>(widen<C>(R"((?<key>\w+)=(\d+)?)")));
  std::string seen;
  const auto note = [&](const stdrex::match_results<const C*>& m, std::uint64_t offset) {
    seen += "[" + std::to_string(offset) + ": " + spans(m) + "]";
    CHECK((m[widen<C>("key")] == m[1] && !m.prefix().matched && !m.suffix().matched));
  };
  for (int text = 0; text < 2; ++text) {
    stream.feed(widen<C>(" ab=1"), note);
    CHECK(seen.empty());
    auto moved = std::move(stream);
    moved.feed(widen<C>("2 c=xx").c_str(), 4, note);
    CHECK(seen == "[1: 0-5 0-2 3-5]");
    stream = std::move(moved);
    stream.finish(note);
    CHECK(seen == "[1: 0-5 0-2 3-5][7: 0-2 0-1 -]");
    seen.clear();
  }
}

TEST_CASE("a stream that has missed text says so until it is finished") {
  stdrex::regex_stream stream(stdrex::regex("a"));
  int matches = 0;
  const auto count = [&](const stdrex::cmatch&, std::uint64_t) { ++matches; };
  const auto refuse = [](const stdrex::cmatch&, std::uint64_t) { throw std::range_error("mine"); };
  CHECK_THROWS_AS(stream.feed("aa", refuse), std::range_error);
  CHECK(has(message_from([&] { stream.feed("a", count); }), "missed text"));
  CHECK(error_from([&] { stream.finish(count); }) == rc::error_argument);
  stream.feed("aa", count);
  stdrex::regex_stream(stdrex::regex()).feed("aa", count);
  CHECK(matches == 2);
}
