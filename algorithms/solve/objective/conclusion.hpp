#pragma once

#include "algorithms/solve/objective/criterion.hpp"

/// What checked solutions and proven weights allow to be said in the problem's own numbers.
namespace discsp {

struct Conclusion {
    Status status = Status::unknown;
    Ending ending = Ending::quiescent;
    /// Set if the best assignment is a solution.
    std::optional<Cost> cost = std::nullopt;
    /// From an optimiser: no solution has a better cost.
    std::optional<Cost> bound = std::nullopt;
    /// Whether the agents proved all that they could, but on costs that were rounded too much.
    bool is_limited_by_rounding = false;
    /// Also set if they were rounded only a little.
    bool gains_from_finer_scale = false;
};

/// The least that a solution must weigh, after a run for `goal`. One is known that weighs `best`,
/// unless that is infinite.
Weight proven_by(const Outcome& outcome, const RunOptions& run_options, const Goal& goal,
                 Weight best);

/// `best` is of the lightest assignment that breaks no hard constraint, and `proven` is what any
/// solution must weigh.
Conclusion conclude(const Criterion& criterion, const std::optional<Score>& best, Weight proven,
                    Ending ending);

} // namespace discsp
