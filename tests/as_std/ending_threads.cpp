// A thread may end in any code of its own that a call reaches, and its destructors run.

#include <pthread.h>
#include <unistd.h>

#include <fstream>
#include <regex>

#include "expect.hpp"

namespace {

int result;
int destroyed;

struct counted {
  ~counted() { ++destroyed; }
};

[[noreturn]] void end_thread() {
  const counted inner;
  pthread_exit(&result);
}

struct ending_output {
  ending_output& operator*() { return *this; }
  ending_output& operator++() { return *this; }
  ending_output& operator++(int) { return *this; }
  ending_output& operator=(char) { end_thread(); }
};

struct ending_traits : std::regex_traits<wchar_t> {
  wchar_t translate_nocase(wchar_t c) const {
    if (c == L'\x3A9') {
      end_thread();
    }
    return c;
  }
};

const std::regex& letter() {
  static const std::regex re("a");
  return re;
}

void* run(void (*work)()) {
  const auto start = [](void* function) -> void* {
    const counted outer;
    (*static_cast<void (**)()>(function))();
    return nullptr;
  };
  pthread_t thread{};
  void* ended_with = nullptr;
  destroyed = 0;
  EXPECT(pthread_create(&thread, nullptr, start, static_cast<void*>(&work)) == 0);
  EXPECT(pthread_join(thread, &ended_with) == 0);
  return ended_with;
}

void expect_exit(void (*work)()) { EXPECT(run(work) == &result && destroyed == 2); }

void in_an_output_iterator() {
  const std::string text = "banana";
  std::regex_replace(ending_output(), text.begin(), text.end(), letter(), "b");
}

void in_a_format() {
  std::cmatch m;
  std::regex_search("a", m, letter());
  m.format(ending_output(), std::string("$&"));
}

void while_compiling() { std::basic_regex<wchar_t, ending_traits>(L"\x3A9", std::regex::icase); }

void while_searching() {
  std::regex_search(L"\x3A9", std::basic_regex<wchar_t, ending_traits>(L"a", std::regex::icase));
}

struct nesting_output : ending_output {
  nesting_output& operator*() { return *this; }
  nesting_output& operator++() { return *this; }
  nesting_output& operator++(int) { return *this; }
  nesting_output& operator=(char) {
    while_searching();
    return *this;
  }
};

void in_a_call_within_a_call() {
  const std::string text = "a";
  std::regex_replace(nesting_output(), text.begin(), text.end(), letter(), "b");
}

void cancelled_in_a_stream() {
  std::ofstream out("/dev/null");
  const std::string text(100000, 'a');
  pthread_cancel(pthread_self());
  std::regex_replace(std::ostreambuf_iterator<char>(out), text.begin(), text.end(), letter(), "b");
}

}  // namespace

int main() {
  for (const auto work : {in_an_output_iterator, in_a_format, while_compiling, while_searching,
                          in_a_call_within_a_call}) {
    expect_exit(work);
  }
  EXPECT(run(cancelled_in_a_stream) == PTHREAD_CANCELED && destroyed == 1);
  EXPECT(std::regex_replace("banana", letter(), "o") == "bonono");
}
