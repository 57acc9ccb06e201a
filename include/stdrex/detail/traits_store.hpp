// The `traits_inst` of a basic_regex, and the core's view of it.

#ifndef STDREX_DETAIL_TRAITS_STORE_HPP
#define STDREX_DETAIL_TRAITS_STORE_HPP

#include <string>
#include <type_traits>
#include <utility>

#include "../regex/traits.hpp"
#include "trampolines.hpp"

STDREX_BEGIN_NAMESPACE
namespace re_detail {

/// The core's traits, null for the "C" locale, and the way to rethrow what their members throw.
/// That is a pointer because each shared library may have its own `pending_exception`.
struct core_traits {
  shared<stdrex_traits> handle;
  void (*rethrow)();
};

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
  const core_traits& core() const noexcept { return core_; }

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

/// Our own traits, which are nothing but a locale.
template <class charT>
class locale_store {
 public:
  std::locale imbue(const std::locale& loc) { return instance_.imbue(loc); }
  std::locale getloc() const { return instance_.getloc(); }
  core_traits core() const { return core(is_locale_free<charT>()); }

 private:
  struct named_traits {
    std::string name;
    core_traits core;
  };

  core_traits core(std::true_type /*locale_free*/) const { return {}; }

  core_traits core(std::false_type /*locale_free*/) const {
    const std::locale loc = getloc();
    return loc == std::locale::classic() ? core_traits() : core_for(loc);
  }

  // The core makes tables from its traits, so each named locale has one, kept for good. A locale
  // with facets of the user's has no name and is not kept.
  STDREX_COLD core_traits core_for(const std::locale& loc) const {
    static grow_only_list<named_traits> known;
    const std::string name = loc.name();
    if (const auto* found =
            known.find([&](const named_traits& each) { return each.name == name; })) {
      return found->core;
    }
    regex_traits<charT>* copy = nullptr;
    core_traits made = {trampolines<regex_traits<charT>, true>::make(copy, instance_),
                        rethrow_pending};
    if (name != "*") {
      known.add({name, made});
    }
    return made;
  }

  regex_traits<charT> instance_;
};

template <class charT>
constexpr bool has_stock_traits() {
  return (std::is_same<charT, char>::value || std::is_same<charT, wchar_t>::value ||
          is_locale_free<charT>::value) &&
         std::is_base_of<stock_traits<charT>, regex_traits<charT>>::value;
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
