// Traits from a vtable, for nucleotide sequences: they add the classes [[:purine:]] and
// [[:pyrimidine:]], and ignoring case also ignores the difference between DNA's T and RNA's U.

#include <ctype.h>
#include <stdio.h>
#include <stdrex/stdrex.h>
#include <string.h>

typedef struct {
  const char* name;
  const char* members;
} base_class;

static bool spells(const uint32_t* units, size_t len, const char* name) {
  size_t same = 0;
  while (same < len && name[same] != '\0' && units[same] == (unsigned char)name[same]) {
    ++same;
  }
  return same == len && name[same] == '\0';
}

// Zero means that there is no such class, so a handle is a place in the table counted from 1.
static int lookup_classname(void* context, const uint32_t* name, size_t len, bool icase,
                            uint64_t* handle) {
  (void)icase;  // Every class holds both cases already.
  const base_class* classes = context;
  *handle = 0;
  for (size_t i = 0; classes[i].name != NULL; ++i) {
    if (spells(name, len, classes[i].name)) {
      *handle = i + 1;
    }
  }
  return 0;
}

static int isctype_base(void* context, uint32_t ch, uint64_t handle, bool* result) {
  const base_class* classes = context;
  *result = ch != 0 && ch < 0x80 && strchr(classes[handle - 1].members, (int)ch) != NULL;
  return 0;
}

static int translate_nocase(void* context, uint32_t ch, uint32_t* result) {
  (void)context;
  const uint32_t lower = ch < 0x80 ? (uint32_t)tolower((int)ch) : ch;
  *result = lower == 'u' ? 't' : lower;
  return 0;
}

static stdrex_status compile(const char* pattern, const stdrex_regex** regex) {
  static base_class classes[] = {{"purine", "AGag"}, {"pyrimidine", "CTUctu"}, {NULL, NULL}};
  // The members that are left out answer as the "C" locale does.
  const stdrex_traits_vtable vtable = {
      .size = sizeof vtable,
      .context = classes,
      .translate_nocase = translate_nocase,
      .lookup_classname = lookup_classname,
      .isctype = isctype_base,
  };
  const stdrex_traits* traits = NULL;
  stdrex_status status = stdrex_traits_new(&vtable, &traits);
  if (status == STDREX_OK) {
    const stdrex_options options = {
        .size = sizeof options, .syntax = STDREX_ICASE, .traits = traits};
    status = stdrex_regex_new(pattern, strlen(pattern), &options, regex, NULL);
    stdrex_traits_release(traits);  // The regex keeps them alive.
  }
  return status;
}

int main(void) {
  const char rna[] = "ccaugccuAUGGAAcuu";
  const stdrex_regex* regex = NULL;
  stdrex_span match = {0, 0};
  stdrex_status status = compile("ATG[[:purine:]]+[[:pyrimidine:]]", &regex);
  if (status == STDREX_OK) {
    status = stdrex_regex_search(regex, rna, strlen(rna), 0, 0, &match, 1);
    stdrex_regex_release(regex);
  }
  if (status != STDREX_OK) {
    fprintf(stderr, "%s\n", stdrex_status_message(status));
    return 1;
  }
  printf("%.*s at %zu\n", (int)(match.end - match.start), rna + match.start, match.start);
  return 0;
}
