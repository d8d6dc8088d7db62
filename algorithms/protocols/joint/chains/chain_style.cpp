#include "algorithms/protocols/joint/chains/chain_style.hpp"

#include "algorithms/engine/annealing.hpp"

#include <cmath>

namespace discsp::joint {

ChainStyle::ChainStyle(std::uint64_t seed) : is_reversed(seed % 2 == 1) {
    Random random(seed);
    const auto by_chance = [&](double probability) { return draw_share(random) < probability; };
    has_prices = by_chance(0.6);
    noise = draw_magnitude(0.02, 0.5, random);
    change_cost = draw_magnitude(0.05, 2, random);
    breadth = std::pow(draw_share(random), 2);
    may_overrule = by_chance(0.3);
    displaced_by_leader =
        by_chance(0.8) ? static_cast<std::size_t>(draw_magnitude(2, 200, random)) : 0;
    displaced_by_follower = by_chance(0.5) ? displaced_by_leader : 0;
    is_forced = by_chance(0.3);
    moves_supplies = by_chance(0.4);
    fixed_charge = by_chance(0.4) ? draw_magnitude(1, 16, random) : 0;
    keeps_suggestion = by_chance(0.5);
}

} // namespace discsp::joint
