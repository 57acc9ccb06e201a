// The C interface of stdrex. docs/c.md has examples.
//
// Text. A pattern, subject, format or name is a pointer and a length, in code units of the size
//   chosen at compile time: 1, 2 or 4 bytes. It need not end in NUL and may hold NUL. A null
//   pointer with length zero is the empty text. Offsets count code units.
//
// Results. A negative stdrex_status is an error. Outputs are written on success only, except a
//   stdrex_error. A null or misaligned pointer, an unknown flag or an offset out of range gives
//   STDREX_ERROR_ARGUMENT.
//
// Pointers. Any other pointer must be valid for its type and length throughout the call, and no
//   output may overlap an input. That is the whole of each function's safety contract.
//
// Ownership. Regexes, sets and traits are counted: release each reference that you made or retained.
//   Nothing else is allocated for the caller, and no pointer is kept after a call but a vtable's
//   context.
//
// Threads. Regexes, sets and traits never change, so any function may be called on them from any
//   number of threads at once, and from within any callback. A callback runs on the calling
//   thread and must return: no longjmp, no exception. On Linux any callback but `destroy` may
//   instead end its thread, by pthread_exit or at a cancellation point.

#ifndef STDREX_STDREX_H
#define STDREX_STDREX_H

// Generated from src/ffi by cbindgen; cbindgen.toml says how.
// clang-format off

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The size of a message, with its NUL.
#define STDREX_MESSAGE_SIZE 512

// `^` does not match at offset 0.
#define STDREX_MATCH_NOT_BOL 1

// `$` does not match at the end of the text.
#define STDREX_MATCH_NOT_EOL 2

// `\b` does not match at offset 0.
#define STDREX_MATCH_NOT_BOW 4

// `\b` does not match at the end of the text.
#define STDREX_MATCH_NOT_EOW 8

// The match is not empty.
#define STDREX_MATCH_NOT_NULL 32

// The match begins where the search does.
#define STDREX_MATCH_CONTINUOUS 64

// Replace and format: the format is sed's, with `&` and `\1`.
#define STDREX_FORMAT_SED 256

// Replace: text that did not match is left out.
#define STDREX_FORMAT_NO_COPY 512

// Replace: only the first match is replaced.
#define STDREX_FORMAT_FIRST_ONLY 1024

// Search: a match that the end of the text cut short gives STDREX_PARTIAL.
#define STDREX_MATCH_PARTIAL 2048

// Search: the match runs from the search's start to the end of the text.
#define STDREX_MATCH_WHOLE 4096

// Search: an empty match was just found at the start. Try for a longer one there, then search on
// from the next character, as C++'s iterators do.
#define STDREX_RESUME_AFTER_EMPTY 8192

// Search: begin one character after the start, as JavaScript does after an empty match.
#define STDREX_RESUME_SKIP_ONE 16384

// Search: the text is a window, and more follows it. The result may be STDREX_NEED_AFTER.
#define STDREX_WINDOW_MORE_AFTER 32768

// Search: the text is a window, and more precedes it. The result may be STDREX_NEED_BEFORE.
#define STDREX_WINDOW_MORE_BEFORE 65536

// Iterate, replace, format and split: give JavaScript's results instead of C++'s.
#define STDREX_JAVASCRIPT 131072

// Search: STDREX_PARTIAL whenever more text could change the answer, even where there is a match.
#define STDREX_MATCH_PARTIAL_HARD 262144

// Replace and format: the format is Perl's, with `${1}`, `${name}`, `\n`, `\U` and `\u`.
#define STDREX_FORMAT_PERL 524288

// Piece: the `units` of the format themselves.
#define STDREX_PIECE_LITERAL 0

// Piece: the text of `group`.
#define STDREX_PIECE_GROUP 1

// Piece: the text of whichever group took part, of those named by the `units` of the format.
#define STDREX_PIECE_NAME 2

// Piece: the text before the match.
#define STDREX_PIECE_PREFIX 3

// Piece: the text after the match.
#define STDREX_PIECE_SUFFIX 4

// Limit: the length of a pattern, in code units.
#define STDREX_LIMIT_PATTERN_LENGTH 0

// Limit: the depth of groups in groups.
#define STDREX_LIMIT_NESTING 1

// Limit: the number of capturing groups.
#define STDREX_LIMIT_GROUPS 2

// Limit: a number between `{` and `}`.
#define STDREX_LIMIT_REPEAT_COUNT 3

// Syntax: ignores case.
#define STDREX_ICASE 1

// Syntax: makes every group non-capturing.
#define STDREX_NOSUBS 2

// Syntax: builds the fast engines at the first search instead of waiting for reuse.
#define STDREX_OPTIMIZE 4

// Syntax: orders ranges such as `[a-z]` by the traits' collation.
#define STDREX_COLLATE 8

// Grammar: ECMA-262, as modified by the C++ standard. The default.
#define STDREX_ECMASCRIPT 16

// Grammar: POSIX basic.
#define STDREX_BASIC 32

// Grammar: POSIX extended.
#define STDREX_EXTENDED 64

// Grammar: extended, with awk's escapes.
#define STDREX_AWK 128

// Grammar: basic, in which a newline separates alternatives.
#define STDREX_GREP 256

// Grammar: extended, in which a newline separates alternatives.
#define STDREX_EGREP 512

// Syntax: `^` and `$` match at the ends of each line.
#define STDREX_MULTILINE 1024

// Syntax: `.` also matches line terminators (JavaScript's `s`).
#define STDREX_DOTALL 2048

// Syntax: pattern and text are UTF-8, -16 or -32, read by code point (JavaScript's `u`).
#define STDREX_UNICODE 4096

// Syntax: STDREX_UNICODE, with set operations and strings in classes (JavaScript's `v`).
#define STDREX_UNICODE_SETS 8192

// Syntax: STDREX_UNICODE, in which `\w`, `\d`, `\s` and `\b` know every script (UTS #18).
#define STDREX_UNICODE_WORDS 16384

// Syntax: adds PCRE2's syntax to the ECMAScript grammar: `(?i)`, `\A`, `\K`, `x++` and the rest.
#define STDREX_PERL_SYNTAX 32768

// No offset: both ends of a group that took no part in the match.
#define STDREX_UNSET SIZE_MAX

// For a split that returns every item.
#define STDREX_NO_LIMIT SIZE_MAX

// Limits that bind a thread.
typedef struct stdrex_limits_scope stdrex_limits_scope;

// A compiled pattern.
typedef struct stdrex_regex stdrex_regex;

// Regexes that are searched together, with the answers of a loop over them.
typedef struct stdrex_set stdrex_set;

// A search of text that is still arriving. One thread at a time may use it.
typedef struct stdrex_stream stdrex_stream;

// What a character is, with the tables made from the answers so far. Share one among regexes, so
// that the tables are made once.
typedef struct stdrex_traits stdrex_traits;

// What a function returns: zero for success, below zero for an error, above for another answer.
typedef int32_t stdrex_status;

// A part of a text: from `start`, up to but without `end`.
typedef struct stdrex_span {
  // The offset of its first unit.
  size_t start;
  // The offset just past its last unit.
  size_t end;
} stdrex_span;

// Receives the next `len` code units of a result; `len` is never zero, and `units` lasts only for
// the call. Like every callback it returns zero to go on; anything else ends the work with
// STDREX_ERROR_STOPPED.
typedef int (*stdrex_write_fn)(void *context, const void *units, size_t len);

// One part of a format. A field that its kind does not use is zero.
typedef struct stdrex_piece {
  // One of STDREX_PIECE_*.
  uint32_t kind;
  // A group's number; 0 is the whole match.
  size_t group;
  // A part of the format.
  struct stdrex_span units;
} stdrex_piece;

// Receives one piece of a format. Returns zero to go on.
typedef int (*stdrex_piece_fn)(void *context, struct stdrex_piece piece);

// Code units of the caller's.
typedef struct stdrex_text {
  // The first of them.
  const void *units;
  // How many there are.
  size_t len;
} stdrex_text;

// Points `text`, which is empty, at what one piece of a format stands for. The units must last
// until the next call. Returns zero to go on.
typedef int (*stdrex_fetch_fn)(void *context, struct stdrex_piece piece, struct stdrex_text *text);

// Zero, or null, in any field but `size` means no limit. A replace or a split is one call.
typedef struct stdrex_limits {
  // `sizeof(stdrex_limits)`, which lets later versions add fields.
  size_t size;
  // Of a pattern with its counts written out. Past it, compiling gives STDREX_ERROR_SPACE.
  size_t states;
  // Bytes for one call. Past it: STDREX_ERROR_STACK.
  size_t memory;
  // Steps for one call, of a few nanoseconds each. Past it: STDREX_ERROR_COMPLEXITY.
  uint64_t steps;
  // The time for one call, likewise.
  uint64_t nanoseconds;
  // An `atomic_bool`. While it is true, calls end likewise. It must outlast all that it binds.
  const void *stop;
} stdrex_limits;

// How to compile. Zero is the default of every field but `size`.
typedef struct stdrex_options {
  // `sizeof(stdrex_options)`, which lets later versions add fields.
  size_t size;
  // Bytes in a code unit: 1, 2 or 4. Zero means 1.
  uint32_t unit_size;
  // At most one grammar, and any syntax options, joined with `|`.
  uint32_t syntax;
  // The most steps that one search may take if the pattern has backreferences. The default
  // grows with the subject.
  uint64_t work_budget;
  // Null for the "C" locale. The regex keeps what it needs, so the traits may then be released.
  const struct stdrex_traits *traits;
} stdrex_options;

// Why a pattern did not compile. It owns nothing and needs no clean-up.
typedef struct stdrex_error {
  // What the function returned.
  stdrex_status status;
  // Where in the pattern the fault lies, or STDREX_UNSET.
  size_t offset;
  // What is wrong and how to mend it, as a C string in UTF-8. If there is an offset, two more
  // lines show the pattern around it and a `^` under the place.
  char message[STDREX_MESSAGE_SIZE];
} stdrex_error;

// Receives a match and all its groups, and adds their replacement to the output itself. Returns
// zero to go on.
typedef int (*stdrex_substitute_fn)(void *context, const struct stdrex_span *spans, size_t count);

// A part of a text, by pointers into it.
typedef struct stdrex_range {
  // Its first unit; the end of the text for a group that took no part in the match.
  const void *first;
  // Just past its last unit; the end of the text for such a group.
  const void *last;
  // Whether it took part.
  bool matched;
} stdrex_range;

// The place that an iteration has reached. Set both fields once, and leave them to
// stdrex_regex_next after that.
typedef struct stdrex_cursor {
  // Where the next search begins.
  size_t start;
  // The flags of a search, and optionally STDREX_JAVASCRIPT.
  uint32_t flags;
} stdrex_cursor;

// Receives one item of a split. Returns zero to go on.
typedef int (*stdrex_span_fn)(void *context, struct stdrex_span span);

// Some matches of a stream, in order. All that it points to lasts only for the callback.
typedef struct stdrex_matches {
  // A part of the text, which holds them and their groups.
  const void *text;
  // Where that part begins in the whole text.
  uint64_t offset;
  // For each match, the whole and then every group, as offsets into `text`.
  const struct stdrex_span *spans;
  // One more than the regex has groups.
  size_t spans_per_match;
  // How many matches there are; never zero.
  size_t count;
} stdrex_matches;

// Receives matches. Returns zero to go on.
typedef int (*stdrex_matches_fn)(void *context, const struct stdrex_matches *matches);

typedef struct Exception {
  uint64_t class_;
  size_t cleanup;
  // Zero, unless the unwinding is forced.
  size_t stop_function;
  size_t stop_argument;
} Exception;

// A member of the vtable that maps a character to a character.
typedef int (*stdrex_translate_fn)(void *context, uint32_t ch, uint32_t *result);

// A member of the vtable that maps a text to a text. It gives its result by calling
// `write(out, units, len)` any number of times, with units of type `uint32_t`.
typedef int (*stdrex_transform_fn)(void *context,
                                   const uint32_t *text,
                                   size_t len,
                                   stdrex_write_fn write,
                                   void *out);

// The members of C++'s regex_traits. Characters are code units, widened without sign.
//
// A member returns zero, or anything else to end the compile or search with STDREX_ERROR_TRAITS.
// A null member answers as the "C" locale does. Answers are cached, so they must never change.
// Members are called by any thread that compiles or searches with the traits, and by several at
// once.
typedef struct stdrex_traits_vtable {
  // `sizeof(stdrex_traits_vtable)`, which lets later versions add fields.
  size_t size;
  // Passed to every member.
  void *context;
  // Called once, by the thread that releases the last traits or regex to use the context.
  void (*destroy)(void *context);
  // The form in which characters are compared under STDREX_COLLATE.
  stdrex_translate_fn translate;
  // The form in which characters are compared under STDREX_ICASE.
  stdrex_translate_fn translate_nocase;
  // A sort key. Keys are compared unit by unit.
  stdrex_transform_fn transform;
  // A sort key that ignores case and accents; empty if there is none.
  stdrex_transform_fn transform_primary;
  // The characters of a collating element; empty if the name is unknown.
  stdrex_transform_fn lookup_collatename;
  // Any nonzero handle for the class of this name, or zero if there is none. It is only ever
  // passed back to `isctype`, so set both members or neither.
  int (*lookup_classname)(void *context,
                          const uint32_t *name,
                          size_t len,
                          bool icase,
                          uint64_t *handle);
  // Whether a character belongs to a class.
  int (*isctype)(void *context, uint32_t ch, uint64_t handle, bool *result);
  // The value of a digit in base 8, 10 or 16, or -1 if it is no such digit.
  int (*value)(void *context, uint32_t ch, int radix, int *result);
} stdrex_traits_vtable;

// Success; for a search, a match.
#define STDREX_OK 0

// There is no match, or no such name.
#define STDREX_NO_MATCH 1

// Under STDREX_MATCH_PARTIAL or STDREX_MATCH_PARTIAL_HARD: more text could complete a match, or
// change it. Only span 0 is written.
#define STDREX_PARTIAL 2

// Under STDREX_WINDOW_MORE_AFTER: the answer depends on text after the window.
#define STDREX_NEED_AFTER 3

// Under STDREX_WINDOW_MORE_BEFORE: the answer depends on text before the window.
#define STDREX_NEED_BEFORE 4

// An invalid collating element name.
#define STDREX_ERROR_COLLATE -1

// An invalid character class or property name.
#define STDREX_ERROR_CTYPE -2

// An invalid escape, or a trailing backslash.
#define STDREX_ERROR_ESCAPE -3

// A reference to a group that does not exist.
#define STDREX_ERROR_BACKREF -4

// An unclosed `[`.
#define STDREX_ERROR_BRACK -5

// An unmatched parenthesis, or an invalid `(?`.
#define STDREX_ERROR_PAREN -6

// An unclosed `{`.
#define STDREX_ERROR_BRACE -7

// An invalid count between `{` and `}`.
#define STDREX_ERROR_BADBRACE -8

// An invalid character range.
#define STDREX_ERROR_RANGE -9

// The pattern is past a limit, or memory ran out while compiling.
#define STDREX_ERROR_SPACE -10

// A quantifier with nothing to repeat.
#define STDREX_ERROR_BADREPEAT -11

// A call met a limit on its work or was stopped, or a search with backreferences used up its work
// budget.
#define STDREX_ERROR_COMPLEXITY -12

// Memory ran out while matching, or a call met the limit on it.
#define STDREX_ERROR_STACK -13

// A member of the traits vtable failed.
#define STDREX_ERROR_TRAITS -14

// An argument is null, out of range or unknown, or the options contradict each other.
#define STDREX_ERROR_ARGUMENT -15

// A callback returned nonzero.
#define STDREX_ERROR_STOPPED -16

// A fault in stdrex itself. Please report it.
#define STDREX_ERROR_INTERNAL -17

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Writes `format`, filled in from the `spans` of a match in `text`. `` $` `` runs from offset 0,
// and a group past `span_count` is empty. `flags` is 0, STDREX_FORMAT_SED, STDREX_FORMAT_PERL or
// STDREX_JAVASCRIPT.
stdrex_status stdrex_regex_format(const struct stdrex_regex *regex,
                                  const void *text,
                                  size_t len,
                                  const struct stdrex_span *spans,
                                  size_t span_count,
                                  uint32_t flags,
                                  const void *format,
                                  size_t format_len,
                                  stdrex_write_fn write,
                                  void *context);

// Hands `emit` the pieces of a format in order, for a caller whose text is not one array. `flags`
// is 0, STDREX_FORMAT_SED or STDREX_JAVASCRIPT. `regex` says which groups and names exist; if it
// is null, every number is a group and there are no names.
stdrex_status stdrex_format_read(const void *format,
                                 size_t len,
                                 uint32_t unit_size,
                                 uint32_t flags,
                                 const struct stdrex_regex *regex,
                                 stdrex_piece_fn emit,
                                 void *context);

// Writes a Perl format, for a caller whose text is not one array: `fetch` supplies each piece.
// Both callbacks get `context`. `regex` says which groups and names exist, and what the cases of
// a letter are. If it is null, every number is a group, there are no names, and the cases are the
// "C" locale's, or Unicode's if `unicode` is set.
stdrex_status stdrex_format_fill_perl(const void *format,
                                      size_t len,
                                      uint32_t unit_size,
                                      const struct stdrex_regex *regex,
                                      bool unicode,
                                      stdrex_fetch_fn fetch,
                                      stdrex_write_fn write,
                                      void *context);

// The version of the library that is running, such as "1.2.3": a C string that lasts for good.
const char *stdrex_version(void);

// The largest value allowed by one of STDREX_LIMIT_*. A pattern past it does not compile.
stdrex_status stdrex_limit(uint32_t which, size_t *value);

// Writes a pattern that matches exactly `text`, in the grammar that `syntax` names.
stdrex_status stdrex_escape(const void *text,
                            size_t len,
                            uint32_t unit_size,
                            uint32_t syntax,
                            stdrex_write_fn write,
                            void *context);

// Sets `states`, `memory` and `steps` to values that suit other people's patterns. The caller has
// set `size`.
stdrex_status stdrex_limits_untrusted(struct stdrex_limits *limits);

// Binds each compile and each call on this thread, until `*scope` is left. Scopes nest, and the
// tighter limit wins.
stdrex_status stdrex_limits_scope_enter(const struct stdrex_limits *limits,
                                        struct stdrex_limits_scope **scope);

// Ends a scope and frees it, in any order and on any thread. Null is ignored.
void stdrex_limits_scope_leave(struct stdrex_limits_scope *scope);

// Compiles a pattern, and gives the caller one reference to it in `*regex`. Null `options` mean
// ECMAScript on bytes in the "C" locale. On failure `*error` is filled in, unless it is null.
stdrex_status stdrex_regex_new(const void *pattern,
                               size_t len,
                               const struct stdrex_options *options,
                               const struct stdrex_regex **regex,
                               struct stdrex_error *error);

// The same, for a regex that keeps a copy of `limits`. Null stands for none.
stdrex_status stdrex_regex_new_limited(const void *pattern,
                                       size_t len,
                                       const struct stdrex_options *options,
                                       const struct stdrex_limits *limits,
                                       const struct stdrex_regex **regex,
                                       struct stdrex_error *error);

// Adds a reference. Null is ignored.
void stdrex_regex_retain(const struct stdrex_regex *regex);

// Gives up a reference, and frees the regex if it was the last. Null is ignored.
void stdrex_regex_release(const struct stdrex_regex *regex);

// The number of capturing groups, not counting the whole match.
stdrex_status stdrex_regex_group_count(const struct stdrex_regex *regex, size_t *count);

// The number of named groups. Groups in different alternatives may share a name.
stdrex_status stdrex_regex_name_count(const struct stdrex_regex *regex, size_t *count);

// Of the named groups in order, the one at `index`: writes its name, and gives its number.
stdrex_status stdrex_regex_name(const struct stdrex_regex *regex,
                                size_t index,
                                size_t *group,
                                stdrex_write_fn write,
                                void *context);

// The number of the first group that bears `name` and is numbered `from` or higher, or else
// STDREX_NO_MATCH.
stdrex_status stdrex_regex_find_group(const struct stdrex_regex *regex,
                                      const void *name,
                                      size_t len,
                                      size_t from,
                                      size_t *group);

// Writes the text from `start` on, with each match replaced as `format` says: `$&`, `$1`,
// `$<name>`, `` $` ``, `$'` and `$$`. A short result arrives in one call of `write`.
stdrex_status stdrex_regex_replace(const struct stdrex_regex *regex,
                                   const void *text,
                                   size_t len,
                                   size_t start,
                                   uint32_t flags,
                                   const void *format,
                                   size_t format_len,
                                   stdrex_write_fn write,
                                   void *context);

// Walks the text from `start` on, in order: `write` gets what did not match, and `substitute`
// gets each match. Both get `context`.
stdrex_status stdrex_regex_replace_with(const struct stdrex_regex *regex,
                                        const void *text,
                                        size_t len,
                                        size_t start,
                                        uint32_t flags,
                                        stdrex_substitute_fn substitute,
                                        stdrex_write_fn write,
                                        void *context);

// From now on, adds the options in `syntax` to each ECMAScript regex that this thread compiles.
// It may name no other grammar. `outer` gets the value that ends the scope. Scopes nest.
stdrex_status stdrex_syntax_scope_enter(uint32_t syntax, uint32_t *outer);

// Ends the scope that gave `outer`, and any within it. Regexes keep the options that they got.
void stdrex_syntax_scope_leave(uint32_t outer);

// `syntax`, with the options that this thread's scopes would add to it.
uint32_t stdrex_syntax_scope_apply(uint32_t syntax);

// Finds the leftmost match at or after `start`: STDREX_OK or STDREX_NO_MATCH, unless a flag
// allows another answer. `^`, `\b` and lookbehind see the text before `start`.
//
// Span 0 is the whole match and span n is group n. Only the first `span_count` are worked out and
// written, and none past the last group. Zero asks only whether there is a match, which is faster.
stdrex_status stdrex_regex_search(const struct stdrex_regex *regex,
                                  const void *text,
                                  size_t len,
                                  size_t start,
                                  uint32_t flags,
                                  struct stdrex_span *spans,
                                  size_t span_count);

// The same search, with its results as pointers into the text. They are laid out as C++'s
// `sub_match` of pointers is. A partial match fills them all, and none is `matched`.
stdrex_status stdrex_regex_search_ranges(const struct stdrex_regex *regex,
                                         const void *text,
                                         size_t len,
                                         size_t start,
                                         uint32_t flags,
                                         struct stdrex_range *ranges,
                                         size_t range_count);

// Matches all of the text: a search from offset 0 under STDREX_MATCH_WHOLE.
stdrex_status stdrex_regex_match(const struct stdrex_regex *regex,
                                 const void *text,
                                 size_t len,
                                 uint32_t flags,
                                 struct stdrex_span *spans,
                                 size_t span_count);

// Searches from the cursor and moves it past the match, so that a loop finds every match once.
// `span_count` must be at least 1.
stdrex_status stdrex_regex_next(const struct stdrex_regex *regex,
                                const void *text,
                                size_t len,
                                struct stdrex_cursor *cursor,
                                struct stdrex_span *spans,
                                size_t span_count);

// Hands `emit` the text between matches, `limit` items at most.
//
// As C++'s regex_token_iterator does, it leaves out an empty item after the last match. Under
// STDREX_JAVASCRIPT it keeps that item, an empty match at either end of an item splits nothing,
// and each match's groups come between the items.
stdrex_status stdrex_regex_split(const struct stdrex_regex *regex,
                                 const void *text,
                                 size_t len,
                                 uint32_t flags,
                                 size_t limit,
                                 stdrex_span_fn emit,
                                 void *context);

// Makes a set of `count` regexes, which must have one size of unit, and gives the caller one
// reference to it in `*set`. It holds its own reference to each. A null member matches nothing.
stdrex_status stdrex_set_new(const struct stdrex_regex *const *members,
                             size_t count,
                             const struct stdrex_set **set);

// Adds a reference. Null is ignored.
void stdrex_set_retain(const struct stdrex_set *set);

// Gives up a reference, and frees the set if it was the last. Null is ignored.
void stdrex_set_release(const struct stdrex_set *set);

// The number of members.
stdrex_status stdrex_set_size(const struct stdrex_set *set, size_t *size);

// The member at `index`. The caller gets no reference: it lasts as long as the set.
stdrex_status stdrex_set_member(const struct stdrex_set *set,
                                size_t index,
                                const struct stdrex_regex **member);

// Finds the members for which stdrex_regex_search would find a match, or a partial one:
// STDREX_OK if there is any. It writes the lowest `capacity` of their indices in ascending order,
// and in `*count` how many it wrote. An error may leave some indices written.
stdrex_status stdrex_set_search(const struct stdrex_set *set,
                                const void *text,
                                size_t len,
                                size_t start,
                                uint32_t flags,
                                size_t *indices,
                                size_t capacity,
                                size_t *count);

// Gives the status and the spans of stdrex_regex_search on the first member that does not answer
// STDREX_NO_MATCH. On a match, or a partial one, `*index` is that member's. Under
// STDREX_MATCH_CONTINUOUS this is a lexer.
stdrex_status stdrex_set_search_first(const struct stdrex_set *set,
                                      const void *text,
                                      size_t len,
                                      size_t start,
                                      uint32_t flags,
                                      size_t *index,
                                      struct stdrex_span *spans,
                                      size_t span_count);

// The same for the member whose match starts first, or the lowest index of several.
stdrex_status stdrex_set_search_leftmost(const struct stdrex_set *set,
                                         const void *text,
                                         size_t len,
                                         size_t start,
                                         uint32_t flags,
                                         size_t *index,
                                         struct stdrex_span *spans,
                                         size_t span_count);

// What a status means, as a C string that lasts for good. Never null.
const char *stdrex_status_message(stdrex_status status);

// As stdrex_status_message, for the error that a call on this thread has just returned. It says
// more, such as which limit was met.
const char *stdrex_last_error_message(stdrex_status status);

// Makes a stream, which holds a reference to `regex`.
stdrex_status stdrex_stream_new(const struct stdrex_regex *regex, struct stdrex_stream **stream);

// Frees a stream. Null is ignored.
void stdrex_stream_free(struct stdrex_stream *stream);

// Adds `chunk` to the text, and hands `on_matches` each match that no further text could change.
// They are those that stdrex_regex_next finds in the whole. After an error, the stream gives
// STDREX_ERROR_ARGUMENT up to and including the next stdrex_stream_finish.
stdrex_status stdrex_stream_feed(struct stdrex_stream *stream,
                                 const void *chunk,
                                 size_t len,
                                 stdrex_matches_fn on_matches,
                                 void *context);

// Ends the text, and hands `on_matches` the last matches. The stream is then ready for a new text.
stdrex_status stdrex_stream_finish(struct stdrex_stream *stream,
                                   stdrex_matches_fn on_matches,
                                   void *context);

extern void _Unwind_Resume(struct Exception *exception);

// Makes traits from a copy of `*vtable`, and gives the caller one reference to them. On success
// they own the vtable's context; on failure `destroy` is not called.
stdrex_status stdrex_traits_new(const struct stdrex_traits_vtable *vtable,
                                const struct stdrex_traits **traits);

// Makes the traits of one of the C library's locales, for patterns of one unit size: bytes are
// read as `char`, and wider units as `wchar_t`. The empty name is the environment's locale. A
// locale that is not installed gives STDREX_ERROR_ARGUMENT. Outside Unix there is only "C".
stdrex_status stdrex_traits_from_locale(const char *name,
                                        uint32_t unit_size,
                                        const struct stdrex_traits **traits);

// Adds a reference. Null is ignored.
void stdrex_traits_retain(const struct stdrex_traits *traits);

// Gives up a reference. The traits last until no regex uses them either. Null is ignored.
void stdrex_traits_release(const struct stdrex_traits *traits);

// The character that POSIX calls `name`, a C string such as "tilde", or else STDREX_NO_MATCH.
stdrex_status stdrex_collating_element(const char *name, uint32_t *ch);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* STDREX_STDREX_H */
