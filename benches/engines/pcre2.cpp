#define PCRE2_CODE_UNIT_WIDTH 0
#include <pcre2.h>

#include <memory>

#include "../measure/main.hpp"
#include "finder_engine.hpp"

// PCRE2 has one set of functions for each width of code unit.
template <std::size_t Bits>
struct Api;

#define STDREX_BENCH_PCRE2_API(bits)                                                 \
  template <>                                                                        \
  struct Api<bits> {                                                                 \
    using Units = PCRE2_SPTR##bits;                                                  \
    using Code = pcre2_code_##bits;                                                  \
    using Data = pcre2_match_data_##bits;                                            \
    static constexpr auto compile = pcre2_compile_##bits;                            \
    static constexpr auto jit_compile = pcre2_jit_compile_##bits;                    \
    static constexpr auto jit_match = pcre2_jit_match_##bits;                        \
    static constexpr auto create_data = pcre2_match_data_create_from_pattern_##bits; \
    static constexpr auto offsets = pcre2_get_ovector_pointer_##bits;                \
    static constexpr auto group_count = pcre2_get_ovector_count_##bits;              \
    static constexpr auto free_code = pcre2_code_free_##bits;                        \
    static constexpr auto free_data = pcre2_match_data_free_##bits;                  \
  }
STDREX_BENCH_PCRE2_API(8);
STDREX_BENCH_PCRE2_API(16);
STDREX_BENCH_PCRE2_API(32);

template <class Char>
class Finder {
  using Pcre2 = Api<8 * sizeof(Char)>;

 public:
  Finder(const bench::String<Char>& pattern, const bench::Settings& settings) {
    const auto source = bench::anchored_if_whole(pattern, settings);
    const std::uint32_t options = PCRE2_DOLLAR_ENDONLY | (settings.icase ? PCRE2_CASELESS : 0) |
                                  (settings.unicode() ? PCRE2_UTF : 0);
    int error = 0;
    PCRE2_SIZE offset = 0;
    code_.reset(Pcre2::compile(units(source), source.size(), options, &error, &offset, nullptr));
    if (!code_ || Pcre2::jit_compile(code_.get(), PCRE2_JIT_COMPLETE) != 0) {
      throw bench::Unsupported("this pattern");
    }
    data_.reset(Pcre2::create_data(code_.get(), nullptr));
    offsets_ = Pcre2::offsets(data_.get());
    group_count_ = Pcre2::group_count(data_.get());
  }

  bool test(bench::View<Char> subject) { return find(subject, 0); }

  bool find(bench::View<Char> subject, std::size_t from) {
    const int result = Pcre2::jit_match(code_.get(), units(subject), subject.size(), from, 0,
                                        data_.get(), nullptr);
    if (result < PCRE2_ERROR_NOMATCH) {
      throw std::runtime_error("PCRE2 gave up with error " + std::to_string(result));
    }
    return result > 0;
  }

  std::size_t group_count() const { return group_count_; }

  // PCRE2_UNSET becomes -1.
  bench::Span group(std::size_t index) const {
    return {static_cast<std::ptrdiff_t>(offsets_[2 * index]),
            static_cast<std::ptrdiff_t>(offsets_[2 * index + 1])};
  }

 private:
  static auto units(bench::View<Char> text) {
    return reinterpret_cast<typename Pcre2::Units>(text.data());
  }

  std::unique_ptr<typename Pcre2::Code, void (*)(typename Pcre2::Code*)> code_{nullptr,
                                                                               Pcre2::free_code};
  std::unique_ptr<typename Pcre2::Data, void (*)(typename Pcre2::Data*)> data_{nullptr,
                                                                               Pcre2::free_data};
  const PCRE2_SIZE* offsets_ = nullptr;
  std::size_t group_count_ = 0;
};

template <class Char>
using Engine = bench::FinderEngine<Finder<Char>, Char>;

int main(int argc, char** argv) { return bench::run<Engine, char, wchar_t, char16_t>(argc, argv); }
