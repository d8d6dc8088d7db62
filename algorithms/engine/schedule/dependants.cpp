#include "algorithms/engine/schedule/dependants.hpp"

#include "algorithms/engine/tabulation.hpp"

#include <algorithm>

namespace discsp::schedule {

void Dependant::tabulate(const TeamProblem& problem, Turn& turn) {
    constexpr std::int64_t most_values = 1'000'000;
    std::int64_t evaluations_left = 20 * most_values;
    const std::int64_t size = problem.variables[slot].domain_size;
    if (std::max<std::int64_t>(size, problem.variables[source].domain_size) > most_values) {
        throw Unencodable();
    }
    SlotValues tuple(problem.variables.size());
    const auto weigh = [&](std::int64_t place) {
        if (--evaluations_left < 0) {
            throw Unencodable();
        }
        Weight total = place >= 0 && place < size ? 0 : infinite;
        tuple[slot] = static_cast<Value>(place);
        for (auto next = constraints.begin(); next != constraints.end() && total != infinite;) {
            total = plus(total, turn.weighs(**next++, tuple));
        }
        turn.enforce_limits_at_times();
        return total;
    };
    std::int64_t place = 0;
    for (const Value value : IdRange<Value>(problem.variables[source].domain_size)) {
        tuple[source] = value;
        Weight least = weigh(place);
        for (std::int64_t step = 1; least == infinite && std::abs(step) < size;
             step = step > 0 ? -step : 1 - step) {
            least = weigh(place + step);
            place += least != infinite ? step : 0;
        }
        for (const std::int64_t step : {-1, 1}) {
            for (Weight next = 0; (next = weigh(place + step)) < least; place += step) {
                least = next;
            }
        }
        values.push_back(static_cast<Value>(place));
        weights.push_back(least);
    }
}

std::vector<Dependant> dependants_in(const TeamProblem& problem) {
    IdVector<Slot, std::vector<const LocalConstraint*>> constraints(problem.variables.size());
    IdVector<Slot, std::optional<Slot>> neighbours(constraints.size());
    IdVector<Slot, bool> has_several(constraints.size());
    for (const LocalConstraint& constraint : problem.constraints) {
        const std::span<const Slot> scope = constraint.scope();
        for (const Slot slot : scope) {
            constraints[slot].push_back(&constraint);
            if (scope.size() > 1) {
                const Slot other = scope[scope.front() == slot ? 1 : 0];
                has_several[slot] = has_several[slot] || scope.size() > 2 ||
                                    neighbours[slot].value_or(other) != other;
                neighbours[slot] = other;
            }
        }
    }
    std::vector<Dependant> dependants;
    for (const Slot slot : constraints.ids()) {
        const std::optional<Slot> source = neighbours[slot];
        if (source && !has_several[slot] && !problem.variables[slot].is_shared &&
            (has_several[*source] || problem.variables[*source].is_shared)) {
            dependants.push_back({slot, *source, std::move(constraints[slot])});
        }
    }
    return dependants;
}

} // namespace discsp::schedule
