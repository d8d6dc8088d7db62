#pragma once

#include "algorithms/solve/backend/verification.hpp"
#include "algorithms/solve/portfolio/shape.hpp"

namespace discsp::automatic {

/// A component as a problem of its own, with the best that is known of it.
struct Part {
    /// It has no `upper_bound`, which is on the whole.
    Part(const Problem& whole, const Weightings& all_weightings, const Component& component);

    Problem problem;
    Weightings weightings;
    Shape shape;
    /// Its variables and agents in the whole.
    IdVector<VariableId, VariableId> variables;
    IdVector<AgentId, AgentId> agents;

    /// The lightest checked solution, if it has one, and its weight.
    std::optional<Candidate> best;
    Weight weight = infinite;
    /// It is proven that no solution weighs less.
    Weight bound = 0;

    [[nodiscard]] bool is_settled() const { return bound >= weight; }

    /// Keeps a solution that is lighter than the best, and has later searches start from it.
    bool offer(std::optional<Candidate> found);

    /// Has later searches start where this one stopped.
    void resume_from(const Execution& done);

    /// The same agents in terms of the whole.
    [[nodiscard]] Roster in_whole(Roster roster) const;

private:
    [[nodiscard]] VirtualAgent in_whole(VirtualAgent agent) const;
};

} // namespace discsp::automatic
