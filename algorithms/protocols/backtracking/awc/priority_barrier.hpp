#pragma once

#include "algorithms/core/settings.hpp"

#include <cstdint>
#include <limits>
#include <optional>

namespace discsp {

/// Makes AWC hold its order for a while whenever priorities have doubled.
///
/// A refutation needs nogoods that resolve with each other, and an order that changes at every
/// dead end scatters them. So an agent that would be the first to pass a barrier waits instead,
/// as it does on an old nogood, and the search goes on as ABT in the order reached. After enough
/// dead ends it passes, and the others, seeing its priority, follow. No message is added.
class PriorityBarrier {
public:
    static Setting setting() {
        return {"barrier",
                {"none"},
                "hold the order for a while when priorities reach N, 2N, 4N and so on",
                1,
                1024};
    }

    /// Without a first level, nothing is ever held.
    explicit PriorityBarrier(std::optional<std::uint64_t> first_level)
        : level_(first_level.value_or(std::numeric_limits<std::uint64_t>::max())) {}

    /// Asked once at each dead end, with the highest priority among the neighbours.
    bool lets_rise_above(std::uint64_t highest) {
        while (highest > level_ && level_ < std::uint64_t{1} << 63U) {
            level_ *= 2;
            held_ = 0;
        }
        return highest != level_ || ++held_ > dead_ends_per_priority * level_;
    }

private:
    static constexpr std::uint64_t dead_ends_per_priority = 4;

    std::uint64_t level_;
    std::uint64_t held_ = 0;
};

} // namespace discsp
