#pragma once

#include "algorithms/solve/backend/shape.hpp"
#include "algorithms/solve/backend/solve_options.hpp"

#include <vector>

namespace discsp {

/// Variables and constraints that share nothing with the rest of a problem.
struct Component {
    std::vector<VariableId> variables;
    std::vector<ConstraintId> constraints;
    Shape shape;

    void add(const Component& other);
};

/// The constraints on no variable go with the first. There is always at least one.
std::vector<Component> components_of(const Problem& problem, const Weightings& weightings);

/// A component as a problem of its own.
struct Subproblem {
    /// It has no `upper_bound`, which is on the whole.
    Subproblem(const Problem& whole, const Weightings& all_weightings, const Component& component);

    Problem problem;
    Weightings weightings;
    /// Its variables, constraints and agents in the whole.
    IdVector<VariableId, VariableId> variables;
    IdVector<ConstraintId, ConstraintId> constraints;
    IdVector<AgentId, AgentId> agents;

    /// Has later searches start from these values, but for any that is `no_value`.
    void start_from(const Solution& values);

    /// The same agents in terms of the whole.
    [[nodiscard]] Roster in_whole(Roster roster) const;

private:
    [[nodiscard]] VirtualAgent in_whole(VirtualAgent agent) const;
};

} // namespace discsp
