// Every name of the standard <regex>, in namespace stdrex, and the additions of docs/cpp.md.
//
// The headers in regex/ follow the subclauses of [re]. They and namespace re_detail are not part of
// the interface: include this file.

#ifndef STDREX_REGEX_HPP
#define STDREX_REGEX_HPP

#include "regex/algorithms.hpp"
#include "regex/basic_regex.hpp"
#include "regex/constants.hpp"
#include "regex/error.hpp"
#include "regex/escape.hpp"
#include "regex/iterator.hpp"
#include "regex/limits.hpp"
#include "regex/match_range.hpp"
#include "regex/match_results.hpp"
#include "regex/pmr.hpp"
#include "regex/replace.hpp"
#include "regex/scoped_syntax.hpp"
#include "regex/set.hpp"
#include "regex/set_algorithms.hpp"
#include "regex/stream.hpp"
#include "regex/sub_match.hpp"
#include "regex/token_iterator.hpp"
#include "regex/traits.hpp"
#include "regex/unicode_aliases.hpp"

#endif  // STDREX_REGEX_HPP
