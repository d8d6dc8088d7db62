#include "algorithms/engine/cost_step.hpp"

#include "problems/local/network.hpp"

#include <algorithm>

namespace discsp {
namespace {

/// At random values of its variables. It is 0 if either tuple is forbidden or has no cost.
Weight sample_step(const LocalConstraint& cost, const TeamProblem& problem, SlotValues& values,
                   Random& random, Turn& turn) {
    for (const Slot slot : cost.scope()) {
        values[slot] = id_at<Value>(random.below(problem.variables[slot].domain_size));
    }
    try {
        const Weight before = turn.weighs(cost, values);
        const Slot moved = cost.scope()[random.below(cost.scope().size())];
        const std::size_t rank = index_of(values[moved]);
        values[moved] = id_at<Value>(rank + 1 < problem.variables[moved].domain_size ? rank + 1
                                     : rank > 0                                      ? rank - 1
                                                                                     : rank);
        const Weight after = turn.weighs(cost, values);
        return std::max(before, after) == infinite
                   ? 0
                   : std::max(before, after) - std::min(before, after);
    } catch (const ConstraintFault&) { // it may be a tuple that no plan has
        return 0;
    }
}

} // namespace

std::optional<double> usual_cost_step(const TeamProblem& problem, Random& random, Turn& turn) {
    constexpr std::size_t enough = 15;
    constexpr int most_samples = 600;
    std::vector<const LocalConstraint*> costs;
    for (const LocalConstraint& constraint : problem.constraints) {
        if (constraint.weighting().is_soft()) {
            costs.push_back(&constraint);
        }
    }
    SlotValues values(problem.variables.size());
    std::vector<Weight> steps;
    for (int left = costs.empty() ? 0 : most_samples; left > 0 && steps.size() < enough; --left) {
        const LocalConstraint& cost = *costs[random.below(costs.size())];
        if (const Weight step = sample_step(cost, problem, values, random, turn); step > 0) {
            steps.push_back(step);
        }
    }
    std::ranges::sort(steps);
    return steps.empty() ? std::nullopt
                         : std::optional(static_cast<double>(steps[steps.size() / 2]));
}

} // namespace discsp
