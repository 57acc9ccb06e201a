// A whole replace, by a format or by a callback, into a writer. It is one call into the core, so
// limits bind it as a whole.

#ifndef STDREX_DETAIL_REPLACE_HPP
#define STDREX_DETAIL_REPLACE_HPP

#include <cstdint>
#include <type_traits>
#include <utility>

#include "../regex/basic_regex.hpp"
#include "../regex/match_results.hpp"
#include "writers.hpp"

STDREX_BEGIN_NAMESPACE
namespace re_detail {

/// The flags of a replace, but for those that say how to read a format.
constexpr std::uint32_t replace_flags(std::uint32_t flags) noexcept {
  return effective_flags(flags) &
         (search_flags | STDREX_FORMAT_NO_COPY | STDREX_FORMAT_FIRST_ONLY | STDREX_JAVASCRIPT);
}

template <class Writer, class Subject, class charT, class Format, if_text<Format, charT> = 0>
void replace_in(Writer& write, Subject& subject, text<charT> units, const program& regex,
                Format& fmt, std::uint32_t flags) {
  const text<charT> format = re_detail::text_of(fmt);
  const std::uint32_t dialect = flags & (STDREX_FORMAT_SED | STDREX_FORMAT_PERL);
  regex.checked(stdrex_regex_replace(regex.handle().get(), units.data, units.size,
                                     subject.start_offset(), replace_flags(flags) | dialect,
                                     format.data, format.size, call_writer<charT, Writer>, &write));
}

// What a callback may return: a C string, a string, a string view or a sub_match.
template <class charT, class Writer, class Text, if_text<Text, charT> = 0>
void write_result(const Writer& write, const Text& result) {
  const text<charT> units = re_detail::text_of(result);
  re_detail::write_range<charT>(write, units.data, units.data + units.size);
}

template <class charT, class Writer, class Iterator>
void write_result(const Writer& write, const sub_match<Iterator>& result) {
  if (result.matched) {
    re_detail::write_range<charT>(write, result.first, result.second);
  }
}

/// The context of a replace by a callback.
template <class Writer, class Subject, class charT, class Callback>
class substitution {
 public:
  substitution(Writer& write, Subject& subject, const program& compiled, Callback& callback)
      : write_(write), subject_(subject), callback_(callback), previous_end_(subject.begin()) {
    auto& state = access::state_of(match_);
    state.groups.borrow(few_groups_);
    state.begin_with(compiled, subject.end());
    state.keep_regex(compiled);
  }

  void operator()(const charT* units, std::size_t len) const { write_(units, len); }

  static int substitute(void* context, const stdrex_span* spans, std::size_t count) {
    return re_detail::guard([=] { static_cast<substitution*>(context)->replace(spans, count); });
  }

 private:
  using iterator = decltype(std::declval<Subject&>().begin());

  void replace(const stdrex_span* spans, std::size_t count) {
    access::state_of(match_).assign(subject_, previous_end_, spans, count);
    const match_results<iterator>& match = match_;
    previous_end_ = match.suffix().first;
    re_detail::write_result<charT>(write_, callback_(match));
  }

  Writer& write_;
  Subject& subject_;
  Callback& callback_;
  iterator previous_end_;
  few_groups<sub_match<iterator>> few_groups_;
  match_results<iterator> match_;
};

template <class Writer, class Subject, class charT, class Callback,
          enable_if<!is_text<Callback, charT>::value> = 0>
void replace_in(Writer& write, Subject& subject, text<charT> units, const program& regex,
                Callback& callback, std::uint32_t flags) {
  // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): the callback may assign the regex.
  const program kept = regex;
  using context_type = substitution<Writer, Subject, charT, Callback>;
  context_type context(write, subject, kept, callback);
  kept.checked(stdrex_regex_replace_with(
      kept.handle().get(), units.data, units.size, subject.start_offset(), replace_flags(flags),
      context_type::substitute, call_writer<charT, context_type>, &context));
}

template <class Writer, class Iterator, class charT, class traits, class Replacement>
void replace(Writer write, Iterator first, Iterator last, const basic_regex<charT, traits>& regex,
             Replacement& replacement, regex_constants::match_flag_type flags) {
  const program& compiled = access::program_of(regex);
  if (compiled.empty()) {
    re_detail::write_range<charT>(write, (flags & STDREX_FORMAT_NO_COPY) != 0 ? last : first, last);
    return;
  }
  whole_subject_for<Iterator, charT> subject(first, last,
                                             (flags & regex_constants::match_prev_avail) != 0);
  re_detail::replace_in(write, subject, subject.units(), compiled, replacement, flags);
}

template <class String, class Iterator, class Regex, class Replacement>
String replaced(Iterator first, Iterator last, const Regex& regex, Replacement& replacement,
                regex_constants::match_flag_type flags) {
  String result;
  re_detail::replace(string_writer<String>{result}, first, last, regex, replacement, flags);
  return result;
}

}  // namespace re_detail
STDREX_END_NAMESPACE

#endif  // STDREX_DETAIL_REPLACE_HPP
