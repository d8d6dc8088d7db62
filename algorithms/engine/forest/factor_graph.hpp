#pragma once

#include "algorithms/engine/forest/factor.hpp"

namespace discsp::forest {

/// The search tries every value of a variable, and every pair of values of two.
inline constexpr std::size_t most_values = 128;

struct FactorGraph {
    /// `problem` must outlive it. It tabulates what fits into some tens of megabytes.
    FactorGraph(const TeamProblem& problem, double penalty, Turn& turn);

    IdVector<FactorId, Factor> factors;
    IdVector<Slot, std::vector<FactorId>> factors_on;
    /// The variables that each is in a tabulated pair with.
    IdVector<Slot, std::vector<Slot>> neighbours;
};

} // namespace discsp::forest
