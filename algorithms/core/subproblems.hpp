#pragma once

#include "problems/local/local_problem.hpp"
#include "problems/support/sorted.hpp"

#include <vector>

namespace discsp {

/// Local problems as a field of a message. An algorithm that sends one `gathers_constraints`.
struct Subproblems {
    std::vector<LocalProblem> problems;

    /// One that several of the problems hold counts once.
    [[nodiscard]] std::size_t count_constraints() const {
        std::vector<ConstraintId> ids;
        for (const LocalProblem& problem : problems) {
            for (const LocalConstraint& constraint : problem.constraints) {
                ids.push_back(constraint.id());
            }
        }
        sort_and_drop_repeats(ids);
        return ids.size();
    }
};

} // namespace discsp
