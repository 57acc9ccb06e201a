// Catch2's `Matches` is built on std::regex.

#define CATCH_CONFIG_MAIN
#include <catch2/catch.hpp>

using Catch::Matchers::Matches;

TEST_CASE("Matches judges the whole string") {
  CHECK_THAT("error 404", Matches(R"(error \d+)"));
  CHECK_THAT("error 404!", !Matches(R"(error \d+)"));
  CHECK_THAT("ERROR", Matches("error", Catch::CaseSensitive::No));
}

TEST_CASE("Matches does what only stdrex can") {
  CHECK_THAT(std::string(200000, 'x'), Matches(".*"));
  CHECK_THAT("ab", Matches("a(?<=a)b"));
  CHECK_THROWS_AS(Matches("(").match(""), stdrex::regex_error);
}
