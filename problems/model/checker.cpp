#include "problems/model/checker.hpp"

#include "problems/expression/operand.hpp"

namespace discsp {

Check check(const Problem& problem, const Solution& solution, std::size_t most_violated,
            const std::function<void(ConstraintId, Cost)>& on_cost) {
    Check result;
    std::vector<Value> tuple;
    for (const ConstraintId id : problem.constraints.ids()) {
        const Constraint& constraint = problem.constraints[id];
        tuple.clear();
        for (const VariableId variable : constraint.scope) {
            tuple.push_back(solution[variable]);
        }
        Cost cost;
        try {
            cost = constraint.relation->cost(tuple);
        } catch (const ArithmeticError& error) {
            throw problem.fault(constraint, tuple, error.what());
        }
        if (cost.is_forbidden()) {
            result.violated.push_back(id);
            if (result.violated.size() == most_violated) {
                break;
            }
            continue;
        }
        if (result.total.add(cost); result.total.has_overflowed()) {
            throw problem.fault(constraint, tuple, "overflow of the total cost");
        }
        if (on_cost) {
            on_cost(id, cost);
        }
    }
    if (result.violated.empty()) {
        const bool is_within =
            !problem.upper_bound || std::is_lt(result.total.compare(*problem.upper_bound));
        (is_within ? result.cost : result.excessive_cost) = result.total.value();
    }
    return result;
}

} // namespace discsp
