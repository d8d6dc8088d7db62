#pragma once

#include "problems/model/cost.hpp"
#include "problems/model/problem.hpp"

#include <limits>
#include <optional>
#include <vector>

namespace discsp {

/// A sum of costs that is free of binary noise: 0.1 and 0.2 make 0.3, in any order. Whole costs
/// stay exact. With any other, it keeps 15 digits of the sum of their magnitudes.
class CostTotal {
public:
    /// False if the sum would overflow.
    [[nodiscard]] bool add(Cost cost);
    [[nodiscard]] Cost value() const;

private:
    Cost plain_;
    long double precise_ = 0;
    long double magnitude_ = 0;
};

struct Check {
    /// The hard constraints that are broken.
    std::vector<ConstraintId> violated;
    /// The total cost in the file's own terms, when the solution is valid.
    std::optional<Cost> cost;
    /// The total, if its only fault is that it is not below the problem's upper bound.
    std::optional<Cost> excessive_cost;

    [[nodiscard]] bool valid() const { return cost.has_value(); }
};

/// Evaluates the problem's own constraints on a solution. It uses nothing that agents search
/// with: no reformulation, no bit matrix, no local problem. It stops at `most_violated`.
Check check(const Problem& problem, const Solution& solution,
            std::size_t most_violated = std::numeric_limits<std::size_t>::max());

} // namespace discsp
