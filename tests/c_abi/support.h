// Checks, and text in units of the type UNIT.

#ifndef STDREX_TESTS_SUPPORT_H
#define STDREX_TESTS_SUPPORT_H

#include <stdio.h>
#include <stdlib.h>
#include <stdrex/stdrex.h>
#include <string.h>

#ifndef UNIT
#define UNIT uint8_t
#endif

#define CHECK(condition) check(condition, #condition, __LINE__)

static inline void check(bool holds, const char* condition, int line) {
  if (!holds) {
    fprintf(stderr, "line %d: %s\n", line, condition);
    abort();
  }
}

enum { TEXT_CAPACITY = 64 };

typedef struct {
  UNIT units[TEXT_CAPACITY];
} wide_text;

// Each byte becomes one unit.
static inline wide_text widen(const char* bytes) {
  wide_text wide = {{0}};
  CHECK(strlen(bytes) <= TEXT_CAPACITY);
  for (size_t i = 0; bytes[i] != '\0'; ++i) {
    wide.units[i] = (unsigned char)bytes[i];
  }
  return wide;
}

static inline const UNIT* units_in(const wide_text* texts) { return texts->units; }

// Two arguments: the units, which last until the end of the block, and their number.
#define TEXT(bytes) units_in((wide_text[]){widen(bytes)}), strlen(bytes)

// What the callbacks below collect, narrowed to a C string.
typedef struct {
  char text[256];
  size_t len;
  int calls;
} output;

static inline int append(void* context, const void* units, size_t len) {
  output* out = context;
  CHECK(len > 0 && out->len + len < sizeof out->text);
  for (size_t i = 0; i < len; ++i) {
    out->text[out->len++] = (char)((const UNIT*)units)[i];
  }
  ++out->calls;
  return 0;
}

// "[1-3]", or "[]" for an unset span.
static inline int append_span(void* context, stdrex_span span) {
  char shown[48] = "[]";
  if (span.end != STDREX_UNSET) {
    snprintf(shown, sizeof shown, "[%zu-%zu]", span.start, span.end);
  }
  return append(context, TEXT(shown));
}

// Whether `out` holds `expected`. Empties it for the next use.
static inline bool took(output* out, const char* expected) {
  const bool same = strcmp(out->text, expected) == 0;
  if (!same) {
    fprintf(stderr, "the output was: %s\n", out->text);
  }
  memset(out, 0, sizeof *out);
  return same;
}

static inline stdrex_options options_of(uint32_t syntax, const stdrex_traits* traits) {
  const stdrex_options options = {sizeof options, sizeof(UNIT), syntax, 0, traits};
  return options;
}

static inline const stdrex_regex* compile(const char* pattern, stdrex_options options) {
  const stdrex_regex* regex = NULL;
  CHECK(stdrex_regex_new(TEXT(pattern), &options, &regex, NULL) == STDREX_OK);
  return regex;
}

#endif  // STDREX_TESTS_SUPPORT_H
