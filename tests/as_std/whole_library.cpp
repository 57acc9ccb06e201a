// libstdc++'s own headers include <regex> too, and must get ours.

#include <bits/stdc++.h>
#include <experimental/regex>

using namespace std;

static_assert(is_same_v<regex, stdrex::regex>);

int main() { return regex_match(string(200000, 'x'), regex(".*")) ? 0 : 1; }
