// A library with the interface of <regex>, called the way its users call it.

#ifndef STDREX_BENCH_STANDARD_ENGINE_HPP
#define STDREX_BENCH_STANDARD_ENGINE_HPP

#include <locale>
#include <memory>
#include <type_traits>

#include "../measure/operations.hpp"

namespace bench {

// `Library` names the types and chooses the flags; the functions are found by their arguments.
template <class Library, class Char>
class StandardEngine {
  using Regex = typename Library::Regex;
  using Match = typename Library::Iterator::value_type;

 public:
  static constexpr bool copies_share_the_regex = true;

  StandardEngine(const String<Char>& pattern, const Settings& settings)
      : regex_(compile(pattern, settings)), whole_subject_(settings.whole_subject()) {}

  bool test(View<Char> subject) const {
    return whole_subject_ ? regex_match(subject.data(), end(subject), *regex_)
                          : regex_search(subject.data(), end(subject), *regex_);
  }

  Checksum parse(View<Char> subject) {
    return regex_match(subject.data(), end(subject), match_, *regex_) ? checksum(match_, subject)
                                                                      : 0;
  }

  Checksum first(View<Char> subject) {
    return regex_search(subject.data(), end(subject), match_, *regex_) ? checksum(match_, subject)
                                                                       : 0;
  }

  Checksum all(View<Char> subject) const {
    Checksum sum = 0;
    typename Library::Iterator match(subject.data(), end(subject), *regex_);
    for (const typename Library::Iterator last; match != last; ++match) {
      sum += checksum(*match, subject);
    }
    return sum;
  }

  Checksum split(View<Char> subject) const {
    Checksum sum = 0;
    typename Library::TokenIterator piece(subject.data(), end(subject), *regex_, -1);
    for (const typename Library::TokenIterator last; piece != last; ++piece) {
      sum += piece_checksum(piece->length());
    }
    return sum;
  }

  String<Char> replace(const String<Char>& subject, const String<Char>& format) const {
    return regex_replace(subject, *regex_, format);
  }

 protected:
  const Regex& regex() const { return *regex_; }

 private:
  static std::shared_ptr<const Regex> compile(const String<Char>& pattern,
                                              const Settings& settings) {
    if (settings.locale.empty()) {
      return std::make_shared<Regex>(pattern, Library::flags(settings));
    }
    if constexpr (std::is_same_v<Char, char> || std::is_same_v<Char, wchar_t>) {
      auto regex = std::make_shared<Regex>();
      regex->imbue(std::locale(settings.locale));
      regex->assign(pattern, Library::flags(settings));
      return regex;
    }
    throw Unsupported("a locale for this character type");
  }

  static const Char* end(View<Char> subject) { return subject.data() + subject.size(); }

  static Checksum checksum(const Match& match, View<Char> subject) {
    Checksum sum = 1;
    std::size_t index = 0;
    for (const auto& group : match) {
      if (group.matched) {
        sum += group_checksum(index, group.first - subject.data(), group.second - subject.data());
      }
      ++index;
    }
    return sum;
  }

  std::shared_ptr<const Regex> regex_;
  Match match_;
  bool whole_subject_;
};

// The flags that every such library spells alike.
template <class Regex>
typename Regex::flag_type standard_flags(const Settings& settings) {
  using Flags = typename Regex::flag_type;
  const Flags grammar = settings.extended ? Flags(Regex::extended) : Flags(Regex::ECMAScript);
  return settings.icase ? grammar | Regex::icase : grammar;
}

inline void refuse_unicode(const Settings& settings) {
  if (settings.unicode()) {
    throw Unsupported("Unicode");
  }
}

}  // namespace bench

#endif  // STDREX_BENCH_STANDARD_ENGINE_HPP
