#pragma once

#include "problems/local/cost_spread.hpp"

#include <limits>

namespace discsp {

/// Turns costs into whole steps, whose sums fit 62 bits and compare as the sums of the costs do.
///
/// Usually a step is 1, or the last decimal place that any cost has. If that takes too many steps,
/// each band of costs gets a tier: its unit counts only as many steps as it takes to outweigh all
/// below. So 1e18 beside cents needs a few bits, not 67. If that fails too, the lowest tier is
/// rounded down. A bound on steps is then still a bound on costs, but may not be reached.
struct CostScale {
    struct Tier {
        CostUnit unit;
        /// What one unit counts.
        std::int64_t steps = 1;

        static constexpr std::tuple fields{field("unit", &Tier::unit),
                                           field("steps", &Tier::steps)};
    };

    /// One step.
    CostUnit unit = {};
    /// From large to small.
    std::vector<Tier> upper_tiers = {};
    /// Set to maximise.
    bool is_negated = false;
    bool is_rounded = false;
    /// The magnitude of the largest cost.
    double largest = 0;
    /// No cost counts more than this many steps above its constraint's least.
    std::uint64_t cap = std::numeric_limits<std::uint64_t>::max();

    static CostScale fitting(const CostSpread& spread, bool is_negated);

    /// Whether a step is a cost of 1.
    [[nodiscard]] bool is_plain() const { return unit == CostUnit() && upper_tiers.empty(); }

    /// For the cost of one constraint. Past 63 bits it saturates.
    [[nodiscard]] std::int64_t steps_in(Cost cost) const;

    /// What `steps_in` rounds away.
    [[nodiscard]] double lost_of(Cost cost) const;

    /// For a sum of costs. It is not rounded.
    [[nodiscard]] long double steps_in_total(Cost total) const;

    /// The sum of costs, negated to maximise, that so many steps stand for.
    [[nodiscard]] long double amount_of(long double steps) const;

    static constexpr std::tuple fields{field("unit", &CostScale::unit),
                                       field("upper_tiers", &CostScale::upper_tiers),
                                       field("is_negated", &CostScale::is_negated),
                                       field("is_rounded", &CostScale::is_rounded),
                                       field("largest", &CostScale::largest),
                                       field("cap", &CostScale::cap)};
};

} // namespace discsp
