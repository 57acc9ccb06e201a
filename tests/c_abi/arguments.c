// Each function of the C interface with null and out-of-range arguments, on 16-bit units.

#undef UNIT
#define UNIT uint16_t
#include "support.h"

#define REFUSED(call) CHECK((call) == STDREX_ERROR_ARGUMENT)
#define STOPPED(call) CHECK((call) == STDREX_ERROR_STOPPED)

static const uint32_t unknown_flag = 1U << 30;
static const uint16_t a[2] = {'a', 'a'};
static const void* const misaligned = (const char*)a + 1;
static const stdrex_regex* regex;
static stdrex_span span = {0, 1};
static size_t number = 77;

// These ask to stop, so a refusal also shows that nothing was handed to them first.
static int stop_write(void* context, const void* units, size_t len) {
  return context == NULL && units != NULL && len > 0;
}
static int stop_span(void* context, stdrex_span item) { return context == NULL && item.start == 0; }
static int stop_piece(void* context, stdrex_piece piece) {
  return context == NULL && piece.group == 0;
}
static int stop_match(void* context, const stdrex_span* spans, size_t count) {
  return context == NULL && spans != NULL && count > 0;
}

static bool refuses(const stdrex_options* options, const char* advice) {
  const stdrex_regex* made = NULL;
  stdrex_error error;
  return stdrex_regex_new(a, 1, options, &made, &error) == STDREX_ERROR_ARGUMENT && made == NULL &&
         error.offset == STDREX_UNSET && strstr(error.message, advice) != NULL;
}

static void compiling(void) {
  const stdrex_options good = options_of(0, NULL);
  const stdrex_regex* made = NULL;
  stdrex_error error;
  REFUSED(stdrex_regex_new(NULL, 1, &good, &made, NULL));
  REFUSED(stdrex_regex_new(misaligned, 1, &good, &made, NULL));
  REFUSED(stdrex_regex_new(a, SIZE_MAX, &good, &made, NULL));
  REFUSED(stdrex_regex_new(a, 1, &good, NULL, &error));
  CHECK(made == NULL && error.status == STDREX_ERROR_ARGUMENT && strstr(error.message, "null"));

  CHECK(refuses(&(stdrex_options){.size = sizeof good - 1}, "sizeof"));
  CHECK(refuses(&(stdrex_options){.size = SIZE_MAX}, "sizeof"));
  CHECK(refuses(&(stdrex_options){.size = sizeof good, .unit_size = 3}, "1, 2 or 4"));
  CHECK(refuses(&(stdrex_options){.size = sizeof good, .syntax = unknown_flag}, "unknown"));
  CHECK(refuses(&(stdrex_options){.size = sizeof good, .syntax = STDREX_AWK | STDREX_GREP},
                "grammar"));

  // A later header's options are understood unless they use a field that this version lacks.
  struct {
    stdrex_options known;
    uint64_t later;
  } newer = {good, 1};
  newer.known.size = sizeof newer;
  CHECK(refuses(&newer.known, "sizeof"));
  newer.later = 0;
  CHECK(stdrex_regex_new(NULL, 0, &newer.known, &made, NULL) == STDREX_OK);
  CHECK(stdrex_regex_match(made, NULL, 0, 0, NULL, 0) == STDREX_OK);
  stdrex_regex_release(made);

  stdrex_regex_retain(NULL);
  stdrex_regex_release(NULL);
}

static void asking_about_groups(void) {
  REFUSED(stdrex_regex_group_count(NULL, &number));
  REFUSED(stdrex_regex_group_count(regex, NULL));
  REFUSED(stdrex_regex_name_count(NULL, &number));
  REFUSED(stdrex_regex_name_count(regex, NULL));
  STOPPED(stdrex_regex_name(regex, 0, &number, stop_write, NULL));
  REFUSED(stdrex_regex_name(NULL, 0, &number, stop_write, NULL));
  REFUSED(stdrex_regex_name(regex, 1, &number, stop_write, NULL));
  REFUSED(stdrex_regex_name(regex, 0, NULL, stop_write, NULL));
  REFUSED(stdrex_regex_name(regex, 0, &number, NULL, NULL));
  REFUSED(stdrex_regex_find_group(NULL, a, 1, 0, &number));
  REFUSED(stdrex_regex_find_group(regex, NULL, 1, 0, &number));
  REFUSED(stdrex_regex_find_group(regex, a, 1, 0, NULL));
  CHECK(stdrex_regex_find_group(regex, a, 1, SIZE_MAX, &number) == STDREX_NO_MATCH);
}

static void searching(void) {
  REFUSED(stdrex_regex_search(NULL, a, 1, 0, 0, &span, 1));
  REFUSED(stdrex_regex_search(regex, NULL, 1, 0, 0, &span, 1));
  REFUSED(stdrex_regex_search(regex, misaligned, 1, 0, 0, &span, 1));
  REFUSED(stdrex_regex_search(regex, a, SIZE_MAX, 0, 0, &span, 1));
  REFUSED(stdrex_regex_search(regex, a, 1, 2, 0, &span, 1));
  REFUSED(stdrex_regex_search(regex, a, 1, 0, unknown_flag, &span, 1));
  REFUSED(stdrex_regex_search(regex, a, 1, 0, STDREX_FORMAT_SED, &span, 1));
  REFUSED(stdrex_regex_search(regex, a, 1, 0, 0, NULL, 1));
  REFUSED(stdrex_regex_search(regex, a, 1, 0, 0, &span, SIZE_MAX));
  stdrex_range range;
  REFUSED(stdrex_regex_search_ranges(NULL, a, 1, 0, 0, &range, 1));
  REFUSED(stdrex_regex_search_ranges(regex, NULL, 1, 0, 0, &range, 1));
  REFUSED(stdrex_regex_search_ranges(regex, a, 1, 2, 0, &range, 1));
  REFUSED(stdrex_regex_search_ranges(regex, a, 1, 0, unknown_flag, &range, 1));
  REFUSED(stdrex_regex_search_ranges(regex, a, 1, 0, 0, NULL, 1));
  REFUSED(stdrex_regex_search_ranges(regex, a, 1, 0, 0, &range, SIZE_MAX));

  REFUSED(stdrex_regex_match(NULL, a, 1, 0, &span, 1));
  REFUSED(stdrex_regex_match(regex, NULL, 1, 0, &span, 1));
  REFUSED(stdrex_regex_match(regex, a, 1, unknown_flag, &span, 1));
  REFUSED(stdrex_regex_match(regex, a, 1, 0, NULL, 1));

  stdrex_cursor cursor = {0, 0};
  REFUSED(stdrex_regex_next(NULL, a, 1, &cursor, &span, 1));
  REFUSED(stdrex_regex_next(regex, NULL, 1, &cursor, &span, 1));
  REFUSED(stdrex_regex_next(regex, a, 1, NULL, &span, 1));
  REFUSED(stdrex_regex_next(regex, a, 1, &(stdrex_cursor){2, 0}, &span, 1));
  REFUSED(stdrex_regex_next(regex, a, 1, &(stdrex_cursor){0, unknown_flag}, &span, 1));
  REFUSED(stdrex_regex_next(regex, a, 1, &cursor, NULL, 1));
  REFUSED(stdrex_regex_next(regex, a, 1, &cursor, &span, 0));
  CHECK(cursor.start == 0);
}

// Whatever they mean together, the flags that a search accepts never make it fail.
static void mixing_flags(void) {
  for (uint32_t flags = 0; flags < STDREX_JAVASCRIPT; ++flags) {
    for (size_t start = 0; start <= 2; ++start) {
      stdrex_span spans[2];
      const stdrex_status status = stdrex_regex_search(regex, a, 2, start, flags, spans, 2);
      CHECK(status >= 0 || status == STDREX_ERROR_ARGUMENT);
    }
  }
}

static void splitting(void) {
  STOPPED(stdrex_regex_split(regex, a, 1, 0, 9, stop_span, NULL));
  STOPPED(stdrex_regex_split(regex, a, 1, STDREX_JAVASCRIPT, 9, stop_span, NULL));
  REFUSED(stdrex_regex_split(NULL, a, 1, 0, 9, stop_span, NULL));
  REFUSED(stdrex_regex_split(regex, NULL, 1, 0, 9, stop_span, NULL));
  REFUSED(stdrex_regex_split(regex, a, 1, STDREX_MATCH_PARTIAL, 9, stop_span, NULL));
  REFUSED(stdrex_regex_split(regex, a, 1, 0, 9, NULL, NULL));
}

static void replacing(void) {
  const uint32_t two_dialects = STDREX_FORMAT_SED | STDREX_JAVASCRIPT;
  STOPPED(stdrex_regex_replace(regex, a, 1, 0, 0, a, 1, stop_write, NULL));
  REFUSED(stdrex_regex_replace(NULL, a, 1, 0, 0, a, 1, stop_write, NULL));
  REFUSED(stdrex_regex_replace(regex, NULL, 1, 0, 0, a, 1, stop_write, NULL));
  REFUSED(stdrex_regex_replace(regex, a, 1, 2, 0, a, 1, stop_write, NULL));
  REFUSED(stdrex_regex_replace(regex, a, 1, 0, unknown_flag, a, 1, stop_write, NULL));
  REFUSED(stdrex_regex_replace(regex, a, 1, 0, two_dialects, a, 1, stop_write, NULL));
  REFUSED(stdrex_regex_replace(regex, a, 1, 0, 0, NULL, 1, stop_write, NULL));
  REFUSED(stdrex_regex_replace(regex, a, 1, 0, 0, a, 1, NULL, NULL));

  STOPPED(stdrex_regex_replace_with(regex, a, 1, 0, 0, stop_match, stop_write, NULL));
  REFUSED(stdrex_regex_replace_with(NULL, a, 1, 0, 0, stop_match, stop_write, NULL));
  REFUSED(stdrex_regex_replace_with(regex, NULL, 1, 0, 0, stop_match, stop_write, NULL));
  REFUSED(stdrex_regex_replace_with(regex, a, 1, 2, 0, stop_match, stop_write, NULL));
  REFUSED(stdrex_regex_replace_with(regex, a, 1, 0, unknown_flag, stop_match, stop_write, NULL));
  REFUSED(stdrex_regex_replace_with(regex, a, 1, 0, 0, NULL, stop_write, NULL));
  REFUSED(stdrex_regex_replace_with(regex, a, 1, 0, 0, stop_match, NULL, NULL));
}

static void formatting(void) {
  const stdrex_span past_the_end[2] = {{0, 1}, {0, 2}};
  STOPPED(stdrex_regex_format(regex, a, 1, &span, 1, 0, a, 1, stop_write, NULL));
  REFUSED(stdrex_regex_format(NULL, a, 1, &span, 1, 0, a, 1, stop_write, NULL));
  REFUSED(stdrex_regex_format(regex, NULL, 1, &span, 1, 0, a, 1, stop_write, NULL));
  REFUSED(stdrex_regex_format(regex, a, 1, NULL, 1, 0, a, 1, stop_write, NULL));
  REFUSED(stdrex_regex_format(regex, a, 1, &span, 0, 0, a, 1, stop_write, NULL));
  REFUSED(stdrex_regex_format(regex, a, 1, past_the_end, 2, 0, a, 1, stop_write, NULL));
  REFUSED(stdrex_regex_format(regex, a, 1, &(stdrex_span){1, 0}, 1, 0, a, 1, stop_write, NULL));
  REFUSED(stdrex_regex_format(regex, a, 1, &span, 1, unknown_flag, a, 1, stop_write, NULL));
  REFUSED(stdrex_regex_format(regex, a, 1, &span, 1, 0, NULL, 1, stop_write, NULL));
  REFUSED(stdrex_regex_format(regex, a, 1, &span, 1, 0, a, 1, NULL, NULL));

  STOPPED(stdrex_format_read(a, 1, 2, 0, NULL, stop_piece, NULL));
  REFUSED(stdrex_format_read(NULL, 1, 2, 0, regex, stop_piece, NULL));
  REFUSED(stdrex_format_read(a, 1, 3, 0, regex, stop_piece, NULL));
  REFUSED(stdrex_format_read(a, 1, 2, unknown_flag, regex, stop_piece, NULL));
  REFUSED(stdrex_format_read(a, 1, 2, 0, regex, NULL, NULL));
}

static int in_no_class(void* context, uint32_t ch, uint64_t handle, bool* result) {
  *result = context != NULL && ch == handle;
  return 0;
}

static void making_traits(void) {
  const stdrex_traits* traits = NULL;
  stdrex_traits_vtable vtable = {.size = sizeof vtable};
  REFUSED(stdrex_traits_new(NULL, &traits));
  REFUSED(stdrex_traits_new(&vtable, NULL));
  REFUSED(stdrex_traits_new(&(stdrex_traits_vtable){.size = 0}, &traits));
  vtable.isctype = in_no_class;
  REFUSED(stdrex_traits_new(&vtable, &traits));

  REFUSED(stdrex_traits_from_locale(NULL, 1, &traits));
  REFUSED(stdrex_traits_from_locale("no such locale", 1, &traits));
  REFUSED(stdrex_traits_from_locale("\xFF", 1, &traits));
  REFUSED(stdrex_traits_from_locale("C", 8, &traits));
  REFUSED(stdrex_traits_from_locale("C", 1, NULL));
  CHECK(traits == NULL);

  CHECK(stdrex_traits_from_locale("C", 1, &traits) == STDREX_OK);
  const stdrex_options wider = options_of(0, traits);
  CHECK(refuses(&wider, "unit size"));
  stdrex_traits_release(traits);
  stdrex_traits_retain(NULL);
  stdrex_traits_release(NULL);
}

static void asking_the_library(void) {
  uint32_t ch = 0;
  REFUSED(stdrex_collating_element(NULL, &ch));
  REFUSED(stdrex_collating_element("tilde", NULL));
  CHECK(stdrex_collating_element("", &ch) == STDREX_NO_MATCH && ch == 0);

  STOPPED(stdrex_escape(a, 1, 2, 0, stop_write, NULL));
  REFUSED(stdrex_escape(NULL, 1, 2, 0, stop_write, NULL));
  REFUSED(stdrex_escape(a, 1, 3, 0, stop_write, NULL));
  REFUSED(stdrex_escape(a, 1, 2, unknown_flag, stop_write, NULL));
  REFUSED(stdrex_escape(a, 1, 2, 0, NULL, NULL));

  REFUSED(stdrex_limit(99, &number));
  REFUSED(stdrex_limit(STDREX_LIMIT_GROUPS, NULL));
  CHECK(strcmp(stdrex_status_message(INT32_MAX), "unknown status") == 0);
}

int main(void) {
  regex = compile("(?<a>a)", options_of(0, NULL));
  compiling();
  asking_about_groups();
  searching();
  mixing_flags();
  splitting();
  replacing();
  formatting();
  making_traits();
  asking_the_library();
  stdrex_regex_release(regex);
  // No call that failed wrote a result.
  CHECK(number == 77 && span.start == 0 && span.end == 1);
  return 0;
}
