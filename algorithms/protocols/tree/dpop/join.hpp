#pragma once

#include "algorithms/agent/outbox.hpp"
#include "algorithms/engine/slot_tuples.hpp"

#include <span>
#include <vector>

namespace discsp {

/// A weight for each combination of values of its axes, of which the last moves fastest.
struct DenseTable {
    std::vector<Slot> axes;
    Numbers cells;
};

/// What a join adds up.
struct JoinTerms {
    std::vector<const DenseTable*> tables;
    /// Too large to tabulate. They are evaluated last, and only where the rest is finite.
    std::vector<const LocalConstraint*> constraints;
};

/// The sum of some terms over the cells of a slice, with every slot outside the slice held fixed.
/// The sum is never stored: each block of it is folded at once into the slice's minimum.
///
/// A block spans the last few axes, and fits in the cache. To a block a term is a constant, a run
/// of adjacent cells, or a pattern of offsets that is worked out once.
class Join {
public:
    /// `terms` must outlive it, and keep their shapes. It takes at most `room` cells to work in.
    Join(const JoinTerms& terms, std::span<const Slot> axes, const SlotSizes& sizes,
         std::uint64_t room);

    /// The most room that it has a use for.
    static std::uint64_t room_wanted(std::uint64_t cells, std::size_t terms);

    /// Lowers each cell of `slice` to the sum there, if that is less. False if it had to pause, and
    /// then the next call takes up from where it was.
    bool lower(std::span<Weight> slice, SlotValues& values, const SlotSizes& sizes, Turn& turn);

private:
    struct Operand {
        const DenseTable* table;
        /// For its axes outside the block.
        std::vector<std::pair<Slot, std::size_t>> strides;
        /// For each cell of the block. Empty if they are adjacent, or if it is a constant.
        std::vector<std::uint32_t> offsets;

        [[nodiscard]] const Weight* start(const SlotValues& values) const;
        void add_to(std::span<Weight> sums, const SlotValues& values) const;
    };

    void plan(const DenseTable& table, const SlotSizes& sizes);
    void lower_block(std::span<Weight> block, SlotValues& values, const SlotSizes& sizes,
                     Turn& turn);

    std::vector<Slot> outer_axes_;
    std::vector<Slot> block_axes_;

    /// Those with no axis in the block, those with none outside it, and the rest.
    std::vector<Operand> constant_;
    std::vector<Operand> repeating_;
    std::vector<Operand> varying_;
    std::vector<const LocalConstraint*> constraints_;

    /// The sum of `repeating_`, which is the same in every block.
    Numbers base_;
    Numbers sums_;
    std::size_t next_cell_ = 0;
};

} // namespace discsp
