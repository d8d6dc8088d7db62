#include "algorithms/engine/forest/factor_graph.hpp"

#include "problems/support/sorted.hpp"

namespace discsp::forest {

FactorGraph::FactorGraph(const TeamProblem& problem, double penalty, Turn& turn)
    : factors_on(problem.variables.size()), neighbours(problem.variables.size()) {
    std::size_t cells_left = 8'000'000;
    for (const LocalConstraint& constraint : problem.constraints) {
        const FactorId id = factors.add({constraint, penalty});
        const std::span<const Slot> scope = constraint.scope();
        factors[id].tabulate(cells_left, turn);
        for (const Slot slot : scope) {
            factors_on[slot].push_back(id);
        }
        if (factors[id].is_pair()) {
            neighbours[scope[0]].push_back(scope[1]);
            neighbours[scope[1]].push_back(scope[0]);
        }
    }
    for (std::vector<Slot>& slots : neighbours) {
        sort_and_drop_repeats(slots);
    }
}

} // namespace discsp::forest
