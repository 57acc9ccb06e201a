// Any class that meets [re.req], behind the C interface's traits vtable.

#ifndef STDREX_DETAIL_TRAMPOLINES_HPP
#define STDREX_DETAIL_TRAMPOLINES_HPP

#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>

#include "callback.hpp"
#include "class_handles.hpp"
#include "shared.hpp"
#include "text.hpp"

STDREX_BEGIN_NAMESPACE
namespace re_detail {

/// The core's traits, null for the "C" locale, and the way to rethrow what their members throw.
/// That is a pointer because each shared library may have its own `pending_exception`.
struct core_traits {
  shared<stdrex_traits> handle;
  void (*rethrow)();
};

/// What must be held while a pattern is compiled.
struct held_traits {
  core_traits core;
  /// The owner of the traits object, if `core` only borrows it.
  shared<stdrex_traits> owner;
};

/// `Stock` traits are our own, three of whose members are the core's defaults in any locale.
template <class traits, bool Stock = false>
class trampolines {
 public:
  /// Makes a traits object from `arguments`, owned by the result, and points `instance` at it.
  /// The caller may change the object until it compiles a pattern with the result.
  template <class... Arguments>
  STDREX_COLD static shared<stdrex_traits> make(traits*& instance, const Arguments&... arguments) {
    auto* const context = new trampolines(arguments...);
    instance = std::addressof(context->traits_);
    return context->for_core(destroy);
  }

  /// Makes a traits object from `argument`. If it `lends`, `held.core` may outlive both the object
  /// and this code, as long as no member is called.
  template <class Argument>
  static void hold(held_traits& held, const Argument& argument, bool lends) {
    auto* const context = new trampolines(argument);
    context->for_core(destroy).swap(held.core.handle);
    held.core.rethrow = rethrow_pending;
    if (lends) {
      held.owner.swap(held.core.handle);
      context->for_core(nullptr).swap(held.core.handle);
    }
  }

 private:
  using char_type = typename traits::char_type;
  using string_type = typename traits::string_type;
  using class_type = typename traits::char_class_type;
  using handles = class_handles<class_type>;

  trampolines() : traits_() {}
  template <class Argument>
  explicit trampolines(const Argument& argument) : traits_(argument) {}

  STDREX_COLD shared<stdrex_traits> for_core(void (*dispose)(void*)) {
    const stdrex_traits_vtable vtable = {sizeof vtable,
                                         this,
                                         dispose,
                                         Stock ? nullptr : &translate,
                                         translate_nocase,
                                         transform,
                                         transform_primary,
                                         Stock ? nullptr : &lookup_collatename,
                                         lookup_classname,
                                         isctype,
                                         Stock ? nullptr : &value};
    const stdrex_traits* core = nullptr;
    if (stdrex_traits_new(&vtable, &core) != STDREX_OK) {
      if (dispose != nullptr) {
        dispose(this);
      }
      throw_error(regex_error(regex_constants::error_space));
    }
    return shared<stdrex_traits>(core);
  }

  static const traits& traits_of(void* context) noexcept {
    return static_cast<trampolines*>(context)->traits_;
  }

  STDREX_COLD static string_type string_of(const std::uint32_t* units, std::size_t len) {
    string_type str(len, char_type());
    for (std::size_t i = 0; i < len; ++i) {
      str[i] = from_unit<char_type>(units[i]);
    }
    return str;
  }

  // The core orders sort keys by unsigned units, but strings of a signed wchar_t sort with sign.
  static std::uint32_t key_bias() noexcept {
    const std::uint32_t top_bit = std::uint32_t{1} << (8 * sizeof(char_type) - 1);
    return string_type::traits_type::lt(from_unit<char_type>(top_bit), char_type()) ? top_bit : 0;
  }

  static void destroy(void* context) noexcept { delete static_cast<trampolines*>(context); }

  static int translate(void* context, std::uint32_t ch, std::uint32_t* result) {
    return re_detail::guard([=] {
      *result = to_unit<char_type>(traits_of(context).translate(from_unit<char_type>(ch)));
    });
  }

  static int translate_nocase(void* context, std::uint32_t ch, std::uint32_t* result) {
    return re_detail::guard([=] {
      *result = to_unit<char_type>(traits_of(context).translate_nocase(from_unit<char_type>(ch)));
    });
  }

  // The members that map a text to a text differ only in their call, and share the rest.
  using text_member = string_type (*)(const traits&, const char_type*, const char_type*);

  STDREX_COLD static int map_text(text_member member, std::uint32_t bias, void* context,
                                  const std::uint32_t* units, std::size_t len,
                                  stdrex_write_fn write, void* out) {
    return re_detail::guard([=] {
      const string_type str = string_of(units, len);
      for (const char_type ch : member(traits_of(context), str.data(), str.data() + len)) {
        // If `write` fails, the core remembers it.
        const std::uint32_t unit = re_detail::to_unit(ch) ^ bias;
        write(out, &unit, 1);
      }
    });
  }

  /// The core asks for the key of every byte, though a text may never hold it, and MSVC's collator
  /// throws on one that is only part of a character. Such a byte sorts after all else. A failure
  /// that does not repeat, or that a letter shares, has another cause.
  STDREX_COLD static int map_to_key(text_member member, std::uint32_t bias, void* context,
                                    const std::uint32_t* units, std::size_t len,
                                    stdrex_write_fn write, void* out) {
    const int failure = map_text(member, bias, context, units, len, write, out);
    const auto fails = [=](std::uint32_t unit) {
      const auto discard = [](void*, const void*, std::size_t) { return 0; };
      return map_text(member, bias, context, &unit, 1, discard, nullptr) != 0;
    };
    const bool is_high_byte = sizeof(char_type) == 1 && len == 1 && *units >= 0x80;
    if (failure == 0 || !is_high_byte || !fails(*units) || fails('a')) {
      return failure;
    }
    forget_pending();
    const std::uint32_t key = 0x100 + *units;
    return write(out, &key, 1);
  }

  static int transform(void* context, const std::uint32_t* units, std::size_t len,
                       stdrex_write_fn write, void* out) {
    const auto member = [](const traits& inst, const char_type* first,
                           const char_type* last) -> string_type {
      return inst.transform(first, last);
    };
    return map_to_key(member, key_bias(), context, units, len, write, out);
  }

  static int transform_primary(void* context, const std::uint32_t* units, std::size_t len,
                               stdrex_write_fn write, void* out) {
    const auto member = [](const traits& inst, const char_type* first,
                           const char_type* last) -> string_type {
      return inst.transform_primary(first, last);
    };
    return map_to_key(member, 0, context, units, len, write, out);
  }

  static int lookup_collatename(void* context, const std::uint32_t* units, std::size_t len,
                                stdrex_write_fn write, void* out) {
    const auto member = [](const traits& inst, const char_type* first,
                           const char_type* last) -> string_type {
      return inst.lookup_collatename(first, last);
    };
    return map_text(member, 0, context, units, len, write, out);
  }

  STDREX_COLD static int lookup_classname(void* context, const std::uint32_t* units,
                                          std::size_t len, bool icase, std::uint64_t* result) {
    return re_detail::guard([=] {
      const string_type name = string_of(units, len);
      const class_type mask =
          traits_of(context).lookup_classname(name.data(), name.data() + len, icase);
      *result =
          mask == class_type() ? 0 : static_cast<trampolines*>(context)->classes_.handle_of(mask);
    });
  }

  static int isctype(void* context, std::uint32_t ch, std::uint64_t handle, bool* result) {
    return re_detail::guard([=] {
      *result = traits_of(context).isctype(from_unit<char_type>(ch), handles::mask_of(handle));
    });
  }

  static int value(void* context, std::uint32_t ch, int radix, int* result) {
    return re_detail::guard(
        [=] { *result = traits_of(context).value(from_unit<char_type>(ch), radix); });
  }

  traits traits_;
  handles classes_;
};

}  // namespace re_detail
STDREX_END_NAMESPACE

#endif  // STDREX_DETAIL_TRAMPOLINES_HPP
