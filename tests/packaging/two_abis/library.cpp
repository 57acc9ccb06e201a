#include <iostream>
#include <stdrex/regex.hpp>

#if _GLIBCXX_USE_CXX11_ABI
#define PRINT_DATE print_date_with_new_abi
#else
#define PRINT_DATE print_date_with_old_abi
#endif

// Uses what passes strings around: traits, groups, replacement and the exception.
void PRINT_DATE() {
  try {
    const stdrex::regex unclosed("(");
  } catch (const stdrex::regex_error&) {
    const stdrex::regex date("([[:digit:]]+)[[.hyphen.]]([0-9]+)", stdrex::regex::collate);
    stdrex::cmatch match;
    stdrex::regex_search("on 07-2031", match, date);
    std::cout << stdrex::regex_replace(match.str(), date, "$2/$1");
  }
}
