// The programs here are written for the standard <regex>, and end with status 0 if all is well.

#ifndef STDREX_TESTS_EXPECT_HPP
#define STDREX_TESTS_EXPECT_HPP

#include <cstdio>
#include <cstdlib>

#define EXPECT(...) expect(static_cast<bool>(__VA_ARGS__), #__VA_ARGS__, __LINE__)

inline void expect(bool holds, const char* condition, int line) {
  if (!holds) {
    std::fprintf(stderr, "line %d: %s\n", line, condition);
    std::abort();
  }
}

#endif  // STDREX_TESTS_EXPECT_HPP
