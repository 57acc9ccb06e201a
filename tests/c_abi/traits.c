// A vtable written in C, and traits from a locale. Needs the locale en_US.UTF-8.

#include "support.h"

typedef struct {
  int destroyed;
  bool broken;
} state;

enum { VOWEL = 42 };

static void destroy(void* context) { ++((state*)context)->destroyed; }

static int zero_is_o(void* context, uint32_t ch, uint32_t* result) {
  *result = ch == '0' ? 'o' : ch;
  return ((state*)context)->broken;
}

static int at_is_a(void* context, uint32_t ch, uint32_t* result) {
  *result = ch == '@' ? 'a' : ch;
  return ((state*)context)->broken;
}

static int backwards(void* context, const uint32_t* text, size_t len, stdrex_write_fn write,
                     void* out) {
  for (size_t i = 0; i < len; ++i) {
    const uint32_t weight = ~text[i];
    write(out, &weight, 1);
  }
  return ((state*)context)->broken;
}

static int by_parity(void* context, const uint32_t* text, size_t len, stdrex_write_fn write,
                     void* out) {
  const uint32_t parity = text[len - 1] % 2;
  return ((state*)context)->broken || write(out, &parity, 1);
}

static int first_two(void* context, const uint32_t* name, size_t len, stdrex_write_fn write,
                     void* out) {
  return ((state*)context)->broken || write(out, name, len < 2 ? len : 2);
}

static int class_v(void* context, const uint32_t* name, size_t len, bool icase, uint64_t* handle) {
  *handle = len == 1 && name[0] == 'v' && !icase ? VOWEL : 0;
  return ((state*)context)->broken;
}

static int is_vowel(void* context, uint32_t ch, uint64_t handle, bool* result) {
  *result = handle == VOWEL && ch != 0 && ch < 0x80 && strchr("aeiou", (int)ch) != NULL;
  return ((state*)context)->broken;
}

static int v_is_five(void* context, uint32_t ch, int radix, int* result) {
  *result = ch == 'V' && radix > 5 ? 5 : -1;
  return ((state*)context)->broken;
}

static bool matches(const stdrex_traits* traits, uint32_t syntax, const char* pattern,
                    const char* text) {
  const stdrex_regex* regex = compile(pattern, options_of(syntax, traits));
  const stdrex_status status = stdrex_regex_match(regex, TEXT(text), 0, NULL, 0);
  stdrex_regex_release(regex);
  CHECK(status >= 0);
  return status == STDREX_OK;
}

static stdrex_status status_of(const stdrex_traits* traits, const char* pattern) {
  const stdrex_options options = options_of(0, traits);
  const stdrex_regex* regex = NULL;
  const stdrex_status status = stdrex_regex_new(TEXT(pattern), &options, &regex, NULL);
  stdrex_regex_release(regex);
  return status;
}

static void every_member(void) {
  state context = {0, true};
  const stdrex_traits_vtable vtable = {.size = sizeof vtable,
                                       .context = &context,
                                       .destroy = destroy,
                                       .translate = zero_is_o,
                                       .translate_nocase = at_is_a,
                                       .transform = backwards,
                                       .transform_primary = by_parity,
                                       .lookup_collatename = first_two,
                                       .lookup_classname = class_v,
                                       .isctype = is_vowel,
                                       .value = v_is_five};
  const stdrex_traits* traits = NULL;
  CHECK(stdrex_traits_new(&vtable, &traits) == STDREX_OK);
  CHECK(status_of(traits, "[[:v:]]") == STDREX_ERROR_TRAITS);
  context.broken = false;

  CHECK(matches(traits, STDREX_COLLATE, "foo", "f0o") && !matches(traits, 0, "foo", "f0o"));
  CHECK(matches(traits, STDREX_ICASE, "a", "@") && !matches(traits, STDREX_ICASE, "a", "A"));
  CHECK(matches(traits, STDREX_COLLATE, "[d-b]", "c") &&
        !matches(traits, STDREX_COLLATE, "[d-b]", "a"));
  CHECK(matches(traits, 0, "[[=a=]]", "c") && !matches(traits, 0, "[[=a=]]", "b"));
  CHECK(matches(traits, 0, "[[.chain.]]", "ch"));
  CHECK(matches(traits, 0, "[[:v:]]{V}", "aeiou") && !matches(traits, 0, "[[:v:]]", "b"));
  CHECK(status_of(traits, "[[:alpha:]]") == STDREX_ERROR_CTYPE);

  // The context lasts as long as the last reference or regex.
  const stdrex_regex* regex = compile("[[:v:]]", options_of(0, traits));
  stdrex_traits_retain(traits);
  stdrex_traits_release(traits);
  stdrex_traits_release(traits);
  CHECK(stdrex_regex_match(regex, TEXT("e"), 0, NULL, 0) == STDREX_OK && context.destroyed == 0);
  stdrex_regex_release(regex);
  CHECK(context.destroyed == 1);
}

static void null_members(void) {
  const stdrex_traits* traits = NULL;
  CHECK(stdrex_traits_new(&(stdrex_traits_vtable){.size = sizeof(stdrex_traits_vtable)}, &traits) ==
        STDREX_OK);
  CHECK(matches(traits, STDREX_ICASE, "a\\d{2}[[.tilde.]][[=k=]]", "A12~K"));
  CHECK(matches(traits, STDREX_COLLATE, "[a-c]", "b") && !matches(traits, 0, "\\w", "\xE9"));
  stdrex_traits_release(traits);
}

static void a_locale(void) {
  const stdrex_traits* traits = NULL;
#ifdef _WIN32
  CHECK(stdrex_traits_from_locale("en_US.UTF-8", sizeof(UNIT), &traits) == STDREX_ERROR_ARGUMENT);
#else
  CHECK(stdrex_traits_from_locale("en_US.UTF-8", sizeof(UNIT), &traits) == STDREX_OK);
  CHECK(matches(traits, STDREX_COLLATE, "[a-c]", "B") &&
        !matches(NULL, STDREX_COLLATE, "[a-c]", "B"));
  // The unit 0xE9 is a letter as a wide character, and part of one as a byte.
  CHECK(matches(traits, 0, "[[=e=]]\\w", "\xCA\xE9") == (sizeof(UNIT) > 1));
  stdrex_traits_release(traits);
#endif

  uint32_t ch = 0;
  CHECK(stdrex_collating_element("tilde", &ch) == STDREX_OK && ch == '~');
}

int main(void) {
  every_member();
  null_members();
  a_locale();
  return 0;
}
