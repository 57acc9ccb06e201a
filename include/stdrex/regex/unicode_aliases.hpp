// Addition: the usual aliases, for char16_t, char32_t and char8_t.

#ifndef STDREX_REGEX_UNICODE_ALIASES_HPP
#define STDREX_REGEX_UNICODE_ALIASES_HPP

#include <string>

#include "iterator.hpp"
#include "set.hpp"
#include "stream.hpp"
#include "token_iterator.hpp"

STDREX_BEGIN_NAMESPACE

using u16regex = basic_regex<char16_t>;
using u16regex_set = basic_regex_set<char16_t>;
using u16regex_stream = basic_regex_stream<char16_t>;
using u16csub_match = sub_match<const char16_t*>;
using u16ssub_match = sub_match<std::u16string::const_iterator>;
using u16cmatch = match_results<const char16_t*>;
using u16smatch = match_results<std::u16string::const_iterator>;
using u16cregex_iterator = regex_iterator<const char16_t*>;
using u16sregex_iterator = regex_iterator<std::u16string::const_iterator>;
using u16cregex_token_iterator = regex_token_iterator<const char16_t*>;
using u16sregex_token_iterator = regex_token_iterator<std::u16string::const_iterator>;

using u32regex = basic_regex<char32_t>;
using u32regex_set = basic_regex_set<char32_t>;
using u32regex_stream = basic_regex_stream<char32_t>;
using u32csub_match = sub_match<const char32_t*>;
using u32ssub_match = sub_match<std::u32string::const_iterator>;
using u32cmatch = match_results<const char32_t*>;
using u32smatch = match_results<std::u32string::const_iterator>;
using u32cregex_iterator = regex_iterator<const char32_t*>;
using u32sregex_iterator = regex_iterator<std::u32string::const_iterator>;
using u32cregex_token_iterator = regex_token_iterator<const char32_t*>;
using u32sregex_token_iterator = regex_token_iterator<std::u32string::const_iterator>;

#ifdef __cpp_lib_char8_t
using u8regex = basic_regex<char8_t>;
using u8regex_set = basic_regex_set<char8_t>;
using u8regex_stream = basic_regex_stream<char8_t>;
using u8csub_match = sub_match<const char8_t*>;
using u8ssub_match = sub_match<std::u8string::const_iterator>;
using u8cmatch = match_results<const char8_t*>;
using u8smatch = match_results<std::u8string::const_iterator>;
using u8cregex_iterator = regex_iterator<const char8_t*>;
using u8sregex_iterator = regex_iterator<std::u8string::const_iterator>;
using u8cregex_token_iterator = regex_token_iterator<const char8_t*>;
using u8sregex_token_iterator = regex_token_iterator<std::u8string::const_iterator>;
#endif

STDREX_END_NAMESPACE

#endif  // STDREX_REGEX_UNICODE_ALIASES_HPP
