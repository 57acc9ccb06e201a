// Nothing of a plugin's is called once it is unloaded. The arguments are builds of plugin.cpp.

#include <dlfcn.h>

#include <locale>
#include <regex>

#include "expect.hpp"

namespace {

bool compiles() {
  return std::regex_match("1", std::regex("\\d")) && std::regex_match(L"1", std::wregex(L"\\d"));
}

}  // namespace

int main(int argc, char** argv) {
  EXPECT(argc > 1);
  std::locale::global(std::locale("en_US.UTF-8"));
  for (int i = 1; i < argc; ++i) {
    void* const plugin = dlopen(argv[i], RTLD_NOW);
    EXPECT(plugin != nullptr);
    std::regex kept;
    EXPECT(reinterpret_cast<bool (*)(std::regex*, bool (*)())>(dlsym(plugin, "work"))(&kept,
                                                                                      compiles));
    dlclose(plugin);
    EXPECT(dlopen(argv[i], RTLD_NOW | RTLD_NOLOAD) == nullptr);

    EXPECT(compiles() && std::regex_match("aA", kept));
    EXPECT(std::regex_match(L"\x3A9", std::wregex(L"[[:upper:]]")));
    // Enough other locales to displace all that was kept.
    for (int round = 0; round < 20; ++round) {
      std::locale::global(std::locale("en_US.UTF-8"));
      EXPECT(compiles());
    }
  }
}
