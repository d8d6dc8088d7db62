# Defines discsp::discsp for find_package(discsp).

foreach(discsp_component IN LISTS discsp_FIND_COMPONENTS)
    set(discsp_${discsp_component}_FOUND FALSE)
    if(discsp_FIND_REQUIRED_${discsp_component})
        set(discsp_FOUND FALSE)
        set(discsp_NOT_FOUND_MESSAGE
            "discsp has no component '${discsp_component}'; ask for none, and link discsp::discsp")
        return()
    endif()
endforeach()

set(discsp_FOUND TRUE)
set(discsp_callers_module_path "${CMAKE_MODULE_PATH}")
list(PREPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})
include(${CMAKE_CURRENT_LIST_DIR}/discsp-dependencies.cmake)
set(CMAKE_MODULE_PATH ${discsp_callers_module_path})
unset(discsp_callers_module_path)

if(discsp_FOUND)
    include(${CMAKE_CURRENT_LIST_DIR}/discsp-targets.cmake)
endif()
