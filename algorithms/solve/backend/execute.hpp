#pragma once

#include "algorithms/solve/backend/answer.hpp"
#include "algorithms/solve/backend/solve_options.hpp"

#include <functional>

namespace discsp {

/// Takes all else from `options` but `on_message`, which needs a roster. Throws `InputError`.
RunOptions run_options_for(const Algorithm& algorithm, const Settings::Values& settings,
                           const SolveOptions& options);

/// Passes a run's tallies on to `options.on_progress`, if that is set.
std::function<void(const Tally&)> relay_progress(const SolveOptions& options,
                                                 const ObjectiveScale& objective_scale);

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
