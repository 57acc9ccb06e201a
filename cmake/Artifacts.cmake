# The libraries' file names on each platform.
#
#   stdrex_cargo_shared_file   the shared library as cargo names it
#   stdrex_shared_file         the same, as it is installed
#   stdrex_loader_file         the name that programs load it by; build.rs records it in the library
#   stdrex_soname              that name as it is recorded
#   stdrex_link_file           what the linker is given: a symbolic link or an import library
#   stdrex_static_file         the static library

set(stdrex_static_file libstdrex.a)

if(WIN32)
  set(stdrex_cargo_shared_file stdrex.dll)
  set(stdrex_shared_file stdrex.dll)
  set(stdrex_loader_file stdrex.dll)
  set(stdrex_soname stdrex.dll)
  if(MINGW)
    set(stdrex_link_file libstdrex.dll.a)
  else()
    set(stdrex_link_file stdrex.dll.lib)
    set(stdrex_static_file stdrex.lib)
  endif()
elseif(APPLE)
  set(stdrex_cargo_shared_file libstdrex.dylib)
  set(stdrex_shared_file libstdrex.${PROJECT_VERSION}.dylib)
  set(stdrex_loader_file libstdrex.${PROJECT_VERSION_MAJOR}.dylib)
  set(stdrex_soname @rpath/${stdrex_loader_file})
  set(stdrex_link_file libstdrex.dylib)
else()
  set(stdrex_cargo_shared_file libstdrex.so)
  set(stdrex_shared_file libstdrex.so.${PROJECT_VERSION})
  set(stdrex_loader_file libstdrex.so.${PROJECT_VERSION_MAJOR})
  set(stdrex_soname ${stdrex_loader_file})
  set(stdrex_link_file libstdrex.so)
endif()
