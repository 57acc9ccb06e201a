// Three Rust static libraries in one program: stdrex, and two that each catch a panic.

#include <stdbool.h>
#include <stdrex/stdrex.h>

bool stdrex_panics(void);
bool other_panics(void);

int main(void) {
  const stdrex_regex* regex = NULL;
  const bool works = stdrex_regex_new("a+", 2, NULL, &regex, NULL) == STDREX_OK &&
                     stdrex_panics() && other_panics() && stdrex_panics() &&
                     stdrex_regex_match(regex, "aaa", 3, 0, NULL, 0) == STDREX_OK;
  stdrex_regex_release(regex);
  return works ? 0 : 1;
}
