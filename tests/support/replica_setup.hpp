#pragma once

#include "algorithms/protocols/mas/replica_problem.hpp"
#include "algorithms/solve/solve.hpp"

#include <deque>

namespace discsp::test {

/// The layout that a run of the family would have, and each replica's local problem in it.
struct ReplicaSetup {
    ReplicaSetup(const Problem& problem, const SolveOptions& options);

    /// With each cost as it is written.
    ReplicaSetup(const Problem& problem, const SolveOptions& options, const Weightings& weightings);

    /// What each seat's cost variable is in `solution`, or its value if it is a variable.
    IdVector<AgentId, std::uint64_t> values_in(const Solution& solution);

    Limits limits;
    Turn turn{1, limits};
    Roster roster;
    Run run;
    std::deque<mas::ReplicaProblem> local_problems;
};

ValueSet set_of(std::initializer_list<std::uint64_t> values);

} // namespace discsp::test
