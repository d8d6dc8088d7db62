#pragma once

#include "problems/model/problem.hpp"
#include "problems/values/cost.hpp"
#include "problems/values/cost_total.hpp"

#include <functional>
#include <limits>
#include <optional>
#include <vector>

namespace discsp {

struct Check {
    /// The hard constraints that are broken.
    std::vector<ConstraintId> violated;
    /// Of the constraints that are not.
    CostTotal total;
    /// The total cost in the file's own terms, when the solution is valid.
    std::optional<Cost> cost;
    /// The total, if its only fault is that it is not below the problem's upper bound.
    std::optional<Cost> excessive_cost;

    [[nodiscard]] bool valid() const { return cost.has_value(); }
};

/// Evaluates the problem's own constraints on a solution. It uses nothing that agents search
/// with: no reformulation, no bit matrix, no local problem. It stops at `most_violated`.
/// `on_cost` is told what each constraint that holds costs.
Check check(const Problem& problem, const Solution& solution,
            std::size_t most_violated = std::numeric_limits<std::size_t>::max(),
            const std::function<void(ConstraintId, Cost)>& on_cost = nullptr);

} // namespace discsp
