#include "algorithms/engine/cdcl/value_order.hpp"

#include <algorithm>

namespace discsp::cdcl {

ValueOrder::ValueOrder(const TeamProblem& problem, const sat::Encoding& encoding, Random random)
    : encoding_(encoding) {
    constexpr double faint = 1e-200;
    for (const TeamProblem::Variable& variable : problem.variables) {
        order_.emplace_back(faint / (variable.domain_size + random.fraction()),
                            wanted_.add(variable.initial_value.value_or(Value{0})));
    }
    std::ranges::sort(order_, std::greater());
}

void ValueOrder::aim(Branching& branching) const {
    for (const Slot slot : wanted_.ids()) {
        const sat::Integer& number = encoding_.variables[slot];
        const std::size_t wanted = index_of(wanted_[slot]);
        for (std::size_t rank = 1; rank < number.size(); ++rank) {
            branching.aim_at(rank <= wanted ? number.from_rank(rank) : -number.from_rank(rank));
            if (const std::optional<Lit> exactly = number.find_inner_rank(rank)) {
                branching.aim_at(rank == wanted ? *exactly : -*exactly);
            }
        }
    }
}

std::optional<Branching::Candidate> ValueOrder::next(const Trail& trail) {
    for (; fixed_ < order_.size(); ++fixed_) {
        const auto [activity, slot] = order_[fixed_];
        const sat::Integer& number = encoding_.variables[slot];
        const std::size_t low = number.last_rank([&](Lit from) { return trail.holds(from); });
        const std::size_t high = number.last_rank([&](Lit from) { return !trail.fails(from); });
        if (low < high) {
            const std::size_t rank = std::min(index_of(wanted_[slot]), high);
            return Branching::Candidate{
                rank > low ? number.from_rank(rank) : -number.from_rank(low + 1), activity};
        }
    }
    return std::nullopt;
}

} // namespace discsp::cdcl
