// <regex> may follow the standard headers and stdrex's own.

#include <algorithm>
#include <iostream>
#include <memory_resource>
#include <ranges>
#include <string>

#include <stdrex/ecma.hpp>
#include <stdrex/regex.hpp>

#include <regex>

static_assert(std::is_same_v<std::pmr::smatch, stdrex::pmr::smatch>);

int main() {
  const std::regex comma(",");
  return stdrex::ecma::split(std::string_view("a,b,c"), comma).size() == 3 ? 0 : 1;
}
