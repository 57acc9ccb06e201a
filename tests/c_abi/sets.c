// Sets, in units of the type UNIT.

#include "support.h"

enum { MEMBERS = 4 };

static const stdrex_set* make_set(void) {
  const stdrex_options options = options_of(0, NULL);
  const stdrex_regex* members[MEMBERS] = {compile("(\\d+)px", options), NULL,
                                          compile("[a-z]+", options), compile("\\d", options)};
  const stdrex_set* set = NULL;
  CHECK(stdrex_set_new(members, MEMBERS, &set) == STDREX_OK);
  for (size_t i = 0; i < MEMBERS; ++i) {
    stdrex_regex_release(members[i]);
  }
  return set;
}

static void has_its_members(const stdrex_set* set) {
  size_t count = 0;
  const stdrex_regex* member = NULL;
  CHECK(stdrex_set_size(set, &count) == STDREX_OK && count == MEMBERS);
  CHECK(stdrex_set_member(set, 0, &member) == STDREX_OK);
  CHECK(stdrex_regex_group_count(member, &count) == STDREX_OK && count == 1);
  CHECK(stdrex_set_member(set, 1, &member) == STDREX_OK && member == NULL);
  CHECK(stdrex_set_member(set, MEMBERS, &member) == STDREX_ERROR_ARGUMENT);
}

static void lists_those_that_match(const stdrex_set* set) {
  size_t found[MEMBERS] = {0};
  size_t count = 0;
  CHECK(stdrex_set_search(set, TEXT("12px"), 0, 0, found, MEMBERS, &count) == STDREX_OK);
  CHECK(count == 3 && found[0] == 0 && found[1] == 2 && found[2] == 3);
  CHECK(stdrex_set_search(set, TEXT("12px"), 2, 0, found, MEMBERS, &count) == STDREX_OK);
  CHECK(count == 1 && found[0] == 2);
  CHECK(stdrex_set_search(set, TEXT("12px"), 0, 0, found, 2, &count) == STDREX_OK && count == 2);
  CHECK(stdrex_set_search(set, TEXT("12px"), 0, 0, NULL, 0, &count) == STDREX_OK && count == 0);
  CHECK(stdrex_set_search(set, TEXT("12p"), 0, STDREX_MATCH_WHOLE, found, MEMBERS, &count) ==
        STDREX_NO_MATCH);
  CHECK(stdrex_set_search(set, TEXT("12p"), 0, STDREX_MATCH_WHOLE | STDREX_MATCH_PARTIAL, found,
                          MEMBERS, &count) == STDREX_OK);
  CHECK(count == 1 && found[0] == 0);
}

static void chooses_one(const stdrex_set* set) {
  stdrex_span spans[2];
  size_t index = STDREX_UNSET;
  CHECK(stdrex_set_search_first(set, TEXT("--"), 0, 0, &index, spans, 2) == STDREX_NO_MATCH);
  CHECK(index == STDREX_UNSET);
  CHECK(stdrex_set_search_first(set, TEXT("at 12px"), 0, 0, &index, spans, 2) == STDREX_OK);
  CHECK(index == 0 && spans[0].end == 7 && spans[1].start == 3 && spans[1].end == 5);
  CHECK(stdrex_set_search_leftmost(set, TEXT("at 12px"), 0, 0, &index, spans, 2) == STDREX_OK);
  CHECK(index == 2 && spans[0].start == 0 && spans[0].end == 2);
  CHECK(stdrex_set_search_leftmost(set, TEXT("at 12px"), 2, 0, &index, NULL, 0) == STDREX_OK);
  CHECK(index == 0);
  CHECK(stdrex_set_search_first(set, TEXT("- 12p"), 0, STDREX_MATCH_PARTIAL, &index, spans, 2) ==
        STDREX_PARTIAL);
  CHECK(index == 0 && spans[0].start == 2);
}

static void takes_windows(const stdrex_set* set) {
  const uint32_t flags = STDREX_MATCH_CONTINUOUS | STDREX_WINDOW_MORE_AFTER;
  stdrex_span span;
  size_t index = 0;
  CHECK(stdrex_set_search_first(set, TEXT("12"), 0, flags, &index, &span, 1) == STDREX_NEED_AFTER);
  CHECK(stdrex_set_search_first(set, TEXT("ab"), 0, flags, &index, &span, 1) == STDREX_NEED_AFTER);
  CHECK(stdrex_set_search_first(set, TEXT("12 -"), 0, flags, &index, &span, 1) == STDREX_OK);
  CHECK(index == 3 && span.end == 1);
}

static void refuses_bad_arguments(const stdrex_set* set) {
  stdrex_options other = options_of(0, NULL);
  other.unit_size = sizeof(UNIT) == 1 ? 2 : 1;
  const stdrex_regex* mixed[2] = {compile("a", options_of(0, NULL)), NULL};
  CHECK(stdrex_regex_new(NULL, 0, &other, &mixed[1], NULL) == STDREX_OK);
  const stdrex_set* made = NULL;
  CHECK(stdrex_set_new(mixed, 2, &made) == STDREX_ERROR_ARGUMENT && made == NULL);
  CHECK(stdrex_set_new(NULL, 1, &made) == STDREX_ERROR_ARGUMENT);
  CHECK(stdrex_set_new(mixed, 1, NULL) == STDREX_ERROR_ARGUMENT);
  stdrex_regex_release(mixed[0]);
  stdrex_regex_release(mixed[1]);

  size_t out = 0;
  CHECK(stdrex_set_search(NULL, TEXT("a"), 0, 0, NULL, 0, &out) == STDREX_ERROR_ARGUMENT);
  CHECK(stdrex_set_search(set, TEXT("a"), 2, 0, NULL, 0, &out) == STDREX_ERROR_ARGUMENT);
  CHECK(stdrex_set_search(set, TEXT("a"), 0, 0, NULL, 1, &out) == STDREX_ERROR_ARGUMENT);
  CHECK(stdrex_set_search(set, TEXT("a"), 0, 0, NULL, 0, NULL) == STDREX_ERROR_ARGUMENT);
  CHECK(stdrex_set_search_first(set, TEXT("a"), 0, STDREX_FORMAT_SED, &out, NULL, 0) ==
        STDREX_ERROR_ARGUMENT);
  CHECK(stdrex_set_search_leftmost(set, TEXT("a"), 0, 0, NULL, NULL, 0) == STDREX_ERROR_ARGUMENT);
}

int main(void) {
  const stdrex_set* set = make_set();
  stdrex_set_retain(set);
  stdrex_set_release(set);
  has_its_members(set);
  lists_those_that_match(set);
  chooses_one(set);
  takes_windows(set);
  refuses_bad_arguments(set);
  stdrex_set_release(set);
  return 0;
}
