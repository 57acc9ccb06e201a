// [re.regex]: a compiled regular expression.

#ifndef STDREX_REGEX_BASIC_REGEX_HPP
#define STDREX_REGEX_BASIC_REGEX_HPP

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "../detail/lookup.hpp"
#include "../detail/program.hpp"
#include "../detail/writers.hpp"
#include "constants.hpp"
#include "limits.hpp"
#include "traits.hpp"

STDREX_BEGIN_NAMESPACE

/// Addition: the most steps that one search may take if the pattern has backreferences. Past it the
/// search throws `error_complexity`. Zero stands for the default, which grows with the subject.
struct work_budget {
  constexpr explicit work_budget(std::uint64_t count) noexcept : steps(count) {}

  std::uint64_t steps;
};

/// Addition: whether `basic_regex::try_assign` has succeeded.
class assign_result {
 public:
  assign_result() : error_(regex_constants::error_type(), "", STDREX_UNSET) {}
  explicit assign_result(const regex_error& error) noexcept : error_(error) {}

  explicit operator bool() const noexcept { return error_.code() == regex_constants::error_type(); }

  /// What `assign` would have thrown.
  const regex_error& error() const noexcept { return error_; }

 private:
  regex_error error_;
};

/// Addition: an entry of `basic_regex::named_groups`.
template <class charT>
struct named_group {
  std::basic_string<charT> name;
  std::size_t index;
};

namespace re_detail {

/// Admits a bitmask enumeration that is not ours, such as the type of `std::regex::icase`.
template <class T>
using if_foreign_flags =
    enable_if<std::is_enum<T>::value && std::is_same<decltype(~std::declval<T>()), T>::value &&
              !std::is_same<T, regex_constants::syntax_option_type>::value>;

}  // namespace re_detail

/// Copies are cheap: they share the compiled pattern.
template <class charT, class traits = regex_traits<charT>>
class basic_regex : public re_public::any_regex<charT, traits> {
  static_assert(sizeof(charT) == 1 || sizeof(charT) == 2 || sizeof(charT) == 4,
                "a character must be 1, 2 or 4 bytes wide");
  using store_type = typename re_detail::store_for<charT, traits>::type;

 public:
  using value_type = charT;
  using traits_type = traits;
  using string_type = typename traits::string_type;
  using flag_type = regex_constants::syntax_option_type;
  using locale_type = typename traits::locale_type;

  // [re.synopt]
  static constexpr flag_type icase = regex_constants::icase;
  static constexpr flag_type nosubs = regex_constants::nosubs;
  static constexpr flag_type optimize = regex_constants::optimize;
  static constexpr flag_type collate = regex_constants::collate;
  static constexpr flag_type ECMAScript = regex_constants::ECMAScript;
  static constexpr flag_type basic = regex_constants::basic;
  static constexpr flag_type extended = regex_constants::extended;
  static constexpr flag_type awk = regex_constants::awk;
  static constexpr flag_type grep = regex_constants::grep;
  static constexpr flag_type egrep = regex_constants::egrep;
  static constexpr flag_type multiline = regex_constants::multiline;
  static constexpr flag_type dotall = regex_constants::dotall;
  static constexpr flag_type unicode = regex_constants::unicode;
  static constexpr flag_type unicode_sets = regex_constants::unicode_sets;
  static constexpr flag_type unicode_words = regex_constants::unicode_words;
  static constexpr flag_type perl_syntax = regex_constants::perl_syntax;

  // [re.regex.construct]
  basic_regex() noexcept(std::is_nothrow_default_constructible<store_type>::value) : traits_() {}
  explicit basic_regex(const charT* p, flag_type f = regex_constants::ECMAScript) { assign(p, f); }
  basic_regex(const charT* p, std::size_t len, flag_type f = regex_constants::ECMAScript) {
    assign(p, len, f);
  }
  basic_regex(const basic_regex&) = default;
  basic_regex(basic_regex&&) noexcept = default;
  template <class ST, class SA>
  explicit basic_regex(const std::basic_string<charT, ST, SA>& s,
                       flag_type f = regex_constants::ECMAScript) {
    assign(s, f);
  }
  template <class ForwardIterator>
  basic_regex(ForwardIterator first, ForwardIterator last,
              flag_type f = regex_constants::ECMAScript) {
    assign(first, last, f);
  }
  basic_regex(std::initializer_list<charT> il, flag_type f = regex_constants::ECMAScript) {
    assign(il, f);
  }
  ~basic_regex() = default;

  // [re.regex.assign]
  basic_regex& operator=(const basic_regex&) = default;
  basic_regex& operator=(basic_regex&&) noexcept = default;
  basic_regex& operator=(const charT* p) { return assign(p); }
  basic_regex& operator=(std::initializer_list<charT> il) { return assign(il); }
  template <class ST, class SA>
  basic_regex& operator=(const std::basic_string<charT, ST, SA>& s) {
    return assign(s);
  }

  basic_regex& assign(const basic_regex& e) { return *this = e; }
  basic_regex& assign(basic_regex&& e) noexcept { return *this = std::move(e); }
  basic_regex& assign(const charT* p, flag_type f = regex_constants::ECMAScript) {
    return compile(re_detail::text_of(p), f);
  }
  basic_regex& assign(const charT* p, std::size_t len, flag_type f = regex_constants::ECMAScript) {
    return compile({p, len}, f);
  }
  template <class ST, class SA>
  basic_regex& assign(const std::basic_string<charT, ST, SA>& s,
                      flag_type f = regex_constants::ECMAScript) {
    return compile(re_detail::text_of(s), f);
  }
  template <class InputIterator>
  basic_regex& assign(InputIterator first, InputIterator last,
                      flag_type f = regex_constants::ECMAScript) {
    return assign(string_type(first, last), f);
  }
  basic_regex& assign(std::initializer_list<charT> il, flag_type f = regex_constants::ECMAScript) {
    return compile({il.begin(), il.size()}, f);
  }

  // Other flags would silently convert to `len`. Use stdrex's.
  template <class Flags, re_detail::if_foreign_flags<Flags> = 0>
  basic_regex(const charT*, Flags) = delete;
  template <class Flags, re_detail::if_foreign_flags<Flags> = 0>
  basic_regex& assign(const charT*, Flags) = delete;

  /// Addition: `pattern` is a C string, a string or a string view.
  template <class Text, re_detail::if_text<Text, charT> = 0>
  basic_regex(const Text& pattern, flag_type f, work_budget budget) {
    assign(pattern, f, budget);
  }
  template <class Text, re_detail::if_text<Text, charT> = 0>
  basic_regex& assign(const Text& pattern, flag_type f, work_budget budget) {
    return compile(re_detail::text_of(pattern), f, budget.steps);
  }
  template <class Text, re_detail::if_text<Text, charT> = 0>
  basic_regex(const Text& pattern, flag_type f, const limits& bounds) {
    assign(pattern, f, bounds);
  }
  template <class Text, re_detail::if_text<Text, charT> = 0>
  basic_regex& assign(const Text& pattern, flag_type f, const limits& bounds) {
    const stdrex_limits core = re_detail::for_core(bounds);
    return compile(re_detail::text_of(pattern), f, 0, &core);
  }

  /// Addition: `assign`, for programs without exceptions. On failure the regex is unchanged.
  template <class Text, re_detail::if_text<Text, charT> = 0>
  STDREX_NODISCARD assign_result try_assign(const Text& pattern,
                                            flag_type f = regex_constants::ECMAScript,
                                            const limits& bounds = limits()) {
    const stdrex_limits core = re_detail::for_core(bounds);
    stdrex_error error;
    return try_compile(re_detail::text_of(pattern), f, 0, &core, error)
               ? assign_result()
               : assign_result(re_detail::compile_error(error));
  }

#ifdef STDREX_HAS_CPP17
  /// Addition.
  template <class ST>
  explicit basic_regex(std::basic_string_view<charT, ST> s,
                       flag_type f = regex_constants::ECMAScript) {
    assign(s, f);
  }
  template <class ST>
  basic_regex& operator=(std::basic_string_view<charT, ST> s) {
    return assign(s);
  }
  template <class ST>
  basic_regex& assign(std::basic_string_view<charT, ST> s,
                      flag_type f = regex_constants::ECMAScript) {
    return compile(re_detail::text_of(s), f);
  }
#endif

  // [re.regex.operations]
  unsigned mark_count() const { return static_cast<unsigned>(program_.group_count()); }
  flag_type flags() const { return flags_; }

  /// Addition: the named groups, in order. Groups in different alternatives may share a name.
  std::vector<named_group<charT>> named_groups() const {
    using writer = re_detail::string_writer<std::basic_string<charT>>;
    std::vector<named_group<charT>> groups(program_.name_count());
    for (std::size_t i = 0; i < groups.size(); ++i) {
      writer write{groups[i].name};
      program_.checked(stdrex_regex_name(program_.handle().get(), i, &groups[i].index,
                                         re_detail::call_writer<charT, writer>, &write));
    }
    return groups;
  }

  // [re.regex.locale]
  // NOLINTNEXTLINE(performance-unnecessary-value-param): the standard's signature.
  locale_type imbue(locale_type loc) {
    locale_type previous = traits_.imbue(loc);
    program_ = re_detail::program();
    return previous;
  }
  locale_type getloc() const { return traits_.getloc(); }

  // [re.regex.swap]
  void swap(basic_regex& e) noexcept {
    basic_regex other(std::move(e));
    e = std::move(*this);
    *this = std::move(other);
  }

 private:
  friend struct re_detail::access;

  basic_regex& compile(re_detail::text<charT> pattern, flag_type f, std::uint64_t budget = 0,
                       const stdrex_limits* bounds = nullptr) {
    stdrex_error error;
    if (!try_compile(pattern, f, budget, bounds, error)) {
      re_detail::throw_compile_error(error);
    }
    return *this;
  }

  bool try_compile(re_detail::text<charT> pattern, flag_type f, std::uint64_t budget,
                   const stdrex_limits* bounds, stdrex_error& error) {
    stdrex_options options = {};
    options.size = sizeof options;
    options.unit_size = sizeof(charT);
    options.syntax = stdrex_syntax_scope_apply(f);
    if (re_detail::is_utf8<charT>::value && (f & regex_constants::unicode_sets) == 0) {
      options.syntax |= STDREX_UNICODE;
    }
    options.work_budget = budget;
    const re_detail::held_traits held =
        traits_.traits_for(pattern, (options.syntax & STDREX_COLLATE) != 0);
    re_detail::program compiled(pattern.data, pattern.size, options, held.core, bounds, error);
    if (compiled.empty()) {
      return false;
    }
    program_ = std::move(compiled);
    flags_ = f;
    return true;
  }

  re_detail::program program_;
  store_type traits_;
  flag_type flags_ = regex_constants::ECMAScript;
};

#ifdef STDREX_HAS_CPP17
template <class ForwardIterator>
basic_regex(ForwardIterator, ForwardIterator,
            regex_constants::syntax_option_type = regex_constants::ECMAScript)
    -> basic_regex<typename std::iterator_traits<ForwardIterator>::value_type>;
#else
// Before C++17, a static member that is bound to a reference needs a definition.
#define STDREX_DEFINE_OPTION(name)     \
  template <class charT, class traits> \
  constexpr regex_constants::syntax_option_type basic_regex<charT, traits>::name
STDREX_DEFINE_OPTION(icase);
STDREX_DEFINE_OPTION(nosubs);
STDREX_DEFINE_OPTION(optimize);
STDREX_DEFINE_OPTION(collate);
STDREX_DEFINE_OPTION(ECMAScript);
STDREX_DEFINE_OPTION(basic);
STDREX_DEFINE_OPTION(extended);
STDREX_DEFINE_OPTION(awk);
STDREX_DEFINE_OPTION(grep);
STDREX_DEFINE_OPTION(egrep);
STDREX_DEFINE_OPTION(multiline);
STDREX_DEFINE_OPTION(dotall);
STDREX_DEFINE_OPTION(unicode);
STDREX_DEFINE_OPTION(unicode_sets);
STDREX_DEFINE_OPTION(unicode_words);
STDREX_DEFINE_OPTION(perl_syntax);
#undef STDREX_DEFINE_OPTION
#endif

namespace re_detail {

template <class charT, class traits>
const basic_regex<charT, traits>& regex_of(const re_public::any_regex<charT, traits>& e) noexcept {
  return static_cast<const basic_regex<charT, traits>&>(e);
}

}  // namespace re_detail

// [re.regex.nonmemb]
template <class charT, class traits>
void swap(basic_regex<charT, traits>& lhs, basic_regex<charT, traits>& rhs) noexcept {
  lhs.swap(rhs);
}

using regex = basic_regex<char>;
using wregex = basic_regex<wchar_t>;

STDREX_END_NAMESPACE

#endif  // STDREX_REGEX_BASIC_REGEX_HPP
