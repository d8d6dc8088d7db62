#pragma once

#include "algorithms/solve/backend/answer.hpp"
#include "algorithms/solve/backend/solve_options.hpp"

namespace discsp::automatic {

/// The search of `auto`. It cuts the problem into independent parts, and runs the stages of each
/// part's strategy in turn. The broker carries only checked solutions and proven bounds from one
/// stage to the next: all search is the agents'. Adds to the metrics that `answer` has, and
/// gives the weight of the best assignment.
Weight search(const Problem& problem, const Weightings& weightings,
              const ObjectiveScale& objective_scale, const SolveOptions& options, Runtime& runtime,
              Answer& answer);

} // namespace discsp::automatic
