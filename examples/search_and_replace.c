// Compiles a pattern, lists its matches with a named group, and replaces them.

#include <stdio.h>
#include <stdrex/stdrex.h>
#include <string.h>

enum { SPAN_COUNT = 4 };  // The whole match and three groups.

static const char pattern[] = "(?<year>\\d{4})-(\\d\\d)-(\\d\\d)";
static const char text[] = "ordered 2031-07-04, delivered 2032-01-15";

static int write_to_file(void* file, const void* units, size_t len) {
  return fwrite(units, 1, len, file) != len;
}

static void print_span(const char* label, stdrex_span span) {
  printf("%s%.*s", label, (int)(span.end - span.start), text + span.start);
}

static stdrex_status list_matches(const stdrex_regex* regex) {
  size_t year = 0;
  stdrex_status status = stdrex_regex_find_group(regex, "year", strlen("year"), 0, &year);
  if (status != STDREX_OK) {
    return status;
  }

  stdrex_cursor cursor = {.start = 0, .flags = 0};
  for (;;) {
    stdrex_span spans[SPAN_COUNT];
    status = stdrex_regex_next(regex, text, strlen(text), &cursor, spans, SPAN_COUNT);
    if (status != STDREX_OK) {
      return status == STDREX_NO_MATCH ? STDREX_OK : status;
    }
    print_span("found ", spans[0]);
    print_span(" in the year ", spans[year]);
    putchar('\n');
  }
}

static stdrex_status replace_matches(const stdrex_regex* regex) {
  const char format[] = "$3/$2/$<year>";
  const stdrex_status status = stdrex_regex_replace(regex, text, strlen(text), 0, 0, format,
                                                    strlen(format), write_to_file, stdout);
  putchar('\n');
  return status;
}

int main(void) {
  const stdrex_regex* regex = NULL;
  stdrex_error error;
  if (stdrex_regex_new(pattern, strlen(pattern), NULL, &regex, &error) != STDREX_OK) {
    fprintf(stderr, "%s\n", error.message);
    return 1;
  }

  stdrex_status status = list_matches(regex);
  if (status == STDREX_OK) {
    status = replace_matches(regex);
  }
  stdrex_regex_release(regex);
  if (status != STDREX_OK) {
    fprintf(stderr, "%s\n", stdrex_status_message(status));
    return 1;
  }
  return 0;
}
