#pragma once

#include "problems/model/cost.hpp"
#include "problems/model/problem.hpp"

#include <limits>
#include <optional>
#include <vector>

namespace discsp {

struct Check {
    /// The hard constraints that are broken.
    std::vector<ConstraintId> violated;
    /// The total cost in the file's own terms, when none is.
    std::optional<Cost> cost;

    [[nodiscard]] bool valid() const { return violated.empty(); }
};

/// Evaluates the problem's own constraints on a solution. It uses nothing that agents search
/// with: no reformulation, no bit matrix, no local problem. It stops at `most_violated`.
Check check(const Problem& problem, const Solution& solution,
            std::size_t most_violated = std::numeric_limits<std::size_t>::max());

} // namespace discsp
