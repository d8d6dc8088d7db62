#include "algorithms/engine/annealing.hpp"

#include <algorithm>
#include <cmath>

namespace discsp {

double draw_share(Random& random) {
    constexpr std::uint64_t steps = 1'000'000;
    return static_cast<double>(random.between(1, steps - 1)) / steps;
}

double draw_magnitude(double least, double most, Random& random) {
    return least * std::pow(most / least, draw_share(random));
}

Weight Annealing::draw_limit(Weight weight, Random& random) {
    constexpr double growth_of_period = 1.2;
    // As shares of the best weight.
    constexpr double most_when_cold = 0.006;
    constexpr double most_when_hot = 0.012;
    if (weight < best_) {
        best_ = weight;
        steps_ = heat_ > 1 ? steps_ : 0;
    }
    const auto best = static_cast<double>(best_);
    const double cold = std::min(cost_step_ / 2, most_when_cold * best);
    if (++steps_ > period_) {
        steps_ = 0;
        period_ *= growth_of_period;
        heat_ = heat_ > 1 || cold == 0 ? 1 : draw_magnitude(1, most_when_hot * best / cold, random);
    }
    const double temperature = cold * std::pow(heat_, 1 - steps_ / period_);
    return plus(weight, nearest_weight(std::floor(-std::log(draw_share(random)) * temperature)));
}

} // namespace discsp
