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
    for_each_wanted([&](Lit lit) {
        is_on_values_.resize(std::max(is_on_values_.size(), variable_of(lit) + 1));
        is_on_values_[variable_of(lit)] = true;
    });
}

void ValueOrder::aim(Branching& branching) const {
    for_each_wanted([&](Lit lit) { branching.aim_at(lit); });
}

void ValueOrder::for_each_wanted(const std::function<void(Lit)>& visit) const {
    for (const Slot slot : wanted_.ids()) {
        const sat::Integer& number = encoding_.variables[slot];
        const std::size_t wanted = index_of(wanted_[slot]);
        for (std::size_t rank = 1; rank < number.size(); ++rank) {
            visit(rank <= wanted ? number.from_rank(rank) : -number.from_rank(rank));
            if (const std::optional<Lit> exactly = number.find_inner_rank(rank)) {
                visit(rank == wanted ? *exactly : -*exactly);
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
