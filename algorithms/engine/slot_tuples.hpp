#pragma once

#include "problems/local/local_problem.hpp"

#include <algorithm>
#include <span>

/// Counting and stepping through the combinations of values of some slots.
namespace discsp {

using SlotSizes = IdVector<Slot, std::uint32_t>;

/// The size of each domain that an agent knows.
inline SlotSizes slot_sizes_of(const LocalProblem& problem) {
    SlotSizes sizes(problem.agents.size(), problem.domain_size); // right for an equality
    for (const LocalConstraint& constraint : problem.constraints) {
        const RelationPtr& relation = constraint.relation().source;
        for (std::size_t at = 0; relation && at < relation->arity(); ++at) {
            sizes[constraint.scope()[at]] =
                static_cast<std::uint32_t>(relation->domains()[at]->size());
        }
    }
    return sizes;
}

/// It stops at a number that no table reaches, and that can still be doubled.
inline std::uint64_t count_cells(std::span<const Slot> slots, const SlotSizes& sizes) {
    constexpr std::uint64_t most = std::uint64_t{1} << 62U;
    std::uint64_t cells = 1;
    for (const Slot slot : slots) {
        if (__builtin_mul_overflow(cells, sizes[slot], &cells) || cells > most) {
            return most;
        }
    }
    return cells;
}

inline void rewind_slots(std::span<const Slot> slots, SlotValues& values) {
    for (const Slot slot : slots) {
        values[slot] = Value{0};
    }
}

/// The last slot moves fastest. False once they have all come round to their first values.
inline bool advance_slots(std::span<const Slot> slots, const SlotSizes& sizes, SlotValues& values) {
    for (std::size_t left = slots.size(); left > 0; --left) {
        const Slot slot = slots[left - 1];
        const std::size_t next = index_of(values[slot]) + 1;
        values[slot] = id_at<Value>(next < sizes[slot] ? next : 0);
        if (next < sizes[slot]) {
            return true;
        }
    }
    return false;
}

} // namespace discsp
