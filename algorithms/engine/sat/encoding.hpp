#pragma once

#include "algorithms/engine/sat/integer.hpp"
#include "algorithms/engine/team_problem.hpp"

namespace discsp::sat {

/// A team's problem as clauses.
struct Encoding {
    /// `problem` must outlive it. Throws `ConstraintFault` or `Stopped`.
    Encoding(Cnf& cnf, const TeamProblem& problem, Turn& turn);

    /// The rank of each is its variable's value.
    IdVector<Slot, Integer> variables;
    /// Numbers that add up to about the weight of the costs, apart from a constant and from any
    /// cost that has no encoding. They only guide a search.
    std::vector<Integer> cost_terms;
    /// The constraints that the clauses may let a tuple break, which must be checked.
    std::vector<const LocalConstraint*> unencoded;
};

} // namespace discsp::sat
