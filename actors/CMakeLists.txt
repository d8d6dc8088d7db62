find_package(CAF 0.17.6...<0.18 REQUIRED COMPONENTS core)

discsp_sources(sources)
add_library(discsp_actors STATIC ${sources})
discsp_target(discsp_actors)
target_link_libraries(discsp_actors PUBLIC discsp_algorithms PRIVATE CAF::core)
