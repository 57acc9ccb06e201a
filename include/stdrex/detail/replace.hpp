// A whole replace, by a format or by a callback, into a writer.

#ifndef STDREX_DETAIL_REPLACE_HPP
#define STDREX_DETAIL_REPLACE_HPP

#include <cstdint>
#include <type_traits>
#include <utility>

#include "../regex/iterator.hpp"
#include "writers.hpp"

STDREX_BEGIN_NAMESPACE
namespace re_detail {

/// The loop of [re.alg.replace]. `substitute` writes what stands for one match.
template <class Writer, class Iterator, class charT, class traits, class Substitute>
void replace_each(const Writer& write, Iterator first, Iterator last,
                  const basic_regex<charT, traits>& regex, regex_constants::match_flag_type flags,
                  const Substitute& substitute) {
  const bool copies = (flags & regex_constants::format_no_copy) == 0;
  regex_iterator<Iterator, charT, traits> match(first, last, regex,
                                                flags & ~regex_constants::match_partial);
  for (const regex_iterator<Iterator, charT, traits> end; match != end; ++match) {
    if (copies) {
      re_detail::write_range<charT>(write, first, match->prefix().second);
    }
    substitute(*match);
    first = match->suffix().first;
    if ((flags & regex_constants::format_first_only) != 0) {
      break;
    }
  }
  if (copies) {
    re_detail::write_range<charT>(write, first, last);
  }
}

/// Contiguous text crosses to the core once.
template <class Writer, class Iterator, class charT, class traits>
void replace_by_format(Writer write, Iterator first, Iterator last,
                       const basic_regex<charT, traits>& regex, text<charT> fmt,
                       regex_constants::match_flag_type flags, std::true_type /*contiguous*/) {
  const program& compiled = access::program_of(regex);
  if (compiled.empty()) {
    re_detail::write_range<charT>(write, (flags & STDREX_FORMAT_NO_COPY) != 0 ? last : first, last);
    return;
  }
  const array_subject<Iterator, charT> subject(first, last,
                                               (flags & regex_constants::match_prev_avail) != 0);
  const std::uint32_t replace_flags = search_flags | STDREX_FORMAT_SED | STDREX_FORMAT_PERL |
                                      STDREX_FORMAT_NO_COPY | STDREX_FORMAT_FIRST_ONLY |
                                      STDREX_JAVASCRIPT;
  compiled.checked(stdrex_regex_replace(compiled.handle().get(), subject.units().data,
                                        subject.units().size, subject.start_offset(),
                                        effective_flags(flags) & replace_flags, fmt.data, fmt.size,
                                        call_writer<charT, Writer>, &write));
}

template <class Writer, class Iterator, class charT, class traits>
void replace_by_format(Writer write, Iterator first, Iterator last,
                       const basic_regex<charT, traits>& regex, text<charT> fmt,
                       regex_constants::match_flag_type flags, std::false_type /*contiguous*/) {
  re_detail::replace_each(write, first, last, regex, flags, [&](const match_results<Iterator>& m) {
    access::state_of(m).format(write, fmt, flags);
  });
}

template <class Writer, class Iterator, class charT, class traits, class Format,
          if_text<Format, charT> = 0>
void replace(Writer write, Iterator first, Iterator last, const basic_regex<charT, traits>& regex,
             Format& fmt, regex_constants::match_flag_type flags) {
  re_detail::replace_by_format(write, first, last, regex, re_detail::text_of(fmt), flags,
                               is_array_of<Iterator, charT>());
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

template <class Writer, class Iterator, class charT, class traits, class Callback,
          enable_if<!is_text<Callback, charT>::value> = 0>
void replace(Writer write, Iterator first, Iterator last, const basic_regex<charT, traits>& regex,
             Callback& callback, regex_constants::match_flag_type flags) {
  re_detail::replace_each(write, first, last, regex, flags, [&](const match_results<Iterator>& m) {
    re_detail::write_result<charT>(write, callback(m));
  });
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
