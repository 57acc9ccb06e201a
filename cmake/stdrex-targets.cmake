# Defines the stdrex:: targets. The build tree and the installed package both call this function,
# so a consumer gets the same targets either way.

function(_stdrex_add_targets)
  cmake_parse_arguments(PARSE_ARGV 0 arg
    "GLOBAL" "INCLUDE_DIR;SHARED;SONAME;LINK_FILE;STATIC" "SYSTEM_LIBRARIES")
  set(scope "")
  if(arg_GLOBAL)
    set(scope GLOBAL)
  endif()

  add_library(stdrex::stdrex SHARED IMPORTED ${scope})
  set_target_properties(stdrex::stdrex PROPERTIES
    IMPORTED_LOCATION "${arg_SHARED}"
    INTERFACE_INCLUDE_DIRECTORIES "${arg_INCLUDE_DIR}")
  if(WIN32)
    set_target_properties(stdrex::stdrex PROPERTIES IMPORTED_IMPLIB "${arg_LINK_FILE}")
  else()
    set_target_properties(stdrex::stdrex PROPERTIES IMPORTED_SONAME "${arg_SONAME}")
  endif()

  add_library(stdrex::static STATIC IMPORTED ${scope})
  set_target_properties(stdrex::static PROPERTIES
    IMPORTED_LOCATION "${arg_STATIC}"
    INTERFACE_INCLUDE_DIRECTORIES "${arg_INCLUDE_DIR}"
    INTERFACE_LINK_LIBRARIES "${arg_SYSTEM_LIBRARIES}")

  add_library(stdrex::as_std INTERFACE IMPORTED ${scope})
  add_library(stdrex::as_std_static INTERFACE IMPORTED ${scope})
  set_target_properties(stdrex::as_std stdrex::as_std_static PROPERTIES
    INTERFACE_INCLUDE_DIRECTORIES "${arg_INCLUDE_DIR}/stdrex/as_std")
  set_target_properties(stdrex::as_std PROPERTIES INTERFACE_LINK_LIBRARIES stdrex::stdrex)
  set_target_properties(stdrex::as_std_static PROPERTIES INTERFACE_LINK_LIBRARIES stdrex::static)
endfunction()
