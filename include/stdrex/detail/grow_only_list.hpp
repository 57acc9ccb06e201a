// A list that any thread may search or add to at any time, and whose items never move.

#ifndef STDREX_DETAIL_GROW_ONLY_LIST_HPP
#define STDREX_DETAIL_GROW_ONLY_LIST_HPP

#include <atomic>
#include <utility>

#include "config.hpp"

STDREX_BEGIN_NAMESPACE
namespace re_detail {

/// It has no destructor, so a static one stays usable while the program ends. Others call `clear`.
template <class T>
class grow_only_list {
 public:
  template <class Predicate>
  const T* find(const Predicate& wanted) const {
    for (const node* each = head_.load(); each != nullptr; each = each->next) {
      if (wanted(each->item)) {
        return &each->item;
      }
    }
    return nullptr;
  }

  const T* add(T item) {
    node* const added = new node{std::move(item), head_.load()};
    while (!head_.compare_exchange_weak(added->next, added)) {
    }
    return &added->item;
  }

  /// No other thread may be using the list.
  void clear() noexcept {
    for (node* each = head_.exchange(nullptr); each != nullptr;) {
      node* const next = each->next;
      delete each;
      each = next;
    }
  }

 private:
  struct node {
    T item;
    node* next;
  };

  std::atomic<node*> head_{nullptr};
};

}  // namespace re_detail
STDREX_END_NAMESPACE

#endif  // STDREX_DETAIL_GROW_ONLY_LIST_HPP
