// For TSan, with a library that was built without it. With an argument, it has a race of its own.

#include <regex>
#include <thread>

#include "expect.hpp"

namespace {

int written;

struct counting_output {
  counting_output& operator*() { return *this; }
  counting_output& operator++() { return *this; }
  counting_output& operator=(char) {
    ++written;
    return *this;
  }
};

struct own_traits : std::regex_traits<wchar_t> {};

template <class Work>
void in_threads(Work work) {
  std::vector<std::thread> threads(4);
  for (auto& thread : threads) {
    thread = std::thread(work);
  }
  // The last copy of what it holds now ends in one of the threads.
  static_cast<void>(Work(std::move(work)));
  for (auto& thread : threads) {
    thread.join();
  }
}

}  // namespace

int main(int argc, char** /*argv*/) {
  std::string text;
  for (unsigned i = 0; i < 3000; ++i) {
    text += "abcd "[i * i / 7 % 5];
  }
  if (argc > 1) {
    in_threads([&, re = std::regex("a")] {
      std::regex_replace(counting_output(), text.begin(), text.end(), re, "b");
    });
    return 0;
  }
  for (const char* pattern : {"(?:ab|cd)+x", "(a|b|c|d| )*a(.{9})x", "(\\w)\\1"}) {
    in_threads([&, re = std::regex(pattern)] {
      for (int round = 0; round < 50; ++round) {
        EXPECT(std::regex_replace(text, re, "$&") == text);
        EXPECT(!std::regex_match(text, re));
      }
    });
  }
  in_threads([re = std::basic_regex<wchar_t, own_traits>()]() mutable {
    EXPECT(!std::regex_search(L"\x3A9", re.assign(L"\\d")));
  });
  std::locale::global(std::locale("en_US.UTF-8"));
  in_threads([] { EXPECT(std::regex_match(L"\x3A9", std::wregex(L"\\w", std::regex::icase))); });
}
