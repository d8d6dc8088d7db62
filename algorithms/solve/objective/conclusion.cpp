#include "algorithms/solve/objective/conclusion.hpp"

#include <algorithm>

namespace discsp {
namespace {

/// Weights are rounded down, so no assignment as heavy beats this one by more than it lost. This
/// much is less than doubles lose of the same costs.
bool is_weighed_exactly(const Score& score) {
    return score.lost_to_rounding <= 0x1p-52 * score.total.fractional_magnitude;
}

/// Thousands of costs with 17 digits each fit no scale, and so must be allowed to lose a little
/// more.
bool is_weighed_precisely(const Score& score) {
    constexpr double share = 1e-11;
    constexpr double most = 1e-8;
    return is_weighed_exactly(score) ||
           score.lost_to_rounding <= std::min(share * score.total.fractional_magnitude, most);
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

bool Conclusion::supersedes(const Conclusion& earlier, const Criterion& criterion) const {
    if (is_proven() || earlier.is_proven()) {
        return is_proven();
    }
    return !earlier.cost || (cost && !criterion.prefers(*earlier.cost, *cost));
}

bool gains_from_finer_scale(const Criterion& criterion, const Attainment& attained) {
    const auto& [best, proven, ending, loss] = attained;
    return criterion.objective_scale.relaxation == Relaxation::none && best &&
           proven >= best->weight && !is_weighed_exactly(*best) &&
           (criterion.admits(best->total) || proven < criterion.goal.necessary);
}

Conclusion conclude(const Criterion& criterion, const Attainment& attained) {
    const auto& [best, proven, ending, loss] = attained;
    const ObjectiveScale& objective_scale = criterion.objective_scale;
    const bool ignores_costs = objective_scale.has_costs && !objective_scale.weighs_costs();
    const bool is_lightest = best && proven >= best->weight && !ignores_costs;
    const bool is_best = is_lightest && is_weighed_precisely(*best);
    const bool is_solution = best && criterion.admits(objective_scale.cost_in(*best));
    if (!is_solution && (is_best || proven >= criterion.goal.necessary)) {
        return {Status::unsatisfiable, Ending::unsatisfiable};
    }
    Conclusion conclusion{.ending = ending, .is_limited_by_rounding = is_lightest && !is_best};
    const Weight weight = best ? best->weight : infinite;
    conclusion.bound = objective_scale.cost_bound(proven, weight);
    if (!is_solution) {
        conclusion.ending = std::max(ending, Ending::gave_up);
        return conclusion;
    }
    conclusion.cost = objective_scale.cost_in(*best).value();
    if (objective_scale.has_distance()) {
        conclusion.distance = {objective_scale.distance_of(weight),
                               objective_scale.distance_of(std::min(proven, weight))};
    }
    conclusion.status = !objective_scale.is_optimised ? Status::solved
                        : is_best                     ? Status::optimal
                                                      : Status::feasible;
    if (conclusion.bound && (is_best || criterion.prefers(*conclusion.cost, *conclusion.bound))) {
        conclusion.bound = conclusion.cost;
    }
    return conclusion;
}

} // namespace discsp
