#pragma once

#include "algorithms/agent/outbox.hpp"
#include "algorithms/engine/slot_tuples.hpp"

#include <span>
#include <vector>

namespace discsp {

/// A constraint seen as rows: given the values of the others, a weight for each of the agent's own.
/// A search comes back to the same rows again and again, so a small constraint keeps them.
class WeightRows {
public:
    WeightRows(LocalConstraint constraint, const SlotSizes& sizes);

    /// Its slots but the agent's own, in ascending order.
    [[nodiscard]] std::span<const Slot> others() const { return others_; }

    /// Adds the row for `values` to `sums`, and overwrites the value in `own_slot`.
    void add_row(std::span<Weight> sums, SlotValues& values, const SlotSizes& sizes, Turn& turn);

    /// The least that each own value can weigh, as one row, or as a row for each value of `kept`.
    /// Empty if the constraint is too large to go through.
    Numbers least_rows(std::optional<Slot> kept, const SlotSizes& sizes, Turn& turn);

private:
    void weigh_into(std::span<Weight> sums, SlotValues& values, Turn& turn) const;

    LocalConstraint constraint_;
    std::vector<Slot> others_;
    bool is_small_;
    /// Empty until one is asked for, as is each row.
    std::vector<Numbers> rows_;
};

/// Adds each of `terms` to its place in `sums`.
inline void add_weights(std::span<Weight> sums, std::span<const Weight> terms) {
    for (std::size_t at = 0; at < terms.size(); ++at) {
        sums[at] = plus(sums[at], terms[at]);
    }
}

} // namespace discsp
