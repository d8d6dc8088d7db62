#include "algorithms/engine/forest/factor.hpp"

#include "algorithms/engine/tabulation.hpp"

#include <cmath>

namespace discsp::forest {
namespace {

constexpr std::size_t terms_per_effort = 4;

} // namespace

void Factor::tabulate(std::size_t& cells_left, Turn& turn) {
    const Relation& relation = *constraint_->relation().source;
    const std::size_t cells = count_tuples(relation.domains(), cells_left);
    if (scope().size() > 2 || cells >= cells_left) {
        try {
            sum_.emplace(*constraint_, cells_left);
        } catch (const Unencodable&) { // it is evaluated each time
        }
        return;
    }
    cells_left -= cells;
    for (const Weight weight : weights_of(*constraint_, turn)) {
        weights_.push_back(weight == infinite ? HUGE_VAL : static_cast<double>(weight));
    }
    columns_ = scope().size() == 2 ? relation.domains()[1]->size() : 0;
}

bool Factor::is_slow() const {
    constexpr std::uint32_t much_effort = 200;
    return weights_.empty() && !sum_ && constraint_->relation().effort > much_effort;
}

Factor::Assessment Factor::assess(const SlotValues& values, Turn& turn) const {
    if (sum_) {
        turn.spend(0, sum_->size() / terms_per_effort);
        return assess_total(sum_->total(values));
    }
    if (!weights_.empty()) {
        const double weight = weights_[index_of(values[scope().front()]) * columns_ +
                                       index_of(values[scope().back()])];
        return std::isinf(weight) ? Assessment{penalty_, true} : Assessment{weight};
    }
    const Weight weight = turn.weighs(*constraint_, values);
    return weight == infinite ? Assessment{penalty_, true}
                              : Assessment{static_cast<double>(weight)};
}

Factor::Assessment Factor::assess_total(double total) const {
    const double excess = sum_->excess(total);
    const Weight if_broken = constraint_->weighting().if_broken;
    return excess == 0             ? Assessment()
           : if_broken == infinite ? Assessment{penalty_ * (1 + std::sqrt(excess)), true}
                                   : Assessment{static_cast<double>(if_broken)};
}

void Factor::add_costs(Slot slot, SlotValues& values, std::span<double> costs, Turn& turn) const {
    const Value now = values[slot];
    const double rest = sum_ ? sum_->total(values) - sum_->share_of(slot, values) : 0;
    turn.spend(0, sum_ ? sum_->size() / terms_per_effort : 0);
    for (const Value value : IdRange<Value>(costs.size())) {
        values[slot] = value;
        costs[index_of(value)] +=
            (sum_ ? assess_total(rest + sum_->share_of(slot, values)) : assess(values, turn)).cost;
    }
    values[slot] = now;
}

void Factor::add_row(Slot slot, Value other, std::span<double> costs) const {
    const bool is_last = slot == scope().back();
    const std::size_t stride = is_last ? 1 : columns_;
    std::size_t cell = index_of(other) * (is_last ? columns_ : 1);
    for (double& cost : costs) {
        cost += weights_[cell] == HUGE_VAL ? penalty_ : weights_[cell];
        cell += stride;
    }
}

} // namespace discsp::forest
