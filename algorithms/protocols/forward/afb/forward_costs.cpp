#include "algorithms/protocols/forward/afb/forward_costs.hpp"

#include <algorithm>
#include <utility>

namespace discsp {

ForwardCosts::ForwardCosts(LocalProblem problem)
    : agents_(problem.agents), sizes_(slot_sizes_of(problem)), values_(agents_.size()),
      future_(problem.domain_size), incurred_(problem.domain_size) {
    for (LocalConstraint& constraint : problem.constraints) {
        WeightRows rows(std::move(constraint), sizes_);
        const auto later = std::ranges::count_if(
            rows.others(), [&](Slot slot) { return agents_[slot] > agents_[own_slot]; });
        if (later <= 1) {
            (later == 0 ? enforced_ : pending_).push_back(std::move(rows));
        }
    }
    std::ranges::stable_sort(enforced_, {}, [&](const WeightRows& each) { return reach_of(each); });
}

std::size_t ForwardCosts::reach_of(const WeightRows& constraint) const {
    return constraint.others().empty() ? 0 : index_of(agents_[constraint.others().back()]) + 1;
}

void ForwardCosts::withdraw_from(AgentId agent) {
    if (summed_ > 0 && reach_of(enforced_[summed_ - 1]) > index_of(agent)) {
        std::ranges::fill(incurred_, 0);
        summed_ = 0;
    }
}

const Numbers& ForwardCosts::incurred(std::span<const Assignment> cpa, Turn& turn) {
    withdraw_from(id_at<AgentId>(cpa.size()));
    for (; summed_ < enforced_.size() && reach_of(enforced_[summed_]) <= cpa.size(); ++summed_) {
        for (const Slot slot : enforced_[summed_].others()) {
            values_[slot] = cpa[index_of(agents_[slot])].value;
            if (index_of(values_[slot]) >= sizes_[slot]) {
                throw ProtocolError("a CPA holds a value outside its domain");
            }
        }
        enforced_[summed_].add_row(incurred_, values_, sizes_, turn);
    }
    return incurred_;
}

const Numbers& ForwardCosts::future(Turn& turn) {
    for (WeightRows& rows : std::exchange(pending_, {})) {
        add_weights(future_, rows.least_rows(std::nullopt, sizes_, turn));
    }
    return future_;
}

Weight ForwardCosts::estimate(std::span<const Assignment> cpa, Turn& turn) {
    const Numbers& past = incurred(cpa, turn);
    const Numbers& ahead = future(turn);
    turn.spend(0, past.size());
    Weight least = infinite;
    for (std::size_t at = 0; at < past.size(); ++at) {
        least = std::min(least, plus(past[at], ahead[at]));
    }
    return least;
}

} // namespace discsp
