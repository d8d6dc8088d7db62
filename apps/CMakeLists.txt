find_package(Boost 1.74 REQUIRED CONFIG COMPONENTS program_options)
find_package(nlohmann_json 3 REQUIRED)

add_subdirectory(experiment)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(discsp_cli ${cli_sources})
discsp_target(discsp_cli)
discsp_unite(discsp_cli)
discsp_precompile(discsp_cli <nlohmann/json.hpp>)
target_compile_definitions(discsp_cli PRIVATE DISCSP_VERSION="${PROJECT_VERSION}")
target_link_libraries(discsp_cli
    PRIVATE discsp_actors discsp_experiment Boost::program_options nlohmann_json::nlohmann_json)
set_target_properties(discsp_cli PROPERTIES
    OUTPUT_NAME discsp RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_library(discsp_process STATIC process/process.cpp)
discsp_target(discsp_process)

file(GLOB benchmark_sources CONFIGURE_DEPENDS benchmark/*.cpp)
add_executable(discsp_benchmark ${benchmark_sources})
discsp_target(discsp_benchmark)
discsp_unite(discsp_benchmark benchmark/bare_caf.cpp)
target_link_libraries(discsp_benchmark
    PRIVATE discsp_actors discsp_process Boost::program_options nlohmann_json::nlohmann_json)
add_dependencies(discsp_benchmark discsp_cli)
set_target_properties(discsp_benchmark PROPERTIES
    OUTPUT_NAME discsp-benchmark RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_subdirectory(examples)
discsp_target(example_blocking)
discsp_target(example_hosted)
