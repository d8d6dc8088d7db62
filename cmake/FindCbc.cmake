# Finds CBC with CLP and the libraries under them, and defines Cbc::Cbc.

find_path(Cbc_INCLUDE_DIR CbcModel.hpp PATH_SUFFIXES coin coin-or)
set(cbc_required Cbc_INCLUDE_DIR)
set(cbc_libraries)
foreach(part Cbc Cgl OsiClp Clp Osi CoinUtils)
    find_library(Cbc_${part}_LIBRARY ${part})
    list(APPEND cbc_required Cbc_${part}_LIBRARY)
    list(APPEND cbc_libraries ${Cbc_${part}_LIBRARY})
endforeach()
mark_as_advanced(${cbc_required})

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Cbc REQUIRED_VARS ${cbc_required})

if(Cbc_FOUND AND NOT TARGET Cbc::Cbc)
    add_library(Cbc::Cbc INTERFACE IMPORTED)
    set_target_properties(Cbc::Cbc PROPERTIES
        INTERFACE_LINK_LIBRARIES "${cbc_libraries}"
        INTERFACE_INCLUDE_DIRECTORIES ${Cbc_INCLUDE_DIR})
endif()
