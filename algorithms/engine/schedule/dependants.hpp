#pragma once

#include "algorithms/engine/engine.hpp"

namespace discsp::schedule {

/// An unshared variable that is in constraints with only one other, such as the deviation of a
/// start from its due time. It need not be searched, since it has a best value for each of that
/// one's.
struct Dependant {
    Slot slot;
    Slot source;
    /// All that it is in.
    std::vector<const LocalConstraint*> constraints;
    /// For each value of the source, its own and what its constraints then weigh.
    std::vector<Value> values = {};
    std::vector<Weight> weights = {};

    /// Fills those two in. Each value is a local optimum, near the one before.
    void tabulate(const TeamProblem& problem, Turn& turn);
};

/// They are not yet tabulated, and none is the source of another. `problem` must outlive them.
std::vector<Dependant> dependants_in(const TeamProblem& problem);

} // namespace discsp::schedule
