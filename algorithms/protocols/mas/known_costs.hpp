#pragma once

#include "algorithms/agent/replicas/replica_layout.hpp"
#include "algorithms/protocols/mas/aggregate_view.hpp"
#include "problems/local/weighting.hpp"

namespace discsp::mas {

/// The costs above 0 that other agents have proposed by `level`, earliest first.
inline std::vector<const Proposal*> known_costs(const AggregateView& view,
                                                const ReplicaLayout& layout, Level level) {
    std::vector<const Proposal*> costs;
    view.for_each_standing_from(layout.first_replica(), [&](const Proposal& cost) {
        if (view.level_of(cost) <= std::min(level, view.level()) && cost.values.min() > 0) {
            costs.push_back(&cost);
        }
    });
    std::ranges::sort(costs, {}, [&](const Proposal* cost) { return view.level_of(*cost); });
    return costs;
}

inline Weight sum_of(const std::vector<const Proposal*>& costs) {
    Weight sum = 0;
    for (const Proposal* const cost : costs) {
        sum = plus(sum, cost->values.min());
    }
    return sum;
}

} // namespace discsp::mas
