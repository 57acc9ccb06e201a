# The install rules. No installed file names the prefix, so the prefix can be moved.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

function(_stdrex_install_libraries)
  install(PROGRAMS "${stdrex_stage}/${stdrex_shared_file}" DESTINATION "${stdrex_runtime_dir}")
  set(others ${stdrex_loader_file} ${stdrex_link_file} ${stdrex_static_file})
  list(REMOVE_ITEM others ${stdrex_shared_file})
  list(TRANSFORM others PREPEND "${stdrex_stage}/")
  install(FILES ${others} DESTINATION "${CMAKE_INSTALL_LIBDIR}")

  # `cmake --install --strip` and CPack strip only what CMake itself has linked.
  if(CMAKE_STRIP AND NOT MSVC)
    set(how --strip-unneeded)
    if(APPLE)
      set(how -x)
    endif()
    install(CODE "
      if(CMAKE_INSTALL_DO_STRIP)
        set(library \"${stdrex_runtime_dir}/${stdrex_shared_file}\")
        if(NOT IS_ABSOLUTE \"\${library}\")
          set(library \"\${CMAKE_INSTALL_PREFIX}/\${library}\")
        endif()
        execute_process(COMMAND \"${CMAKE_STRIP}\" ${how} \"\$ENV{DESTDIR}\${library}\")
      endif()")
  endif()
endfunction()

function(_stdrex_install_cmake_package)
  set(destination "${CMAKE_INSTALL_LIBDIR}/cmake/stdrex")
  set(generated "${PROJECT_BINARY_DIR}/package")
  configure_package_config_file(cmake/stdrex-config.cmake.in "${generated}/stdrex-config.cmake"
    INSTALL_DESTINATION "${destination}"
    PATH_VARS CMAKE_INSTALL_INCLUDEDIR CMAKE_INSTALL_LIBDIR stdrex_runtime_dir
    NO_SET_AND_CHECK_MACRO)
  write_basic_package_version_file("${generated}/stdrex-config-version.cmake"
    COMPATIBILITY SameMajorVersion)
  install(
    FILES
      "${generated}/stdrex-config.cmake"
      "${generated}/stdrex-config-version.cmake"
      cmake/stdrex-targets.cmake
    DESTINATION "${destination}")
endfunction()

function(_stdrex_install_pkg_config)
  file(RELATIVE_PATH pc_prefix "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
  string(REGEX REPLACE "/$" "" pc_prefix "${pc_prefix}")
  file(RELATIVE_PATH pc_libdir "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_LIBDIR}")
  file(RELATIVE_PATH pc_includedir "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
  list(JOIN STDREX_SYSTEM_LIBRARIES " " pc_system_libraries)
  configure_file(cmake/stdrex.pc.in package/stdrex.pc @ONLY)
  install(FILES "${PROJECT_BINARY_DIR}/package/stdrex.pc"
    DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endfunction()

if(WIN32)
  set(stdrex_runtime_dir "${CMAKE_INSTALL_BINDIR}")
else()
  set(stdrex_runtime_dir "${CMAKE_INSTALL_LIBDIR}")
endif()

install(DIRECTORY include/stdrex DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
if(STDREX_UNICODE)
  # The notice that must go with each copy of the Unicode data.
  install(FILES src/unicode/data/LICENSE
    DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/doc/stdrex" RENAME unicode-data-license.txt)
endif()
_stdrex_install_libraries()
_stdrex_install_cmake_package()
_stdrex_install_pkg_config()
