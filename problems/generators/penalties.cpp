#include "problems/generators/building/sizes.hpp"
#include "problems/generators/generators.hpp"
#include "problems/support/random.hpp"

namespace discsp {

void set_penalties(Problem& problem, std::size_t most, std::uint64_t seed) {
    constexpr std::size_t largest = 1'000'000'000;
    check_count(most, largest, "penalty");
    Random random(seed, 1);
    double tuples = 0;
    for (Constraint& constraint : problem.constraints) {
        const Relation& hard = *constraint.relation;
        check_items(tuples += static_cast<double>(count_tuples(hard.domains(), largest)));
        const Cost price(static_cast<std::int64_t>(random.between(1, most)));
        std::vector<Value> cells;
        std::vector<Value> tuple(hard.arity());
        do {
            if (hard.cost(tuple).is_forbidden()) {
                cells.insert(cells.end(), tuple.begin(), tuple.end());
            }
        } while (next_tuple(tuple, hard.domains()));
        const std::vector<Cost> costs(cells.size() / hard.arity(), price);
        constraint.relation = std::make_shared<const Relation>(
            hard.domains(), Table(hard.arity(), cells, costs, Cost()));
    }
    problem.objective = Objective::minimise;
}

} // namespace discsp
