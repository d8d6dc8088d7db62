#pragma once

#include "algorithms/agent/outbox.hpp"
#include "algorithms/engine/sat/integer.hpp"
#include "algorithms/engine/team_problem.hpp"

namespace discsp::sat {

/// A team's problem as clauses.
struct Encoding {
    /// `problem` must outlive it. Throws `ConstraintFault` or `Stopped`.
    Encoding(Cnf& cnf, const TeamProblem& problem, Turn& turn);

    /// In the solver's assignment, of the problem's variables.
    [[nodiscard]] SlotValues values(const TeamProblem& problem) const;

    /// The rank of each is its variable's value.
    IdVector<Slot, Integer> variables;
    /// With the offset, these add up to about the weight of the costs that have an encoding.
    std::vector<Integer> cost_terms;
    std::int64_t cost_offset = 0;
    /// Those count in units of so many bits of a weight, which is 0 unless weights are huge.
    unsigned cost_shift = 0;
    /// Whether that sum can always be as low as the weight. If not, they only guide a search.
    bool bounds_weight = true;
    /// The constraints that the clauses may let a tuple break, which must be checked.
    std::vector<const LocalConstraint*> unencoded;
};

} // namespace discsp::sat
