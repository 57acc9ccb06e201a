// Searches on a 64 KiB stack. It is for an unoptimised library, whose frames are large.

#include <pthread.h>
#include <stdrex/stdrex.h>
#include <string.h>

enum { LEN = 20000, STACK_SIZE = 64 * 1024 };

static unsigned char bytes[LEN];
static uint32_t wide[LEN];

static int discard(void* context, const void* units, size_t len) {
  (void)context, (void)units, (void)len;
  return 0;
}

// Often enough to pass through each tier of the engines.
static bool replaces(const char* pattern, uint32_t syntax, uint32_t unit_size) {
  uint32_t wide_pattern[32];
  const size_t len = strlen(pattern);
  for (size_t i = 0; i < len; ++i) {
    wide_pattern[i] = (unsigned char)pattern[i];
  }
  const stdrex_options options = {.size = sizeof options, .unit_size = unit_size, .syntax = syntax};
  const void* const text = unit_size == 1 ? (void*)bytes : wide;
  const stdrex_regex* regex = NULL;
  stdrex_status status = stdrex_regex_new(unit_size == 1 ? (const void*)pattern : wide_pattern, len,
                                          &options, &regex, NULL);
  for (int round = 0; round < 3 && status == STDREX_OK; ++round) {
    status = stdrex_regex_replace(regex, text, LEN, 0, 0, text, 1, discard, NULL);
  }
  stdrex_regex_release(regex);
  return status == STDREX_OK;
}

static void* work(void* succeeded) {
  const char* const patterns[] = {
      "\\w+",      "(\\w+) (\\w+)", "(?:a|b| )*c", "(a|b)+?\\s", "\\b(\\w)\\w*\\1",
      "(?<=a+ )b", "ab|ba|[^a]+$",  ".*b a"};
  for (uint32_t unit_size = 1; unit_size <= 4; unit_size *= 4) {
    for (size_t i = 0; i < sizeof patterns / sizeof *patterns; ++i) {
      if (!replaces(patterns[i], 0, unit_size)) {
        return NULL;
      }
    }
    if (!replaces("(a|ab)(b*) ", STDREX_EXTENDED, unit_size)) {
      return NULL;
    }
  }
  return succeeded;
}

int main(void) {
  for (size_t i = 0; i < LEN; ++i) {
    wide[i] = bytes[i] = (unsigned char)"aab ba abba "[i % 12];
  }
  pthread_attr_t attributes;
  pthread_t thread = 0;
  void* succeeded = NULL;
  pthread_attr_init(&attributes);
  // Where the least stack allowed is larger, this fails and the default stays.
  pthread_attr_setstacksize(&attributes, STACK_SIZE);
  return pthread_create(&thread, &attributes, work, bytes) != 0 ||
         pthread_join(thread, &succeeded) != 0 || succeeded == NULL;
}
