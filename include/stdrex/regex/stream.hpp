// Addition: a search of text that arrives in pieces.

#ifndef STDREX_REGEX_STREAM_HPP
#define STDREX_REGEX_STREAM_HPP

#include <cstddef>
#include <cstdint>
#include <utility>

#include "basic_regex.hpp"
#include "match_results.hpp"

STDREX_BEGIN_NAMESPACE

/// Finds what `regex_iterator` would find in a whole text, however that is cut into chunks.
///
/// `on_match(const match_results<const charT*>& m, std::uint64_t offset)` gets each match as soon
/// as no further text could change it. `m` lives for the call, and has no prefix or suffix.
/// `offset` is that of `m[0]` in the whole text, and `m.position(n)` counts from there.
template <class charT, class traits = regex_traits<charT>>
class basic_regex_stream {
 public:
  using regex_type = basic_regex<charT, traits>;
  using value_type = match_results<const charT*>;

  /// It shares the compiled pattern, so `e` need not outlive it.
  explicit basic_regex_stream(const regex_type& e) : regex_(e) {
    if (!program().empty()) {
      re_detail::access::state_of(match_).begin_with(program(), nullptr);
      re_detail::access::state_of(match_).keep_regex(program());
      program().checked(stdrex_stream_new(program().handle().get(), &stream_));
    }
  }
  basic_regex_stream(basic_regex_stream&& other) noexcept { swap(other); }
  basic_regex_stream& operator=(basic_regex_stream&& other) noexcept {
    basic_regex_stream(std::move(other)).swap(*this);
    return *this;
  }
  ~basic_regex_stream() { stdrex_stream_free(stream_); }

  /// After any exception, text has been missed: each call throws `error_argument` until `finish`.
  template <class Callback>
  void feed(const charT* chunk, std::size_t len, Callback&& on_match) {
    reporter<Callback> report{*this, on_match};
    if (stream_ != nullptr) {
      program().checked(stdrex_stream_feed(stream_, chunk, len, report.call, &report));
    }
  }

  /// `chunk` is a C string, a string or a string view.
  template <class Text, class Callback, re_detail::if_text<Text, charT> = 0>
  void feed(const Text& chunk, Callback&& on_match) {
    const re_detail::text<charT> units = re_detail::text_of(chunk);
    feed(units.data, units.size, std::forward<Callback>(on_match));
  }

  /// Ends the text. The stream is then ready for a new one, even if this throws.
  template <class Callback>
  void finish(Callback&& on_match) {
    reporter<Callback> report{*this, on_match};
    if (stream_ != nullptr) {
      program().checked(stdrex_stream_finish(stream_, report.call, &report));
    }
  }

  void swap(basic_regex_stream& other) noexcept {
    regex_.swap(other.regex_);
    std::swap(stream_, other.stream_);
    match_.swap(other.match_);
  }

 private:
  template <class Callback>
  struct reporter {
    basic_regex_stream& stream;
    Callback& on_match;

    static int call(void* context, const stdrex_matches* matches) {
      const reporter& self = *static_cast<const reporter*>(context);
      return re_detail::guard([&] {
        const stdrex_matches batch = *matches;
        value_type& m = self.stream.match_;
        for (std::size_t i = 0; i < batch.count; ++i) {
          const stdrex_span* spans = batch.spans + (i * batch.spans_per_match);
          re_detail::access::state_of(m).assign_alone(static_cast<const charT*>(batch.text), spans,
                                                      batch.spans_per_match);
          self.on_match(static_cast<const value_type&>(m), batch.offset + spans->start);
        }
      });
    }
  };

  const re_detail::program& program() const noexcept {
    return re_detail::access::program_of(regex_);
  }

  regex_type regex_;
  stdrex_stream* stream_ = nullptr;
  value_type match_;
};

using regex_stream = basic_regex_stream<char>;
using wregex_stream = basic_regex_stream<wchar_t>;

STDREX_END_NAMESPACE

#endif  // STDREX_REGEX_STREAM_HPP
