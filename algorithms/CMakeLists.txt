discsp_sources(sources)
add_library(discsp_algorithms STATIC ${sources})
discsp_target(discsp_algorithms)
target_link_libraries(discsp_algorithms PUBLIC discsp_problems)
