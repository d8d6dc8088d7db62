#pragma once

#include "problems/local/weighting.hpp"
#include "problems/support/random.hpp"

#include <algorithm>
#include <cmath>

namespace discsp {

/// Uniform from 0 to 1, without either.
inline double draw_share(Random& random) {
    constexpr std::uint64_t steps = 1'000'000;
    return static_cast<double>(random.between(1, steps - 1)) / steps;
}

/// How much heavier a plan may get, as in annealing. The temperature is half the usual step of a
/// cost, and at most a small share of the plan's weight.
inline Weight draw_allowance(Weight weight, double cost_step, Random& random) {
    const double temperature = std::min(cost_step / 2, 0.006 * static_cast<double>(weight));
    return nearest_weight(std::floor(-std::log(draw_share(random)) * temperature));
}

} // namespace discsp
