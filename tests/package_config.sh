#!/usr/bin/env bash
# Checks how find_package(discsp) ends, and that it leaves the caller's module path as it was.
#   package_config.sh PREFIX    where discsp is installed
set -euo pipefail

prefix=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cat >"$work/CMakeLists.txt" <<'END'
cmake_minimum_required(VERSION 3.25)
project(outside LANGUAGES CXX)

function(expect wanted)
    set(CMAKE_MODULE_PATH mine also/mine)
    find_package(discsp QUIET ${ARGN})
    if(NOT discsp_FOUND EQUAL wanted OR NOT CMAKE_MODULE_PATH STREQUAL "mine;also/mine")
        message(FATAL_ERROR "with '${ARGN}': found ${discsp_FOUND}, path ${CMAKE_MODULE_PATH}")
    endif()
endfunction()

foreach(missing CAF LibYAML ZLIB)
    set(CMAKE_DISABLE_FIND_PACKAGE_${missing} ON)
    expect(0)
    unset(CMAKE_DISABLE_FIND_PACKAGE_${missing})
endforeach()
expect(0 COMPONENTS nonsense)
expect(1 OPTIONAL_COMPONENTS nonsense)
expect(1)
END
cmake -S "$work" -B "$work/build" -G Ninja -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
