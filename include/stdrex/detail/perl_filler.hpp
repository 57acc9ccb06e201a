// A Perl format, filled in from a match_results. The core may change the case of each piece, so it
// asks for their text and does all the writing.

#ifndef STDREX_DETAIL_PERL_FILLER_HPP
#define STDREX_DETAIL_PERL_FILLER_HPP

#include <cstddef>
#include <string>

#include "callback.hpp"
#include "text.hpp"

STDREX_BEGIN_NAMESPACE
namespace re_detail {

template <class MatchState, class charT, class Writer>
struct perl_filler {
  const MatchState& match;
  text<charT> fmt;
  const Writer& writer;
  /// The latest piece, since a sub_match need not lie in one array.
  std::basic_string<charT> copy;

  void fill() {
    throw_if_failed(stdrex_format_fill_perl(fmt.data, fmt.size, sizeof(charT),
                                            match.frame.regex.get(), match.frame.unicode, fetch,
                                            write, this));
  }

  static int fetch(void* context, stdrex_piece piece, stdrex_text* units) {
    perl_filler& self = *static_cast<perl_filler*>(context);
    if (piece.kind == STDREX_PIECE_LITERAL) {
      *units = {self.fmt.data + piece.units.start, piece.units.end - piece.units.start};
      return 0;
    }
    return re_detail::guard([&] {
      const auto& sub = self.match.sub_of(piece, self.fmt);
      self.copy.clear();
      for (auto each = sub.first; sub.matched && each != sub.second; ++each) {
        self.copy.push_back(*each);
      }
      *units = {self.copy.data(), self.copy.size()};
    });
  }

  static int write(void* context, const void* units, std::size_t len) {
    const Writer& writer = static_cast<perl_filler*>(context)->writer;
    return re_detail::guard([&] { writer(static_cast<const charT*>(units), len); });
  }
};

}  // namespace re_detail
STDREX_END_NAMESPACE

#endif  // STDREX_DETAIL_PERL_FILLER_HPP
