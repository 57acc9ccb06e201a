// The `traits_inst` of a basic_regex, and the core's view of it.

#ifndef STDREX_DETAIL_TRAITS_STORE_HPP
#define STDREX_DETAIL_TRAITS_STORE_HPP

#include <type_traits>
#include <utility>

#include "../regex/traits.hpp"
#include "locale_store.hpp"
#include "trampolines.hpp"

STDREX_BEGIN_NAMESPACE
namespace re_detail {

/// A user's traits. The object lives with the core's, is shared by copies of the regex, and never
/// changes: `imbue` makes another.
template <class traits>
class traits_store {
 public:
  using locale_type = typename traits::locale_type;

  traits_store() : core_{trampolines<traits>::make(instance_), rethrow_pending} {}
  // There is no move, so that a regex that was moved from still has traits.
  traits_store(const traits_store&) = default;
  traits_store& operator=(const traits_store&) = default;

  locale_type imbue(const locale_type& loc) {
    traits_store changed(*instance_, std::is_copy_constructible<traits>());
    locale_type previous = changed.instance_->imbue(loc);
    *this = changed;
    return previous;
  }

  locale_type getloc() const { return instance_->getloc(); }

  template <class charT>
  held_traits traits_for(text<charT> /*pattern*/, bool /*collates*/) const noexcept {
    return {core_, {}};
  }

 private:
  traits_store(const traits& original, std::true_type /*copyable*/)
      : core_{trampolines<traits>::make(instance_, original), rethrow_pending} {}

  // [re.req] does not ask that traits can be copied, and only `imbue` can have changed them.
  traits_store(const traits& original, std::false_type /*copyable*/) : traits_store() {
    instance_->imbue(original.getloc());
  }

  traits* instance_ = nullptr;
  core_traits core_;
};

template <class charT>
constexpr bool has_stock_traits() {
  return (std::is_same<charT, char>::value || std::is_same<charT, wchar_t>::value ||
          is_locale_free<charT>::value) &&
         std::is_base_of<re_public::stock_traits<charT>, regex_traits<charT>>::value;
}

template <class charT, class traits>
struct store_for {
  using type = traits_store<traits>;
};

template <class charT>
struct store_for<charT, regex_traits<charT>>
    : std::conditional<has_stock_traits<charT>(), locale_store<charT>,
                       traits_store<regex_traits<charT>>> {};

}  // namespace re_detail
STDREX_END_NAMESPACE

#endif  // STDREX_DETAIL_TRAITS_STORE_HPP
