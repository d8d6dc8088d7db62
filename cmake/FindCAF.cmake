# Finds the C++ Actor Framework, whose Debian package has no CMake or pkg-config file.
# Defines CAF_VERSION, and CAF::<component> for each component asked for: core, io, openssl.

find_path(CAF_INCLUDE_DIR caf/config.hpp)
mark_as_advanced(CAF_INCLUDE_DIR)

if(CAF_INCLUDE_DIR)
    file(STRINGS ${CAF_INCLUDE_DIR}/caf/config.hpp caf_define REGEX "^#define CAF_VERSION ")
    string(REGEX MATCH "[0-9]+" caf_number "${caf_define}")
    math(EXPR caf_major "${caf_number} / 10000")
    math(EXPR caf_minor "${caf_number} / 100 % 100")
    math(EXPR caf_patch "${caf_number} % 100")
    set(CAF_VERSION ${caf_major}.${caf_minor}.${caf_patch})
endif()

find_package(Threads REQUIRED)
foreach(component IN LISTS CAF_FIND_COMPONENTS)
    find_library(CAF_${component}_LIBRARY caf_${component})
    mark_as_advanced(CAF_${component}_LIBRARY)
    if(CAF_INCLUDE_DIR AND CAF_${component}_LIBRARY)
        set(CAF_${component}_FOUND TRUE)
        if(NOT TARGET CAF::${component})
            add_library(CAF::${component} UNKNOWN IMPORTED)
            set_target_properties(CAF::${component} PROPERTIES
                IMPORTED_LOCATION ${CAF_${component}_LIBRARY}
                INTERFACE_INCLUDE_DIRECTORIES ${CAF_INCLUDE_DIR}
                INTERFACE_LINK_LIBRARIES Threads::Threads)
        endif()
    endif()
endforeach()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(CAF
    REQUIRED_VARS CAF_INCLUDE_DIR VERSION_VAR CAF_VERSION HANDLE_VERSION_RANGE HANDLE_COMPONENTS)
