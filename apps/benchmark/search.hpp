#pragma once

#include "algorithms/solve/solve.hpp"

namespace discsp::benchmark {

/// For a search within the benchmark's own process.
inline SolveOptions search_by(std::string algorithm, Settings::Values settings = {}) {
    SolveOptions search;
    search.algorithm = std::move(algorithm);
    search.settings = std::move(settings);
    return search;
}

} // namespace discsp::benchmark
