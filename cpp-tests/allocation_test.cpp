// What the adapter allocates, from which allocator, and what happens when it cannot.

#include <cstdlib>
#include <deque>
#include <memory_resource>
#include <new>
#include <utility>

#include "support.hpp"

using stdrex::regex;

namespace {

std::size_t allocations = 0;
bool arrays_fail = false;

void* allocate(std::size_t size) noexcept {
  ++allocations;
  return std::malloc(size == 0 ? 1 : size);
}

template <class Action>
std::size_t allocations_of(const Action& action) {
  const std::size_t before = allocations;
  action();
  return allocations - before;
}

/// Follows its container on assignment and swap.
template <class T>
struct tagged_allocator {
  using value_type = T;
  using propagate_on_container_copy_assignment = std::true_type;
  using propagate_on_container_move_assignment = std::true_type;
  using propagate_on_container_swap = std::true_type;

  int tag;

  T* allocate(std::size_t count) { return std::allocator<T>().allocate(count); }
  void deallocate(T* items, std::size_t count) { std::allocator<T>().deallocate(items, count); }
  bool operator==(tagged_allocator other) const { return tag == other.tag; }
  bool operator!=(tagged_allocator other) const { return tag != other.tag; }
};

}  // namespace

// These replace the allocator of the whole test program. The core does not use them.
void* operator new(std::size_t size) {
  if (void* const block = allocate(size)) {
    return block;
  }
  throw std::bad_alloc();
}
void* operator new(std::size_t size, const std::nothrow_t&) noexcept { return allocate(size); }
void* operator new[](std::size_t size) { return operator new(size); }
void* operator new[](std::size_t size, const std::nothrow_t&) noexcept {
  return arrays_fail ? nullptr : allocate(size);
}
// NOLINTBEGIN(clang-analyzer-cplusplus.NewDelete): it takes `delete` and this `free` for two.
void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t) noexcept { std::free(block); }
void operator delete[](void* block) noexcept { std::free(block); }
void operator delete[](void* block, std::size_t) noexcept { std::free(block); }
// NOLINTEND(clang-analyzer-cplusplus.NewDelete)

TEST_CASE("everyday calls allocate nothing in the adapter") {
  const std::string text = std::string(1000, ' ') + "width=80 height=24";
  const regex re("(?<key>\\w+)=(\\d+)");
  stdrex::smatch m;
  CHECK(allocations_of([&] { stdrex::regex_search(text, m, re); }) == 1);

  std::ptrdiff_t seen = 0;
  CHECK(allocations_of([&] {
          using matches = stdrex::sregex_iterator;
          using tokens = stdrex::sregex_token_iterator;
          seen += stdrex::regex_search(text, regex("=")) ? 1 : 0;
          seen += stdrex::regex_search(text, m, re) && m["key"] == "width" ? 1 : 0;
          seen += std::distance(matches(text.begin(), text.end(), re), matches());
          seen += std::distance(tokens(text.begin(), text.end(), re, -1), tokens());
        }) == 0);
  CHECK(seen == 6);
}

TEST_CASE("a short replacement is one allocation") {
  const std::string text = "a line of text with more words than fit in a short string";
  const regex space(" ");
  CHECK(allocations_of([&] { stdrex::regex_replace(text, space, "__"); }) == 1);
}

TEST_CASE("a window that cannot grow is error_stack") {
  const std::deque<char> text(10000, 'a');
  const regex re("a*");
  arrays_fail = true;
  const auto error = error_from([&] { stdrex::regex_match(text.begin(), text.end(), re); });
  arrays_fail = false;
  CHECK(error == rc::error_stack);
}

TEST_CASE("results take their memory from their allocator, which pmr does not propagate") {
  alignas(std::max_align_t) char arena[1024];
  std::pmr::monotonic_buffer_resource resource(arena, sizeof arena,
                                               std::pmr::null_memory_resource());
  const regex re("(a)(b)");
  stdrex::pmr::cmatch m(&resource);
  CHECK(allocations_of([&] { stdrex::regex_match("ab", m, re); }) == 0);

  stdrex::pmr::cmatch copy = m;
  CHECK(copy.get_allocator().resource() == std::pmr::get_default_resource());
  stdrex::pmr::cmatch moved(std::move(copy), &resource);
  CHECK(moved.get_allocator().resource() == &resource);

  stdrex::pmr::cmatch assigned;
  assigned = std::move(moved);
  CHECK(assigned.get_allocator().resource() == std::pmr::get_default_resource());
  CHECK(spans(assigned) == "0-2 0-1 1-2");
  CHECK(spans(stdrex::pmr::cmatch(assigned, &resource)) == "0-2 0-1 1-2");
}

TEST_CASE("an allocator that propagates follows the results") {
  using results = stdrex::match_results<const char*, tagged_allocator<stdrex::csub_match>>;
  results first({1});
  results second({2});
  results third({3});
  REQUIRE(stdrex::regex_match("ab", first, regex("(a)b")));
  REQUIRE(stdrex::regex_match("abc", second, regex("(a)(b)(c)")));
  second = first;
  CHECK(second.get_allocator().tag == 1);
  swap(second, third);
  CHECK(second.get_allocator().tag == 3);
  second = std::move(third);
  CHECK(second.get_allocator().tag == 1);
  CHECK(spans(second) == "0-2 0-1");
}
