#include "algorithms/solve/objective/conclusion.hpp"

#include <algorithm>

namespace discsp {
namespace {

/// Weights are rounded down, so no assignment as heavy beats this one by more than it lost. A cost
/// such as 1/3 cannot be held exactly even by the checker, so twelve digits of those count as all.
bool is_weighed_precisely(const Score& score) {
    constexpr double tolerance = 1e-12;
    return score.lost_to_rounding <= tolerance * score.total.fractional_magnitude;
}

} // namespace

Weight proven_by(const Outcome& outcome, const RunOptions& run_options, const Goal& goal,
                 Weight best) {
    if (outcome.ending == Ending::unsatisfiable || outcome.findings.core) {
        return goal.necessary;
    }
    if (outcome.ending == Ending::quiescent &&
        run_options.algorithm->is_complete(run_options.settings) && goal.sufficient < best &&
        best < infinite) {
        return best;
    }
    // What agents prove holds only of solutions better than the best that they have met.
    return std::min({outcome.tally.bound, outcome.tally.best, goal.necessary, best});
}

Conclusion conclude(const Criterion& criterion, const std::optional<Score>& best, Weight proven,
                    Ending ending) {
    const ObjectiveScale& objective_scale = criterion.objective_scale;
    const bool is_lightest = best && proven >= best->weight;
    const bool is_best = is_lightest && is_weighed_precisely(*best);
    const bool is_solution = best && criterion.admits(best->total);
    if (!is_solution && (is_best || proven >= criterion.goal.necessary)) {
        return {Status::unsatisfiable, Ending::unsatisfiable};
    }
    Conclusion conclusion{.ending = ending, .is_limited_by_rounding = is_lightest && !is_best};
    if (objective_scale.is_optimised) {
        conclusion.bound = objective_scale.cost_of(is_lightest ? best->weight : proven);
    }
    if (!is_solution) {
        conclusion.ending = std::max(ending, Ending::gave_up);
        return conclusion;
    }
    conclusion.cost = best->total.value();
    conclusion.status = !objective_scale.is_optimised ? Status::solved
                        : is_best                     ? Status::optimal
                                                      : Status::feasible;
    if (conclusion.bound && (is_best || criterion.prefers(*conclusion.cost, *conclusion.bound))) {
        conclusion.bound = conclusion.cost;
    }
    return conclusion;
}

} // namespace discsp
