#include "algorithms/protocols/local_search/maxsum/factor.hpp"

#include <algorithm>
#include <limits>

namespace discsp {

FactorNode::FactorNode(const LocalCosts& costs, LocalCosts::Place place)
    : place_(place), cells_(costs.domain_size()), message_(costs.domain_size()) {
    constexpr std::size_t most_cells = 1U << 16U;
    for (const Slot slot : costs.constraints()[place].scope()) {
        if (slot != own_slot) {
            others_.push_back({slot, costs.domain_size(slot)});
            cells_ = cells_ * others_.back().size <= most_cells ? cells_ * others_.back().size : 0;
        }
    }
}

bool FactorNode::tabulate(const LocalCosts& costs, Turn& turn) {
    if (table_.size() == cells_) {
        return true;
    }
    for (SlotValues values = costs.values(); table_.size() < cells_; next_row()) {
        if (turn.must_pause()) {
            return false;
        }
        for (const Digit& other : others_) {
            values[other.slot] = id_at<Value>(other.value);
        }
        for (const Value own : IdRange<Value>(message_.size())) {
            values[own_slot] = own;
            table_.push_back(cell_for(turn.weighs(costs.constraints()[place_], values)));
        }
    }
    return true;
}

void FactorNode::update(const LocalCosts& costs, const Preferences& preferences, double forbidden,
                        double damping, Turn& turn) {
    constexpr std::size_t slow_to_read = 1U << 12U;
    if (cells_ >= slow_to_read) {
        turn.enforce_limits();
    }
    const std::size_t size = message_.size();
    least_.assign(size, std::numeric_limits<double>::infinity());
    for (std::size_t row = 0; row < cells_; row += size, next_row()) {
        double rest = 0;
        for (const Digit& other : others_) {
            rest += static_cast<double>(preferences[other.slot][other.value]);
        }
        for (std::size_t own = 0; own < size; ++own) {
            least_[own] = std::min(least_[own], std::min(table_[row + own], forbidden) + rest);
        }
    }
    if (cells_ == 0) {
        std::ranges::transform(costs.row(place_), least_.begin(), [&](Weight weight) {
            return std::min(cell_for(weight), forbidden);
        });
    }
    const double floor = *std::ranges::min_element(least_);
    for (std::size_t own = 0; own < size; ++own) {
        message_[own] = damping * message_[own] + (1 - damping) * (least_[own] - floor);
    }
    turn.spend(0, std::max(cells_, size));
}

double FactorNode::cell_for(Weight weight) {
    if (weight == infinite) {
        return std::numeric_limits<double>::infinity();
    }
    heaviest_ = std::max(heaviest_, weight);
    return static_cast<double>(weight) * per_weight;
}

/// After the last row comes the first again.
void FactorNode::next_row() {
    for (Digit& other : others_) {
        if (++other.value < other.size) {
            return;
        }
        other.value = 0;
    }
}

} // namespace discsp
