#pragma once

#include "algorithms/solve/objective/criterion.hpp"

#include <exception>
#include <optional>

namespace discsp {

/// What the searches on one scale have come to, in weights.
struct Attainment {
    /// Of the lightest assignment that breaks no hard constraint.
    std::optional<Score> best = std::nullopt;
    /// What any solution must weigh.
    Weight proven = 0;
    Ending ending = Ending::quiescent;
    /// Why, if they ended as `nodes_lost`.
    std::exception_ptr loss = nullptr;
};

/// How much a solution breaks, by the measure of a relaxation.
struct Distance {
    Weight value = 0;
    /// No assignment has less.
    Weight bound = 0;

    [[nodiscard]] bool is_least() const { return bound >= value; }

    static constexpr std::tuple fields{field("value", &Distance::value),
                                       field("bound", &Distance::bound)};
};

/// What checked solutions and proven weights allow to be said in the problem's own numbers.
struct Conclusion {
    Status status = Status::unknown;
    Ending ending = Ending::quiescent;
    /// Set if the best assignment is a solution.
    std::optional<Cost> cost = std::nullopt;
    /// From an optimiser: no solution has a better cost.
    std::optional<Cost> bound = std::nullopt;
    /// Whether the agents proved all that they could, but on costs that were rounded too much.
    bool is_limited_by_rounding = false;
    /// Set with the cost if a problem with costs is relaxed. The `bound` is then on solutions of
    /// that distance, and is set only once none can have less.
    std::optional<Distance> distance = std::nullopt;

    [[nodiscard]] bool is_proven() const {
        return status == Status::optimal || status == Status::unsatisfiable;
    }

    /// Whether it has more to say than one on a coarser scale, which it may not if it was stopped.
    [[nodiscard]] bool supersedes(const Conclusion& earlier, const Criterion& criterion) const;
};

/// The least that a solution must weigh, after a run for `goal`. One is known that weighs `best`,
/// unless that is infinite.
Weight proven_by(const Outcome& outcome, const RunOptions& run_options, const Goal& goal,
                 Weight best);

Conclusion conclude(const Criterion& criterion, const Attainment& attained);

/// Whether the agents proved all that they could, on costs that were rounded even a little.
bool gains_from_finer_scale(const Criterion& criterion, const Attainment& attained);

} // namespace discsp
