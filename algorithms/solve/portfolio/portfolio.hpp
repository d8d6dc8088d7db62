#pragma once

#include "algorithms/solve/backend/backend.hpp"

namespace discsp::automatic {

/// The search of `auto`. It cuts the problem into independent parts, and runs the stages of each
/// part's strategy in turn. The broker carries only checked solutions and proven bounds from one
/// stage to the next: all search is the agents'. Adds to the metrics of `answer`, and names the
/// algorithm and the choice there. Throws `Stopped` if no stage could start.
Attainment search(Backend& backend, const Criterion& criterion, const SolveOptions& options,
                  Answer& answer);

} // namespace discsp::automatic
