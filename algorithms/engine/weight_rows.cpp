#include "algorithms/engine/weight_rows.hpp"

#include "problems/support/sorted.hpp"

#include <algorithm>

namespace discsp {

WeightRows::WeightRows(LocalConstraint constraint, const SlotSizes& sizes)
    : constraint_(std::move(constraint)),
      others_(constraint_.scope().begin(), constraint_.scope().end()) {
    constexpr std::uint64_t most_cells = 1U << 16U;
    sort_and_drop_repeats(others_);
    is_small_ = count_cells(others_, sizes) <= most_cells;
    std::erase(others_, own_slot);
}

void WeightRows::add_row(std::span<Weight> sums, SlotValues& values, const SlotSizes& sizes,
                         Turn& turn) {
    if (!is_small_) {
        return weigh_into(sums, values, turn);
    }
    if (rows_.empty()) {
        rows_.resize(count_cells(others_, sizes));
    }
    std::size_t index = 0;
    for (const Slot slot : others_) {
        index = index * sizes[slot] + index_of(values[slot]);
    }
    Numbers& row = rows_[index];
    if (row.empty()) {
        row.resize(sums.size());
        weigh_into(row, values, turn);
    } else {
        turn.spend(row.size(), row.size()); // a look-up is a check too
    }
    add_weights(sums, row);
}

Numbers WeightRows::least_rows(std::optional<Slot> kept, const SlotSizes& sizes, Turn& turn) {
    if (!is_small_) {
        return {};
    }
    turn.enforce_limits();
    const std::size_t width = sizes[own_slot];
    Numbers least(width * (kept ? sizes[*kept] : 1), infinite);
    SlotValues values(others_.empty() ? 1 : index_of(others_.back()) + 1);
    do {
        const std::size_t start = kept ? index_of(values[*kept]) * width : 0;
        for (const Value value : IdRange<Value>(width)) {
            if (Weight& cell = least[start + index_of(value)]; cell > 0) {
                values[own_slot] = value;
                cell = std::min(cell, turn.weighs(constraint_, values));
            }
        }
    } while (advance_slots(others_, sizes, values));
    return least;
}

void WeightRows::weigh_into(std::span<Weight> sums, SlotValues& values, Turn& turn) const {
    constexpr std::size_t between_looks = 1024;
    for (std::size_t at = 0; at < sums.size(); ++at) {
        if (at % between_looks == between_looks - 1) {
            turn.enforce_limits();
        }
        if (sums[at] != infinite) {
            values[own_slot] = id_at<Value>(at);
            sums[at] = plus(sums[at], turn.weighs(constraint_, values));
        }
    }
}

} // namespace discsp
