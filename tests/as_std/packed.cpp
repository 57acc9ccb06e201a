// <regex> may be included where a header has left tight packing in force, or under MSVC's /Zp.

// The standard library's own types would not survive it.
#include <algorithm>
#include <atomic>
#include <bitset>
#include <cstdio>
#include <deque>
#include <functional>
#include <locale>
#include <map>
#include <memory>
#include <sstream>
#include <stack>
#include <vector>

#pragma pack(push, 1)
#include <regex>
#pragma pack(pop)

#include "expect.hpp"

int main() {
  std::cmatch m;
  EXPECT(std::regex_search("xaB", m, std::regex("(a)(b)", std::regex::icase)));
  EXPECT(m.position(2) == 2 && m.format("$2$1") == "Ba");
}
