find_package(CAF 0.17.6...<0.18 REQUIRED COMPONENTS core io openssl)
find_package(OpenSSL 3 REQUIRED)

file(GLOB public_headers CONFIGURE_DEPENDS include/discsp/*.hpp)
discsp_sources(sources)
file(GLOB_RECURSE setup_sources api/*.cpp cluster/*.cpp nodes/*.cpp parties/*.cpp)
list(REMOVE_ITEM sources ${setup_sources})

# What runs for every message.
add_library(discsp_stations OBJECT ${sources})
discsp_target(discsp_stations)
discsp_unite(discsp_stations)
# Both make an actor of every type of agent, and so share much of what CAF's templates make.
set_source_files_properties(rounds/agent_pools.cpp free/free_station.cpp
    PROPERTIES UNITY_GROUP agent_actors)
discsp_precompile(discsp_stations)
target_compile_options(discsp_stations PRIVATE $<$<CONFIG:Release>:-O2>)
target_include_directories(discsp_stations PRIVATE include)
target_link_libraries(discsp_stations
    PRIVATE discsp_algorithms CAF::core CAF::io CAF::openssl OpenSSL::SSL)

add_library(discsp_actors STATIC ${setup_sources})
add_library(discsp::discsp ALIAS discsp_actors)
discsp_target(discsp_actors)
discsp_unite(discsp_actors)
discsp_optimise_lightly(discsp_actors)
target_sources(discsp_actors PRIVATE $<TARGET_OBJECTS:discsp_stations>)
discsp_precompile(discsp_actors)
set_target_properties(discsp_actors PROPERTIES EXPORT_NAME discsp)
target_compile_features(discsp_actors INTERFACE cxx_std_20)
target_sources(discsp_actors PUBLIC FILE_SET HEADERS BASE_DIRS include
    FILES ${public_headers})
target_link_libraries(discsp_actors
    PUBLIC discsp_algorithms CAF::core PRIVATE discsp_report CAF::io CAF::openssl OpenSSL::SSL)
