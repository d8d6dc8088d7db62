#pragma once

#include "algorithms/protocols/joint/prices/price_rule.hpp"

namespace discsp::joint {

/// What a mixture of bids says about the shared variables.
struct Rounding {
    Rounding(std::span<const WeightedBid> mixture, const Couplings& couplings);

    /// For each, the value with the largest share, or else the nearest to the mean.
    SharedValues values;
    /// For each on which the bids disagree, the share of each value.
    std::map<AgentId, std::map<std::size_t, double>> disputes;
    /// The variable on which the bids disagree most, and a value such that some bids are above it
    /// and some are not. Nothing if they all agree.
    std::optional<Assignment> split;
};

} // namespace discsp::joint
