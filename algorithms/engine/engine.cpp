#include "algorithms/engine/engine.hpp"

#include <algorithm>

namespace discsp::engine {

Question::Question(const TeamProblem& problem)
    : start(problem.variables.size(), no_value), change_costs(problem.variables.size()),
      fixed_charges(problem.variables.size()) {
    for (const TeamProblem::Variable& variable : problem.variables) {
        box.add({Value{0}, Value{variable.domain_size - 1}});
    }
}

std::optional<LocalPlan> plan_with(SlotValues values, const TeamProblem& problem, Turn& turn) {
    if (std::ranges::find(values, no_value) != values.end()) {
        return std::nullopt;
    }
    Weight weight = 0;
    for (const LocalConstraint& constraint : problem.constraints) {
        weight = plus(weight, turn.weighs(constraint, values));
        if (weight == infinite) {
            return std::nullopt;
        }
    }
    return LocalPlan{std::move(values), weight};
}

} // namespace discsp::engine
