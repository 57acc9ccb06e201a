// Every operation of the C interface, on units of the type UNIT.

#include "support.h"

static output out;

static const stdrex_regex* plain(const char* pattern) {
  return compile(pattern, options_of(0, NULL));
}

static bool are(const stdrex_span* spans, size_t count, const char* expected) {
  for (size_t i = 0; i < count; ++i) {
    append_span(&out, spans[i]);
  }
  return took(&out, expected);
}

static void searching(void) {
  const stdrex_regex* regex = plain("\\b(a)(x)?b");
  stdrex_span spans[4] = {{7, 7}, {7, 7}, {7, 7}, {7, 7}};
  CHECK(stdrex_regex_search(regex, TEXT("cab"), 1, 0, spans, 4) == STDREX_NO_MATCH);
  CHECK(are(spans, 4, "[7-7][7-7][7-7][7-7]"));
  CHECK(stdrex_regex_search(regex, TEXT("ab ab"), 1, 0, spans, 1) == STDREX_OK);
  CHECK(are(spans, 4, "[3-5][7-7][7-7][7-7]"));
  CHECK(stdrex_regex_match(regex, TEXT("ab"), 0, spans, 4) == STDREX_OK);
  CHECK(are(spans, 4, "[0-2][0-1][][7-7]"));
  CHECK(stdrex_regex_match(regex, TEXT("ab "), 0, NULL, 0) == STDREX_NO_MATCH);
  CHECK(stdrex_regex_match(regex, TEXT("ab"), STDREX_MATCH_NOT_BOW, NULL, 0) == STDREX_NO_MATCH);

  CHECK(stdrex_regex_search(regex, TEXT("c ax"), 0, STDREX_MATCH_PARTIAL, spans, 1) ==
        STDREX_PARTIAL);
  CHECK(are(spans, 1, "[2-4]"));
  CHECK(stdrex_regex_match(regex, TEXT("a"), STDREX_WINDOW_MORE_AFTER, NULL, 0) ==
        STDREX_NEED_AFTER);
  CHECK(stdrex_regex_match(regex, TEXT("ab"), STDREX_WINDOW_MORE_BEFORE, NULL, 0) ==
        STDREX_NEED_BEFORE);

  stdrex_regex_retain(regex);
  stdrex_regex_release(regex);
  CHECK(stdrex_regex_match(regex, TEXT("axb"), 0, NULL, 0) == STDREX_OK);
  stdrex_regex_release(regex);
}

static bool is_range(stdrex_range range, const UNIT* first, const UNIT* last, bool matched) {
  return range.first == first && range.last == last && range.matched == matched;
}

static void pointing(void) {
  const UNIT text[] = {'c', ' ', 'a', 'b', ' ', 'a'};
  const stdrex_regex* regex = plain("(a)(x)?b");
  // Often enough that the regex passes through every tier.
  for (int round = 0; round < 500; ++round) {
    stdrex_range ranges[4] = {{NULL, NULL, false}};
    CHECK(stdrex_regex_search_ranges(regex, text, 6, 3, 0, ranges, 4) == STDREX_NO_MATCH);
    CHECK(is_range(ranges[0], NULL, NULL, false));
    CHECK(stdrex_regex_search_ranges(regex, text, 6, 1, 0, ranges, 4) == STDREX_OK);
    CHECK(is_range(ranges[0], text + 2, text + 4, true));
    CHECK(is_range(ranges[1], text + 2, text + 3, true));
    CHECK(is_range(ranges[2], text + 6, text + 6, false));
    CHECK(is_range(ranges[3], NULL, NULL, false));
    CHECK(stdrex_regex_search_ranges(regex, text, 6, 3, STDREX_MATCH_PARTIAL, ranges, 2) ==
          STDREX_PARTIAL);
    CHECK(is_range(ranges[0], text + 5, text + 6, false));
    CHECK(is_range(ranges[1], text + 6, text + 6, false));
    CHECK(stdrex_regex_search_ranges(regex, text, 6, 0, 0, NULL, 0) == STDREX_OK);
  }
  stdrex_regex_release(regex);

  regex = plain("");
  stdrex_range whole;
  CHECK(stdrex_regex_search_ranges(regex, text + 1, 0, 0, 0, &whole, 1) == STDREX_OK);
  CHECK(is_range(whole, text + 1, text + 1, true));
  CHECK(stdrex_regex_search_ranges(regex, NULL, 0, 0, 0, &whole, 1) == STDREX_OK);
  CHECK(is_range(whole, NULL, NULL, true));
  stdrex_regex_release(regex);
}

static bool iterates(const stdrex_regex* regex, uint32_t flags, const char* expected) {
  stdrex_cursor cursor = {0, flags};
  stdrex_span span;
  while (stdrex_regex_next(regex, TEXT("aab"), &cursor, &span, 1) == STDREX_OK) {
    append_span(&out, span);
  }
  return took(&out, expected);
}

static void iterating(void) {
  const stdrex_regex* regex = plain("|a");
  CHECK(iterates(regex, 0, "[0-0][0-1][1-1][1-2][2-2][3-3]"));
  CHECK(iterates(regex, STDREX_JAVASCRIPT, "[0-0][1-1][2-2][3-3]"));
  CHECK(iterates(regex, STDREX_MATCH_NOT_NULL, "[0-1][1-2]"));
  stdrex_regex_release(regex);
}

static void naming(void) {
  const stdrex_regex* regex = plain("(a)(?<one>b)|(?<one>c)(?<two>d)");
  size_t number = 0;
  CHECK(stdrex_regex_group_count(regex, &number) == STDREX_OK && number == 4);
  CHECK(stdrex_regex_name_count(regex, &number) == STDREX_OK && number == 3);
  CHECK(stdrex_regex_name(regex, 2, &number, append, &out) == STDREX_OK);
  CHECK(took(&out, "two") && number == 4);
  CHECK(stdrex_regex_find_group(regex, TEXT("one"), 0, &number) == STDREX_OK && number == 2);
  CHECK(stdrex_regex_find_group(regex, TEXT("one"), 3, &number) == STDREX_OK && number == 3);
  CHECK(stdrex_regex_find_group(regex, TEXT("one"), 4, &number) == STDREX_NO_MATCH && number == 3);
  stdrex_regex_release(regex);
}

static bool replaces(const stdrex_regex* regex, size_t start, uint32_t flags, const char* format,
                     const char* expected) {
  CHECK(stdrex_regex_replace(regex, TEXT("abcb"), start, flags, TEXT(format), append, &out) ==
        STDREX_OK);
  return out.calls == 1 && took(&out, expected);
}

static int append_last_group(void* context, const stdrex_span* spans, size_t count) {
  return append_span(context, spans[count - 1]);
}

static void replacing(void) {
  const stdrex_regex* regex = plain("(?<n>b)");
  CHECK(replaces(regex, 0, 0, "[$<n>$`$2]", "a[ba]c[bc]"));
  CHECK(replaces(regex, 0, STDREX_JAVASCRIPT, "[$`$2]", "a[a$2]c[abc$2]"));
  CHECK(replaces(regex, 0, STDREX_FORMAT_SED | STDREX_FORMAT_FIRST_ONLY, "&\\1", "abbcb"));
  CHECK(replaces(regex, 0, STDREX_FORMAT_NO_COPY, "-", "--"));
  CHECK(replaces(regex, 2, 0, "-", "c-"));
  CHECK(stdrex_regex_replace_with(regex, TEXT("abcb"), 0, 0, append_last_group, append, &out) ==
        STDREX_OK);
  CHECK(took(&out, "a[1-2]c[3-4]"));
  stdrex_regex_release(regex);
}

static int append_piece(void* context, stdrex_piece piece) {
  char shown[48];
  snprintf(shown, sizeof shown, " %c%zu", "LGNPS"[piece.kind], piece.group);
  return append(context, TEXT(shown)) || append_span(context, piece.units);
}

static int fetch_hello(void* context, stdrex_piece piece, stdrex_text* text) {
  static wide_text hello;
  (void)context;
  hello = widen("hello");
  *text = (stdrex_text){hello.units, piece.group};
  return 0;
}

static void speaking_perl(void) {
  const stdrex_regex* regex =
      compile("(?i)_\\K(?P<n>[A-Z]++)", options_of(STDREX_PERL_SYNTAX, NULL));
  CHECK(stdrex_regex_replace(regex, TEXT("a_bc"), 0, STDREX_FORMAT_PERL, TEXT("\\u${n}\\t"), append,
                             &out) == STDREX_OK);
  CHECK(took(&out, "a_Bc\t"));
  const stdrex_span spans[2] = {{2, 4}, {2, 4}};
  CHECK(stdrex_regex_format(regex, TEXT("a_bc"), spans, 2, STDREX_FORMAT_PERL, TEXT("$`\\U${1}d"),
                            append, &out) == STDREX_OK);
  CHECK(took(&out, "a_BCD"));
  CHECK(stdrex_format_fill_perl(TEXT("\\u$5\\U$2"), sizeof(UNIT), NULL, false, fetch_hello, append,
                                &out) == STDREX_OK);
  CHECK(took(&out, "HelloHE"));
  CHECK(stdrex_format_read(TEXT("a"), sizeof(UNIT), STDREX_FORMAT_PERL, NULL, append_piece, &out) ==
        STDREX_ERROR_ARGUMENT);
  stdrex_regex_release(regex);
}

static void scoping(void) {
  uint32_t outer = 0;
  CHECK(stdrex_syntax_scope_enter(STDREX_BASIC, &outer) == STDREX_ERROR_ARGUMENT);
  CHECK(stdrex_syntax_scope_enter(STDREX_ICASE, NULL) == STDREX_ERROR_ARGUMENT);
  CHECK(stdrex_syntax_scope_apply(0) == 0);
  CHECK(stdrex_syntax_scope_enter(STDREX_PERL_SYNTAX, &outer) == STDREX_OK);
  const stdrex_regex* regex = plain("\\Aa\\z");
  CHECK(stdrex_syntax_scope_apply(STDREX_ICASE) == (STDREX_ICASE | STDREX_PERL_SYNTAX));
  CHECK(stdrex_syntax_scope_apply(STDREX_AWK) == STDREX_AWK);
  stdrex_syntax_scope_leave(outer);
  CHECK(stdrex_syntax_scope_apply(0) == 0);
  CHECK(stdrex_regex_match(regex, TEXT("a"), 0, NULL, 0) == STDREX_OK);
  stdrex_regex_release(regex);
}

static void formatting(void) {
  const stdrex_regex* regex = plain("(?<n>x)|(?<n>b)");
  stdrex_span spans[3];
  CHECK(stdrex_regex_search(regex, TEXT("abc"), 0, 0, spans, 3) == STDREX_OK);
  CHECK(stdrex_regex_format(regex, TEXT("abc"), spans, 3, 0, TEXT("$'$<n>$1$`"), append, &out) ==
        STDREX_OK);
  CHECK(took(&out, "cba"));
  CHECK(stdrex_regex_format(regex, TEXT("abc"), spans, 1, 0, TEXT("$&$2"), append, &out) ==
        STDREX_OK);
  CHECK(took(&out, "b"));
  CHECK(stdrex_format_read(TEXT("ab$2$<n>$`$'"), sizeof(UNIT), 0, regex, append_piece, &out) ==
        STDREX_OK);
  CHECK(took(&out, " L0[0-2] G2[0-0] N0[6-7] P0[0-0] S0[0-0]"));
  stdrex_regex_release(regex);
}

static bool splits(const stdrex_regex* regex, uint32_t flags, size_t limit, const char* expected) {
  CHECK(stdrex_regex_split(regex, TEXT("a-b,"), flags, limit, append_span, &out) == STDREX_OK);
  return took(&out, expected);
}

static void splitting(void) {
  const stdrex_regex* regex = plain("(-)|,");
  CHECK(splits(regex, 0, STDREX_NO_LIMIT, "[0-1][2-3]"));
  CHECK(splits(regex, 0, 1, "[0-1]"));
  CHECK(splits(regex, STDREX_JAVASCRIPT, STDREX_NO_LIMIT, "[0-1][1-2][2-3][][4-4]"));
  CHECK(splits(regex, STDREX_JAVASCRIPT, 0, ""));
  stdrex_regex_release(regex);
}

static void failing(void) {
  stdrex_options options = options_of(0, NULL);
  const stdrex_regex* regex = NULL;
  stdrex_error error;
  CHECK(stdrex_regex_new(TEXT("ab[z-a]"), &options, &regex, &error) == STDREX_ERROR_RANGE);
  CHECK(regex == NULL && error.status == STDREX_ERROR_RANGE && error.offset == 3);
  CHECK(strstr(error.message, "\n  ab[z-a]\n     ^") != NULL);

  options.work_budget = 100;
  regex = compile("^(a*)(a*)(a*)\\1\\2\\3b", options);
  CHECK(stdrex_regex_search(regex, TEXT("aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaacb"), 0, 0, NULL,
                            0) == STDREX_ERROR_COMPLEXITY);
  stdrex_regex_release(regex);
}

static void limiting(void) {
  stdrex_limits limits = {.size = sizeof limits, .nanoseconds = 60000000000};
  CHECK(stdrex_limits_untrusted(&limits) == STDREX_OK && limits.nanoseconds == 60000000000);
  const stdrex_options options = options_of(0, NULL);
  const stdrex_regex* regex = NULL;
  stdrex_error error;
  CHECK(stdrex_regex_new_limited(TEXT("(?:ab){999999}"), &options, &limits, &regex, &error) ==
        STDREX_ERROR_SPACE);
  CHECK(strstr(error.message, "states") != NULL);

  bool stop = false;
  limits.stop = &stop;
  CHECK(stdrex_regex_new_limited(TEXT("a"), &options, &limits, &regex, NULL) == STDREX_OK);
  CHECK(stdrex_regex_match(regex, TEXT("a"), 0, NULL, 0) == STDREX_OK);
  stop = true;
  CHECK(stdrex_regex_match(regex, TEXT("a"), 0, NULL, 0) == STDREX_ERROR_COMPLEXITY);
  CHECK(strstr(stdrex_last_error_message(STDREX_ERROR_COMPLEXITY), "stop flag") != NULL);
  stdrex_regex_release(regex);

  regex = compile("a", options);
  stdrex_limits_scope* scope = NULL;
  CHECK(stdrex_limits_scope_enter(&limits, &scope) == STDREX_OK);
  CHECK(stdrex_regex_match(regex, TEXT("a"), 0, NULL, 0) == STDREX_ERROR_COMPLEXITY);
  stdrex_limits_scope_leave(scope);
  CHECK(stdrex_regex_match(regex, TEXT("a"), 0, NULL, 0) == STDREX_OK);
  limits.size = 0;
  CHECK(stdrex_limits_scope_enter(&limits, &scope) == STDREX_ERROR_ARGUMENT);
  stdrex_regex_release(regex);
}

static int append_matches(void* context, const stdrex_matches* matches) {
  const size_t offset = (size_t)matches->offset;
  CHECK(matches->count > 0 && matches->spans_per_match == 2);
  for (size_t i = 0; i < matches->count; ++i) {
    const stdrex_span whole = matches->spans[2 * i];
    CHECK((matches->spans[(2 * i) + 1].end != STDREX_UNSET) == (whole.end - whole.start > 1));
    append(context, (const UNIT*)matches->text + whole.start, whole.end - whole.start);
    append_span(context, (stdrex_span){offset + whole.start, offset + whole.end});
  }
  return 0;
}

static void streaming(void) {
  const stdrex_regex* regex = compile("\\d+(\\.\\d+)?", options_of(0, NULL));
  stdrex_span span;
  CHECK(stdrex_regex_search(regex, TEXT("pi 3."), 0, STDREX_MATCH_PARTIAL_HARD, &span, 1) ==
        STDREX_PARTIAL);
  CHECK(span.start == 3 && span.end == 5);

  stdrex_stream* stream = NULL;
  CHECK(stdrex_stream_new(regex, &stream) == STDREX_OK);
  stdrex_regex_release(regex);
  CHECK(stdrex_stream_feed(stream, TEXT("pi 3."), append_matches, &out) == STDREX_OK);
  CHECK(stdrex_stream_feed(stream, TEXT("x"), NULL, &out) == STDREX_ERROR_ARGUMENT);
  CHECK(stdrex_stream_feed(stream, TEXT("14, 7 2"), append_matches, &out) == STDREX_OK);
  CHECK(took(&out, "3.14[3-7]7[9-10]"));
  CHECK(stdrex_stream_finish(stream, append_matches, &out) == STDREX_OK);
  CHECK(took(&out, "2[11-12]"));
  stdrex_stream_free(stream);
}

static void asking_the_library(void) {
  CHECK(stdrex_escape(TEXT("a+b*"), sizeof(UNIT), 0, append, &out) == STDREX_OK);
  CHECK(took(&out, "a\\+b\\*"));
  CHECK(stdrex_escape(TEXT("a+b*"), sizeof(UNIT), STDREX_BASIC, append, &out) == STDREX_OK);
  CHECK(took(&out, "a+b\\*"));

  size_t limit = 0;
  CHECK(stdrex_limit(STDREX_LIMIT_GROUPS, &limit) == STDREX_OK && limit == 65535);
#ifdef VERSION
  CHECK(strcmp(stdrex_version(), VERSION) == 0);
#endif
  for (stdrex_status status = STDREX_ERROR_INTERNAL; status <= STDREX_NEED_BEFORE; ++status) {
    CHECK(strcmp(stdrex_status_message(status), stdrex_status_message(INT32_MIN)) != 0);
  }
}

int main(void) {
  searching();
  pointing();
  iterating();
  naming();
  replacing();
  formatting();
  speaking_perl();
  scoping();
  splitting();
  failing();
  limiting();
  streaming();
  asking_the_library();
  return 0;
}
