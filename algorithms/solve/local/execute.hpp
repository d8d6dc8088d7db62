#pragma once

#include "algorithms/solve/backend/answer.hpp"
#include "algorithms/solve/backend/solve_options.hpp"

#include <functional>

namespace discsp {

/// One run of one protocol.
struct Execution {
    Roster roster;
    Outcome outcome;
    Metrics metrics;
};

/// Splits `problem` among agents and runs them. `complete` adds to what all are told.
Execution execute(const Problem& problem, const Weightings& weightings, RunOptions run_options,
                  const std::function<void(const Roster&, RunContext&)>& complete,
                  const SolveOptions& options, Runtime& runtime);

} // namespace discsp
