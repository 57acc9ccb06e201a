// Things that programs do with <regex>, and that an implementation might not expect.

#include <ucontext.h>

#include <array>
#include <cerrno>
#include <cfenv>
#include <regex>

#include "expect.hpp"

namespace {

std::string repeated(const char* piece, int count) {
  std::string text;
  while (count-- > 0) {
    text += piece;
  }
  return text;
}

void replacing_in_place() {
  std::string text = repeated("ab   c ", 500);
  text.erase(std::regex_replace(text.begin(), text.begin(), text.end(), std::regex(" +"), " "),
             text.end());
  EXPECT(text == repeated("ab c ", 500));
}

void changing_the_regex_while_iterating() {
  const std::string text = "a-bb";
  std::regex re("a");
  std::sregex_iterator match(text.begin(), text.end(), re);
  re = "(b)(b)";
  EXPECT((++match)->position(2) == 3);
}

void changing_a_deque_while_iterating() {
  std::deque<char> text = {'a', 'a', 'a'};
  const std::regex re("a");
  std::regex_iterator<std::deque<char>::iterator> match(text.begin(), text.end(), re);
  text[1] = 'b';
  EXPECT((++match)->position() == 2);
}

/// It inherits the claim to be contiguous.
struct capitals : std::string::const_iterator {
  using base = std::string::const_iterator;

  capitals() = default;
  capitals(base at) : base(at) {}
  capitals& operator++() { return *this = std::next(base(*this)); }
  capitals& operator--() { return *this = std::prev(base(*this)); }
  char operator*() const { return static_cast<char>(std::toupper(base::operator*())); }
};

void an_iterator_derived_from_a_strings() {
  const std::string text = "abc";
  EXPECT(std::regex_search(capitals(text.begin()), capitals(text.end()), std::regex("B")));
}

// Two replaces with one regex take turns on one thread, and the first to begin ends first.
class fiber {
 public:
  explicit fiber(int words) : text_(repeated("aab", words)) {}

  bool is_done() const { return result_.size() == text_.size() / 3 * 5; }
  const std::string& result() const { return result_; }

  void run_a_while() {
    current = this;
    if (result_.empty()) {
      getcontext(&own_);
      own_.uc_stack.ss_sp = stack_.data();
      own_.uc_stack.ss_size = stack_.size();
      own_.uc_link = &caller_;
      makecontext(&own_, replace, 0);
    }
    swapcontext(&caller_, &own_);
  }

  using value_type = char;
  void push_back(char c) {
    result_ += c;
    if (result_.size() % 97 == 0) {
      swapcontext(&own_, &caller_);
    }
  }

 private:
  static void replace() {
    static const std::regex re("(a+)");
    const std::string& text = current->text_;
    std::regex_replace(std::back_inserter(*current), text.begin(), text.end(), re, "<$1>");
  }

  static inline fiber* current = nullptr;
  std::string text_;
  std::string result_;
  std::vector<char> stack_ = std::vector<char>(std::size_t{1} << 18);
  ucontext_t own_{};
  ucontext_t caller_{};
};

void fibers_that_pause_in_a_replace() {
  std::array<fiber, 2> fibers = {fiber(1000), fiber(2000)};
  while (!fibers[1].is_done()) {
    for (fiber& each : fibers) {
      if (!each.is_done()) {
        each.run_a_while();
      }
    }
  }
  EXPECT(fibers[0].result() == repeated("<aa>b", 1000));
  EXPECT(fibers[1].result() == repeated("<aa>b", 2000));
}

// The choice of a prefilter uses floating point, and a program may trap on its faults.
void errno_and_floating_point_are_left_alone() {
  const std::string text(2000, 'a');
  std::feclearexcept(FE_ALL_EXCEPT);
  errno = EDOM;
  for (const char* pattern : {"x", "[^\\s\\S]", "b\\w+c|d", "(a|b){3}x", "[x-z]+@\\d"}) {
    const std::regex re(pattern);
    for (int round = 0; round < 100; ++round) {
      EXPECT(!std::regex_search(text, re) && !std::regex_search("", re));
    }
  }
  EXPECT(errno == EDOM && std::fetestexcept(FE_DIVBYZERO | FE_INVALID | FE_OVERFLOW) == 0);
}

}  // namespace

int main() {
  replacing_in_place();
  changing_the_regex_while_iterating();
  changing_a_deque_while_iterating();
  an_iterator_derived_from_a_strings();
  fibers_that_pause_in_a_replace();
  errno_and_floating_point_are_left_alone();
}
