// What differs between compilers, standard libraries and versions of C++.

#ifndef STDREX_DETAIL_CONFIG_HPP
#define STDREX_DETAIL_CONFIG_HPP

#include <iterator>  // For the library's own macros.

// The C interface's structs must be laid out as the library's are, whatever packing is in force.
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#pragma pack(push, 8)
#include "../stdrex.h"
#pragma pack(pop)

#ifdef _MSVC_LANG
#define STDREX_CPLUSPLUS _MSVC_LANG
#else
#define STDREX_CPLUSPLUS __cplusplus
#endif

#if STDREX_CPLUSPLUS >= 201703L
#define STDREX_HAS_CPP17
#define STDREX_INLINE_CONSTEXPR inline constexpr
#define STDREX_NODISCARD [[nodiscard]]
#else
#define STDREX_INLINE_CONSTEXPR constexpr
#define STDREX_NODISCARD
#endif

#if STDREX_CPLUSPLUS >= 201402L
#define STDREX_CONSTEXPR14 constexpr
#else
#define STDREX_CONSTEXPR14 inline
#endif

#if defined(__cpp_impl_three_way_comparison) && defined(__cpp_lib_three_way_comparison)
#define STDREX_HAS_THREE_WAY_COMPARISON
#endif

#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
#define STDREX_HAS_EXCEPTIONS
#endif

// For code that seldom runs. Kept small and out of line, it is also quicker to compile.
#ifdef __GNUC__
#define STDREX_COLD __attribute__((cold))
#else
#define STDREX_COLD
#endif

// Lays the usual way out without a jump.
#ifdef __GNUC__
#define STDREX_USUALLY(condition) (__builtin_expect(static_cast<long>(condition), 1) != 0)
#else
#define STDREX_USUALLY(condition) (condition)
#endif

// For the path of one search. Inlined, its state stays in registers and its flags are constants,
// which halves the adapter's share of a call; left alone, compilers find it too long.
#if defined(__GNUC__) && defined(__OPTIMIZE__) && !defined(__OPTIMIZE_SIZE__)
#define STDREX_HOT inline __attribute__((always_inline))
#else
#define STDREX_HOT inline
#endif

// Whatever the default visibility, an exception must have one type in every shared library, and a
// static that points to code must belong to one.
#if defined(__GNUC__) && !defined(_WIN32)
#define STDREX_VISIBLE __attribute__((visibility("default")))
#define STDREX_PER_LIBRARY __attribute__((visibility("hidden")))
#else
#define STDREX_VISIBLE
#define STDREX_PER_LIBRARY
#endif

// The inline namespace names the layout of our types, so that code built against different layouts
// shares no symbols. libstdc++'s two kinds of std::string are two layouts.
#if defined(_GLIBCXX_USE_CXX11_ABI) && !_GLIBCXX_USE_CXX11_ABI
#define STDREX_ABI v2_cow
#else
#define STDREX_ABI v2
#endif

// MSVC's /W4 warns of each constant condition, and before C++17 there is no `if constexpr`.
#ifdef _MSC_VER
#define STDREX_PUSH_WARNINGS __pragma(warning(push)) __pragma(warning(disable : 4127))
#define STDREX_POP_WARNINGS __pragma(warning(pop))
#else
#define STDREX_PUSH_WARNINGS
#define STDREX_POP_WARNINGS
#endif

#define STDREX_BEGIN_NAMESPACE \
  STDREX_PUSH_WARNINGS         \
  namespace stdrex {           \
  inline namespace STDREX_ABI {
#define STDREX_END_NAMESPACE \
  }                          \
  }                          \
  STDREX_POP_WARNINGS

#endif  // STDREX_DETAIL_CONFIG_HPP
