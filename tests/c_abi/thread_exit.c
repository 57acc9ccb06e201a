// A thread may end in any callback, and in no other part of a call.

#include <pthread.h>

// Only for wide units are the traits asked during a search.
#ifndef UNIT
#define UNIT uint16_t
#endif

#include "support.h"

static const stdrex_regex* regex;
static int cleanups;

static int write_exits(void* context, const void* units, size_t len) {
  (void)units, (void)len;
  pthread_exit(context);
}

static int span_exits(void* context, stdrex_span span) {
  (void)span;
  pthread_exit(context);
}

static int fold_exits(void* context, uint32_t ch, uint32_t* result) {
  if (ch > 255) {
    pthread_exit(context);
  }
  *result = ch;
  return 0;
}

static void replace(void) {
  stdrex_regex_replace(regex, TEXT("banana"), 0, 0, TEXT("o"), write_exits, &cleanups);
}

static void split(void) { stdrex_regex_split(regex, TEXT("banana"), 0, 9, span_exits, &cleanups); }

static const UNIT omega[] = {0x3A9};

static void match(void) { stdrex_regex_match(regex, omega, 1, 0, NULL, 0); }

static void iterate(void) {
  stdrex_cursor cursor = {0, 0};
  stdrex_span span;
  stdrex_regex_next(regex, omega, 1, &cursor, &span, 1);
}

// The patterns reach each engine.
static void search_while_cancelled(void) {
  static UNIT text[20000];
  const size_t len = sizeof text / sizeof *text;
  for (size_t i = 0; i < len; ++i) {
    text[i] = (UNIT)('a' + i * i / 7 % 2);
  }
  pthread_cancel(pthread_self());
  const char* const patterns[] = {"(a|b|ab)*a.{5}\\B$", "(a*|b?)*\\B$", "(a)\\1\\B$"};
  for (size_t i = 0; i < sizeof patterns / sizeof *patterns; ++i) {
    const stdrex_regex* hard = compile(patterns[i], options_of(STDREX_OPTIMIZE, NULL));
    CHECK(stdrex_regex_search(hard, text, len, 0, 0, NULL, 0) == STDREX_NO_MATCH);
    stdrex_regex_release(hard);
  }
  pthread_exit(&cleanups);
}

static void clean_up(void* count) { ++*(int*)count; }

static void* start(void* work) {
  pthread_cleanup_push(clean_up, &cleanups);
  (*(void (**)(void))work)();
  pthread_cleanup_pop(0);
  return NULL;
}

int main(void) {
  const stdrex_traits_vtable vtable = {
      .size = sizeof vtable, .context = &cleanups, .translate_nocase = fold_exits};
  const stdrex_traits* traits = NULL;
  CHECK(stdrex_traits_new(&vtable, &traits) == STDREX_OK);
  regex = compile("a", options_of(STDREX_ICASE, traits));

  void (*works[])(void) = {replace, split, match, iterate, search_while_cancelled};
  for (size_t i = 0; i < sizeof works / sizeof *works; ++i) {
    pthread_t thread = 0;
    void* result = NULL;
    cleanups = 0;
    CHECK(pthread_create(&thread, NULL, start, (void*)&works[i]) == 0);
    CHECK(pthread_join(thread, &result) == 0);
    CHECK(result == &cleanups && cleanups == 1);
  }
  CHECK(stdrex_regex_match(regex, TEXT("a"), 0, NULL, 0) == STDREX_OK);
  stdrex_regex_release(regex);
  stdrex_traits_release(traits);
  return 0;
}
