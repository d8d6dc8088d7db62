#include "algorithms/solve/portfolio/decomposition.hpp"

#include "algorithms/solve/portfolio/private_strategy.hpp"
#include "problems/support/assert.hpp"

#include <algorithm>
#include <utility>

namespace discsp::automatic {
namespace {

/// The narrow components become one part, since a run for each would cost more than its work.
Parts grouped(const std::vector<Shape>& shapes, const ObjectiveScale& objective_scale) {
    std::vector<std::size_t> together;
    std::vector<std::size_t> apart;
    for (std::size_t place = 0; place < shapes.size(); ++place) {
        (is_separable(objective_scale) && !is_narrow(shapes[place]) ? apart : together)
            .push_back(place);
    }
    std::ranges::stable_sort(apart, {}, [&](std::size_t place) {
        return std::pair(shapes[place].elimination, shapes[place].actors);
    });
    Parts parts(together.empty() ? 0 : 1, together);
    for (const std::size_t place : apart) {
        parts.add({place});
    }
    return parts;
}

} // namespace

Decomposition::Decomposition(Backend& backend, const Criterion& criterion, std::uint64_t max_cycles)
    : goal_(criterion.goal) {
    const std::vector<Shape> shapes = backend.survey();
    components = shapes.size();
    const Parts groups = grouped(shapes, criterion.objective_scale);
    backend.divide(groups);
    const Backend::Facts facts = backend.facts();
    const ObjectiveScale& scale = criterion.objective_scale;
    constexpr std::uint64_t many_cycles = 1'000'000;
    const bool saves_cycles = facts.is_remote || max_cycles < many_cycles;
    for (const std::vector<std::size_t>& places : groups) {
        Shape shape;
        for (const std::size_t place : places) {
            shape.add(shapes[place]);
        }
        parts.add({Schedule(
            facts.privacy ? private_strategy_for(shape, scale, facts.per_cycle, *facts.privacy)
                          : strategy_for(shape, scale, saves_cycles),
            shape, facts.per_cycle)});
    }
}

Weight Decomposition::weight(const Part* except) const {
    Weight sum = 0;
    for (const Part& part : parts) {
        sum = plus(sum, &part == except ? 0 : part.weight());
    }
    return sum;
}

Weight Decomposition::bound(const Part* except) const {
    Weight sum = 0;
    for (const Part& part : parts) {
        sum = plus(sum, &part == except ? 0 : part.bound);
    }
    return sum;
}

Goal Decomposition::goal_for(const Part& part, double reach) const {
    DISCSP_ASSERT(!is_decided() && !part.is_settled());
    const Weight room = goal_.necessary == infinite ? infinite : goal_.necessary - bound(&part);
    const Weight sufficient = goal_.sufficient - std::min(weight(&part), goal_.sufficient);
    Weight necessary = std::min(part.weight(), room);
    if (reach < 1) {
        const auto step = static_cast<Weight>(reach * static_cast<double>(necessary - part.bound));
        necessary = std::min(necessary, std::max(part.bound + step, sufficient) + 1);
    }
    return {goal_.measure, necessary, sufficient};
}

std::optional<Score> Decomposition::best() const {
    Score sum;
    for (const Part& part : parts) {
        if (!part.best) {
            return std::nullopt;
        }
        sum.add(*part.best);
    }
    return sum;
}

} // namespace discsp::automatic
