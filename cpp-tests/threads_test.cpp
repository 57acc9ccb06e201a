// A const regex may be used from any thread, on a small stack, from inside a callback, and while
// threads and the program end.

#ifndef _WIN32
#include <pthread.h>
#endif

#include <atomic>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <list>
#include <stdexcept>
#include <thread>
#include <vector>

#include "support.hpp"

using stdrex::regex;

namespace {

/// Runs `work(thread)` on several threads at once, and says whether it held on all of them.
template <class Work>
bool holds_on_threads(const Work& work) {
  std::atomic<int> failures{0};
  std::vector<std::thread> threads(4);
  for (std::size_t i = 0; i < threads.size(); ++i) {
    threads[i] = std::thread([&, i] { failures += work(i) ? 0 : 1; });
  }
  for (std::thread& thread : threads) {
    thread.join();
  }
  return failures == 0;
}

/// Touches the compiler, a locale's shared traits, and a regex that other threads have used.
bool everything_works(const regex& shared) {
  stdrex::wregex word;
  word.imbue(english());
  return stdrex::regex_match(L"\u044F", word.assign(L"\\w")) &&
         stdrex::regex_replace("a=1 b=2", shared, "$2$1") == "1a 2b";
}

class works_when_destroyed {
 public:
  works_when_destroyed() = default;
  works_when_destroyed(const works_when_destroyed&) = delete;
  works_when_destroyed& operator=(const works_when_destroyed&) = delete;
  ~works_when_destroyed() {
    if (!works()) {
      std::fputs("a regex failed in a destructor\n", stderr);
      std::abort();
    }
    ++destroyed;
  }

  bool works() const { return everything_works(setting_); }

  static inline std::atomic<int> destroyed{0};

 private:
  regex setting_{"(\\w)=(\\d)"};
};

// Made before anything else, so destroyed after it.
const works_when_destroyed at_exit;

/// Its digits are the characters that another regex matches. It throws on the characters from
/// U+4E00 on, and says which.
struct reentrant_traits : stdrex::regex_traits<wchar_t> {
  bool isctype(wchar_t c, char_class_type) const {
    static const stdrex::wregex cyrillic(L"[\u0400-\u04FF]");
    if (c >= 0x4E00) {
      throw std::domain_error(std::to_string(c));
    }
    return stdrex::regex_match(&c, &c + 1, cyrillic);
  }
};
using reentrant_regex = stdrex::basic_regex<wchar_t, reentrant_traits>;

}  // namespace

TEST_CASE("threads share a regex through every tier of the engine") {
  const regex re("(?<key>[a-z]+)=(\\d+)(?!\\.)");
  CHECK(holds_on_threads([&](std::size_t thread) {
    bool right = true;
    for (std::size_t round = 0; round < 300; ++round) {
      const std::string key(1 + thread, 'k');
      const std::string text = std::string(round * 8, ' ') + key + "=1";
      stdrex::smatch m;
      right = right && stdrex::regex_search(text, m, re) && m["key"] == key &&
              stdrex::regex_search(text, regex(re)) && !stdrex::regex_search(key, re);
    }
    return right;
  }));
}

TEST_CASE("threads compile with one locale, and with copies of one traits object") {
  const reentrant_regex original(L"\\d");
  CHECK(holds_on_threads([&](std::size_t thread) {
    const wchar_t* const patterns[] = {L"\\w+", L"\\s+", L"[[:alpha:]]+", L"[[:upper:]]+"};
    reentrant_regex copy = original;
    return at_exit.works() && stdrex::regex_match(L"\u0416\u044F", copy.assign(patterns[thread])) &&
           !stdrex::regex_search(L"1\u0500", original);
  }));
}

TEST_CASE("each thread gets the exception that its own search caused") {
  const reentrant_regex re(L"\\d");
  CHECK(holds_on_threads([&](std::size_t thread) {
    const auto c = static_cast<wchar_t>(0x4E00 + 0x1000 * thread);
    int caught = 0;
    for (int round = 0; round < 50; ++round) {
      try {
        stdrex::regex_match(&c, &c + 1, re);
      } catch (const std::domain_error& error) {
        caught += error.what() == std::to_string(c) ? 1 : 0;
      }
    }
    return caught == 50;
  }));
}

TEST_CASE("a replacement callback may use the same regex") {
  const regex parentheses("\\((.*)\\)");
  struct unwrap {
    const regex& re;
    std::string operator()(const stdrex::smatch& m) const {
      return "<" + stdrex::regex_replace(m.str(1), re, *this) + ">";
    }
  };
  CHECK(stdrex::regex_replace(std::string("a(b(c(d)))"), parentheses, unwrap{parentheses}) ==
        "a<b<c<d>>>");
}

TEST_CASE("an output iterator may use the regex in the middle of a replace") {
  struct checking_output {
    const regex* re;
    std::size_t* hits;
    checking_output& operator*() { return *this; }
    checking_output& operator++() { return *this; }
    checking_output& operator=(char c) {
      *hits += stdrex::regex_replace(std::string(1, c), *re, "$1$1") == "aa" ? 1U : 0U;
      return *this;
    }
  };
  const regex re("(a)b?");
  const std::string text(2000, 'a');
  std::size_t hits = 0;
  stdrex::regex_replace(checking_output{&re, &hits}, text.begin(), text.end(), re, "$1-");
  CHECK(hits == text.size());
}

TEST_CASE("a regex can be made in the destructor of a thread-local object") {
  struct late_user {
    ~late_user() { const works_when_destroyed late; }
  };
  const int before = works_when_destroyed::destroyed;
  CHECK(holds_on_threads([](std::size_t) {
    static thread_local const late_user at_thread_exit;
    return at_exit.works();
  }));
  CHECK(works_when_destroyed::destroyed == before + 4);
}

// MinGW frees the memory of a thread-local object before it runs the destructor.
#ifndef __MINGW32__
TEST_CASE("a regex works in the destructor of a thread-local object") {
  const int before = works_when_destroyed::destroyed;
  CHECK(holds_on_threads([](std::size_t) {
    // Made before the thread's first search, so destroyed after whatever that search keeps.
    static thread_local const works_when_destroyed at_thread_exit;
    return at_thread_exit.works();
  }));
  CHECK(works_when_destroyed::destroyed == before + 4);
}
#endif

#ifndef _WIN32
TEST_CASE("compiling, matching and destroying fit a 64 KiB stack") {
  const auto work = [](void* result) -> void* {
    const std::string text(100000, 'a');
    const std::list<char> list(text.begin(), text.end());
    const std::string nested = std::string(200, '(') + "a" + std::string(200, ')');
    stdrex::smatch m;
    *static_cast<bool*>(result) =
        stdrex::regex_match(text, m, regex("(a|b)*")) &&
        stdrex::regex_match(text, m, regex("(a|aa)*", rc::extended)) &&
        stdrex::regex_match(text, m, regex("(a)(?:\\1(?<=a))*")) &&
        stdrex::regex_match(list.begin(), list.end(), regex(".*")) &&
        stdrex::regex_match(text, regex(text)) && stdrex::regex_search(text, m, regex(nested)) &&
        stdrex::regex_replace(text, regex("\\p{L}+", rc::unicode | rc::icase), "b") == "b" &&
        error_from([] { regex(std::string(100000, '(')); }) == rc::error_space && at_exit.works();
    return nullptr;
  };
  bool succeeded = false;
  pthread_attr_t attributes;
  pthread_t thread{};
  REQUIRE(pthread_attr_init(&attributes) == 0);
  // Some platforms allow no stack this small.
  const auto least = static_cast<std::size_t>(PTHREAD_STACK_MIN);
  REQUIRE(pthread_attr_setstacksize(&attributes, least > 65536 ? least : 65536) == 0);
  REQUIRE(pthread_create(&thread, &attributes, work, &succeeded) == 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  CHECK(succeeded);
}
#endif
