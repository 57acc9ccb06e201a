// Reorders a date.

#include <stdio.h>
#include <stdrex/stdrex.h>
#include <string.h>

int main(void) {
  const char pattern[] = "(\\d+)-(\\d+)";
  const char text[] = "07-2031";
  const stdrex_regex* regex = NULL;
  stdrex_span spans[3];
  if (stdrex_regex_new(pattern, strlen(pattern), NULL, &regex, NULL) != STDREX_OK ||
      stdrex_regex_match(regex, text, strlen(text), 0, spans, 3) != STDREX_OK) {
    return 1;
  }
  stdrex_regex_release(regex);
  printf("%s/%.*s\n", text + spans[2].start, (int)spans[1].end, text);
  return 0;
}
