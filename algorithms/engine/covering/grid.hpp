#pragma once

#include "algorithms/core/range_set.hpp"
#include "problems/local/local_problem.hpp"

namespace discsp {

/// Cuts each domain of a constraint into blocks of neighbouring values.
class Grid {
public:
    /// The grid of one of `replicas - 1` abstractions, of which the one at `tier` 0 is coarsest.
    static Grid for_tier(const Relation& relation, std::size_t tier, std::size_t replicas);

    /// One cut in each domain, moved greedily so that the cells' least weights add up to most.
    /// The scope of `constraint` must be the slots from 0 on.
    static Grid for_weights(const LocalConstraint& constraint);

    /// The number of the block that holds `value` in the domain at `place`.
    [[nodiscard]] std::size_t block_of(Slot place, Value value) const;
    [[nodiscard]] RangeSet::Range block(Slot place, std::size_t number) const {
        return {edges_[place][number], edges_[place][number + 1]};
    }

    /// The block of each value.
    using Cell = std::vector<std::size_t>;
    [[nodiscard]] Cell cell_of(const SlotValues& tuple) const;

private:
    [[nodiscard]] Weight sum_of_floors(const LocalConstraint& constraint) const;

    /// Where each block begins, and where the last one ends.
    IdVector<Slot, std::vector<RangeSet::Number>> edges_;
};

} // namespace discsp
