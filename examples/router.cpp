// Routes each request line on standard input, such as `GET /users/42`, and prints where it goes.
//
// The first route that matches wins. One pass over the line finds it, however many there are.

#include <cstddef>
#include <exception>
#include <iostream>
#include <stdrex/regex.hpp>
#include <string>
#include <utility>
#include <vector>

namespace {

struct Route {
  std::string pattern;
  std::string handler;
};

class Router {
 public:
  explicit Router(std::vector<Route> routes) : routes_(std::move(routes)), set_(compile(routes_)) {}

  void dispatch(const std::string& request) const {
    stdrex::smatch match;
    const std::size_t index = stdrex::regex_match_first(request, match, set_);
    if (index == stdrex::regex_set::npos) {
      std::cout << "not_found\n";
      return;
    }
    std::cout << routes_[index].handler;
    for (const auto& group : set_[index].named_groups()) {
      if (match[group.index].matched) {
        std::cout << ' ' << group.name << '=' << match[group.index];
      }
    }
    std::cout << '\n';
  }

 private:
  static stdrex::regex_set compile(const std::vector<Route>& routes) {
    std::vector<stdrex::regex> members;
    members.reserve(routes.size());
    for (const Route& route : routes) {
      members.emplace_back(route.pattern);
    }
    return {members.begin(), members.end()};
  }

  std::vector<Route> routes_;
  stdrex::regex_set set_;
};

}  // namespace

int main() try {
  const Router router({
      {R"(GET /users/(?<id>\d+))", "show_user"},
      {R"(GET /users/(?<name>\w+))", "find_user"},
      {R"(GET /users/(?<id>\d+)/posts(?:\?page=(?<page>\d+))?)", "list_posts"},
      {R"((?<method>PUT|DELETE) /users/(?<id>\d+))", "change_user"},
      {R"(GET /static/(?!.*\.\.)(?<path>.+))", "send_file"},
  });
  for (std::string line; std::getline(std::cin, line);) {
    if (!line.empty() && line.back() == '\r') {
      line.pop_back();
    }
    router.dispatch(line);
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << "router: " << error.what() << '\n';
  return 2;
}
